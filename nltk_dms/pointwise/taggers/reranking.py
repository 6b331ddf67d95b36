"""The pointwise tagger of Mori et al. with their sequence-based reranking."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.extras import require
from nltk_dms.pointwise.decoding.reranking import RerankingDecoder
from nltk_dms.pointwise.decoding.tagging import Sentences
from nltk_dms.pointwise.model.reranking import RerankingModel
from nltk_dms.pointwise.taggers.segmenter import Segmenter
from nltk_dms.pointwise.taggers.selection import Place
from nltk_dms.pointwise.taggers.tagger import PointwiseBase, PointwiseTagger, prepare
from nltk_dms.pointwise.training.reranking import train_reranking
from nltk_dms.pointwise.training.settings import RerankingSettings, checked, provenance, resolve
from nltk_dms.taggers.base import constructor


class RerankingTagger(PointwiseBase):
    """A pointwise tagger, and a CRF that weighs its confidences against likely tag sequences.

    Get one from `train`, which needs the ``crf`` extra, or from `load`, which does not.

    Attributes
    ----------
    pointwise : PointwiseTagger
        The first stage alone.
    segmenter : Segmenter or None
        For unsegmented text, if the tagger was trained with `segment`.

    Examples
    --------
    >>> notes = [[("Pain", "N"), ("eased", "V")], [("Fever", "N"), ("rose", "V")]] * 10
    >>> RerankingTagger.train(notes, progress=False).tag(["Fever", "eased"])
    [('Fever', 'N'), ('eased', 'V')]
    """

    _KIND, _MODEL = "RerankingTagger", RerankingModel
    _model: RerankingModel

    def __init__(self, model: RerankingModel | None = None) -> None:
        super().__init__(model)
        self.pointwise = PointwiseTagger(self._model.pointwise)
        self.segmenter = self.pointwise.segmenter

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
        segment: bool | Segmenter = False,
        progress: bool = True,
        **settings: Any,
    ) -> "RerankingTagger":
        """Train both stages. The arguments are those of `PointwiseTagger.train`.

        The CRF learns only from the fully tagged sentences. The jackknife's folds run in `n_jobs`
        processes, which does not change the model, and `progress` shows bars on standard error.
        """
        chosen, seed = resolve(RerankingSettings, preset, settings), checked("seed", seed, int)
        require("pycrfsuite", "crf")  # Fail now, not after the jackknife.
        sentences, tags, words, segmenter = prepare(corpus, dictionary, segment, preset, seed)
        about = provenance(preset, seed, chosen)
        model = train_reranking(sentences, tags, words, chosen, seed, about, n_jobs, progress)
        return cls(replace(model, pointwise=replace(model.pointwise, segmenter=segmenter)))

    def adapt(self, corpus: Any, *, dictionary: Any = None, seed: int = 0) -> Self:
        """A new tagger with the same CRF, whose first stage has also learned these labels."""
        pointwise = self.pointwise.adapt(corpus, dictionary=dictionary, seed=seed)._model
        about = {**self._model.about, "adaptations": pointwise.about["adaptations"]}
        return type(self)(RerankingModel(pointwise, self._model.crf, about))

    def choose_words(
        self,
        sentences: Iterable[str | Iterable[str]],
        count: int,
        answered: Iterable[tuple[int, int]] = (),
    ) -> list[Place]:
        """As `PointwiseTagger.choose_words`: only the first stage will learn from the labels."""
        return self.pointwise.choose_words(sentences, count, answered)

    @property
    def tags(self) -> list[str]:
        return self.pointwise.tags

    @cached_property
    def _decoder(self) -> RerankingDecoder:
        return RerankingDecoder(self.pointwise._decoder, self._model.crf)

    def _best(self, sentences: Sentences) -> NDArray[np.intp]:
        return self._decoder.best(sentences)
