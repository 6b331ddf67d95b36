"""A tagger's tags for the gold sentences, checked token by token before anything is counted."""

import gc
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from nltk_dms.documents.corpus import read_sentences
from nltk_dms.documents.tokens import describe, is_sequence
from nltk_dms.evaluation.gold import Gold, Mask
from nltk_dms.evaluation.metrics import word_agrees

NO_TAG = "(no tag)"  # For the None of a tagger that gives up on a word.
_REMEDY = "predictions must have the gold corpus's sentences and words, in the same order"


@dataclass(frozen=True, eq=False)
class Predictions:
    """An item for each labelled token. `seconds` has one for each genre, if a tagger ran."""

    tags: list[str]
    right: Mask
    word_right: Mask
    seconds: dict[str, float]

    @classmethod
    def of(cls, name: str, source: Any, gold: Gold, kept: Mask) -> Self:
        """From a tagger, or from tagged sentences for all of `gold`. Only `kept` ones count."""
        if is_tagger(source):
            tagged, seconds = _run(name, source, gold, kept)
        else:
            tagged, seconds = _aligned(name, _read(name, source), gold, range(len(kept))), {}
        rows = [
            (tag or NO_TAG, tag == expected, word_agrees(word, expected, tag))
            for i in np.flatnonzero(kept).tolist()
            for (word, expected), tag in zip(gold.sentences[i], tagged[i], strict=True)
            if expected is not None
        ]
        tags, right, word_right = zip(*rows, strict=True)
        return cls(list(tags), np.array(right), np.array(word_right), seconds)


def is_tagger(source: Any) -> bool:
    return hasattr(source, "tag_sents")


def timed(work: Callable[..., Any], *args: Any) -> tuple[Any, float]:
    """A call's result and its seconds. As in `timeit`, no garbage is collected meanwhile.

    One sweep over the corpora in memory can take longer than tagging them.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        start = time.perf_counter()
        return work(*args), time.perf_counter() - start
    finally:
        if was_enabled:
            gc.enable()


def _tag_all(tagger: Any, sentences: list[list[str]]) -> list[Any]:
    """Some taggers answer lazily."""
    return [s if type(s) is list else list(s) for s in tagger.tag_sents(sentences)]


def _read(name: str, source: Any) -> list[Any]:
    if not (is_sequence(source) or hasattr(source, "tagged_sents")):
        raise TypeError(
            f"{name} is {describe(source)}; give a tagger with tag_sents(), such as any "
            "nltk.TaggerI, or the tagged sentences that one produced"
        )
    return read_sentences(source, f"the output of {name}")


def _run(
    name: str, tagger: Any, gold: Gold, kept: Mask
) -> tuple[dict[int, list[str | None]], dict[str, float]]:
    tagger.tag_sents([list(gold.tokens[kept.argmax()])])  # Loading is not tagging: keep it untimed.
    tagged: dict[int, list[str | None]] = {}
    seconds = {}
    for genre in dict.fromkeys(gold.genres[kept]):
        numbers = np.flatnonzero(kept & (gold.genres == genre)).tolist()
        batch = [list(gold.tokens[i]) for i in numbers]  # Some taggers write into their input.
        output, seconds[genre] = timed(_tag_all, tagger, batch)
        tagged |= _aligned(name, output, gold, numbers)
    return tagged, seconds


def _aligned(
    name: str, output: list[Any], gold: Gold, numbers: Sequence[int]
) -> dict[int, list[str | None]]:
    """The tags of each numbered sentence. The first difference is the most useful to report."""
    tagged = {
        i: _tags(f"{name}, sentence {i}", sentence, gold.tokens[i])
        for i, sentence in zip(numbers, output, strict=False)
    }
    if len(output) != len(numbers):
        raise ValueError(f"{name} gave {len(output):,} sentences for {len(numbers):,}; {_REMEDY}")
    return tagged


def _tags(place: str, sentence: Iterable[Any], words: list[str]) -> list[str | None]:
    tags = []
    for i, pair in enumerate(sentence):
        is_pair = isinstance(pair, tuple | list) and len(pair) == 2
        if not is_pair or not isinstance(pair[1], str | None):
            raise TypeError(f"{place}, token {i} is not a pair of a word and a tag; {_REMEDY}")
        if i < len(words) and pair[0] != words[i]:
            raise ValueError(f"{place}, token {i} is not the gold corpus's word; {_REMEDY}")
        tags.append(pair[1])
    if len(tags) != len(words):
        raise ValueError(f"{place} has {len(tags):,} tokens for {len(words):,}; {_REMEDY}")
    return tags
