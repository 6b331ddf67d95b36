"""The likeliest taggings of a sentence or a passage, as a tag set shows them."""

import heapq
from collections.abc import Callable, Sequence

from nltk_dms.documents.protocols import Tagged
from nltk_dms.model.linear import LARGEST_MARGIN, Beam

Ranked = list[tuple[Tagged, float]]  # Taggings with their probabilities, the best first.

_NARROWEST_RETRY = 64


def distinct_best(search: Callable[[Beam, int], Ranked], beam: Beam, n: int) -> Ranked:
    """The `n` best distinct taggings from `search`, which gives so many of a model's sequences.

    A tag set may show several sequences alike, so this asks for more than `n` and sums those.
    If that leaves too few, it searches once more, without a margin and for many more.
    """
    best = _merged(search(beam, 4 * n + 12))
    if len(best) < n:
        widest = Beam(max(_NARROWEST_RETRY, n), LARGEST_MARGIN)
        best = _merged(search(widest, 64 * n))
    return best[:n]


def _merged(sequences: Ranked) -> Ranked:
    sums: dict[tuple[tuple[str, str], ...], float] = {}
    for tagged, probability in sequences:
        shown = tuple(tagged)
        sums[shown] = sums.get(shown, 0.0) + probability
    ranked = sorted(sums.items(), key=lambda item: -item[1])
    return [(list(tagged), min(1.0, probability)) for tagged, probability in ranked]


def joined_best(sentences: Sequence[Ranked], n: int) -> Ranked:
    """The `n` best taggings of a passage, from the best of each of its sentences."""
    best = sentences[0]
    for ranked in sentences[1:]:
        # The pair of ranks (i, j) has (i + 1) (j + 1) - 1 pairs that are at least as good.
        pairs = [
            (best[i][1] * ranked[j][1], i, j)
            for i in range(len(best))
            for j in range(min(len(ranked), n // (i + 1)))
        ]
        kept = heapq.nlargest(n, pairs, key=lambda pair: pair[0])
        best = [(best[i][0] + ranked[j][0], probability) for probability, i, j in kept]
    return best
