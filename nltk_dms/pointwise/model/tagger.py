"""A pointwise tagger, and the linear-chain CRF that reranks its tags, as plain data.

A pointwise tagger tags each word from the text alone, and never from other tags.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.arrays import Array, lazy_arrays
from nltk_dms.features.forms import Forms, forms
from nltk_dms.features.tables import Keys, WordTable
from nltk_dms.features.templates import STYLE, TAG, Atom, Attribute, FeatureSet, Template
from nltk_dms.model.linear import Weights
from nltk_dms.pointwise.model.characters import (
    CHAR,
    TYPE,
    Padded,
    character_values,
    narrow,
    padding_before,
    type_set,
)
from nltk_dms.pointwise.model.segmenter import SegmenterModel

Sentences = Sequence[Sequence[str]]

UNLISTED = 0  # The number that `candidates` gives a word that it lacks.

RULES = 3  # The paper's rules, each of which makes one feature of each tag's confidence.
_LARGEST_WEIGHT = 1e6  # Far above any that is learned, and too small for a sum to overflow.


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


@dataclass(frozen=True, eq=False)
class PointwiseModel:
    """A pointwise tagger as plain data.

    Attributes
    ----------
    candidates
        The tags that a word may have, as their numbers with spaces between.
    fallback
        The tag of an unlisted word. If there is none, such a word may have any tag.
    margin
        A tag that scores more than this below the best is no candidate either.
    about
        The settings and the provenance, as JSON data.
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
        lists = self.candidates.values
        allowed = np.zeros((len(lists), len(self.tags)), bool)
        allowed[UNLISTED] = [self.fallback in (None, tag) for tag in self.tags]
        for number in range(1, len(lists)):
            tag_numbers = [int(part) for part in lists[number].split(" ")]
            if min(tag_numbers) < 0 or max(tag_numbers) >= len(self.tags):
                raise ValueError("a word's candidate is not one of the tags")
            allowed[number, tag_numbers] = True
        return allowed


@lazy_arrays("confidence", "transitions", "seen")
@dataclass(frozen=True, eq=False)
class CRF:
    """The reranker's weights, for T tags.

    Attributes
    ----------
    context
        The weights of the templates of `features`.
    confidence
        3T confidence features by T tags, flat.
    transitions
        T earlier tags by T later ones, flat.
    seen
        1 for each tag that the CRF met in training.
    """

    features: PointwiseFeatures
    context: Weights
    confidence: Array
    transitions: Array
    seen: Array

    def __post_init__(self) -> None:
        width = self.context.width
        _check_weights(self.confidence, RULES * width * width)
        _check_weights(self.transitions, width * width)
        if self.seen.dtype != np.uint8 or self.seen.shape != (width,) or not self.seen.any():
            raise ValueError("the CRF's list of tags is malformed")


def _check_weights(weights: NDArray[np.float32], size: int) -> None:
    has_shape = weights.dtype == np.float32 and weights.shape == (size,)
    if not has_shape or not np.all(np.abs(weights) < _LARGEST_WEIGHT):
        raise ValueError("the CRF's weights do not fit its tags")


@dataclass(frozen=True, eq=False)
class RerankingModel:
    """Both stages. `about` holds the settings and the provenance, as JSON data."""

    pointwise: PointwiseModel
    crf: CRF
    about: Mapping[str, Any]

    def __post_init__(self) -> None:
        if self.crf.context.width != len(self.pointwise.tags):
            raise ValueError("the two stages must have the same tags")
