"""A word segmenter: one binary classifier, asked about the gap before each character.

Its templates run over characters, so ``char[-1] char[0]`` is the pair around the gap. Beside
``char`` and ``type``, they can name how the words of a dictionary lie around the gap.

A word can start at the gap, end there or span it: these are the three *relations*. The attribute
``starts`` is the length of the longest word that starts there, and ``starts2`` is a flag for one
of length 2. ``starts4`` stands for all longer ones too.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.hashing import hash_text
from nltk_dms.features.tables import Keys, WordTable, word_keys
from nltk_dms.features.templates import MOST_TEMPLATES, Attribute, Template
from nltk_dms.pointwise.model.characters import (
    ALL,
    CHAR,
    TYPE,
    Chosen,
    Padded,
    character_values,
    narrow,
)

# What a string is to a dictionary. It lists its words' prefixes too, so that a search can stop.
MISSING = 0
PREFIX = 1
WORD = 2

LONGEST_WORD = 32  # A dictionary leaves out longer ones.
LENGTH_BITS = 6  # A set of lengths has a bit for each up to this; the last is for longer ones too.
RELATIONS = ("starts", "ends", "spans")
_FLAG_MASKS = {1: 0b000001, 2: 0b000010, 3: 0b000100, 4: 0b111000}  # The lengths that raise each.

LookUp = Callable[[str], int | None]  # Gives PREFIX or WORD, or else MISSING or None.
Matches = NDArray[np.uint8]  # For each relation, a row with a set of lengths for each character.

# A table holds 24-bit numbers without a sign. A feature's weight is (its number - ZERO) / UNIT.
ZERO = 2**23
UNIT = 256


class DictionaryAttribute(NamedTuple):
    """How an attribute is read from `Matches`."""

    relation: int  # A place in RELATIONS.
    values: Keys  # The attribute's value for each set of lengths.


def _dictionary_attributes() -> dict[Attribute, DictionaryAttribute]:
    length_sets = np.arange(2**LENGTH_BITS)
    longest = [hash_text(str(bits.bit_length())) for bits in length_sets.tolist()]
    attributes = {}
    for relation, name in enumerate(RELATIONS):
        attributes[Attribute(name)] = DictionaryAttribute(relation, np.array(longest, np.uint64))
        for length, mask in _FLAG_MASKS.items():
            is_raised = (length_sets & mask) > 0
            flags = is_raised * np.uint64(hash_text("1"))  # A flag that is down is absent.
            attributes[Attribute(f"{name}{length}")] = DictionaryAttribute(relation, flags)
    return attributes


DICTIONARY_ATTRIBUTES = _dictionary_attributes()
_ATTRIBUTES = (CHAR, TYPE, *DICTIONARY_ATTRIBUTES)


def prefixes(words: Iterable[str]) -> dict[str, int]:
    """PREFIX or WORD, for each string that starts one of the words.

    Examples
    --------
    >>> prefixes(["cat"]) == {"c": PREFIX, "ca": PREFIX, "cat": WORD}
    True
    """
    whole = {narrow(word): WORD for word in words if 0 < len(word) <= LONGEST_WORD}
    partial = {word[:end]: PREFIX for word in whole for end in range(1, len(word))}
    return partial | whole


def with_words(dictionary: WordTable, words: Iterable[str]) -> WordTable:
    """A dictionary that has these words too."""
    added = prefixes(words)
    keys = np.append(dictionary.keys, word_keys(added))
    numbers = np.append(dictionary.numbers, np.fromiter(added.values(), np.uint64))
    words_first = np.argsort(numbers)[::-1]  # A string that is both counts as a word.
    return WordTable.of_numbers(keys[words_first], numbers[words_first])


def match(texts: Iterable[str], look_up: LookUp) -> Matches:
    """The lengths of the dictionary's words that start at, end at and span each gap."""
    rows: list[list[int]] = [[] for _ in RELATIONS]
    for text in texts:
        for row, length_sets in zip(rows, _match_one(narrow(text), look_up), strict=True):
            row += length_sets[:-1]  # The gap after the last character is not asked about.
    return np.array(rows, np.uint8)


def _match_one(text: str, look_up: LookUp) -> list[list[int]]:
    gap_count = len(text) + 1
    starts = [0] * gap_count
    ends = [0] * gap_count
    spans = [0] * gap_count
    for start in range(len(text)):
        last_end = min(len(text), start + LONGEST_WORD)
        for end in range(start + 1, last_end + 1):
            found = look_up(text[start:end])
            if not found:
                break
            if found == WORD:
                bit = 1 << (min(end - start, LENGTH_BITS) - 1)
                starts[start] |= bit
                ends[end] |= bit
                for inside in range(start + 1, end):
                    spans[inside] |= bit
    return [starts, ends, spans]


@dataclass(frozen=True, eq=False)
class SegmenterModel:
    """A segmenter as plain data. `about` holds the settings and the provenance, as JSON data."""

    templates: tuple[str, ...]
    weights: WordTable
    dictionary: WordTable
    about: Mapping[str, Any]

    def __post_init__(self) -> None:
        if not 0 < len(self.templates) <= MOST_TEMPLATES:
            raise ValueError(f"there must be 1 to {MOST_TEMPLATES} templates")
        if any(attribute not in _ATTRIBUTES for attribute in self.attributes):
            known = ", ".join(attribute.form for attribute in _ATTRIBUTES)
            raise ValueError(f"a segmenter's templates can name only {known}")
        if self.dictionary.numbers.max(initial=0) > WORD:
            raise ValueError("the dictionary holds something other than words and prefixes")

    @cached_property
    def parsed(self) -> tuple[Template, ...]:
        return tuple(map(Template.parse, self.templates))

    @cached_property
    def attributes(self) -> tuple[Attribute, ...]:
        """The attributes that the templates use."""
        used = (atom.attribute for template in self.parsed for atom in template.atoms)
        return tuple(dict.fromkeys(used))

    def keys(self, texts: Sequence[str], matches: Matches, chosen: Chosen = ALL) -> Iterator[Keys]:
        """For each template, its feature's key at the chosen characters of all the texts."""
        values = character_values("".join(texts))
        for attribute, reading in DICTIONARY_ATTRIBUTES.items():
            if attribute in self.attributes:
                values[attribute] = reading.values[matches[reading.relation]]
        padded = Padded([len(text) for text in texts], values)
        return padded.feature_keys(self.parsed, chosen)
