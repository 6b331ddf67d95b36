"""Active learning for the pointwise models: which words are most worth a person's label."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import islice
from numbers import Integral
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from nltk_dms.documents.tokens import check_sentences, check_tokens, describe
from nltk_dms.pointwise.decoding.tagging import SHARPNESS, PointwiseDecoder, batches
from nltk_dms.training.loglinear import softmax

if TYPE_CHECKING:
    from nltk_dms.pointwise.taggers.segmenter import Segmenter

_FALLBACK_DOUBT = 0.5


class Place(NamedTuple):
    """``sentences[sentence][position]`` is a token, or a character of the word to label."""

    sentence: int
    position: int


_Doubt = tuple[Hashable, float, tuple[int, int]]  # What is asked, how likely we err, and where.


def choose_words(
    segmenter: Segmenter | None,
    decoder: PointwiseDecoder | None,
    sentences: Iterable[str | Iterable[str]],
    count: int,
    answered: Iterable[tuple[int, int]],
) -> list[Place]:
    """The chances of error are summed for each word, and for each pair of characters around a gap,
    so that the uncertain and frequent come first. Each is asked once, where it is least sure.
    """
    if not isinstance(count, Integral) or count < 0:
        raise ValueError(f"count is {count!r}; it must be a whole number, not negative")
    skipped = set(map(tuple, answered))
    sums: dict[Hashable, float] = defaultdict(float)
    worst: dict[Hashable, tuple[float, tuple[int, int]]] = {}
    for subject, doubt, place in _doubts(segmenter, decoder, check_sentences(sentences)):
        if place not in skipped:
            sums[subject] += doubt
            if subject not in worst or doubt > worst[subject][0]:
                worst[subject] = doubt, place
    ranked = sorted(sums, key=lambda subject: -sums[subject] * worst[subject][0])
    return [Place(*p) for p in islice(dict.fromkeys(worst[s][1] for s in ranked), count)]


def _doubts(
    segmenter: Segmenter | None,
    decoder: PointwiseDecoder | None,
    sentences: Iterable[str | Iterable[str]],
) -> Iterator[_Doubt]:
    tokens, places = [], []
    for i, sentence in enumerate(sentences):
        if isinstance(sentence, str) and segmenter:
            yield from _gap_doubts(segmenter, sentence, i)
            spans = list(segmenter.span_tokenize(sentence))
            tokens.append([sentence[start:end] for start, end in spans])
            places += [(i, start) for start, _ in spans]
        elif decoder is None:
            raise TypeError(f"sentence {i} is {describe(sentence)}; give a Segmenter strings")
        else:
            tokens.append(check_tokens(sentence, i))
            places += [(i, position) for position in range(len(tokens[-1]))]
    if decoder:
        words = (word for sentence in tokens for word in sentence)
        yield from zip(words, _tag_doubts(decoder, tokens), places, strict=True)


def _gap_doubts(segmenter: Segmenter, text: str, number: int) -> Iterator[_Doubt]:
    odds = np.exp(-SHARPNESS * np.abs(segmenter.margins(text)))
    for i, doubt in enumerate((odds / (1 + odds)).tolist()):
        if doubt:
            yield (text[i - 1], text[i]), doubt, (number, i)


def _tag_doubts(decoder: PointwiseDecoder, sentences: Sequence[list[str]]) -> Iterator[float]:
    for batch in batches(sentences):
        scores, falls_back = decoder.scores(batch)
        doubts = 1 - softmax(scores * np.float32(SHARPNESS)).max(axis=1)
        yield from np.where(falls_back, _FALLBACK_DOUBT, doubts).tolist()
