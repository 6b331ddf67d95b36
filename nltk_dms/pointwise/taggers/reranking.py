"""The pointwise tagger of Mori et al. with their sequence-based reranking."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.extras import require
from nltk_dms.pointwise.decoding.reranking import RerankingDecoder
from nltk_dms.pointwise.model.features import Sentences
from nltk_dms.pointwise.model.reranking import RerankingModel
from nltk_dms.pointwise.taggers.base import BatchTagger
from nltk_dms.pointwise.taggers.choosing import Place
from nltk_dms.pointwise.taggers.preparing import prepare
from nltk_dms.pointwise.taggers.segmenter import Segmenter
from nltk_dms.pointwise.taggers.stored import Stored
from nltk_dms.pointwise.taggers.tagger import PointwiseTagger
from nltk_dms.pointwise.training.corpus import PartialCorpus
from nltk_dms.pointwise.training.dictionary import GivenDictionary
from nltk_dms.pointwise.training.reranking import train_reranking
from nltk_dms.pointwise.training.settings import RERANKING_PRESETS
from nltk_dms.taggers.base import constructor


class RerankingTagger(Stored[RerankingModel], BatchTagger):
    """A pointwise tagger, and a CRF that weighs its confidences against likely tag sequences.

    Get one from `train`, which needs the ``crf`` extra, or from `load`, which does not.

    Attributes
    ----------
    pointwise : PointwiseTagger
        The pointwise tagger alone.
    segmenter : Segmenter or None
        For unsegmented text, if the tagger was trained with `segment`.

    Examples
    --------
    >>> notes = [[("Pain", "N"), ("eased", "V")], [("Fever", "N"), ("rose", "V")]] * 10
    >>> RerankingTagger.train(notes, progress=False).tag(["Fever", "eased"])
    [('Fever', 'N'), ('eased', 'V')]
    """

    _KIND = "RerankingTagger"
    _MODEL_TYPE = RerankingModel

    def __init__(self, model: RerankingModel | None = None) -> None:
        super().__init__(model)
        self.pointwise = PointwiseTagger(self.model.pointwise)
        self.segmenter = self.pointwise.segmenter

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
    ) -> "RerankingTagger":
        """Train both stages. The arguments are those of `PointwiseTagger.train`.

        The CRF learns only from the fully tagged sentences. The jackknife's folds run in `n_jobs`
        processes, which does not change the model, and `progress` shows bars on standard error.

        Examples
        --------
        >>> notes = [[("Pain", "N"), ("eased", "V")], [("Fever", "N"), ("rose", None)]] * 10
        >>> tagger = RerankingTagger.train(notes, folds=2, progress=False)
        >>> tagger.about["data"]["fully_tagged_sentences"]
        10
        """
        require("pycrfsuite", "crf")  # Fail now, not after the jackknife.
        task, segmenter = prepare(
            corpus,
            dictionary=dictionary,
            segment=segment,
            presets=RERANKING_PRESETS,
            preset=preset,
            overrides=settings,
            seed=seed,
        )
        model = train_reranking(task, n_jobs, progress)
        pointwise = replace(model.pointwise, segmenter=segmenter)
        return cls(replace(model, pointwise=pointwise))

    def adapt(
        self, corpus: PartialCorpus, *, dictionary: GivenDictionary | None = None, seed: int = 0
    ) -> Self:
        """A new tagger with the same CRF, whose pointwise tagger has also learned these labels.

        Examples
        --------
        >>> old = RerankingTagger.train([[("Pain", "N"), ("eased", "V")]] * 10, progress=False)
        >>> old.adapt([[("Fever", "N"), ("rose", None)]]).about["adaptations"]
        [{'sentences': 1, 'tokens': 1}]
        """
        pointwise = self.pointwise.adapt(corpus, dictionary=dictionary, seed=seed).model
        about = {**self.model.about, "adaptations": pointwise.about["adaptations"]}
        return type(self)(RerankingModel(pointwise, self.model.crf, about))

    def choose_words(
        self,
        sentences: Iterable[str | Iterable[str]],
        count: int,
        answered: Iterable[tuple[int, int]] = (),
    ) -> list[Place]:
        """As `PointwiseTagger.choose_words`: the CRF will not learn from the labels.

        Examples
        --------
        >>> notes = [[("Pain", "N"), ("eased", "V")]] * 10
        >>> tagger = RerankingTagger.train(notes, "paper", progress=False)
        >>> tagger.choose_words([["Pain", "returned"]], 1)
        [Place(sentence=0, position=1)]
        """
        return self.pointwise.choose_words(sentences, count, answered)

    @property
    def tags(self) -> list[str]:
        """The tags that this tagger can give, sorted.

        Examples
        --------
        >>> RerankingTagger.train([[("Pain", "N"), ("eased", "V")]] * 10, progress=False).tags
        ['N', 'V']
        """
        return self.pointwise.tags

    @cached_property
    def decoder(self) -> RerankingDecoder:
        return RerankingDecoder(self.pointwise.decoder, self.model.crf)

    def _best(self, sentences: Sentences) -> NDArray[np.intp]:
        return self.decoder.best(sentences)
