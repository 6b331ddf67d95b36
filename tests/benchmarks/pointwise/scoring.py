"""Scoring a tagger from what a user would have: strings if words are not spaced, else tokens."""

from typing import NamedTuple

import numpy as np

from nltk_dms.evaluation.segmentation import score_segmentation
from tests.benchmarks.common import untagged


class Counts(NamedTuple):
    """An array of counts by sentence in each field. With given tokens, F is the accuracy."""

    words_right: np.ndarray
    tagged_right: np.ndarray
    words: np.ndarray  # The mean of the gold words and the system's.

    @property
    def words_f(self):
        return float(100 * self.words_right.sum() / self.words.sum())

    @property
    def tagged_f(self):
        return float(100 * self.tagged_right.sum() / self.words.sum())


def raw(gold, segmenter):
    """The gold sentences as a system gets them."""
    tokens = untagged(gold)
    return ["".join(words) for words in tokens] if segmenter else tokens


def count(tagger, segmenter, gold):
    rows = []
    if segmenter:
        found = tagger.tag_sents(segmenter.tokenize_sents(raw(gold, segmenter)))
        for expected, ours in zip(gold, found, strict=True):
            words, tagged = score_segmentation([expected], [ours])
            rows.append([words.common, tagged.common, (words.gold + words.system) / 2])
    else:
        for expected, ours in zip(gold, tagger.tag_sents(untagged(gold)), strict=True):
            right = sum(one == other for one, other in zip(expected, ours, strict=True))
            rows.append([len(expected), right, len(expected)])
    return Counts(*np.array(rows).T)
