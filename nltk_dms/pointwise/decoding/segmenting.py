"""The reference segmenter: the specification, which the kernel matches score for score.

White space cuts a text into *runs*, and each run is a sentence. A gap's score is the sum of the
weights of the features that fire there, and a word starts where that is above zero. The start
of a run scores CUT. A space scores SKIP, and a mark or what follows a joiner scores KEEP.
"""

import re
from itertools import pairwise
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.tables import find
from nltk_dms.pointwise.model import characters
from nltk_dms.pointwise.model.segmenter import UNIT, ZERO, SegmenterModel, match

CUT = 2**31 - 1
KEEP = -CUT
SKIP = -CUT - 1
_RUN = re.compile(r"\S+", re.ASCII)


class SegmentingDecoder(Protocol):
    """What the reference and the kernel both offer."""

    def scores(self, text: str, /) -> bytes:
        """A 32-bit score for the gap before each character."""

    def tokenize(self, text: str, /) -> list[str]:
        """The words of a text."""


class Reference:
    """The `SegmentingDecoder` in Python."""

    def __init__(self, model: SegmenterModel) -> None:
        self._model = model
        self._keys = model.weights.keys
        # A feature that is not found has place -1, and so finds the 0.
        self._weights = np.append(model.weights.numbers.astype(np.int32) - ZERO, np.int32(0))

    def scores(self, text: str) -> bytes:
        codes = characters.code_points(text)
        properties = characters.properties()[codes]
        is_space = (properties & characters.IS_SPACE) > 0
        is_mark = (properties & characters.IS_MARK) > 0
        follows_joiner = np.roll(codes == characters.JOINER, 1)
        starts_run = np.append(True, is_space)[:-1]

        runs = _RUN.findall(text)
        columns = self._model.keys(runs, match(runs, self._model.dictionary.number))
        scores = np.zeros(len(text), np.int32)
        scores[~is_space] = sum(self._weights[find(self._keys, column)] for column in columns)
        scores[is_mark | follows_joiner] = KEEP
        scores[starts_run] = CUT
        scores[is_space] = SKIP
        return scores.tobytes()

    def tokenize(self, text: str) -> list[str]:
        return [text[start:end] for start, end in word_spans(self, text)]


def gap_scores(decoder: SegmentingDecoder, text: str) -> NDArray[np.int32]:
    """A decoder's scores, as an array."""
    return np.frombuffer(decoder.scores(text), np.int32)


def word_spans(decoder: SegmentingDecoder, text: str) -> list[tuple[int, int]]:
    """The start and the end of each word."""
    scores = gap_scores(decoder, text)
    cuts = np.flatnonzero((scores > 0) | (scores == SKIP)).tolist()
    return [(start, end) for start, end in pairwise([*cuts, len(scores)]) if scores[start] > 0]


def margins(decoder: SegmentingDecoder, text: str) -> NDArray[np.float64]:
    """The scores in the units of an SVM's margin; infinite where there is no choice."""
    scores = gap_scores(decoder, text).astype(float)
    is_learned = np.abs(scores) < CUT
    return np.where(is_learned, scores / UNIT, np.copysign(np.inf, scores))
