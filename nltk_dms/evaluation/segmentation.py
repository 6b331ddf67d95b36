"""Precision, recall and F over the longest common subsequence, as Mori et al. score."""

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from nltk_dms.documents.tokens import describe, is_sequence

Analysis = Iterable[str] | Iterable[tuple[str, str | None]]  # A sentence, as words or as pairs.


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
    """The overlap in words, and in words with their tags.

    `tagged` covers the sentences that both sides tag in full; it is None if there are none.
    """

    words: Overlap
    tagged: Overlap | None


def score_segmentation(gold: Iterable[Analysis], system: Iterable[Analysis]) -> SegmentationScores:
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
    gold_sentences = _checked(gold, "gold")
    system_sentences = _checked(system, "system")
    if len(gold_sentences) != len(system_sentences):
        shorter = "gold" if len(gold_sentences) < len(system_sentences) else "system"
        count = min(len(gold_sentences), len(system_sentences))
        raise ValueError(f"{shorter} ends after {count} sentences; give both the same sentences")
    if not gold_sentences:
        raise ValueError("gold is empty; give at least one sentence")

    words = []
    tagged = []
    for expected, found in zip(gold_sentences, system_sentences, strict=True):
        words.append(_overlap([word for word, _ in expected], [word for word, _ in found]))
        if expected and all(tag is not None for _, tag in expected + found):
            tagged.append(_overlap(expected, found))
    return SegmentationScores(_total(words), _total(tagged) if tagged else None)


def _checked(sentences: Iterable[Analysis], side: str) -> list[list[tuple[str, str | None]]]:
    return [
        _as_pairs(sentence, f"{side}, sentence {number}")
        for number, sentence in enumerate(sentences)
    ]


def _as_pairs(sentence: Analysis, place: str) -> list[tuple[str, str | None]]:
    if not is_sequence(sentence):
        raise TypeError(f"{place} is {describe(sentence)}; give a list of words or of pairs")
    pairs = []
    for position, token in enumerate(sentence):
        pair = tuple(token) if is_sequence(token) else (token, None)
        match pair:
            case (str() as word, str() | None as tag):
                pairs.append((word, tag))
            case _:
                raise TypeError(
                    f"{place}, token {position} is neither a word nor a (word, tag) pair"
                )
    return pairs


def _overlap(gold: Sequence[Hashable], system: Sequence[Hashable]) -> Overlap:
    """The longest common subsequence, with one row of the usual table kept as bits.

    Bit i of the row is 0 where the subsequence grows by an item on taking in ``gold[i]``.
    """
    places_by_item: dict[Hashable, int] = {}  # As bits.
    for place, item in enumerate(gold):
        places_by_item[item] = places_by_item.get(item, 0) | (1 << place)
    all_ones = (1 << len(gold)) - 1
    row = all_ones
    for item in system:
        matches = row & places_by_item.get(item, 0)
        row = ((row + matches) | (row - matches)) & all_ones
    return Overlap(common=len(gold) - row.bit_count(), gold=len(gold), system=len(system))


def _total(overlaps: Sequence[Overlap]) -> Overlap:
    return Overlap(
        common=sum(overlap.common for overlap in overlaps),
        gold=sum(overlap.gold for overlap in overlaps),
        system=sum(overlap.system for overlap in overlaps),
    )
