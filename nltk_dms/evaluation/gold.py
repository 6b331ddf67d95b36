"""The gold standard: its sentences with their documents and genres, and its unknown words."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.documents.corpus import Sentence, read_documents
from nltk_dms.documents.tokens import is_sequence
from nltk_dms.evaluation.metrics import is_word
from nltk_dms.features.forms import forms
from nltk_dms.features.spelling import Spelling
from nltk_dms.features.tables import word_keys

Mask = NDArray[np.bool_]
NO_GENRE = "(no genre)"


@dataclass(frozen=True, eq=False)
class Gold:
    """`documents` and `genres` have an item for each sentence. Only labelled tokens are scored."""

    sentences: list[Sentence]
    documents: NDArray[np.intp]
    genres: NDArray[np.object_]

    @classmethod
    def read(cls, corpus: Any) -> Self:
        """From any corpus, or from a dict with a corpus for each genre."""
        if isinstance(corpus, Mapping) and corpus:
            found = [
                (str(genre), document)
                for genre, part in corpus.items()
                for document in read_documents(part, f"the gold genre {genre!r}")
            ]
        else:
            found = list(_with_genres([] if isinstance(corpus, Mapping) else corpus))
        sizes = [len(document) for _, document in found]
        return cls(
            [sentence for _, document in found for sentence in document],
            np.arange(len(found)).repeat(sizes),
            np.array([genre for genre, _ in found], object).repeat(sizes),
        )

    def in_genres(self, wanted: str | Iterable[str] | None) -> Mask:
        """Which sentences are in these genres."""
        if wanted is None:
            return np.ones(len(self.sentences), bool)
        names = [wanted] if isinstance(wanted, str) else list(wanted)
        missing = [name for name in names if name not in self.genre_names]
        if missing or not names:
            problem = f"has no tagged genre {missing[0]!r}" if missing else "was asked for no genre"
            raise ValueError(f"the gold corpus {problem}; it has {', '.join(self.genre_names)}")
        return np.isin(self.genres, names)

    def only(self, kept: Mask) -> Self:
        sentences = [self.sentences[i] for i in np.flatnonzero(kept)]
        return type(self)(sentences, self.documents[kept], self.genres[kept])

    @cached_property
    def genre_names(self) -> list[str]:
        return sorted(set(self.genres[self.sizes > 0]))

    @cached_property
    def sizes(self) -> NDArray[np.intp]:
        """How many labelled tokens each sentence has."""
        return np.array([sum(tag is not None for _, tag in s) for s in self.sentences])

    @cached_property
    def sentence_of(self) -> NDArray[np.intp]:
        """For each labelled token, the number of its sentence."""
        return np.arange(len(self.sentences)).repeat(self.sizes)

    @cached_property
    def tokens(self) -> list[list[str]]:
        """What a tagger gets."""
        return [[word for word, _ in sentence] for sentence in self.sentences]

    @cached_property
    def words(self) -> list[str]:
        return [word for sentence in self.sentences for word, tag in sentence if tag is not None]

    @cached_property
    def tags(self) -> list[str]:
        return [tag for sentence in self.sentences for _, tag in sentence if tag is not None]

    @cached_property
    def counts_as_word(self) -> Mask:
        return np.fromiter(map(is_word, self.words, self.tags), bool)

    def unknown(self, model: Any, training: list[Sentence] | None) -> Mask | None:
        """The tokens whose lower-case simplified form is not in `training`, or else in `model`."""
        spelling = Spelling.AS_WRITTEN if model is None else model.spelling

        def keys(words: Iterable[str]) -> NDArray[np.uint64]:
            return word_keys(forms(word, spelling).lower for word in words)

        if training is not None:
            known = keys({word for sentence in training for word, _ in sentence})
        elif model is not None:
            known = model.vocabulary.keys
        else:
            return None
        distinct = list(set(self.words))
        is_new = dict(zip(distinct, ~np.isin(keys(distinct), known), strict=True))
        return np.array([is_new[word] for word in self.words])


def _with_genres(corpus: Any) -> Iterator[tuple[str, list[Sentence]]]:
    if hasattr(corpus, "tagged_docs"):
        corpus = corpus.tagged_docs()
    elif hasattr(corpus, "tagged_sents") and hasattr(corpus, "categories"):
        files = [name for name in corpus.fileids() if any(corpus.tagged_sents(name))]
        genres = ["+".join(corpus.categories(name)) or NO_GENRE for name in files]
        yield from zip(genres, read_documents(corpus, "the gold corpus"), strict=True)
        return
    if is_sequence(corpus):
        corpus = list(corpus)
    documents = read_documents(corpus, "the gold corpus")
    if isinstance(corpus, list) and any(hasattr(item, "genre") for item in corpus):
        # Reading leaves out the empty documents.
        corpus = [item for item in corpus if any(item)]
        genres = [getattr(item, "genre", None) or NO_GENRE for item in corpus]
    else:
        genres = [NO_GENRE] * len(documents)
    yield from zip(genres, documents, strict=True)
