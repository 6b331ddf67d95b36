"""Choi and Palmer's experiment on open corpora, for docs/reproducing-the-paper.md.

python -m tests.benchmarks.paper [--model FILE] [--images FOLDER]
"""

import argparse
from pathlib import Path

import numpy as np

from corpora_readers import open_corpus
from nltk_dms import DMSTagger, evaluate
from nltk_dms.documents.corpus import read_sentences
from nltk_dms.evaluation import plots
from nltk_dms.evaluation.baselines import train_baseline
from nltk_dms.evaluation.tables import count, percent, span
from tests.benchmarks.common import corpora, table, timed

TESTS = {"EWT": "ewt/test.conllu", "GUM": "gum/test", "CRAFT": "craft/test"}
TESTS |= {"Clinical notes": "clinical-notes"}
MODELS = ["domain", "general", "selected"]
PEERS = ["perceptron", "backoff"]


def paper_tagger(train, kept):
    if kept and kept.exists():
        return DMSTagger.load(kept)
    tagger, seconds = timed(DMSTagger.train, train, preset="paper")
    print(f"Training took {seconds:.0f} CPU seconds.\n")
    if kept:
        tagger.save(kept)
    return tagger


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
    runs = [[timed(t.tag_sents, tokens)[1] for t in taggers.values()] for _ in range(3)]
    speeds = dict(zip(taggers, sum(map(len, tokens)) / np.min(runs, axis=0), strict=True))
    table(
        ["", "Tokens a CPU second", "Times the perceptron's"],
        [[name, count(s), f"{s / speeds['perceptron']:.1f}"] for name, s in speeds.items()],
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", type=Path, help="keep the model here, or reuse it")
    parser.add_argument("--images", type=Path, help="write the plots into this folder")
    options = parser.parse_args()

    train = list(open_corpus(corpora() / "ewt/train.conllu").tagged_docs())
    gold = {name: list(open_corpus(corpora() / path).tagged_docs()) for name, path in TESTS.items()}
    tagger = paper_tagger(train, options.model)
    peers = {name: train_baseline(name, read_sentences(train), 0) for name in PEERS}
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
    tokens = [[w for w, _ in s] for documents in gold.values() for s in read_sentences(documents)]
    print_lengths(tagger, tokens)
    timed_taggers = {"S": tagger, "D": tagger.domain, "perceptron": peers["perceptron"]}
    print_speeds(timed_taggers, tokens[::5])
    if options.images:
        plots.similarities(mixture).savefig(options.images / "paper-figure-1.png")
        plots.genres(gum).savefig(options.images / "paper-genres.png")


if __name__ == "__main__":
    main()
