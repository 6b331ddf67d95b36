"""Word segmentation by pointwise prediction."""

from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy
from functools import cached_property
from typing import Any, Self

import numpy as np
from nltk.tokenize.api import TokenizerI
from numpy.typing import NDArray

from nltk_dms.documents.tokens import describe
from nltk_dms.model import file
from nltk_dms.pointwise.decoding import segmenting
from nltk_dms.pointwise.model.segmenter import UNIT, SegmenterModel
from nltk_dms.pointwise.taggers.selection import Place, choose_words
from nltk_dms.pointwise.training.corpus import read_dictionary, read_labelled
from nltk_dms.pointwise.training.segmenter import adapt_segmenter, train_segmenter
from nltk_dms.pointwise.training.settings import SegmenterSettings, checked, provenance, resolve
from nltk_dms.taggers.base import constructor

KIND = "Segmenter"


class Segmenter(TokenizerI):
    """Cuts text that has no spaces into words. Get one from `train` or `load`.

    Examples
    --------
    >>> segmenter = Segmenter.train([["子猫", "が", "鳴く"], ["小鳥", "は", "飛ぶ"]] * 10)
    >>> segmenter.tokenize("小鳥が鳴く")
    ['小鳥', 'が', '鳴く']
    """

    def __init__(self, model: SegmenterModel | None = None) -> None:
        if not isinstance(model, SegmenterModel):
            raise TypeError("no segmenter ships; use Segmenter.train(corpus) or .load(path)")
        self._model = model

    @constructor
    def train(
        cls: Any,
        /,
        corpus: Any,
        preset: str = "default",
        seed: int = 0,
        n_jobs: int = 1,
        *,
        dictionary: Any = None,
        progress: bool = True,
        **settings: Any,
    ) -> "Segmenter":
        """Train a new segmenter.

        Parameters
        ----------
        corpus : reader, documents or sentences
            A sentence is a list of words or of (word, tag) pairs, or a `PartialSentence`.
            A list of readers will do too.
        preset : {"default", "paper"}
        seed : int
        n_jobs, progress
            As for the taggers, but of no effect: there is only one short fit.
        dictionary : words, tagged sentences or a reader, optional
        **settings
            Overrides of the preset, such as ``window=4``.
        """
        chosen, seed = resolve(SegmenterSettings, preset, settings), checked("seed", seed, int)
        sentences, words = read_labelled(corpus), read_dictionary(dictionary)
        about = provenance(preset, seed, chosen)
        return cls(train_segmenter(sentences, words, chosen, seed, about))

    def adapt(self, corpus: Any, *, dictionary: Any = None, seed: int = 0) -> Self:
        """A new segmenter that has also learned these boundaries, without the old corpus."""
        words, seed = read_dictionary(dictionary), checked("seed", seed, int)
        sentences = read_labelled(corpus, required=not words)
        return type(self)(adapt_segmenter(self._model, sentences, words, seed))

    @constructor
    def load(cls: Any, path: file.StrPath) -> "Segmenter":
        """Open a saved segmenter."""
        return cls(file.read(path).build(KIND, SegmenterModel))

    def save(self, path: file.StrPath) -> None:
        """Write the segmenter to one file. If that fails, an older file there stays whole."""
        file.write(path, KIND, self._model)

    @property
    def about(self) -> Mapping[str, Any]:
        """The settings and the size of the training data."""
        return deepcopy(self._model.about)

    def tokenize(self, s: str) -> list[str]:
        """The words of a text. ASCII white space parts words and is dropped; all else is kept."""
        return self._decoder.tokenize(_checked_text(s))

    def tokenize_sents(self, strings: Iterable[str]) -> list[list[str]]:
        """The words of each of several texts."""
        if isinstance(strings, str):
            raise TypeError("the texts are one string, not a list of them; use tokenize()")
        return list(map(self._decoder.tokenize, map(_checked_text, strings)))

    def span_tokenize(self, s: str) -> Iterator[tuple[int, int]]:
        """The start and the end of each word."""
        return iter(segmenting.spans(self._scores(s)))

    def margins(self, s: str) -> NDArray[np.float64]:
        """The score of the gap before each character: above 0 a word starts, near 0 is unsure.

        It is infinite where there is no choice, as at the start and around white space.
        """
        scores = self._scores(s).astype(float)
        return np.where(np.abs(scores) < segmenting.CUT, scores / UNIT, np.copysign(np.inf, scores))

    def choose_words(
        self, sentences: Iterable[str], count: int, answered: Iterable[tuple[int, int]] = ()
    ) -> list[Place]:
        """The (sentence, position) of the characters after the gaps that most need a label."""
        return choose_words(self, None, sentences, count, answered)

    def _scores(self, s: str) -> segmenting.Scores:
        return np.frombuffer(self._decoder.scores(_checked_text(s)), np.int32)

    @cached_property
    def _decoder(self) -> segmenting.Reference:
        return segmenting.decoder(self._model)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._model,)


def _checked_text(text: Any) -> str:
    if not isinstance(text, str):
        remedy = (
            "decode it first" if isinstance(text, bytes) else "for a list, use tokenize_sents()"
        )
        raise TypeError(f"the text is {describe(text)}, not str; {remedy}")
    return text
