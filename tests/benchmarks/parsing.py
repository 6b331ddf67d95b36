"""The experiments of Yoshida et al. (2007), with a PCFG: python -m tests.benchmarks.parsing"""

import argparse
import random
import time
from pathlib import Path
from typing import NamedTuple

import nltk
from matplotlib.figure import Figure

from nltk_dms import DMSTagger
from nltk_dms.parsing import PCFGParser, score_trees, shuffling_test
from nltk_dms.parsing.scoring import BracketScore
from nltk_dms.parsing.trees import plain
from tests.benchmarks.common import documents, reader, save_figure, table, timed

LONGEST = 40
THETAS = [0.5, 0.1, 0.01, 0.001]
SIZES = [250, 1000, 3000]
CRAFT_ARTICLES = 20  # About as many tokens as GUM's training set.
# GUM never uses these labels, so no parser trained on it could get them right.
CRAFT_ONLY = {"NML", "TITLE", "HEADING", "CAPTION", "CIT"}
STYLES = {"gold": "k:^", "single": "C0-s", "multi": "C1-D", "prob": "C2-o"}


class Run(NamedTuple):
    score: BracketScore
    tags: float
    speed: float

    @property
    def f(self):
        return 100 * self.score.f


def run(parser, gold, mode, **settings):
    if mode == "gold":
        parses, seconds = timed(list, (parser.parse_tagged(tree.pos()) for tree in gold))
    else:
        parser = parser.with_settings(mode=mode, **settings)
        parses, seconds = timed(list, (parser.parse_one(tree.leaves()) for tree in gold))
    right = [
        ours == theirs
        for parse, tree in zip(parses, gold, strict=True)
        for ours, theirs in zip(parse.pos(), tree.pos(), strict=True)
    ]
    return Run(score_trees(gold, parses), 100 * sum(right) / len(right), len(gold) / seconds)


def sample(folder, size):
    """A fixed random sample of a folder's sentences of up to `LONGEST` tokens."""
    trees = reader(folder).parsed_sents()
    short = [tree for tree in trees if len(tree.leaves()) <= LONGEST]
    chosen = random.Random(0).sample(short, min(size, len(short)))
    print(f"{folder}: {len(chosen)} of {len(short)} sentences of up to {LONGEST} tokens\n")
    return [plain(tree, folder) for tree in chosen]


def without(labels, node):
    """A node as a list, or its children if it has one of the labels."""
    if isinstance(node[0], str):
        return [node]
    children = [kept for child in node for kept in without(labels, child)]
    return children if node.label() in labels else [nltk.Tree(node.label(), children)]


def train_tagger(folder, most_documents=None):
    chosen = documents(folder)[:most_documents]
    tagger, seconds = timed(DMSTagger.train, chosen, progress=False)
    tokens = sum(len(sentence) for document in chosen for sentence in document)
    print(f"Tagger: {len(chosen)} documents of {folder}, {tokens} tokens, {seconds:.0f} s\n")
    return tagger


def report(runs, pairs):
    table(
        ["Tags", "Precision", "Recall", "F", "Tag accuracy", "Flat", "Sentences/s"],
        [
            [name, 100 * r.score.precision, 100 * r.score.recall, r.f]
            + [r.tags, r.score.flat, round(r.speed)]
            for name, r in runs.items()
        ],
    )
    table(
        ["Shuffling test", "Difference in F", "p, precision", "p, recall", "p, F"],
        [
            [f"{a} against {b}", f"{runs[a].f - runs[b].f:+.2f}"]
            + [f"{p:.4f}" for p in shuffling_test(runs[a].score, runs[b].score)]
            for a, b in pairs
        ],
    )


def plot(path, lines, xlabel, ticks):
    figure = Figure(figsize=(6, 3.4), layout="constrained")
    axes = figure.subplots()
    for mode, scores in lines.items():
        style = STYLES[mode]
        if len(scores) == 1:
            scores, style = scores * len(ticks), style[:-1]
        axes.plot(ticks, scores, style, label=mode, markersize=4)
    axes.set(xscale="log", xlabel=xlabel, ylabel="Labelled F on GUM dev")
    axes.set_xticks(ticks, [f"{tick:,}" for tick in ticks])
    axes.minorticks_off()
    axes.grid(alpha=0.3)
    axes.legend()
    save_figure(figure, path)


def sweep_theta(parser, dev, images):
    """The best θ for each mode, and the dev scores of gold, single and the best prob."""
    print("## θ, on GUM dev\n")
    runs = {mode: [run(parser, dev, mode)] for mode in ("gold", "single")}
    runs |= {mode: [run(parser, dev, mode, theta=t) for t in THETAS] for mode in ("multi", "prob")}
    rows = []
    for theta, multi, prob in zip(THETAS, runs["multi"], runs["prob"], strict=True):
        words = [w for tree in dev for w in parser.tagger.tag_probs(tree.leaves(), theta=theta)]
        rows.append([str(theta), sum(len(tags) for _, tags in words) / len(words), multi.f, prob.f])
    single = runs["single"][0].f
    table(["θ", "Tags a word", "F, multi", "F, prob"], [["single", 1.0, single, single], *rows])
    lines = {mode: [r.f for r in results] for mode, results in runs.items()}
    plot(images / "parsing-theta.png", lines, "θ (more tags to the left)", THETAS)
    best = {mode: THETAS[lines[mode].index(max(lines[mode]))] for mode in ("multi", "prob")}
    print(f"Chosen: {best}\n")
    return best, {mode: max(lines[mode]) for mode in ("gold", "single", "prob")}


def learning_curve(trees, tagger, dev, theta, with_all, images):
    print("## The parser's training size, on GUM dev\n")
    shuffled = random.Random(0).sample(trees, len(trees))
    rows = []
    for size in SIZES:
        parser = PCFGParser.train(shuffled[:size], tagger, theta=theta)
        rows.append([size, *(run(parser, dev, mode).f for mode in with_all)])
    rows.append([len(trees), *with_all.values()])
    table(["Trees", *(f"F, {mode}" for mode in with_all)], rows)
    sizes, *columns = zip(*rows, strict=True)
    lines = dict(zip(with_all, columns, strict=True))
    plot(images / "parsing-size.png", lines, "Training trees", sizes)


def speed(parser, test, theta):
    print("## Speed, on GUM test\n")
    longest = [tree for tree in test if len(tree.leaves()) > LONGEST - 5]
    rate = run(parser, longest, "prob", theta=theta).speed
    print(f"prob, the {len(longest)} sentences of over {LONGEST - 5} tokens: {rate:.0f} a second\n")
    short = [tree for tree in test if len(tree.leaves()) == 5][:2]
    viterbi = nltk.ViterbiParser(parser.grammar(), max_time=None)
    _, theirs = timed(list, (viterbi.parse_one([tag for _, tag in tree.pos()]) for tree in short))
    _, ours = timed(list, (parser.parse_tagged(tree.pos()) for tree in short))
    print(
        f"The same grammar and gold tags, {len(short)} sentences of 5 tokens: nltk.ViterbiParser "
        f"{theirs:.1f} s, PCFGParser {ours:.4f} s, {theirs / ours:.0f} times as fast\n"
    )


def swap_domain(parser, size, theta):
    print("## Domain swap, on CRAFT test\n")
    test = [without(CRAFT_ONLY, tree)[0] for tree in sample("craft-trees/test", size)]
    taggers = {"GUM": parser.tagger, "CRAFT": train_tagger("craft-trees/train", CRAFT_ARTICLES)}
    runs = {"gold": run(parser, test, "gold")}
    for name, tagger in taggers.items():
        for mode in "single", "prob":
            runs[f"{mode}, {name} tagger"] = run(parser, test, mode, tagger=tagger, theta=theta)
    pairs = [(f"prob, {name} tagger", f"single, {name} tagger") for name in taggers]
    report(runs, [*pairs, ("prob, CRAFT tagger", "prob, GUM tagger")])


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--sentences", type=int, default=1000, help="at most, from a test set")
    options.add_argument("--images", type=Path, default=Path("docs/images"), help="for the plots")
    args = options.parse_args()

    trees = list(reader("gum-trees/train").parsed_sents())
    tagger = train_tagger("gum-trees/train")
    parser, seconds = timed(PCFGParser.train, trees, tagger)
    rules = len(parser.grammar().productions())
    print(f"Parser: {len(trees)} trees, {rules} rules, {seconds:.0f} s\n")

    dev = sample("gum-trees/dev", args.sentences // 2)
    thetas, with_all = sweep_theta(parser, dev, args.images)
    learning_curve(trees, tagger, dev, thetas["prob"], with_all, args.images)

    print("## The four modes, on GUM test\n")
    test = sample("gum-trees/test", args.sentences)
    runs = {mode: run(parser, test, mode, theta=thetas.get(mode, 1)) for mode in STYLES}
    report(runs, [("prob", "single"), ("prob", "multi"), ("multi", "single")])
    speed(parser, test, thetas["prob"])
    swap_domain(parser, args.sentences, thetas["prob"])
    print(f"All of this took {time.process_time() / 60:.1f} CPU minutes.")


if __name__ == "__main__":
    main()
