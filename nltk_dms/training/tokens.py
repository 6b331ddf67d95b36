"""A corpus as arrays with an item for each token, so that features are found by whole columns."""

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.documents.corpus import Document, Sentence
from nltk_dms.features.featureset import FeatureSet
from nltk_dms.features.forms import style
from nltk_dms.features.hashing import BOUNDARY, hash_text
from nltk_dms.features.tables import Keys
from nltk_dms.features.templates import Attribute

Ints = NDArray[np.int32]
UNLABELLED = -1


class Words:
    """The distinct words of a corpus, with their forms and values, each worked out once."""

    def __init__(self, words: Sequence[str], features: FeatureSet) -> None:
        self.texts = words
        self._forms: dict[str, tuple[Ints, list[str]]] = {}
        self._values: dict[Attribute, Keys] = {}
        columns = zip(*map(features.forms, words), strict=True)
        for name, column in zip(features.form_names, columns, strict=False):
            numbers: dict[str, int] = {}
            places = [numbers.setdefault(text, len(numbers)) for text in column]
            self._forms[name] = np.array(places, np.int32), list(numbers)

    def form(self, name: str) -> tuple[Ints, list[str]]:
        """For each word, the number of its form; and the distinct forms."""
        return self._forms[name]

    def values(self, attribute: Attribute, features: FeatureSet) -> Keys:
        """The attribute's value for each word."""
        if attribute.table:
            values = self.values(Attribute(attribute.form), features)
            return features.tables[attribute.table].values_of(values)
        if attribute not in self._values:
            numbers, texts = self.form(attribute.form)
            parts = [attribute.part_of(text) for text in texts]
            hashes = {part: hash_text(part) for part in set(parts)}
            self._values[attribute] = np.array([hashes[part] for part in parts], np.uint64)[numbers]
        return self._values[attribute]


@dataclass(frozen=True, eq=False)
class Tokens:
    """`before` and `after` count a token's neighbours in its sentence. `style` is a value."""

    words: Words
    tags: tuple[str, ...]
    word: Ints
    tag: Ints
    document: Ints
    before: Ints
    after: Ints
    style: Keys
    original: NDArray[np.bool_]  # Not so for the recased copies of sentences.
    # For lower-case forms, in the corpus or not, a share for each tag from outside knowledge.
    guesses: Mapping[str, NDArray[np.float32]] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        documents: Sequence[Document],
        tags: Sequence[str],
        features: FeatureSet,
        recase: float = 0.0,
        seed: int = 0,
    ) -> Self:
        """`recase` is the share of sentences that are repeated in upper, lower or title case."""
        numbers: dict[str, int] = {}
        tag_numbers = {None: UNLABELLED} | {tag: i for i, tag in enumerate(tags)}
        word, tag, sentences = [], [], []
        for number, sentence, original in _with_recased(documents, recase, random.Random(seed)):
            word += [numbers.setdefault(text, len(numbers)) for text, _ in sentence]
            tag += [tag_numbers[label] for _, label in sentence]
            sentences.append((number, len(sentence), original))
        words = Words(list(numbers), features)
        document, lengths, originals = np.array(sentences, np.int32).T
        starts = np.cumsum(lengths) - lengths
        before = (np.arange(len(word)) - starts.repeat(lengths)).astype(np.int32)
        case_numbers, case_names = words.form("case")
        cases = [case_names[number] for number in case_numbers[word].tolist()]
        spans = zip(starts.tolist(), lengths.tolist(), strict=True)
        styles = np.array([hash_text(style(cases[i : i + n])) for i, n in spans], np.uint64)
        return cls(
            words,
            tuple(tags),
            np.array(word, np.int32),
            np.array(tag, np.int32),
            document.repeat(lengths),
            before,
            lengths.repeat(lengths) - 1 - before,
            styles.repeat(lengths),
            originals.repeat(lengths) > 0,
        )

    def __len__(self) -> int:
        return len(self.word)

    def subset(self, kept: NDArray[np.bool_]) -> Self:
        """The tokens that are marked, which must be whole sentences."""
        arrays = {name: a[kept] for name, a in vars(self).items() if isinstance(a, np.ndarray)}
        return replace(self, **arrays)  # type: ignore[arg-type]

    def form(self, name: str) -> tuple[Ints, list[str]]:
        """For each token, the number of its form; and the distinct forms."""
        numbers, texts = self.words.form(name)
        return numbers[self.word], texts

    def shifted(self, values: Keys, offset: int) -> Keys:
        """For each token, the value of its neighbour."""
        if not offset:
            return values
        moved = np.roll(values, -offset)
        moved[(self.after if offset > 0 else self.before) < abs(offset)] = BOUNDARY
        return moved

    def by_sentence(self, values: NDArray[Any]) -> list[NDArray[Any]]:
        return np.split(values, np.flatnonzero(self.before == 0))[1:]

    def sentences(self) -> list[list[str]]:
        return [[self.words.texts[i] for i in s.tolist()] for s in self.by_sentence(self.word)]


def _with_recased(
    documents: Sequence[Document], share: float, rng: random.Random
) -> Iterator[tuple[int, Sentence, bool]]:
    for number, document in enumerate(documents):
        for sentence in document:
            yield number, sentence, True
            if rng.random() < share:
                recase = rng.choice([str.upper, str.upper, str.lower, str.lower, _as_headline])
                recased = [(recase(word), tag) for word, tag in sentence]
                if recased != sentence:
                    yield number, recased, False


def _as_headline(word: str) -> str:
    """Headlines differ on short words; leave the shortest, and clitics such as n't."""
    return (
        word
        if len(word) < 3 or "'" in word or word in ("the", "and")
        else word[0].upper() + word[1:]
    )
