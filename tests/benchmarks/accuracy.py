"""The shipped model's word accuracy beside its peers', and its calibration.

Usage: python -m tests.benchmarks.accuracy
"""

import numpy as np

from nltk_dms import DMSTagger
from nltk_dms.evaluation.metrics import word_verdicts
from tests.benchmarks.common import gold, table, untagged
from tests.benchmarks.peers import READY_MADE

TESTS = {"EWT": "ewt/test", "GUM": "gum/test", "CRAFT": "craft/test"}
THETAS = 0.1, 0.05, 0.02, 0.01
BINS = 15


def word_accuracy(tag_sents, sentences):
    return float(100 * np.mean(word_verdicts(sentences, tag_sents(untagged(sentences)))))


def recased(sentences, recase):
    return [[(recase(word), tag) for word, tag in sentence] for sentence in sentences]


def calibration_error(shares, tags):
    """The mean gap between the best tag's probability and its accuracy, over even bins."""
    best = np.array([max(found.values()) for found in shares])
    right = np.array([next(iter(found)) == tag for found, tag in zip(shares, tags, strict=True)])
    bins = (best * BINS).astype(int).clip(max=BINS - 1)
    return float(np.abs(np.bincount(bins, right - best)).sum() / len(best))


def candidates(shares, tags, theta):
    """How often the gold tag is among those kept, and how many are kept for a token."""
    kept = [{t for t, p in found.items() if p >= theta * max(found.values())} for found in shares]
    found = np.mean([tag in tags for tags, tag in zip(kept, tags, strict=True)])
    return f"{100 * found:.2f} with {np.mean(list(map(len, kept))):.2f}"


def main():
    tests = {name: gold(split) for name, split in TESTS.items()}
    others = {
        "WSJ": gold("wsj"),
        "Clinical notes": gold("clinical-notes"),
        "GUM, lower case": recased(tests["GUM"], str.lower),
        "GUM, upper case": recased(tests["GUM"], str.upper),
    }
    taggers = {name: load() for name, load in READY_MADE.items()}
    rows = [
        [name, *(word_accuracy(tagger, sentences) for tagger in taggers.values())]
        for name, sentences in (tests | others).items()
    ]
    table(["Word accuracy", *taggers], rows)

    tagger, rows = DMSTagger("ontonotes"), []
    for name, sentences in tests.items():
        shares = [found for words in untagged(sentences) for _, found in tagger.tag_probs(words)]
        tags = [tag for sentence in sentences for _, tag in sentence]
        error = f"{calibration_error(shares, tags):.4f}"
        rows.append([name, error, *(candidates(shares, tags, theta) for theta in THETAS)])
    table(["", "Calibration error", *(f"θ = {theta}" for theta in THETAS)], rows)


if __name__ == "__main__":
    main()
