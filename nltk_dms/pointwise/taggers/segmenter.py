"""Word segmentation by pointwise prediction."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, Self

import numpy as np
from nltk.tokenize.api import TokenizerI
from numpy.typing import NDArray

from nltk_dms.documents.tokens import describe
from nltk_dms.pointwise.decoding import segmenting
from nltk_dms.pointwise.decoding.backend import segmenting_decoder
from nltk_dms.pointwise.model.segmenter import SegmenterModel
from nltk_dms.pointwise.taggers.choosing import Place, choose_words
from nltk_dms.pointwise.taggers.stored import Stored
from nltk_dms.pointwise.training.corpus import (
    GivenDictionary,
    PartialCorpus,
    read_dictionary,
    read_labelled,
)
from nltk_dms.pointwise.training.segmenter import adapt_segmenter, train_segmenter
from nltk_dms.pointwise.training.settings import SEGMENTER_PRESETS, resolve, training_record
from nltk_dms.taggers.base import constructor
from nltk_dms.training.checking import checked_seed


class Segmenter(Stored[SegmenterModel], TokenizerI):
    """An `nltk.TokenizerI` that cuts unspaced text into words. Get one from `train` or `load`.

    Examples
    --------
    >>> segmenter = Segmenter.train([["子猫", "が", "鳴く"], ["小鳥", "は", "飛ぶ"]] * 10)
    >>> segmenter.tokenize("小鳥が鳴く")
    ['小鳥', 'が', '鳴く']
    """

    _KIND = "Segmenter"
    _MODEL_TYPE = SegmenterModel

    @constructor
    def train(
        cls: Any,
        /,
        corpus: PartialCorpus,
        preset: str = "default",
        seed: int = 0,
        n_jobs: int = 1,
        *,
        dictionary: GivenDictionary | None = None,
        progress: bool = True,
        **settings: object,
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

        Examples
        --------
        >>> segmenter = Segmenter.train([["子猫", "が", "鳴く"]] * 10, dictionary=["犬"], window=3)
        >>> segmenter.about["settings"]["window"]
        3
        """
        resolved = resolve(SEGMENTER_PRESETS, preset, settings)
        seed = checked_seed(seed)
        sentences = read_labelled(corpus)
        words = read_dictionary(dictionary)
        about = training_record(preset, seed, resolved)
        return cls(train_segmenter(sentences, words, resolved, seed, about))

    def adapt(
        self, corpus: PartialCorpus, *, dictionary: GivenDictionary | None = None, seed: int = 0
    ) -> Self:
        """A new segmenter that has also learned these boundaries, without the old corpus.

        Examples
        --------
        >>> old = Segmenter.train([["子猫", "が", "鳴く"]] * 10)
        >>> old.adapt([["子", "猫"]] * 20).tokenize("子猫")
        ['子', '猫']
        """
        words = read_dictionary(dictionary)
        seed = checked_seed(seed)
        sentences = read_labelled(corpus, may_be_empty=bool(words))
        return type(self)(adapt_segmenter(self.model, sentences, words, seed))

    def tokenize(self, s: str) -> list[str]:
        """The words of a text. ASCII white space parts words and is dropped; all else is kept.

        Examples
        --------
        >>> Segmenter.train([["子猫", "が", "鳴く"]] * 10).tokenize("子猫が 鳴く")
        ['子猫', 'が', '鳴く']
        """
        return self.decoder.tokenize(_checked_text(s))

    def tokenize_sents(self, strings: Iterable[str]) -> list[list[str]]:
        """The words of each of several texts.

        Examples
        --------
        >>> Segmenter.train([["子猫", "が", "鳴く"]] * 10).tokenize_sents(["子猫が", "鳴く"])
        [['子猫', 'が'], ['鳴く']]
        """
        if isinstance(strings, str):
            raise TypeError("the texts are one string, not a list of them; use tokenize()")
        return list(map(self.decoder.tokenize, map(_checked_text, strings)))

    def span_tokenize(self, s: str) -> Iterator[tuple[int, int]]:
        """The start and the end of each word.

        Examples
        --------
        >>> list(Segmenter.train([["子猫", "が", "鳴く"]] * 10).span_tokenize("子猫が 鳴く"))
        [(0, 2), (2, 3), (4, 6)]
        """
        return iter(segmenting.word_spans(self.decoder, _checked_text(s)))

    def margins(self, s: str) -> NDArray[np.float64]:
        """The score of the gap before each character: above 0 a word starts, near 0 is unsure.

        It is infinite where there is no choice, as at the start and around white space.

        Examples
        --------
        >>> margins = Segmenter.train([["子猫", "が", "鳴く"]] * 10).margins("子猫が")
        >>> (margins > 0).tolist()
        [True, False, True]
        """
        return segmenting.margins(self.decoder, _checked_text(s))

    def choose_words(
        self, sentences: Iterable[str], count: int, answered: Iterable[tuple[int, int]] = ()
    ) -> list[Place]:
        """The (sentence, position) of the characters after the gaps that most need a label.

        Examples
        --------
        >>> segmenter = Segmenter.train([["子猫", "が", "鳴く"]] * 10)
        >>> segmenter.choose_words(["子猫が鳴く", "ネコ"], 1)
        [Place(sentence=1, position=1)]
        """
        return choose_words(sentences, count, answered, segmenter=self.decoder, tagger=None)

    @cached_property
    def decoder(self) -> segmenting.SegmentingDecoder:
        return segmenting_decoder(self.model)


def _checked_text(text: object) -> str:
    if isinstance(text, str):
        return text
    remedy = "decode it first" if isinstance(text, bytes) else "for a list, use tokenize_sents()"
    raise TypeError(f"the text is {describe(text)}, not str; {remedy}")
