"""A word segmenter: one binary classifier, asked about the gap before each character.

Its templates run over characters, so ``char[-1] char[0]`` is the pair around the gap. Beside
``char`` and ``type``, they can name the attributes of `dictionary`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from nltk_dms.features.tables import Keys, WordTable
from nltk_dms.features.templates import MOST_TEMPLATES, Attribute, Template
from nltk_dms.pointwise.model.characters import CHAR, TYPE, character_values
from nltk_dms.pointwise.model.dictionary import DICTIONARY_ATTRIBUTES, WORD, Matches
from nltk_dms.pointwise.model.padding import ALL, Chosen, Padded

# A table holds 24-bit numbers without a sign. A feature's weight is (its number - ZERO) / UNIT.
ZERO = 2**23
UNIT = 256

_ATTRIBUTES = (CHAR, TYPE, *DICTIONARY_ATTRIBUTES)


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
