"""The features of the pointwise tagger and the reranker: words, and the characters around them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nltk_dms.features.featureset import FeatureSet
from nltk_dms.features.forms import Forms, forms
from nltk_dms.features.tables import Keys
from nltk_dms.features.templates import STYLE, TAG, Atom, Attribute, Template
from nltk_dms.pointwise.model.characters import CHAR, TYPE, character_values, narrow, type_set
from nltk_dms.pointwise.model.padding import Padded, padding_before

Sentences = Sequence[Sequence[str]]


@dataclass(frozen=True, eq=False)
class PointwiseFeatures(FeatureSet):
    """A feature set with the form ``types``, a word's set of character types, and with no tags.

    Its templates can also name the characters around the word: ``char[-1]`` is the one before it,
    and ``type[2]`` is the type of the second after it.
    """

    @cached_property
    def parsed(self) -> tuple[Template, ...]:
        parsed = []
        for text in self.templates:
            template = Template.parse(text)
            atoms = tuple(_with_offset_in_words(atom) for atom in template.atoms)
            parsed.append(template._replace(atoms=atoms))
        return tuple(parsed)

    @cached_property
    def attributes(self) -> tuple[Attribute, ...]:
        """The attributes of words that the templates use, after the word itself."""
        of_words = [attribute for attribute in self._used if not _is_character(attribute)]
        return tuple(dict.fromkeys([Attribute("word"), *of_words]))

    @cached_property
    def form_names(self) -> tuple[str, ...]:
        return (*Forms._fields, "types")

    def forms(self, word: str) -> tuple[str, ...]:
        return (*forms(narrow(word), self.spelling), type_set(word))

    def form(self, word: str, name: str) -> str:
        """One of the word's forms."""
        return self.forms(word)[self.form_names.index(name)]

    def characters_around(self, sentences: Sentences) -> dict[Attribute, Keys]:
        """For each word, the values of the characters around it that the templates use."""
        wanted = [attribute for attribute in self._used if _is_character(attribute)]
        if not wanted:
            return {}
        texts = ["".join(sentence) for sentence in sentences]
        characters = Padded([len(text) for text in texts], character_values("".join(texts)))
        lengths = np.array([len(word) for sentence in sentences for word in sentence], int)
        ends = np.cumsum(lengths) + padding_before([len(sentence) for sentence in sentences])
        firsts = ends - lengths
        lasts = ends - 1
        values = {}
        for attribute in wanted:
            distance = attribute.cut
            edges = lasts if distance > 0 else firsts
            values[attribute] = characters.at(Attribute(attribute.form), edges + distance)
        return values

    @cached_property
    def _used(self) -> list[Attribute]:
        used = (atom.attribute for template in self.parsed for atom in template.atoms)
        return list(dict.fromkeys(used))


def _with_offset_in_words(atom: Atom) -> Atom:
    """A character's offset counts characters, so it moves to the `cut` of a word's attribute."""
    attribute, offset = atom
    if attribute in (TAG, STYLE):
        raise ValueError(f"a pointwise template cannot use {attribute.form!r}")
    if not _is_character(attribute):
        return atom
    if attribute not in (CHAR, TYPE) or offset == 0:
        raise ValueError("write the characters around a word as char[-1], type[2] and the like")
    return Atom(attribute._replace(cut=offset), 0)


def _is_character(attribute: Attribute) -> bool:
    return attribute.form in (CHAR.form, TYPE.form)
