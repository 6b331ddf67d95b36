"""Word accuracy, McNemar's test and the bootstrap."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

_NO_WORD = frozenset(["HYPH", "NFP", "ADD", "AFX", "GW", "XX", "-LRB-", "-RRB-"])
_TO = ("TO", "IN")
_RESAMPLES = 2000
_MOST_DRAWS = 10**6  # At a time, to bound the memory.


def is_word(word: str, gold: str | None) -> bool:
    """Whether word accuracy counts a token: the Penn conventions differ on the others.

    Examples
    --------
    >>> is_word("otter", "NN"), is_word(",", ","), is_word("www.otter.example", "ADD")
    (True, False, False)
    """
    return gold is not None and gold not in _NO_WORD and any(map(str.isalnum, word))


def word_agrees(word: str, gold: str | None, found: str | None) -> bool:
    """Whether word accuracy accepts a tag. For *to*, TO and IN are as good as each other."""
    return found == gold or (found in _TO and gold in _TO and word.lower() == "to")


def word_verdicts(
    gold: Iterable[Sequence[tuple[str, str | None]]],
    tagged: Iterable[Sequence[tuple[str, str | None]]],
) -> list[bool]:
    """Right or wrong, for each token that word accuracy counts. Their mean is word accuracy.

    Which tokens count depends on `gold` alone, so two taggers' verdicts can go to `mcnemar`.

    Examples
    --------
    >>> gold = [[("Go", "VB"), ("to", "IN"), ("bed", "NN"), ("!", ".")]]
    >>> word_verdicts(gold, [[("Go", "NN"), ("to", "TO"), ("bed", "NN"), ("!", ".")]])
    [False, True, True]
    """
    return [
        word_agrees(word, expected, found)
        for sentence, theirs in zip(gold, tagged, strict=True)
        for (word, expected), (_, found) in zip(sentence, theirs, strict=True)
        if is_word(word, expected)
    ]


class McNemar(NamedTuple):
    """How many tokens only the first tagger got right, how many only the second, and p."""

    only_first: int
    only_second: int
    p: float


def mcnemar(first: ArrayLike, second: ArrayLike) -> McNemar:
    """McNemar's exact two-sided test, on two taggers' verdicts for the same tokens.

    Examples
    --------
    >>> mcnemar([True, True, True, False], [False, False, False, False])
    McNemar(only_first=3, only_second=0, p=0.25)
    """
    from scipy.special import bdtr  # Slow to import, and word accuracy needs none of it.

    a, b = np.asarray(first, bool), np.asarray(second, bool)
    if a.shape != b.shape:
        raise ValueError(
            f"the two taggers have {a.size:,} and {b.size:,} verdicts; score the same tokens"
        )
    wins, losses = int(np.sum(a & ~b)), int(np.sum(b & ~a))
    p = 1.0 if wins == losses else min(1.0, 2 * float(bdtr(min(wins, losses), wins + losses, 0.5)))
    return McNemar(wins, losses, p)


def bootstrap(counts: ArrayLike, totals: ArrayLike, seed: int = 0) -> tuple[float, float] | None:
    """The 95% interval of sum(counts) / sum(totals), with an item for each document.

    Whole documents are drawn, since errors cluster in them. One document gives no interval.

    Examples
    --------
    >>> bootstrap([9, 8, 10], [10, 10, 10])
    (0.8, 1.0)
    """
    table = np.column_stack([counts, totals])
    table = table[table[:, 1] > 0]
    if len(table) < 2:
        return None
    rng, size = np.random.default_rng(seed), len(table)
    batches = np.array_split(np.arange(_RESAMPLES), 1 + _RESAMPLES * size // _MOST_DRAWS)
    draws = (rng.integers(size, size=(len(batch), size)) for batch in batches)
    ratios = [table[:, 0].take(d).sum(axis=1) / table[:, 1].take(d).sum(axis=1) for d in draws]
    low, high = np.percentile(np.concatenate(ratios), [2.5, 97.5])
    return float(low), float(high)
