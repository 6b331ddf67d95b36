"""The gold standard: its sentences with their documents and genres, and its unknown words."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from corpora_readers.document import Document, Lemmas
from nltk_dms.documents.corpus import TRACE, Corpus, Sentence, read_named_documents, without_traces
from nltk_dms.documents.tokens import quote
from nltk_dms.evaluation.metrics import is_word
from nltk_dms.features.forms import Spelling, forms
from nltk_dms.features.tables import Keys, word_keys
from nltk_dms.model.dynamic import DynamicModel

GoldCorpus = Corpus | Mapping[str, Corpus]  # The second has a corpus for each genre.
Mask = NDArray[np.bool_]
NO_GENRE = "(no genre)"


@dataclass(frozen=True, eq=False)
class Gold:
    """A gold corpus. Only its labelled tokens are scored; the others are context.

    Attributes
    ----------
    sentences
        Without the traces of a treebank.
    lemmas
        For each sentence, those of its tokens, with None where the corpus has none.
    documents, genres
        For each sentence, the number of its document and the name of its genre.
    traces
        By a sentence's number, where its traces stood. A tagged copy may still have them.
    """

    sentences: list[Sentence]
    lemmas: list[Lemmas]
    documents: NDArray[np.intp]
    genres: NDArray[np.object_]
    traces: Mapping[int, list[int]] = field(default_factory=dict)

    @classmethod
    def read(cls, corpus: GoldCorpus) -> Self:
        """Check a corpus, or a dict with a corpus for each genre."""
        if isinstance(corpus, Mapping) and corpus:
            documents = []
            genres = []
            for genre, part in corpus.items():
                in_genre = read_named_documents(part, f"the gold genre {quote(genre)}")
                documents += in_genre
                genres += [str(genre)] * len(in_genre)
        else:
            whole = [] if isinstance(corpus, Mapping) else corpus
            documents = read_named_documents(whole, "the gold corpus")
            genres = [document.genre or NO_GENRE for document in documents]
        traces = _places_of_traces(documents)
        documents = without_traces(documents)
        lengths = [len(document) for document in documents]
        return cls(
            sentences=[sentence for document in documents for sentence in document],
            lemmas=[lemmas for document in documents for lemmas in lemmas_in(document)],
            documents=np.arange(len(documents)).repeat(lengths),
            genres=np.array(genres, object).repeat(lengths),
            traces=traces,
        )

    def in_genres(self, wanted: str | Iterable[str] | None) -> Mask:
        """Which sentences are in these genres. None asks for all."""
        if wanted is None:
            return np.ones(len(self.sentences), bool)
        names = [wanted] if isinstance(wanted, str) else list(wanted)
        offer = f"it has {', '.join(self.genre_names)}"
        if not names:
            raise ValueError(f"the gold corpus was asked for no genre; {offer}")
        for name in names:
            if name not in self.genre_names:
                raise ValueError(f"the gold corpus has no tagged genre {quote(name)}; {offer}")
        return np.isin(self.genres, names)

    def only(self, kept: Mask) -> Self:
        """The corpus of some of the sentences."""
        sentences = [self.sentences[number] for number in np.flatnonzero(kept)]
        lemmas = [self.lemmas[number] for number in np.flatnonzero(kept)]
        return type(self)(sentences, lemmas, self.documents[kept], self.genres[kept])

    @cached_property
    def genre_names(self) -> list[str]:
        """The genres that have a labelled token, sorted."""
        return sorted(set(self.genres[self.label_counts > 0]))

    @property
    def reported_genres(self) -> list[str]:
        """The genres that get figures of their own: none, if the corpus names none."""
        return [] if self.genre_names == [NO_GENRE] else self.genre_names

    @cached_property
    def label_counts(self) -> NDArray[np.intp]:
        """How many labelled tokens each sentence has."""
        counts = [sum(tag is not None for _, tag in sentence) for sentence in self.sentences]
        return np.array(counts)

    @cached_property
    def untagged(self) -> list[list[str]]:
        """What a tagger gets."""
        return [[word for word, _ in sentence] for sentence in self.sentences]

    # Each of the following has an item for each labelled token.

    @cached_property
    def sentence_numbers(self) -> NDArray[np.intp]:
        return np.arange(len(self.sentences)).repeat(self.label_counts)

    @cached_property
    def words(self) -> list[str]:
        return [word for sentence in self.sentences for word, tag in sentence if tag is not None]

    @cached_property
    def tags(self) -> list[str]:
        return [tag for sentence in self.sentences for _, tag in sentence if tag is not None]

    @cached_property
    def counts_as_word(self) -> Mask:
        return np.fromiter(map(is_word, self.words, self.tags), bool)

    @cached_property
    def scored_lemmas(self) -> list[str | None]:
        """In lower case. A token with no letter has None, like one with no gold lemma."""
        return [
            lemma.lower() if lemma and any(map(str.isalpha, word)) else None
            for sentence, lemmas in zip(self.sentences, self.lemmas, strict=True)
            for (word, tag), lemma in zip(sentence, lemmas, strict=True)
            if tag is not None
        ]

    @cached_property
    def has_lemma(self) -> Mask:
        return np.array([lemma is not None for lemma in self.scored_lemmas])

    def unknown(self, model: DynamicModel | None, training: list[Sentence] | None) -> Mask | None:
        """The tokens whose lower-case simplified form is not in `training`, or else in `model`."""
        spelling = Spelling.AS_WRITTEN if model is None else model.spelling
        if training is not None:
            training_words = {word for sentence in training for word, _ in sentence}
            known = _lower_case_keys(training_words, spelling)
        elif model is not None:
            known = model.vocabulary.keys
        else:
            return None
        distinct = list(set(self.words))
        is_known = np.isin(_lower_case_keys(distinct, spelling), known)
        is_unknown = dict(zip(distinct, ~is_known, strict=True))
        return np.array([is_unknown[word] for word in self.words])


def lemmas_in(document: Document) -> Sequence[Lemmas]:
    """A lemma or None for each token."""
    return document.lemmas or [[None] * len(sentence) for sentence in document]


def _places_of_traces(documents: list[Document]) -> dict[int, list[int]]:
    sentences = (sentence for document in documents for sentence in document)
    places = ([i for i, (_, tag) in enumerate(sentence) if tag == TRACE] for sentence in sentences)
    return {number: found for number, found in enumerate(places) if found}


def _lower_case_keys(words: Iterable[str], spelling: Spelling) -> Keys:
    return word_keys(forms(word, spelling).lower for word in words)
