"""A pointwise tagger, which tags each word from the text alone and never from other tags."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.featureset import FeatureSet
from nltk_dms.features.forms import Forms, forms
from nltk_dms.features.tables import Keys, WordTable
from nltk_dms.features.templates import REACH, STYLE, TAG, Atom, Attribute, Template
from nltk_dms.model.weights import Weights
from nltk_dms.pointwise.model.characters import (
    CHAR,
    TYPE,
    Padded,
    character_values,
    narrow,
    type_set,
)
from nltk_dms.pointwise.model.segmenter import SegmenterModel


@dataclass(frozen=True, eq=False)
class PointwiseFeatures(FeatureSet):
    """Adds the form ``types``, a word's set of character types, and the characters around it.

    ``char[-1]`` is the character before the word, ``type[2]`` the type of the second after it.
    """

    @cached_property
    def parsed(self) -> tuple[Template, ...]:
        templates = map(Template.parse, self.templates)
        return tuple(t._replace(atoms=tuple(map(_of_the_word, t.atoms))) for t in templates)

    @cached_property
    def attributes(self) -> tuple[Attribute, ...]:
        """The attributes of words that the templates use, after the word itself."""
        used = (atom.attribute for template in self.parsed for atom in template.atoms)
        return tuple(dict.fromkeys([Attribute("word"), *(a for a in used if not _is_around(a))]))

    @cached_property
    def form_names(self) -> tuple[str, ...]:
        return (*Forms._fields, "types")

    def forms(self, word: str) -> tuple[str, ...]:
        return (*forms(narrow(word), self.spelling), type_set(word))

    def around(self, sentences: Sequence[Sequence[str]]) -> dict[Attribute, Keys]:
        """For each word, the values of the characters around it that the templates use."""
        used = {a for template in self.parsed for a, _ in template.atoms if _is_around(a)}
        if not used:
            return {}
        texts = ["".join(sentence) for sentence in sentences]
        padded = Padded([len(text) for text in texts])
        values = {a: padded.spread(v) for a, v in character_values("".join(texts)).items()}
        lengths = np.array([len(word) for sentence in sentences for word in sentence], int)
        ends = np.cumsum(lengths) + REACH * (1 + Padded.numbers([len(s) for s in sentences]))
        return {
            a: values[Attribute(a.form)][ends + a.cut - (1 if a.cut > 0 else lengths)] for a in used
        }


def _of_the_word(atom: Atom) -> Atom:
    """A character's offset counts characters, so it becomes part of an attribute of the word."""
    attribute, offset = atom
    if attribute in (TAG, STYLE):
        raise ValueError(f"a pointwise template cannot use {attribute.form!r}")
    if not _is_around(attribute):
        return atom
    if attribute not in (CHAR, TYPE) or not offset:
        raise ValueError("write the characters around a word as char[-1], type[2] and the like")
    return Atom(attribute._replace(cut=offset), 0)


def _is_around(attribute: Attribute) -> bool:
    return attribute.form in (CHAR.form, TYPE.form)


@dataclass(frozen=True, eq=False)
class PointwiseModel:
    """`candidates` lists the tags that a word may have, as their numbers with spaces between.

    Any other word has the tag `fallback` or, if there is none, may have any tag. A tag that
    scores more than `margin` below the best is no candidate either.
    """

    tags: tuple[str, ...]
    features: PointwiseFeatures
    weights: Weights
    candidates: WordTable
    fallback: str | None
    margin: float | None
    segmenter: SegmenterModel | None
    about: Mapping[str, Any]

    def __post_init__(self) -> None:
        if not all(self.tags) or not len(self.tags) == len(set(self.tags)) == self.weights.width:
            raise ValueError("there must be one distinct tag for each column of weights")
        if self.fallback not in (None, *self.tags):
            raise ValueError(f"the fallback {self.fallback!r} is not one of the tags")
        if self.margin is not None and not self.margin >= 0:
            raise ValueError("the margin must not be negative")
        if self.candidates.numbers.max(initial=0) >= len(self.allowed):
            raise ValueError("the table of candidates points past its values")

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        """For each number in `candidates`, which tags it stands for."""
        allowed = np.zeros((len(self.candidates.values), len(self.tags)), bool)
        allowed[0] = [self.fallback in (None, tag) for tag in self.tags]
        for row, text in zip(allowed[1:], self.candidates.values[1:], strict=True):
            numbers = [int(part) for part in text.split(" ")]
            if not 0 <= min(numbers) <= max(numbers) < len(self.tags):
                raise ValueError("a word's candidate is not one of the tags")
            row[numbers] = True
        return allowed
