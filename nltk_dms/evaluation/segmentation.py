"""Precision, recall and F over the longest common subsequence, as Mori et al. score."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from nltk_dms.documents.tokens import describe, is_sequence


class Overlap(NamedTuple):
    """How many items are in the common subsequences, the gold sentences and the system's."""

    common: int
    gold: int
    system: int

    @property
    def precision(self) -> float:
        return self.common / max(self.system, 1)

    @property
    def recall(self) -> float:
        return self.common / max(self.gold, 1)

    @property
    def f(self) -> float:
        return 2 * self.common / max(self.gold + self.system, 1)


class SegmentationScores(NamedTuple):
    """`tagged` covers the sentences that both sides tag in full; it is None if there are none."""

    words: Overlap
    tagged: Overlap | None


def score_segmentation(gold: Iterable[Any], system: Iterable[Any]) -> SegmentationScores:
    """Compare two analyses of the same sentences, which may be cut into different words.

    Parameters
    ----------
    gold, system : iterable of sentences
        Each sentence is a list of words, or of (word, tag) pairs.

    Examples
    --------
    >>> gold = [[("子猫", "名詞"), ("が", "助詞"), ("鳴く", "動詞")]]
    >>> ours = [[("子", "名詞"), ("猫", "名詞"), ("が", "助詞"), ("鳴く", "名詞")]]
    >>> scores = score_segmentation(gold, ours)
    >>> scores.words.precision, scores.tagged.precision
    (0.5, 0.25)
    """
    words, tagged, missing = [], [], object()
    for i, sides in enumerate(zip_longest(gold, system, fillvalue=missing)):
        if any(side is missing for side in sides):
            shorter = "gold" if sides[0] is missing else "system"
            raise ValueError(f"{shorter} ends after {i} sentences; give both the same sentences")
        expected = _pairs(sides[0], f"gold, sentence {i}")
        found = _pairs(sides[1], f"system, sentence {i}")
        words.append(_overlap([word for word, _ in expected], [word for word, _ in found]))
        if expected and all(tag is not None for _, tag in expected + found):
            tagged.append(_overlap(expected, found))
    if not words:
        raise ValueError("gold is empty; give at least one sentence")
    return SegmentationScores(_total(words), _total(tagged) if tagged else None)


def _pairs(sentence: Any, place: str) -> list[tuple[str, str | None]]:
    if not is_sequence(sentence):
        raise TypeError(f"{place} is {describe(sentence)}; give a list of words or of pairs")
    pairs = [tuple(item) if is_sequence(item) else (item, None) for item in sentence]
    for i, pair in enumerate(pairs):
        if len(pair) != 2 or not isinstance(pair[0], str):
            raise TypeError(f"{place}, token {i} is neither a word nor a (word, tag) pair")
    return pairs


def _overlap(gold: Sequence[Hashable], system: Sequence[Hashable]) -> Overlap:
    """One row of the usual table is kept as bits: a 0 where the subsequence grows by an item."""
    places: dict[Hashable, int] = {}
    for i, item in enumerate(gold):
        places[item] = places.get(item, 0) | 1 << i
    row = ones = (1 << len(gold)) - 1
    for item in system:
        matches = row & places.get(item, 0)
        row = ((row + matches) | (row - matches)) & ones
    return Overlap(len(gold) - row.bit_count(), len(gold), len(system))


def _total(overlaps: Sequence[Overlap]) -> Overlap:
    return Overlap(*map(sum, zip(*overlaps, strict=True)))
