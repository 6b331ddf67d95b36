"""Word accuracy and McNemar's test."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

# The tags on which the versions of the Penn conventions differ.
_NO_WORD = frozenset(["HYPH", "NFP", "ADD", "AFX", "GW", "XX", "-LRB-", "-RRB-"])
_TO = ("TO", "IN")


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

    first_right = np.asarray(first, bool)
    second_right = np.asarray(second, bool)
    if first_right.shape != second_right.shape:
        raise ValueError(
            f"the two taggers have {first_right.size:,} and {second_right.size:,} verdicts; "
            "score the same tokens"
        )
    wins = int(np.sum(first_right & ~second_right))
    losses = int(np.sum(second_right & ~first_right))
    if wins == losses:
        return McNemar(wins, losses, p=1.0)
    # If the taggers are equally good, each token that they disagree on is the toss of a coin.
    one_tail = float(bdtr(min(wins, losses), wins + losses, 0.5))
    return McNemar(wins, losses, p=min(1.0, 2 * one_tail))
