"""How often the 95% intervals hold the truth: python -m tests.benchmarks.intervals

A corpus's dev and test documents stand for a whole population, from which small corpora are drawn.
"""

from typing import NamedTuple

import numpy as np

from nltk_dms import DMSTagger
from nltk_dms.evaluation.intervals import accuracy_interval, difference_interval
from tests.benchmarks.common import documents, table, tags_of, untagged

CORPORA = {"GUM": "gum", "EWT": "ewt", "CRAFT": "craft"}
SIZES = [2, 3, 5, 10, 20, 50]
TRIALS = 2000


class Counts(NamedTuple):
    """An array of counts by document in each field. Wins and losses are against a rival."""

    tokens: np.ndarray
    right: np.ndarray
    wins: np.ndarray
    losses: np.ndarray


def verdicts(tagger, document):
    return np.array(tags_of(tagger.tag_sents(untagged(document)))) == np.array(tags_of(document))


def count(corpus):
    """The shipped tagger's counts. Its rival is the model that the corpus uses less."""
    tagger = DMSTagger("ontonotes")
    rival = tagger.general if corpus == "craft" else tagger.domain
    rows = []
    for document in documents(f"{corpus}/dev") + documents(f"{corpus}/test"):
        ours = verdicts(tagger, document)
        theirs = verdicts(rival, document)
        rows.append([len(ours), ours.sum(), (ours & ~theirs).sum(), (theirs & ~ours).sum()])
    return Counts(*np.array(rows).T)


def summary(intervals, truth):
    """The coverage in per cent, and the median width in points."""
    lows, highs = np.array(intervals).T
    coverage = np.mean((lows <= truth) & (truth <= highs))
    return f"{100 * coverage:.1f} ({100 * np.median(highs - lows):.1f})"


def simulate(counts, size):
    """The summaries for the accuracy and for the difference."""
    tokens, right, wins, losses = counts
    samples = np.random.default_rng(0).integers(len(tokens), size=(TRIALS, size))
    accuracies = [accuracy_interval(right[s], tokens[s]) for s in samples]
    differences = [difference_interval(wins[s], losses[s], tokens[s]) for s in samples]
    return [
        summary(accuracies, right.sum() / tokens.sum()),
        summary(differences, (wins - losses).sum() / tokens.sum()),
    ]


def main():
    rows = [[size] for size in SIZES]
    header = ["Documents"]
    for name, corpus in CORPORA.items():
        counts = count(corpus)
        print(f"{name}: {len(counts.tokens)} documents")
        header += [f"{name}, accuracy", f"{name}, difference"]
        for row, size in zip(rows, SIZES, strict=True):
            row += simulate(counts, size)
    table(header, rows)


if __name__ == "__main__":
    main()
