"""The likeliest taggings of a sentence or a passage, as a tag set shows them."""

import heapq
from collections.abc import Callable, Sequence
from numbers import Integral

from nltk_dms.documents.protocols import Tagged
from nltk_dms.documents.tokens import quote
from nltk_dms.model.linear import LARGEST_MARGIN, Beam

Ranked = list[tuple[Tagged, float]]  # Taggings with their probabilities, the best first.

MOST_SEQUENCES = 1000
MOST_PAIRS = 1_000_000  # Tokens times sequences. Within this, a call stays under about 300 MB.

_NARROWEST_RETRY = 64
_RETRIED_FOR_EACH = 64  # The second search asks for so many times the sequences that are wanted,
_MOST_RETRIED_PAIRS = 100_000  # or for fewer, if tokens times wanted sequences is over this.


def check_size(n: object, length: int) -> None:
    """Refuse to list `n` taggings of so many tokens, if `n` is no count or they are too many."""
    if not isinstance(n, Integral) or not 1 <= int(n) <= MOST_SEQUENCES:
        raise ValueError(f"n is {quote(n)}; it must be a whole number from 1 to {MOST_SEQUENCES}")
    if int(n) * length > MOST_PAIRS:
        raise ValueError(
            f"{n} taggings of {length:,} tokens are too many: n times the tokens may be at most "
            f"{MOST_PAIRS:,}; ask for fewer, or for one sentence at a time"
        )


def distinct_best(search: Callable[[Beam, int], Ranked], length: int, beam: Beam, n: int) -> Ranked:
    """The `n` best distinct taggings of `length` words. `search` gives a model's best sequences.

    A tag set may show several sequences alike, so this asks for more than `n` and sums those.
    If that leaves too few, it searches once more, without a margin and for many more.
    """
    asked = 4 * n + 12
    best = _merged(search(beam, asked), n)
    if len(best) < n:
        afforded = min(n, _MOST_RETRIED_PAIRS // max(1, length))
        widest = Beam(max(_NARROWEST_RETRY, afforded), LARGEST_MARGIN)
        best = _merged(search(widest, max(asked, _RETRIED_FOR_EACH * afforded)), n)
    return best


def _merged(sequences: Ranked, n: int) -> Ranked:
    """The best `n`, once those that look alike are summed. It empties `sequences` on its way."""
    sums: dict[tuple[tuple[str, str], ...], float] = {}
    sequences.reverse()
    while sequences:
        tagged, probability = sequences.pop()
        shown = tuple(tagged)
        sums[shown] = sums.get(shown, 0.0) + probability
    ranked = sorted(sums.items(), key=lambda item: -item[1])
    return [(list(tagged), min(1.0, probability)) for tagged, probability in ranked[:n]]


def joined_best(sentences: Sequence[Ranked], n: int) -> Ranked:
    """The `n` best taggings of a passage, from the best of each of its sentences."""
    if len(sentences) == 1:
        return sentences[0]
    # By halves, so that a word is copied only a few times however many sentences follow it.
    middle = len(sentences) // 2
    first = joined_best(sentences[:middle], n)
    second = joined_best(sentences[middle:], n)
    # The pair of ranks (i, j) has (i + 1) (j + 1) - 1 pairs that are at least as good.
    pairs = [
        (first[i][1] * second[j][1], i, j)
        for i in range(len(first))
        for j in range(min(len(second), n // (i + 1)))
    ]
    kept = heapq.nlargest(n, pairs, key=lambda pair: pair[0])
    return [(first[i][0] + second[j][0], probability) for probability, i, j in kept]
