"""The best tag sequence under a CRF that reads a pointwise tagger's confidences."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from nltk_dms.pointwise.decoding.tagging import (
    SURE,
    Extractor,
    PointwiseDecoder,
    Rows,
    Sentences,
    Table,
)
from nltk_dms.pointwise.model.reranking import CRF

_MOST_CELLS = 2**22  # Of sentences by earlier tags by later tags, in one step of the search.


def confidence_features(confidences: Table) -> Table:
    """The paper's 3T features: a rival's confidence, "a candidate" and "the only candidate".

    The paper's second says "no candidate". Beside a bias, its opposite says as much and is sparse.
    """
    out, only = np.isinf(confidences), confidences == SURE
    return np.hstack([np.where(out | only, 0, confidences), ~out, only], dtype=np.float32)


class RerankingDecoder:
    def __init__(self, pointwise: PointwiseDecoder, crf: CRF) -> None:
        self._pointwise, self._extractor = pointwise, Extractor(crf.features)
        self._rows, self._unseen = Rows(crf.context), crf.seen == 0
        self._confidence = crf.confidence.reshape(-1, len(crf.seen))
        self._transitions = crf.transitions.reshape(-1, len(crf.seen))

    def best(self, sentences: Sentences) -> NDArray[np.intp]:
        """The number of each word's tag."""
        confidences = self._pointwise.confidences(sentences)
        scores = self._rows.scores(self._extractor.keys(sentences)[1])
        # Not "@": BLAS rounds differently for different batches, which could flip a close tag.
        scores += np.einsum("wf,ft->wt", confidence_features(confidences), self._confidence)
        scores[:, self._unseen] = -np.inf
        tags = viterbi(scores, self._transitions, [len(sentence) for sentence in sentences])
        # The CRF has no say on a tag that only partial labels or a dictionary brought.
        first = confidences.argmax(axis=1)
        return np.where(self._unseen[first], first, tags)


def viterbi(scores: Table, transitions: Table, lengths: Sequence[int]) -> NDArray[np.intp]:
    """The best tags for sentences of these lengths, many sentences advancing together.

    best(i, t) = scores(i, t) + max over u of best(i - 1, u) + transitions(u, t)
    """
    best, tags, sizes = scores.copy(), np.zeros(len(scores), np.intp), np.array(lengths, int)
    starts, group = np.cumsum(sizes) - sizes, max(1, _MOST_CELLS // transitions.size)
    for part in (slice(first, first + group) for first in range(0, len(sizes), group)):
        start, size = starts[part], sizes[part]
        steps = [start[size > i] + i for i in range(1, size.max())]
        for at in steps:
            best[at] += (best[at - 1, :, None] + transitions).max(axis=1)
        last = (start + size - 1)[size > 0]
        tags[last] = best[last].argmax(axis=1)
        for at in reversed(steps):
            tags[at - 1] = (best[at - 1] + transitions.T[tags[at]]).argmax(axis=1)
    return tags
