"""The best tag sequence under a CRF that reads a pointwise tagger's confidences."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from nltk_dms.pointwise.decoding.scoring import ByTag, Extractor, Scorer
from nltk_dms.pointwise.decoding.tagging import ONLY_CANDIDATE, PointwiseDecoder
from nltk_dms.pointwise.model.tagger import CRF, Sentences

_MOST_CELLS = 2**22  # Of sentences by earlier tags by later tags, in one step of the search.


def confidence_features(confidences: ByTag) -> NDArray[np.float32]:
    """The paper's 3T features: a rival's confidence, "a candidate" and "the only candidate".

    The paper's second says "no candidate". Beside a bias, its opposite says as much and is sparse.
    """
    is_candidate = ~np.isinf(confidences)
    is_only = confidences == ONLY_CANDIDATE
    among_rivals = np.where(is_candidate & ~is_only, confidences, 0)
    return np.hstack([among_rivals, is_candidate, is_only], dtype=np.float32)


class RerankingDecoder:
    """Applies both stages to batches of sentences."""

    def __init__(self, pointwise: PointwiseDecoder, crf: CRF) -> None:
        width = crf.context.width
        self._pointwise = pointwise
        self._extractor = Extractor(crf.features)
        self._scorer = Scorer(crf.context)
        self._is_unseen = crf.seen == 0
        self._confidence_weights = crf.confidence.reshape(-1, width)
        self._transitions = crf.transitions.reshape(-1, width)

    def best(self, sentences: Sentences) -> NDArray[np.intp]:
        """The number of each word's tag."""
        confidences = self._pointwise.confidences(sentences)
        scores = self._scorer.scores(self._extractor.extract(sentences).features)
        # Not "@": BLAS rounds differently for different batches, which could flip a close tag.
        scores += np.einsum("wf,ft->wt", confidence_features(confidences), self._confidence_weights)
        scores[:, self._is_unseen] = -np.inf
        reranked = viterbi(scores, self._transitions, [len(sentence) for sentence in sentences])
        # The CRF has no say on a tag that only partial labels or a dictionary brought.
        pointwise = confidences.argmax(axis=1)
        return np.where(self._is_unseen[pointwise], pointwise, reranked)


def viterbi(
    scores: ByTag, transitions: NDArray[np.float32], lengths: Sequence[int]
) -> NDArray[np.intp]:
    """The best tags for sentences of these lengths, many sentences advancing together.

    best(i, t) = scores(i, t) + max over u of best(i - 1, u) + transitions(u, t)
    """
    best = scores.copy()
    tags = np.zeros(len(scores), np.intp)
    all_sizes = np.array(lengths, int)
    all_starts = np.cumsum(all_sizes) - all_sizes
    group_size = max(1, _MOST_CELLS // transitions.size)
    for first in range(0, len(all_sizes), group_size):
        starts = all_starts[first : first + group_size]
        sizes = all_sizes[first : first + group_size]
        # The second words of the group's sentences, then their third words, and so on.
        steps = [starts[sizes > position] + position for position in range(1, sizes.max())]
        for i in steps:
            best[i] += (best[i - 1, :, None] + transitions).max(axis=1)

        last_words = (starts + sizes - 1)[sizes > 0]
        tags[last_words] = best[last_words].argmax(axis=1)
        for i in reversed(steps):
            tags[i - 1] = (best[i - 1] + transitions.T[tags[i]]).argmax(axis=1)
    return tags
