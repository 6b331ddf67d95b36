"""Active learning for the pointwise models: which words are most worth a person's label."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from numbers import Integral
from typing import NamedTuple

import numpy as np

from nltk_dms.documents.tokens import check_sentences, check_tokens, describe, quote
from nltk_dms.pointwise.decoding.scoring import batches
from nltk_dms.pointwise.decoding.segmenting import SegmentingDecoder, margins, word_spans
from nltk_dms.pointwise.decoding.tagging import SHARPNESS, PointwiseDecoder
from nltk_dms.training.linear import softmax

_FALLBACK_ERROR = 0.5  # A guess at how often the fallback tag of an unknown word is wrong.

Subject = str | tuple[str, str]  # A word, or the two characters around a gap.


class Place(NamedTuple):
    """``sentences[sentence][position]`` is a token, or a character of the word to label."""

    sentence: int
    position: int


class _Doubt(NamedTuple):
    """One decision, and the chance that it is wrong."""

    subject: Subject
    chance: float
    place: Place


def choose_words(
    sentences: Iterable[str | Iterable[str]],
    count: int,
    answered: Iterable[tuple[int, int]],
    *,
    segmenter: SegmentingDecoder | None,
    tagger: PointwiseDecoder | None,
) -> list[Place]:
    """The places that most need a label, the neediest first.

    The chances of error are summed for each subject, so that the uncertain and frequent come
    first. Each subject is asked about once, where it is least sure.
    """
    if not isinstance(count, Integral) or count < 0:
        raise ValueError(f"count is {quote(count)}; it must be a whole number, not negative")
    skipped = set(map(tuple, answered))
    sums: dict[Subject, float] = defaultdict(float)
    worst: dict[Subject, _Doubt] = {}
    for doubt in _doubts(check_sentences(sentences), segmenter, tagger):
        if doubt.place in skipped:
            continue
        sums[doubt.subject] += doubt.chance
        if doubt.subject not in worst or doubt.chance > worst[doubt.subject].chance:
            worst[doubt.subject] = doubt
    ranked = sorted(worst.values(), key=lambda doubt: -sums[doubt.subject] * doubt.chance)
    # A word and the gap before it have the same place.
    distinct_places = dict.fromkeys(doubt.place for doubt in ranked)
    return list(distinct_places)[:count]


def _doubts(
    sentences: Iterable[str | Iterable[str]],
    segmenter: SegmentingDecoder | None,
    tagger: PointwiseDecoder | None,
) -> Iterator[_Doubt]:
    """The segmenter's doubts about gaps, then the tagger's about words."""
    tokenized = []
    word_places = []
    for number, sentence in enumerate(sentences):
        if isinstance(sentence, str) and segmenter is not None:
            yield from _gap_doubts(segmenter, sentence, number)
            spans = word_spans(segmenter, sentence)
            tokens = [sentence[start:end] for start, end in spans]
            word_places += [Place(number, start) for start, _ in spans]
        elif tagger is None:
            raise TypeError(f"sentence {number} is {describe(sentence)}; give a Segmenter strings")
        else:
            tokens = check_tokens(sentence, number)
            word_places += [Place(number, position) for position in range(len(tokens))]
        tokenized.append(tokens)
    if tagger is not None:
        words = (word for tokens in tokenized for word in tokens)
        yield from map(_Doubt, words, _chances_of_a_wrong_tag(tagger, tokenized), word_places)


def _gap_doubts(segmenter: SegmentingDecoder, text: str, number: int) -> Iterator[_Doubt]:
    odds = np.exp(-SHARPNESS * np.abs(margins(segmenter, text)))
    chances = odds / (1 + odds)
    for position, chance in enumerate(chances.tolist()):
        if chance > 0:
            yield _Doubt((text[position - 1], text[position]), chance, Place(number, position))


def _chances_of_a_wrong_tag(
    tagger: PointwiseDecoder, sentences: Sequence[list[str]]
) -> Iterator[float]:
    for batch in batches(sentences):
        scores, falls_back = tagger.scored(batch)
        chances = 1 - softmax(scores * np.float32(SHARPNESS)).max(axis=1)
        yield from np.where(falls_back, _FALLBACK_ERROR, chances).tolist()
