"""Simulated active learning, from web text to CRAFT: python -m tests.benchmarks.adaptation"""

import argparse
import random
import statistics
import time
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from corpora_readers import open_corpus
from nltk_dms import DMSTagger, choose_tokens
from tests.benchmarks import common
from tests.benchmarks.common import corpora, table, timed, untagged

ROUND = 100
SIZES = [0, 100, 200, 400, 700, 1000, 1500, 2000]
POOL = 500_000


class Annotator:
    """Answers from a treebank, and skips a token whose tag the tagger does not have."""

    def __init__(self, base, gold):
        self.base, self.gold, self.text = base, gold, untagged(gold)

    def positions(self, sentences):
        return [(s, i) for s in sentences for i in range(len(self.gold[s]))]

    def adapted(self, asked):
        """As in `nltk-dms annotate`, the first tagger learns all the answers so far."""
        tags, labels = set(self.base.tags), {}
        for s, i in asked:
            if (tag := self.gold[s][i][1]) in tags:
                labels.setdefault(tuple(self.text[s]), {})[i] = tag
        sentences = [[(w, given.get(i)) for i, w in enumerate(s)] for s, given in labels.items()]
        return self.base.adapt(sentences) if sentences else self.base


def chosen_tokens(annotator, seed):
    asked = []
    while len(asked) < SIZES[-1]:
        tagger = annotator.adapted(asked)
        questions = choose_tokens(tagger, annotator.text, ROUND, done=asked, seed=seed + len(asked))
        asked += [(question.sentence, question.token) for question in questions]
    return asked


def random_tokens(annotator, seed):
    return random.Random(seed).sample(annotator.positions(range(len(annotator.text))), SIZES[-1])


def random_sentences(annotator, seed):
    return annotator.positions(random.Random(seed).sample(range(len(annotator.text)), SIZES[-1]))


def doubtful_sentences(annotator, seed):
    """Each round takes, from a fresh sample, the sentences with the most doubt for each token."""
    rng, asked = random.Random(seed), []
    while len(asked) < SIZES[-1]:
        tagger, done, goal = annotator.adapted(asked), {s for s, _ in asked}, len(asked) + ROUND
        doubts = {
            s: statistics.fmean(1 - max(t.values()) for _, t in tagger.tag_probs(sentence, 1))
            for s in rng.sample(range(len(annotator.text)), 500)
            if s not in done and (sentence := annotator.text[s])
        }
        ranked = sorted(doubts, key=doubts.get)
        while len(asked) < goal:
            asked += annotator.positions([ranked.pop()])
    return asked


STRATEGIES = {
    "Chosen tokens": (chosen_tokens, "C0-o"),
    "Random tokens": (random_tokens, "C1-s"),
    "Doubtful sentences": (doubtful_sentences, "C2-^"),
    "Random sentences": (random_sentences, "C3-v"),
}


def scores(tagger, tests):
    return [100 * tagger.accuracy(gold) for gold in tests.values()]


def curves(annotator, tests, seeds):
    """For each strategy, accuracy by seed, by size and by test set."""
    return {
        name: np.array(
            [
                [scores(annotator.adapted(asked[:size]), tests) for size in SIZES]
                for asked in (strategy(annotator, seed) for seed in range(seeds))
            ]
        )
        for name, (strategy, _) in STRATEGIES.items()
    }


def report(results, tests):
    target, source = tests
    rows = []
    for name, runs in results.items():
        (before, old), (after, new) = runs.mean(axis=0)[[0, -1]]
        least, most = runs[:, -1].min(axis=0), runs[:, -1].max(axis=0)
        spread = f"{least[0]:.2f} to {most[0]:.2f}"
        gone = f"{(after - before) / (100 - before):.0%}"
        rows.append([name, after, spread, gone, new, f"{new - old:+.2f}", f"{least[1] - old:+.2f}"])
    header = [f"{SIZES[-1]:,} labels", target, "Range", "Errors gone", source, "Change", "Worst"]
    table(header, [["Before adapting", before, "", "", old, "", ""], *rows])
    means = [[name, *runs.mean(axis=0)[:, 0]] for name, runs in results.items()]
    table([f"{target}, by labels", *map(str, SIZES)], means)


def plot(results, tests, path):
    figure = Figure(figsize=(8.4, 3.5), layout="constrained")
    for column, (axes, test) in enumerate(zip(figure.subplots(1, 2), tests, strict=True)):
        for name, runs in results.items():
            style, runs = STRATEGIES[name][1], runs[:, :, column]
            axes.plot(SIZES, runs.mean(axis=0), style, label=name, markersize=4)
            axes.fill_between(SIZES, runs.min(0), runs.max(0), color=style[:2], alpha=0.2, lw=0)
        axes.set(xlabel="Labelled tokens of CRAFT", ylabel="Accuracy (%)", title=test)
        axes.grid(alpha=0.3)
    axes.set_ylim(runs[0, 0] - 1.5, runs[0, 0] + 0.25)
    axes.legend(loc="lower right")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)


def time_rounds(taggers, gold):
    """Adapting to chosen labels and choosing the next, each as the median of three runs."""
    ends = np.cumsum([len(sentence) for sentence in gold])
    gold, rows = gold[: np.searchsorted(ends, POOL) + 1], []
    for name, base in taggers.items():
        annotator = Annotator(base, gold)
        asked = [question[:2] for question in choose_tokens(base, annotator.text, SIZES[-1])]
        for size in ROUND, SIZES[-1]:
            runs = []
            for _ in range(3):
                tagger, adapting = timed(annotator.adapted, asked[:size])
                _, choosing = timed(choose_tokens, tagger, annotator.text, ROUND, done=asked[:size])
                runs.append([adapting, choosing, adapting + choosing])
            rows.append([name, size, *np.median(runs, axis=0)])
    print(f"CPU seconds for a round, choosing {ROUND} of {sum(map(len, gold)):,} tokens\n")
    table(["Model", "Labels", "Adapt", "Choose", "Round"], rows)


def adapt_shipped(shipped, craft):
    """It was trained on CRAFT, so it learns from two clinical notes, in two rounds of 25."""
    annotator, asked = Annotator(shipped, common.gold("clinical-notes")), []
    for _ in range(2):
        questions = choose_tokens(annotator.adapted(asked), annotator.text, 25, done=asked)
        asked += [question[:2] for question in questions]

    def notes(labelled):
        return [
            [(word, tag if ((s, i) in asked) == labelled else None) for i, (word, tag) in pairs]
            for s, pairs in enumerate(map(enumerate, annotator.gold))
        ]

    tests = {"Labelled tokens": notes(True), "Rest of the notes": notes(False)}
    tests |= {"GUM dev": common.gold("gum/dev"), "CRAFT dev": craft}
    taggers = {"Before adapting": shipped, f"{len(asked)} labels": annotator.adapted(asked)}
    table(["Shipped", *tests], [[name, *scores(t, tests)] for name, t in taggers.items()])


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--seeds", type=int, default=3, help="runs of each strategy")
    options.add_argument("--images", type=Path, default=Path("docs/images"), help="for the plot")
    args = options.parse_args()

    base = DMSTagger.train(open_corpus(corpora() / "ewt/train.conllu"))
    pool = common.gold("craft/train")
    tests = {"CRAFT dev": common.gold("craft/dev"), "EWT test": common.gold("ewt/test.conllu")}
    results = curves(Annotator(base, pool), tests, args.seeds)
    report(results, tests)
    plot(results, tests, args.images / "adaptation-curves.png")
    shipped = DMSTagger("ontonotes")
    adapt_shipped(shipped, tests["CRAFT dev"])
    time_rounds({"EWT": base, "Shipped": shipped}, pool + tests["CRAFT dev"])
    print(f"All of this took {time.process_time() / 60:.1f} CPU minutes.")


if __name__ == "__main__":
    main()
