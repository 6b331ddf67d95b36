"""Choi and Palmer's experiment on open corpora, for docs/results/paper.md.

python -m tests.benchmarks.paper [--models FOLDER] [--images FOLDER]
"""

import argparse
from pathlib import Path

import numpy as np

from nltk_dms import evaluate
from nltk_dms.evaluation import plots
from nltk_dms.evaluation.baselines import train_baseline
from nltk_dms.evaluation.tables import count, percent, span
from tests.benchmarks import common, ewt_taggers
from tests.benchmarks.common import table, timed

TESTS = common.TEST_SPLITS | {"Clinical notes": "clinical-notes"}
MODELS = ["domain", "general", "selected"]
PEERS = ["perceptron", "backoff"]


def print_sizes(parts):
    table(
        ["", "Documents", "Sentences", "Tokens", "Unknown"],
        [
            [name, *map(count, (p.documents, p.sentences, p.tokens, p.unknown_tokens))]
            for name, p in parts.items()
        ],
    )


def print_accuracies(parts):
    table(
        ["", "D", "G", "S", "G over D", "Ceiling", "Perceptron", "Backoff"],
        [
            [name, *(percent(p.scores[model].accuracy) for model in MODELS)]
            + [percent(p.general_share), percent(p.ceiling)]
            + [percent(p.scores[peer].accuracy) for peer in PEERS]
            for name, p in parts.items()
        ],
    )


def print_unknown(parts):
    table(
        ["Unknown tokens", "D", "G", "S", "Perceptron", "Backoff"],
        [
            [name, *(percent(p.scores[tagger].unknown_accuracy) for tagger in MODELS + PEERS)]
            for name, p in parts.items()
        ],
    )


def print_tests(total):
    table(
        ["S against", "Tokens", "Difference", "95% interval", "McNemar's p"],
        [
            [c.other, c.on, percent(c.difference, "+"), span(c.interval, "+"), f"{c.p:.2g}"]
            for c in total.comparisons
            if c.on != "words" and c.other != "backoff"
        ],
    )


def print_lengths(tagger, tokens):
    """What the cosine measures."""
    lengths = np.array([len(sentence) for sentence in tokens])
    selections = [tagger.select(sentence) for sentence in tokens]
    general = np.array([selection.model == "general" for selection in selections])
    correlation = np.corrcoef(np.sqrt(lengths), [s.similarity for s in selections])[0, 1]
    print(
        f"Threshold: {selections[0].threshold:.4f}. The cosine's correlation with the root of the "
        f"length: {correlation:.2f}. Median length sent to G: {np.median(lengths[general]):.0f}; "
        f"to D: {np.median(lengths[~general]):.0f}.\n"
    )


def print_speeds(taggers, tokens):
    """The best of three, in turns."""
    runs = [[timed(each.tag_sents, tokens).seconds for each in taggers.values()] for _ in range(3)]
    speeds = dict(zip(taggers, common.token_count(tokens) / np.min(runs, axis=0), strict=True))
    table(
        ["", "Tokens a CPU second", "Times the perceptron's"],
        [[name, count(s), f"{s / speeds['perceptron']:.1f}"] for name, s in speeds.items()],
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    ewt_taggers.add_models_option(parser)
    parser.add_argument("--images", type=Path, help="write the plots into this folder")
    options = parser.parse_args()

    gold = {name: common.documents(split) for name, split in TESTS.items()}
    tagger = ewt_taggers.trained(ewt_taggers.PAPER, options.models).tagger
    peers = {
        "perceptron": ewt_taggers.trained(ewt_taggers.PERCEPTRON, options.models).tagger,
        "backoff": train_baseline("backoff", common.gold("ewt/train"), 0),
    }
    mixture = evaluate(tagger, gold, against=peers)
    gum = evaluate(tagger, gold["GUM"], against=peers)

    parts = {name: mixture.genres[name] for name in TESTS} | {"Total": mixture.total}
    print_sizes(parts)
    print_accuracies(parts)
    print_accuracies(gum.genres)
    print_unknown(parts)
    print_tests(mixture.total)
    for c in evaluate(tagger, gold["CRAFT"]).confusions[:3]:
        print(f"CRAFT: {c.gold} tagged {c.found} {c.count:,} times, as in {c.words}.\n")
    documents = [document for own in gold.values() for document in own]
    tokens = common.untagged(common.sentences_of(documents))
    print_lengths(tagger, tokens)
    timed_taggers = {"S": tagger, "D": tagger.domain, "perceptron": peers["perceptron"]}
    print_speeds(timed_taggers, tokens[::5])
    if options.images:
        options.images.mkdir(parents=True, exist_ok=True)
        plots.similarities(mixture).savefig(options.images / "paper-figure-1.png")
        plots.genres(gum).savefig(options.images / "paper-genres.png")


if __name__ == "__main__":
    main()
