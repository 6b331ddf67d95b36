"""Two models, the selector between them, and the converter of their tags to UPOS."""

import math
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import Any, Literal, NamedTuple

from nltk_dms.features.arrays import Array, Keys, is_unsigned, lazy_arrays, stored
from nltk_dms.features.forms import CASES, Spelling, forms
from nltk_dms.features.hashing import PAYLOAD
from nltk_dms.features.tables import WordTable, check_keys
from nltk_dms.model.lemmas import LemmaModel
from nltk_dms.model.linear import LinearModel

ROLES = ("domain", "general")
DOMAIN = ROLES.index("domain")
GENERAL = ROLES.index("general")
SELECT = -1  # In place of a model's number: let the selector choose.
ZERO = 2**23  # A word's weight is (its number - ZERO) / UNIT.
UNIT = 1024
# What a converter sees in place of a word that it does not list, for each of the `CASES`.
STAND_INS = ("<>", "<lower>", "<Title>", "<UPPER>", "<miXed>")
_CACHED_WORDS = 1 << 16
_LONGEST_CACHED = 64


class Selection(NamedTuple):
    """Which model tags a sentence: ``"domain"`` if the similarity is over the threshold."""

    model: str
    similarity: float
    threshold: float


@dataclass(frozen=True, eq=False)
class Selector:
    """Measures a sentence's similarity to the domain.

    ``cosine`` is the paper's |S ∩ T| / sqrt(|S| |T|), where S holds the sentence's simplified
    forms and T those in `words`. ``mean`` is the mean weight of its lower-case forms, where a
    form missing from `words` has the number `unknown`.
    """

    measure: Literal["cosine", "mean"]
    words: WordTable
    unknown: int
    threshold: float

    def __post_init__(self) -> None:
        if not 0 <= self.unknown <= PAYLOAD or not math.isfinite(self.threshold):
            raise ValueError("the selector's threshold or weights are out of range")

    def choose(self, similarity: float) -> int:
        """The paper's decision: `DOMAIN` for a sentence over the threshold, else `GENERAL`."""
        return DOMAIN if similarity > self.threshold else GENERAL

    def similarity(self, tokens: Sequence[str], spelling: Spelling) -> float:
        """How much a sentence resembles the domain, by this selector's measure."""
        if not tokens:
            return 0.0
        if self.measure == "cosine":
            distinct = {forms(token, spelling).simple for token in tokens}
            shared = sum(self.words.number(form) > 0 for form in distinct)
            return shared / math.sqrt(len(distinct) * max(1, len(self.words.entries)))
        numbers = [self.words.number(forms(token, spelling).lower) for token in tokens]
        total = sum((number or self.unknown) - ZERO for number in numbers)
        return total / (UNIT * len(tokens))


@dataclass(frozen=True, eq=False)
class UposConverter:
    """From Penn tags to the 17 tags of Universal Dependencies, which depend on the context.

    Attributes
    ----------
    classifier : LinearModel
        It sees the forms of each word with its Penn tag in front, such as ``vbz-has``. In its
        templates the form ``head`` is therefore the Penn tag, ``tail`` the word, ``lower`` both.
    sources : dict
        The Penn tags from which each UPOS tag usually comes.
    words : tuple of str or None
        The ``lower`` forms of the words that the classifier sees as they are; None for all. The
        others' Penn tags tell enough, and sharing a few stand-ins saves time and memory.
    """

    classifier: LinearModel
    sources: Mapping[str, tuple[str, ...]]
    words: tuple[str, ...] | None = field(default=None, metadata={"format_version": 3})

    def __post_init__(self) -> None:
        if not all(self.sources.get(tag) for tag in self.classifier.tags):
            raise ValueError("each UPOS tag must come from some Penn tag")

    def masked(self, tagged: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
        """A tagged sentence with a stand-in for each word that is not listed."""
        if self.words is None:
            return list(tagged)
        return masked(tagged, self._listed, self.classifier.features.spelling)

    @cached_property
    def _listed(self) -> frozenset[str]:
        return frozenset(self.words or ())


def masked(
    tagged: Iterable[tuple[str, str]], listed: Container[str], spelling: Spelling
) -> list[tuple[str, str]]:
    """`UposConverter.masked`, for a converter that is yet to be trained."""
    result = []
    for word, tag in tagged:
        is_short = len(word) <= _LONGEST_CACHED
        describe = _cached_lower_and_stand_in if is_short else _lower_and_stand_in
        lower, stand_in = describe(word, spelling)
        result.append((word if lower in listed else stand_in, tag))
    return result


def _lower_and_stand_in(word: str, spelling: Spelling) -> tuple[str, str]:
    found = forms(word, spelling)
    return found.lower, STAND_INS[CASES.index(found.case)]


_cached_lower_and_stand_in = lru_cache(_CACHED_WORDS)(_lower_and_stand_in)


def joined(tagged: Iterable[tuple[str, str]]) -> list[str]:
    """A tagged sentence as the classifier's words."""
    return [prefix_of(tag) + word for word, tag in tagged]


@cache
def prefix_of(tag: str) -> str:
    """What goes before a word. It is in lower case, so that `case` and `shape` tell of the word."""
    return tag.strip("-").lower() + "-"


@lazy_arrays("keys", "general", "domain")
@dataclass(frozen=True, eq=False)
class Vocabulary:
    """How often each lower-case form stood in the general and in the domain's documents."""

    keys: Keys
    general: Array
    domain: Array

    def __post_init__(self) -> None:
        keys = stored(self, "keys")
        check_keys(keys, "the vocabulary")
        for counts in (stored(self, "general"), stored(self, "domain")):
            if not is_unsigned(counts, 32) or len(counts) != len(keys):
                raise ValueError("the vocabulary needs two counts for each word")


@dataclass(frozen=True, eq=False)
class DynamicModel:
    """What a `DMSTagger` holds: a domain model, a general one, and the selector between them.

    Attributes
    ----------
    domain, general : LinearModel
    selector : Selector
    vocabulary : Vocabulary
        For adapting the selector, and for telling new words from known ones.
    about : dict
        The settings and the provenance, as JSON data. Tagging never reads it.
    ontonotes : bool
        Whether the tags are those of OntoNotes. They are then shown as classic Penn tags, unless
        the user asks otherwise.
    cuts_passages : bool
        Whether tokens that hold several sentences are cut at the sentences' ends before tagging.
    upos : UposConverter or None
        What ``tagset="upos"`` needs.
    lemmas : LemmaModel or None
        Learned from the training corpus. The English model's are in a file of their own.
    """

    domain: LinearModel
    general: LinearModel
    selector: Selector
    vocabulary: Vocabulary
    about: Mapping[str, Any]
    ontonotes: bool = False
    cuts_passages: bool = field(default=False, metadata={"format_version": 2})
    upos: UposConverter | None = field(default=None, metadata={"format_version": 2})
    lemmas: LemmaModel | None = field(default=None, metadata={"format_version": 3})

    def __post_init__(self) -> None:
        if self.domain.tags != self.general.tags:
            raise ValueError("the two models must have the same tags")
        if self.domain.features.spelling != self.general.features.spelling:
            raise ValueError("the two models must spell words alike")
        if self.lemmas is not None:
            self.lemmas.check_tags(self.tags)
        if self.upos is not None:
            spells_alike = self.upos.classifier.features.spelling == self.spelling
            if self.upos.words is not None and not spells_alike:
                raise ValueError("the converter must spell its words as the models do")
            for penn_tags in self.upos.sources.values():
                if not set(penn_tags) <= set(self.tags):
                    raise ValueError("a UPOS tag comes from a tag that the models lack")

    @property
    def linear_models(self) -> tuple[LinearModel, ...]:
        """In the order of their numbers."""
        return self.domain, self.general

    @property
    def tags(self) -> tuple[str, ...]:
        return self.domain.tags

    @property
    def spelling(self) -> Spelling:
        return self.domain.features.spelling
