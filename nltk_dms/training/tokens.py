"""A corpus as arrays with an item for each token, so that features are found by whole columns."""

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from nltk_dms.documents.corpus import ReadOnlyDocuments, ReadOnlySentence, Sentence
from nltk_dms.features.forms import style
from nltk_dms.features.hashing import BOUNDARY, hash_text
from nltk_dms.features.tables import Keys
from nltk_dms.features.templates import Attribute, FeatureSet

Ints = NDArray[np.int32]
Floats = NDArray[np.float32]
Mask = NDArray[np.bool_]
Item = TypeVar("Item", bound=np.generic)

UNLABELLED = -1  # In place of the number of a tag.

_SHORTEST_CAPITALISED = 3  # Headlines differ on shorter words, so those are left as they are.


class SoftLabel(str):
    """A tag from a teacher model, which gave the share `doubt` of its belief to `runner_up`."""

    runner_up: str
    doubt: float

    def __new__(cls, tag: str, runner_up: str = "", doubt: float = 0.0) -> Self:
        label = super().__new__(cls, tag)
        label.runner_up = runner_up
        label.doubt = doubt
        return label


class Numbered(NamedTuple):
    """A sequence of strings in which item i is ``texts[numbers[i]]``. The texts are distinct."""

    numbers: Ints
    texts: list[str]

    @classmethod
    def of(cls, strings: Sequence[str]) -> Self:
        """The strings, numbered in order of first sight."""
        number_of: dict[str, int] = {}
        numbers = [number_of.setdefault(text, len(number_of)) for text in strings]
        return cls(np.array(numbers, np.int32), list(number_of))


class Words:
    """The distinct words of a corpus, with their forms and values, each worked out once."""

    def __init__(self, words: Sequence[str], features: FeatureSet) -> None:
        self.texts = words
        forms_of_words = [features.forms(word) for word in words]
        self._forms = {
            name: Numbered.of([forms[place] for forms in forms_of_words])
            for place, name in enumerate(features.form_names)
        }
        self._values: dict[Attribute, Keys] = {}

    def form(self, name: str) -> Numbered:
        """One form of each word."""
        return self._forms[name]

    def values(self, attribute: Attribute, features: FeatureSet) -> Keys:
        """The attribute's value for each word."""
        if attribute.table:  # Not kept, since each model has its own tables.
            values = self.values(Attribute(attribute.form), features)
            return features.tables[attribute.table].values_of(values)
        if attribute not in self._values:
            form = self.form(attribute.form)
            parts = Numbered.of([attribute.part_of(text) for text in form.texts])
            hashes = np.array([hash_text(part) for part in parts.texts], np.uint64)
            self._values[attribute] = hashes[parts.numbers][form.numbers]
        return self._values[attribute]


@dataclass(frozen=True, eq=False)
class Tokens:
    """The tokens of a corpus, sentence after sentence. Each array has an item for each token."""

    words: Words
    tags: tuple[str, ...]
    word: Ints  # A place in `words`.
    tag: Ints  # A place in `tags`, or UNLABELLED.
    runner_up: Ints  # As in `SoftLabel`.
    doubt: Floats  # 0 for any other label.
    document: Ints
    before: Ints  # How many tokens of its sentence stand before it,
    after: Ints  # and how many after.
    style: Keys  # The value of its sentence's capitalisation.
    original: Mask  # Not so for the recased copies of sentences.
    # For lower-case forms, in the corpus or not, a share for each tag from outside knowledge.
    guesses: Mapping[str, Floats] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        documents: ReadOnlyDocuments,
        tags: Sequence[str],
        features: FeatureSet,
        recase: float = 0.0,
        seed: int = 0,
    ) -> Self:
        """The tokens of some documents, with the share `recase` of their sentences recased too."""
        entries = list(_entries(documents, recase, random.Random(seed)))
        pairs = [pair for entry in entries for pair in entry.sentence]
        numbered = Numbered.of([word for word, _ in pairs])
        words = Words(numbered.texts, features)
        number_of_tag = {None: UNLABELLED} | {tag: number for number, tag in enumerate(tags)}

        runner_up = np.zeros(len(pairs), np.int32)
        doubt = np.zeros(len(pairs), np.float32)
        for place, (_, label) in enumerate(pairs):
            if type(label) is SoftLabel and label.runner_up in number_of_tag:
                runner_up[place] = number_of_tag[label.runner_up]
                doubt[place] = label.doubt

        lengths = np.array([len(entry.sentence) for entry in entries], np.int32)
        starts = np.cumsum(lengths) - lengths
        before = (np.arange(len(pairs)) - starts.repeat(lengths)).astype(np.int32)
        return cls(
            words=words,
            tags=tuple(tags),
            word=numbered.numbers,
            tag=np.array([number_of_tag[tag] for _, tag in pairs], np.int32),
            runner_up=runner_up,
            doubt=doubt,
            document=np.array([entry.document for entry in entries], np.int32).repeat(lengths),
            before=before,
            after=lengths.repeat(lengths) - 1 - before,
            style=_styles(words, numbered.numbers, lengths).repeat(lengths),
            original=np.array([entry.original for entry in entries]).repeat(lengths),
        )

    def __len__(self) -> int:
        return len(self.word)

    @property
    def labelled(self) -> Mask:
        """Which tokens have a tag."""
        return self.tag != UNLABELLED

    @property
    def starts(self) -> NDArray[np.intp]:
        """The place of each sentence's first token."""
        return np.flatnonzero(self.before == 0)

    def subset(self, kept: Mask) -> Self:
        """The tokens that are marked, which must be whole sentences."""
        return replace(
            self,
            word=self.word[kept],
            tag=self.tag[kept],
            runner_up=self.runner_up[kept],
            doubt=self.doubt[kept],
            document=self.document[kept],
            before=self.before[kept],
            after=self.after[kept],
            style=self.style[kept],
            original=self.original[kept],
        )

    def form(self, name: str) -> Numbered:
        """One form of each token. The texts are those of the whole corpus, also in a subset."""
        form = self.words.form(name)
        return Numbered(form.numbers[self.word], form.texts)

    def beyond_sentence(self, offset: int) -> Mask:
        """Which tokens have no neighbour at this offset."""
        room = self.after if offset > 0 else self.before
        return room < abs(offset)

    def shifted(self, values: Keys, offset: int) -> Keys:
        """For each token, the value of its neighbour at this offset."""
        if not offset:
            return values
        moved = np.roll(values, -offset)
        moved[self.beyond_sentence(offset)] = BOUNDARY
        return moved

    def by_sentence(self, values: NDArray[Item]) -> list[NDArray[Item]]:
        """An array with an item for each token, cut into sentences."""
        return np.split(values, self.starts)[1:]

    def sentences(self) -> list[list[str]]:
        """The words of each sentence."""
        texts = self.words.texts
        return [[texts[word] for word in words.tolist()] for words in self.by_sentence(self.word)]


class _Entry(NamedTuple):
    sentence: ReadOnlySentence
    document: int
    original: bool


def _entries(documents: ReadOnlyDocuments, recase: float, rng: random.Random) -> Iterator[_Entry]:
    """Each sentence, some followed by a recased copy."""
    for number, document in enumerate(documents):
        for sentence in document:
            yield _Entry(sentence, number, original=True)
            if rng.random() < recase:
                copy = recased(sentence, rng)
                if copy != sentence:
                    yield _Entry(copy, number, original=False)


def _styles(words: Words, word: Ints, lengths: Ints) -> Keys:
    """The value of each sentence's capitalisation."""
    case = words.form("case")
    cases = [case.texts[number] for number in case.numbers[word].tolist()]
    values = []
    start = 0
    for length in lengths.tolist():
        values.append(hash_text(style(cases[start : start + length])))
        start += length
    return np.array(values, np.uint64)


def recased(sentence: ReadOnlySentence, rng: random.Random) -> Sentence:
    """The sentence in upper or lower case or, half as often as either, as a headline."""
    change = rng.choice([str.upper, str.upper, str.lower, str.lower, _as_in_headline])
    return [(change(word), tag) for word, tag in sentence]


def _as_in_headline(word: str) -> str:
    is_clitic = "'" in word
    if len(word) < _SHORTEST_CAPITALISED or is_clitic or word in ("the", "and"):
        return word
    return word[0].upper() + word[1:]


def document_frequency(tokens: Tokens, form_name: str = "lower") -> NDArray[np.intp]:
    """For each token, how many documents have its form."""
    form = tokens.form(form_name)
    size = len(form.texts)
    # A document and a form as one number, so that each such pair is counted once.
    pairs = np.unique(tokens.document.astype(np.int64) * size + form.numbers)
    return np.bincount(pairs % size, minlength=size)[form.numbers]


def tag_counts(tokens: Tokens, groups: NDArray[np.integer], group_count: int) -> Ints:
    """How often each group of tokens has each tag. `groups` gives each token's group."""
    counts = np.zeros((group_count, len(tokens.tags)), np.int32)
    labelled = tokens.labelled
    np.add.at(counts, (groups[labelled], tokens.tag[labelled]), 1)
    return counts
