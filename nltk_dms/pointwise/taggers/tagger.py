"""The pointwise tagger of Mori et al."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.documents.tokens import check_tokens
from nltk_dms.pointwise.decoding.tagging import PointwiseDecoder
from nltk_dms.pointwise.model.features import Sentences
from nltk_dms.pointwise.model.tagger import PointwiseModel
from nltk_dms.pointwise.taggers.base import BatchTagger
from nltk_dms.pointwise.taggers.choosing import Place, choose_words
from nltk_dms.pointwise.taggers.preparing import prepare
from nltk_dms.pointwise.taggers.segmenter import Segmenter
from nltk_dms.pointwise.taggers.stored import Stored
from nltk_dms.pointwise.training.adapting import adapt_pointwise
from nltk_dms.pointwise.training.corpus import PartialCorpus, into_words, read_labelled
from nltk_dms.pointwise.training.dictionary import GivenDictionary, read_dictionary
from nltk_dms.pointwise.training.segmenter import adapt_segmenter
from nltk_dms.pointwise.training.settings import POINTWISE_PRESETS
from nltk_dms.pointwise.training.tagger import train_pointwise
from nltk_dms.taggers.base import constructor
from nltk_dms.training.checking import checked_seed


class PointwiseTagger(Stored[PointwiseModel], BatchTagger):
    """A tagger that decides each word by itself, so it can learn from one labelled word.

    Get one from `train` or `load`.

    Attributes
    ----------
    segmenter : Segmenter or None
        For unsegmented text, if the tagger was trained with `segment`.

    Examples
    --------
    >>> notes = [[("Pain", "N"), ("eased", "V")], [("Fever", "N"), ("rose", None)]] * 10
    >>> PointwiseTagger.train(notes).tag(["Fever", "eased"])
    [('Fever', 'N'), ('eased', 'V')]
    """

    _KIND = "PointwiseTagger"
    _MODEL_TYPE = PointwiseModel

    def __init__(self, model: PointwiseModel | None = None) -> None:
        super().__init__(model)
        self.segmenter = Segmenter(self.model.segmenter) if self.model.segmenter else None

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
        segment: bool | Segmenter = False,
        progress: bool = True,
        **settings: object,
    ) -> "PointwiseTagger":
        """Train a new tagger, for any language and tag set.

        Parameters
        ----------
        corpus : reader, documents or sentences
            A sentence is a list of (word, tag) pairs, in which a tag may be None, or a
            `PartialSentence`. A list of readers will do too.
        preset : {"default", "paper"}
        seed : int
        n_jobs, progress
            As for the other taggers, but of no effect: the fits are short.
        dictionary : words, tagged sentences or a reader, optional
            Words without tags help only the segmenter.
        segment : bool or Segmenter
            Whether to train a segmenter on the same corpus; or a segmenter to carry.
        **settings
            Overrides of the preset, such as ``window=4``.

        Examples
        --------
        >>> notes = [[("Pain", "N"), ("eased", "V")]] * 10
        >>> PointwiseTagger.train(notes, dictionary={"stat": "ADV"}).tag(["stat"])
        [('stat', 'ADV')]
        """
        task, segmenter = prepare(
            corpus,
            dictionary=dictionary,
            segment=segment,
            presets=POINTWISE_PRESETS,
            preset=preset,
            overrides=settings,
            seed=seed,
        )
        return cls(replace(train_pointwise(task), segmenter=segmenter))

    def adapt(
        self, corpus: PartialCorpus, *, dictionary: GivenDictionary | None = None, seed: int = 0
    ) -> Self:
        """A new tagger that has also learned these labels, without the old corpus.

        The segmenter, if there is one, learns the boundaries. Beside a dictionary, the corpus
        may be empty.

        Examples
        --------
        >>> old = PointwiseTagger.train([[("Pain", "N"), ("eased", "V")]] * 10)
        >>> old.adapt([[("Rest", "V"), ("now", None)]] * 3).tag(["Rest", "now"])[0]
        ('Rest', 'V')
        """
        words = read_dictionary(dictionary)
        labelled = read_labelled(corpus, may_be_empty=bool(words))
        seed = checked_seed(seed)
        segmenter = self.model.segmenter
        if segmenter is not None:
            segmenter = adapt_segmenter(segmenter, labelled, words, seed)
        model = adapt_pointwise(self.model, into_words(labelled, segmenter), words, seed)
        return type(self)(replace(model, segmenter=segmenter))

    @property
    def tags(self) -> list[str]:
        """The tags that this tagger can give, sorted.

        Examples
        --------
        >>> PointwiseTagger.train([[("Pain", "N"), ("eased", "V")]] * 10).tags
        ['N', 'V']
        """
        return list(self.model.tags)

    def confidences(self, tokens: Iterable[str]) -> list[tuple[str, dict[str, float]]]:
        """Each word with its candidate tags, the best first.

        A confidence is a tag's margin less the second best's. An only candidate has 100, and
        the paper preset's noun for an unknown word has 0.

        Examples
        --------
        >>> tagger = PointwiseTagger.train([[("Pain", "N"), ("eased", "V")]] * 10, "paper")
        >>> tagger.confidences(["Fever", "eased"])
        [('Fever', {'N': 0.0}), ('eased', {'V': 100.0})]
        """
        words = check_tokens(tokens)
        found = []
        for word, row in zip(words, self.decoder.confidences([words]), strict=True):
            candidate_count = np.isfinite(row).sum()
            best_first = np.argsort(-row, kind="stable")[:candidate_count]
            found.append((word, {self.model.tags[tag]: float(row[tag]) for tag in best_first}))
        return found

    def choose_words(
        self,
        sentences: Iterable[str | Iterable[str]],
        count: int,
        answered: Iterable[tuple[int, int]] = (),
    ) -> list[Place]:
        """The (sentence, position) of the words that most need a label, the neediest first.

        Parameters
        ----------
        sentences : iterable
            Each is a list of tokens or, if there is a segmenter, a string. In a string, a
            position is that of some character of the word.
        count : int
            The most places to return.
        answered : iterable of (sentence, position)
            Places to leave out.

        Examples
        --------
        >>> tagger = PointwiseTagger.train([[("Pain", "N"), ("eased", "V")]] * 10, "paper")
        >>> tagger.choose_words([["Pain", "eased"], ["Pain", "returned"]], 1)
        [Place(sentence=1, position=1)]
        """
        segmenter = self.segmenter.decoder if self.segmenter else None
        return choose_words(sentences, count, answered, segmenter=segmenter, tagger=self.decoder)

    @cached_property
    def decoder(self) -> PointwiseDecoder:
        return PointwiseDecoder(self.model)

    def _best(self, sentences: Sentences) -> NDArray[np.intp]:
        return self.decoder.best(sentences)
