"""A word segmenter: one binary classifier, asked about the gap before each character.

Its templates run over characters, so ``char[-1] char[0]`` is the pair around the gap. Beside
``char`` and ``type``, they can name the dictionary's words that start at the gap, end there or
span it: ``starts`` is the length of the longest, and ``starts2`` a flag for one of length 2.
``starts4`` stands for all longer ones too.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.hashing import hash_text
from nltk_dms.features.tables import Keys, WordTable, word_keys
from nltk_dms.features.templates import MOST_TEMPLATES, Attribute, Template
from nltk_dms.pointwise.model.characters import CHAR, TYPE, Padded, character_values, narrow

ZERO, UNIT = 2**23, 256  # A feature's weight is (its number - ZERO) / UNIT.
PREFIX, WORD = 1, 2  # A dictionary lists its words' prefixes too, so that a search can stop.
LONGEST_WORD = 32  # A dictionary leaves out longer ones.
LENGTHS = 6  # A set of lengths has a bit for each up to this; the last is for longer ones too.
RELATIONS = ("starts", "ends", "spans")

Lengths = NDArray[np.uint8]  # For each relation, a row with a set of lengths for each character.


def _dictionary_attributes() -> Iterator[tuple[Attribute, tuple[int, Keys]]]:
    sets = np.arange(2**LENGTHS)
    longest = np.array([hash_text(str(bits.bit_length())) for bits in sets.tolist()], np.uint64)
    for row, relation in enumerate(RELATIONS):
        yield Attribute(relation), (row, longest)
        for length, bits in enumerate((1, 2, 4, -8), 1):
            flags = (sets & bits > 0) * np.uint64(hash_text("1"))
            yield Attribute(f"{relation}{length}"), (row, flags)


# For each, the relation that it reads, and its value for each set of lengths.
DICTIONARY_ATTRIBUTES = dict(_dictionary_attributes())


@dataclass(frozen=True, eq=False)
class SegmenterModel:
    """`about` holds the settings and the provenance, as JSON data."""

    templates: tuple[str, ...]
    weights: WordTable
    dictionary: WordTable
    about: Mapping[str, Any]

    def __post_init__(self) -> None:
        if not 0 < len(self.templates) <= MOST_TEMPLATES:
            raise ValueError(f"there must be 1 to {MOST_TEMPLATES} templates")
        for attribute in self.attributes:
            if attribute not in (CHAR, TYPE, *DICTIONARY_ATTRIBUTES):
                known = ", ".join(a.form for a in (CHAR, TYPE, *DICTIONARY_ATTRIBUTES))
                raise ValueError(f"a segmenter's templates can name only {known}")
        if self.dictionary.numbers.max(initial=0) > WORD:
            raise ValueError("the dictionary holds something other than words and prefixes")

    @cached_property
    def parsed(self) -> tuple[Template, ...]:
        return tuple(map(Template.parse, self.templates))

    @cached_property
    def attributes(self) -> tuple[Attribute, ...]:
        return tuple(dict.fromkeys(atom.attribute for t in self.parsed for atom in t.atoms))

    def keys(
        self, texts: Sequence[str], lengths: Lengths, chosen: NDArray[np.bool_] | slice
    ) -> Iterator[Keys]:
        """For each template, its feature's key at the chosen characters of all the texts."""
        values = character_values("".join(texts))
        for attribute, (row, table) in DICTIONARY_ATTRIBUTES.items():
            if attribute in self.attributes:
                values[attribute] = table[lengths[row]]
        padded = Padded([len(text) for text in texts])
        values = {attribute: padded.spread(column) for attribute, column in values.items()}
        places = padded.places[chosen]
        for template in self.parsed:
            columns = (values[attribute][places + offset] for attribute, offset in template.atoms)
            yield template.column(columns, len(places))


def prefixes(words: Iterable[str]) -> dict[str, int]:
    """PREFIX or WORD, for each string that starts one of the words."""
    kept = dict.fromkeys((narrow(word) for word in words if 0 < len(word) <= LONGEST_WORD), WORD)
    return {word[:end]: PREFIX for word in kept for end in range(1, len(word))} | kept


def with_words(dictionary: WordTable, words: Iterable[str]) -> WordTable:
    added = prefixes(words)
    keys = np.append(dictionary.keys, word_keys(added))
    numbers = np.append(dictionary.numbers, np.fromiter(added.values(), np.uint64))
    words_first = np.argsort(numbers)[::-1]
    return WordTable.of_numbers(keys[words_first], numbers[words_first])


def match(texts: Iterable[str], look_up: Callable[[str], int | None]) -> Lengths:
    """The lengths of the dictionary's words that start at, end at and span each gap."""
    rows: list[list[int]] = [[], [], []]
    for text in map(narrow, texts):
        starts, ends, spans = found = [[0] * (len(text) + 1) for _ in RELATIONS]
        for start in range(len(text)):
            for end in range(start + 1, min(len(text), start + LONGEST_WORD) + 1):
                if not (kind := look_up(text[start:end])):
                    break
                if kind == WORD:
                    bit = 1 << min(end - start, LENGTHS) - 1
                    starts[start] |= bit
                    ends[end] |= bit
                    for inside in range(start + 1, end):
                        spans[inside] |= bit
        for row, sets in zip(rows, found, strict=True):
            row += sets[:-1]
    return np.array(rows, np.uint8)
