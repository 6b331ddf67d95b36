"""Simulated active learning, and what adapting forgets, for docs/results/adaptation.md.

python -m tests.benchmarks.adaptation [--only curves|shipped] [--models FOLDER] [--images FOLDER]
"""

import argparse
import random
import statistics
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from nltk_dms import DMSTagger, choose_tokens
from tests.benchmarks import common, ewt_taggers
from tests.benchmarks.common import DEV_SPLITS, table, timed, untagged

ROUND = 100  # Labels.
SIZES = [0, 100, 200, 400, 700, 1000]
POOL_STRIDE = 3  # The text to choose from is every third sentence of CRAFT's training set.
DOUBT_SAMPLE = 500  # The sentences among which a round finds the doubtful ones.


class Oracle:
    """Answers from a treebank, and skips a token whose tag the tagger does not have."""

    def __init__(self, base, gold):
        self.base = base
        self.gold = gold
        self.text = untagged(gold)

    def positions(self, sentences):
        return [(number, token) for number in sentences for token in range(len(self.gold[number]))]

    def adapted(self, asked):
        """As in `nltk-dms annotate`, the first tagger learns all the answers so far."""
        known = set(self.base.tags)
        labels = {}
        for number, token in asked:
            _, tag = self.gold[number][token]
            if tag in known:
                labels.setdefault(tuple(self.text[number]), {})[token] = tag
        sentences = [
            [(word, tags.get(token)) for token, word in enumerate(words)]
            for words, tags in labels.items()
        ]
        return self.base.adapt(sentences) if sentences else self.base


def chosen_tokens(oracle, seed):
    asked = []
    while len(asked) < SIZES[-1]:
        tagger = oracle.adapted(asked)
        questions = choose_tokens(tagger, oracle.text, ROUND, done=asked, seed=seed + len(asked))
        asked += [(question.sentence, question.token) for question in questions]
    return asked


def random_tokens(oracle, seed):
    return random.Random(seed).sample(oracle.positions(range(len(oracle.text))), SIZES[-1])


def random_sentences(oracle, seed):
    return oracle.positions(random.Random(seed).sample(range(len(oracle.text)), SIZES[-1]))


def doubtful_sentences(oracle, seed):
    """Each round takes, from a fresh sample, the sentences with the most doubt for each token."""
    rng = random.Random(seed)
    asked = []
    while len(asked) < SIZES[-1]:
        tagger = oracle.adapted(asked)
        sample = set(rng.sample(range(len(oracle.text)), DOUBT_SAMPLE))
        sample -= {number for number, _ in asked}
        doubts = {number: mean_doubt(tagger, oracle.text[number]) for number in sorted(sample)}
        ranked = sorted(doubts, key=doubts.get)
        goal = len(asked) + ROUND
        while len(asked) < goal:
            asked += oracle.positions([ranked.pop()])
    return asked


def mean_doubt(tagger, words):
    return statistics.fmean(1 - max(tags.values()) for _, tags in tagger.tag_probs(words, 1))


STRATEGIES = {
    "Chosen tokens": chosen_tokens,
    "Random tokens": random_tokens,
    "Doubtful sentences": doubtful_sentences,
    "Random sentences": random_sentences,
}


def accuracies(tagger, tests):
    return [100 * tagger.accuracy(gold) for gold in tests.values()]


def learning_curves(oracle, tests, seeds):
    """For each strategy, an array of accuracies by seed, by size and by test set."""
    before = accuracies(oracle.base, tests)
    curves = {}
    for name, strategy in STRATEGIES.items():
        runs = []
        for seed in range(seeds):
            asked = strategy(oracle, seed)
            after = [accuracies(oracle.adapted(asked[:size]), tests) for size in SIZES[1:]]
            runs.append([before, *after])
        curves[name] = np.array(runs)
    return curves


def print_curves(curves, tests):
    target, source = tests
    rows = []
    for name, runs in curves.items():
        target_before, source_before = runs[0, 0]
        on_target, on_source = runs[:, -1].T
        spread = f"{on_target.min():.2f} to {on_target.max():.2f}"
        gone = f"{(on_target.mean() - target_before) / (100 - target_before):.0%}"
        changes = [f"{end - source_before:+.2f}" for end in (on_source.mean(), on_source.min())]
        rows.append([name, on_target.mean(), spread, gone, on_source.mean(), *changes])
    header = [f"{SIZES[-1]:,} labels", target, "Range", "Errors gone", source, "Change", "Worst"]
    table(header, [["Before adapting", target_before, "", "", source_before, "", ""], *rows])


def plot_curves(curves, tests, path):
    figure = Figure(figsize=(8.4, 3.5), layout="constrained")
    for column, (axes, test) in enumerate(zip(figure.subplots(1, 2), tests, strict=True)):
        for marker, (name, all_runs) in zip("os^v", curves.items(), strict=True):
            runs = all_runs[:, :, column]
            (line,) = axes.plot(SIZES, runs.mean(axis=0), marker=marker, label=name, markersize=4)
            axes.fill_between(SIZES, runs.min(0), runs.max(0), color=line.get_color(), alpha=0.2)
        axes.set(xlabel="Labelled tokens of CRAFT", ylabel="Accuracy (%)", title=test)
        axes.grid(alpha=0.3)
    axes.set_ylim(runs[0, 0] - 1.5, runs[0, 0] + 0.25)
    axes.legend(loc="lower right")
    common.save_figure(figure, path)


def print_forgetting(shipped):
    """Each row but the first is the change after adapting to some labels."""
    notes = Oracle(shipped, common.gold("clinical-notes"))
    asked = []
    for _ in range(2):
        questions = choose_tokens(notes.adapted(asked), notes.text, 25, done=asked)
        asked += [(question.sentence, question.token) for question in questions]
    masc = Oracle(shipped, common.gold("masc/dev"))
    some_of_masc = random.Random(0).sample(range(len(masc.text)), 100)
    taggers = {
        "50 chosen tokens of the notes": notes.adapted(asked),
        f"All {len(notes.text)} sentences": notes.adapted(notes.positions(range(len(notes.text)))),
        "100 sentences of MASC dev": masc.adapted(masc.positions(some_of_masc)),
    }
    tests = {"Notes": notes.gold} | {name: common.gold(split) for name, split in DEV_SPLITS.items()}
    before = accuracies(shipped, tests)
    rows = [["Before adapting", *before]]
    for name, tagger in taggers.items():
        changes = np.subtract(accuracies(tagger, tests), before)
        rows.append([name, *(f"{change:+.2f}" for change in changes)])
    table(["", *tests], rows)


def print_transfer(shipped):
    """What the labels of one note do for the other."""
    first, second = common.documents("clinical-notes")
    rows = []
    for learned, tested in (first, second), (second, first):
        taggers = (shipped, shipped.adapt(list(learned)))
        rows.append([tested.id, *(100 * tagger.accuracy(tested) for tagger in taggers)])
    table(["Note", "Before", "After learning the other"], rows)


def print_round_times(shipped, pool):
    oracle = Oracle(shipped, pool)
    asked = random_tokens(oracle, seed=0)
    rows = []
    for size in ROUND, SIZES[-1]:
        tagger, adapting = timed(oracle.adapted, asked[:size])
        _, choosing = timed(choose_tokens, tagger, oracle.text, ROUND, done=asked[:size])
        rows.append([size, adapting, choosing])
    print(f"CPU seconds for a round, choosing {ROUND} of {common.token_count(pool):,} tokens\n")
    table(["Labels", "Adapt", "Choose"], rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["curves", "shipped"])
    parser.add_argument("--seeds", type=int, default=3, help="runs of each strategy")
    parser.add_argument("--images", type=Path, default=Path("docs/images"), help="for the plot")
    ewt_taggers.add_models_option(parser)
    options = parser.parse_args()

    craft = common.gold("craft/train")
    if options.only != "shipped":
        base = ewt_taggers.trained(ewt_taggers.DEFAULT, options.models).tagger
        tests = {"CRAFT dev": common.gold("craft/dev"), "EWT test": common.gold("ewt/test")}
        curves = learning_curves(Oracle(base, craft[::POOL_STRIDE]), tests, options.seeds)
        print_curves(curves, tests)
        plot_curves(curves, tests, options.images / "adaptation-curves.png")
    if options.only != "curves":
        shipped = DMSTagger("ontonotes")
        print_forgetting(shipped)
        print_transfer(shipped)
        print_round_times(shipped, craft)


if __name__ == "__main__":
    main()
