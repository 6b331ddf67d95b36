"""The bidirectional tagger beside its peers, all trained on EWT: docs/results/bidirectional.md.

python -m tests.benchmarks.bidirectional [--models FOLDER]
"""

import argparse
from functools import partial

import numpy as np

from nltk_dms.evaluation.intervals import difference_interval
from nltk_dms.evaluation.metrics import mcnemar
from nltk_dms.evaluation.tables import span
from tests.benchmarks import common, ewt_taggers
from tests.benchmarks.common import sentences_of, table, tags_of, timed, token_count, untagged
from tests.benchmarks.ewt_taggers import BIDIRECTIONAL, BIDIRECTIONAL_PAPER, DEFAULT, PERCEPTRON

TESTS = {"EWT test": "ewt/test", "GUM test": "gum/test", "CRAFT dev": "craft/dev"}


def verdicts(tagger, documents):
    """For each token, whether the tagger gets it right."""
    sentences = sentences_of(documents)
    return np.array(tags_of(tagger.tag_sents(untagged(sentences)))) == np.array(tags_of(sentences))


def print_accuracies(taggers, tests):
    right = {
        name: {test: verdicts(tagger, documents) for test, documents in tests.items()}
        for name, tagger in taggers.items()
    }
    rows = [[name, *(100 * right[name][test].mean() for test in tests)] for name in taggers]
    table(["", *tests], rows)
    table(
        [f"{BIDIRECTIONAL} less {DEFAULT}", "Difference", "95% interval", "McNemar's p"],
        [
            [test, *comparison(right[BIDIRECTIONAL][test], right[DEFAULT][test], documents)]
            for test, documents in tests.items()
        ],
    )


def comparison(ours, theirs, documents):
    sizes = np.array([token_count(document) for document in documents])
    starts = sizes.cumsum() - sizes
    wins = np.add.reduceat((ours & ~theirs).astype(int), starts)
    losses = np.add.reduceat((theirs & ~ours).astype(int), starts)
    return [
        f"{100 * (ours.mean() - theirs.mean()):+.2f}",
        span(difference_interval(wins, losses, sizes), "+"),
        f"{mcnemar(ours, theirs).p:.2g}",
    ]


def all_probabilities(tagger, sentences):
    return [tags for words in sentences for _, tags in tagger.tag_probs(words)]


def print_speeds(taggers, sentences):
    """The best of three, in turns."""
    jobs = {}
    for name, tagger in taggers.items():
        jobs[name, "tag_sents"] = partial(tagger.tag_sents, sentences)
        if name != PERCEPTRON:
            jobs[name, "tag_probs"] = partial(all_probabilities, tagger, sentences)
    runs = [[timed(job).seconds for job in jobs.values()] for _ in range(3)]
    seconds = dict(zip(jobs, np.min(runs, axis=0), strict=True))
    peer = seconds[PERCEPTRON, "tag_sents"]
    methods = ["tag_sents", "tag_probs"]
    table(
        ["× the perceptron's tag_sents", *methods],
        [
            [name, *(f"{peer / seconds[name, method]:.1f}" for method in methods)]
            for name in taggers
            if name != PERCEPTRON
        ],
    )


def print_probabilities(taggers, tests):
    rows = []
    for name in DEFAULT, BIDIRECTIONAL, BIDIRECTIONAL_PAPER:
        for test, documents in tests.items():
            sentences = sentences_of(documents)
            found = all_probabilities(taggers[name], untagged(sentences))
            gold = tags_of(sentences)
            error = f"{common.calibration_error(found, gold):.4f}"
            has_gold = [tag in tags for tag, tags in zip(gold, found, strict=True)]
            rows.append(
                [name, test, error, token_count(found) / len(gold), 100 * np.mean(has_gold)]
            )
    table(["", "Text", "Calibration error", "Tags a word", "Gold tag among them"], rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    ewt_taggers.add_models_option(parser)
    folder = parser.parse_args().models
    names = [PERCEPTRON, DEFAULT, BIDIRECTIONAL, BIDIRECTIONAL_PAPER]
    taggers = {name: ewt_taggers.trained(name, folder).tagger for name in names}
    tests = {name: common.documents(split) for name, split in TESTS.items()}
    print_accuracies(taggers, tests)
    print_speeds(taggers, untagged(sentences_of(tests["EWT test"])))
    print_probabilities(taggers, tests)


if __name__ == "__main__":
    main()
