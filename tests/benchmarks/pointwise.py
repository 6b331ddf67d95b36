"""The experiments of Mori et al.: python -m tests.benchmarks.pointwise"""

import argparse
import random
import time
from collections import Counter
from functools import cache
from itertools import accumulate, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import pycrfsuite
from matplotlib.figure import Figure

from corpora_readers import PartialSentence
from nltk_dms import RerankingTagger
from nltk_dms.evaluation.segmentation import score_segmentation
from nltk_dms.features.forms import forms
from nltk_dms.features.spelling import Spelling
from nltk_dms.pointwise.decoding.reranking import viterbi
from nltk_dms.pointwise.model.characters import narrow, type_set
from tests.benchmarks.common import gold as gold_sentences
from tests.benchmarks.common import save_figure, table, timed, untagged

LABELS = [0, 250, 500, 1000, 1500, 2000, 3000, 4000, 5000]  # After each round.
POOL = 200_000  # Words of the target's training set, at most.


class Language(NamedTuple):
    general: str
    target: str
    segment: bool
    most_words: int  # Of any one set but the pool.


LANGUAGES = {
    "japanese": Language("ja-wikipedia", "ja-web", True, 250_000),
    "english": Language("ewt", "craft", False, 50_000),
}


def read(corpus, split, most_words):
    """A split's sentences; of a large one, runs of 50 that are drawn at random."""
    sentences = gold_sentences(f"{corpus}/{split}")
    runs = [sentences[i : i + 50] for i in range(0, len(sentences), 50)]
    share = min(1, most_words / sum(map(len, sentences)))
    kept = sorted(random.Random(0).sample(range(len(runs)), round(share * len(runs))))
    sentences = [sentence for i in kept for sentence in runs[i]]
    print(f"{corpus} {split}: {len(sentences):,} sentences, {sum(map(len, sentences)):,} words")
    return sentences


class HMM:
    """Tag bigrams. An unknown word is emitted as the words seen once are, by character types."""

    def __init__(self, sentences):
        words = Counter(narrow(word) for sentence in sentences for word, _ in sentence)
        self.tags = sorted({tag for sentence in sentences for _, tag in sentence})
        size, self.counts = len(self.tags), {}
        follows = np.full((size + 1, size), 0.1)  # The last row is the start of a sentence.
        for sentence in sentences:
            last = -1
            for word, tag in sentence:
                word, tag = narrow(word), self.tags.index(tag)
                follows[last, tag] += 1
                last = tag
                for key in [word, self.kind(word)] if words[word] == 1 else [word]:
                    self.counts.setdefault(key, np.full(size, 1e-4))[tag] += 1
        self.totals = follows.sum(axis=0)
        self.follows = np.log(follows / follows.sum(axis=1, keepdims=True))

    @staticmethod
    def kind(word):
        return type_set(word), word.istitle()

    def emissions(self, word):
        key = word if word in self.counts else self.kind(word)
        return np.log(self.counts.get(key, self.totals) / self.totals)

    def tag_sents(self, sentences):
        scores = np.array([self.emissions(narrow(word)) for s in sentences for word in s])
        lengths = [len(sentence) for sentence in sentences]
        scores[np.cumsum(lengths) - lengths] += self.follows[-1]
        tags = (self.tags[i] for i in viterbi(scores, self.follows[:-1], lengths))
        return [list(zip(sentence, tags, strict=False)) for sentence in sentences]


class PlainCRF:
    """CRFsuite over each word's form, shape and affixes, and its neighbours."""

    def __init__(self, sentences):
        trainer = pycrfsuite.Trainer(params={"c2": 0.1, "max_iterations": 60}, verbose=False)
        for sentence in sentences:
            words, tags = zip(*sentence, strict=True)
            trainer.append(self.features(words), tags)
        with TemporaryDirectory() as folder:
            trainer.train(f"{folder}/crf")
            self.model = Path(folder, "crf").read_bytes()

    @staticmethod
    @cache
    def own_features(word):
        form = forms(narrow(word), Spelling.TYPEWRITER)
        affixes = [f for n in (1, 2, 3) for f in (f"p={form.lower[:n]}", f"s={form.lower[-n:]}")]
        return [f"w={form.lower}", f"shape={form.shape}", *affixes]

    def features(self, words):
        own = [["edge", "edge"], *map(self.own_features, words), ["edge", "edge"]]
        return [
            ["bias", *own[i], *(f"{step}:{f}" for step in (-1, 1) for f in own[i + step][:2])]
            for i in range(1, len(words) + 1)
        ]

    def tag_sents(self, sentences):
        tagger = pycrfsuite.Tagger()
        with tagger.open_inmemory(self.model):
            return [list(zip(s, tagger.tag(self.features(s)), strict=True)) for s in sentences]


def raw(gold, segmenter):
    """What a user would have: strings where words are not spaced, otherwise tokens."""
    return ["".join(words) for words in untagged(gold)] if segmenter else untagged(gold)


def counts(tagger, segmenter, gold):
    """For each sentence: the words right, those right with their tags, and half of all words."""
    if not segmenter:
        pairs = zip(gold, tagger.tag_sents(untagged(gold)), strict=True)
        return np.array([(len(g), sum(map(tuple.__eq__, g, ours)), len(g)) for g, ours in pairs])
    found = tagger.tag_sents(segmenter.tokenize_sents(raw(gold, segmenter)))
    scores = (score_segmentation([g], [ours]) for g, ours in zip(gold, found, strict=True))
    return np.array([(w.common, t.common, (w.gold + w.system) / 2) for w, t in scores])


def f_scores(rows):
    """Of words, and of words with tags. With given tokens, the second is the accuracy."""
    return (100 * rows[:, :2].sum(axis=0) / rows[:, 2].sum()).tolist()


def gain(before, after):
    """The gain in F with tags, and its 95% interval from resampling the sentences."""
    change, sizes, rng = after[:, 1] - before[:, 1], before[:, 2], np.random.default_rng(0)
    draws = rng.integers(len(sizes), size=(1000, len(sizes)))
    low, high = np.percentile(100 * change[draws].sum(1) / sizes[draws].sum(1), [2.5, 97.5])
    return f"{100 * change.sum() / sizes.sum():+.2f} ({low:+.2f} to {high:+.2f})"


def compare(train, tests, default, paper):
    systems = {
        "HMM": (HMM(train), default.segmenter),
        "Plain CRF": (PlainCRF(train), default.segmenter),
    }
    for preset, tagger in ("paper", paper), ("default", default):
        systems[f"Pointwise, {preset}"] = tagger.pointwise, tagger.segmenter
        systems[f"Reranking, {preset}"] = tagger, tagger.segmenter
    results = {name: [counts(*system, gold) for gold in tests] for name, system in systems.items()}
    units = ["words", "with tags"] if default.segmenter else ["accuracy"]
    table(
        ["", *(f"{domain}: {unit}" for domain in ("General", "Target") for unit in units)],
        [
            [name, *(f for rows in both for f in f_scores(rows)[-len(units) :])]
            for name, both in results.items()
        ],
    )
    table(
        ["Gain from reranking", "General", "Target"],
        [
            [preset, *map(gain, results[f"Pointwise, {preset}"], results[f"Reranking, {preset}"])]
            for preset in ("paper", "default")
        ],
    )


class Oracle:
    """Answers from the gold pool. A word is (sentence, number); one answer costs one word."""

    def __init__(self, pool, tagger):
        self.pool, self.tags, self.segments = pool, set(tagger.tags), bool(tagger.segmenter)
        self.texts = raw(pool, tagger.segmenter)

    def owners(self, i):
        """For each position in a sentence as the tagger sees it, the number of the gold word."""
        sizes = [len(word) if self.segments else 1 for word, _ in self.pool[i]]
        return np.repeat(np.arange(len(sizes)), sizes).tolist()

    def chosen(self, tagger, known, count):
        answered = [(i, p) for i, j in known for p, k in enumerate(self.owners(i)) if k == j]
        places = tagger.choose_words(self.texts, 3 * count, answered)  # Some share a word.
        return list(islice(dict.fromkeys((i, self.owners(i)[p]) for i, p in places), count))

    def in_random_order(self, whole_sentences):
        rng = random.Random(0)
        order = rng.sample(range(len(self.pool)), len(self.pool))
        words = [(i, j) for i in order for j in range(len(self.pool[i]))]
        return words if whole_sentences else rng.sample(words, len(words))

    def labels(self, words):
        asked = {}
        for i, j in words:
            asked.setdefault(i, set()).add(j)
        return [self.partial(self.pool[i], numbers) for i, numbers in sorted(asked.items())]

    def partial(self, gold, numbers):
        """The tags of these words, if the model has them, and the gaps in and around them."""
        tagged = [
            (word, tag if j in numbers and tag in self.tags else None)
            for j, (word, tag) in enumerate(gold)
        ]
        if not self.segments:
            return tagged
        full = PartialSentence.from_tagged(tagged)
        starts = [0, *accumulate(len(word) for word, _ in gold)]
        gaps = {gap for j in numbers for gap in range(starts[j], starts[j + 1] + 1)}
        marks = [mark if gap in gaps else None for gap, mark in enumerate(full.boundaries, 1)]
        return PartialSentence(full.text, marks, full.tags)


def active_learning(start, pool, general, target):
    """Each curve's scores. Every round adapts the first model to all the labels so far."""

    def score(tagger, gold=target):
        return f_scores(counts(tagger, tagger.segmenter, gold))[1]

    oracle, known, taggers = Oracle(pool, start), [], [start]
    for size in LABELS[1:]:
        known += oracle.chosen(taggers[-1], known, size - len(known))
        assert len(set(known)) == size
        taggers.append(start.adapt(oracle.labels(known)))
    curves = {"Chosen words": list(map(score, taggers))}
    curves["Chosen words, no reranking"] = [score(tagger.pointwise) for tagger in taggers]
    for name, whole in ("Random words", False), ("Whole sentences", True):
        words = oracle.in_random_order(whole)
        adapted = (start.adapt(oracle.labels(words[:size])) for size in LABELS[1:])
        curves[name] = [curves["Chosen words"][0], *map(score, adapted)]
    table(["Labelled words", *curves], zip(LABELS, *curves.values(), strict=True))
    print(f"General domain after the last chosen word: {score(taggers[-1], general):.2f}\n")
    return curves


def plot(path, curves, ylabel):
    figure = Figure(figsize=(6, 3.4), layout="constrained")
    axes = figure.subplots()
    for (name, scores), style in zip(curves.items(), ["C0-o", "C0:.", "C1-s", "C2-^"], strict=True):
        axes.plot(LABELS, scores, style, label=name, markersize=4)
    axes.set(xlabel="Labelled words", ylabel=ylabel)
    axes.grid(alpha=0.3)
    axes.legend()
    save_figure(figure, path)


def speed(tagger, gold):
    texts, segmenter = raw(gold, tagger.segmenter), tagger.segmenter
    jobs = {"Segmenter": segmenter.tokenize_sents} if segmenter else {}
    words = segmenter.tokenize_sents if segmenter else list
    jobs["PointwiseTagger"] = lambda texts: tagger.pointwise.tag_sents(words(texts))
    jobs["RerankingTagger"] = lambda texts: tagger.tag_sents(words(texts))
    size = sum(map(len, texts))
    rates = {
        name: size / np.median([timed(job, texts)[1] for _ in range(9)])
        for name, job in jobs.items()
    }
    unit = "Characters" if segmenter else "Tokens"
    table(["", f"{unit} a second"], [[name, f"{rate:,.0f}"] for name, rate in rates.items()])


def run(name, split, images):
    print(f"## {name.title()}\n")
    general, target, segment, most_words = LANGUAGES[name]
    train, pool = read(general, "train", most_words), read(target, "train", POOL)
    tests = [read(corpus, split, most_words) for corpus in (general, target)]
    taggers = {}
    for preset in "default", "paper":
        taggers[preset], seconds = timed(
            RerankingTagger.train, train, preset, segment=segment, progress=False
        )
        print(f"Training, {preset}: {seconds:.0f} s", flush=True)
    print()
    compare(train, tests, **taggers)
    speed(taggers["default"], tests[1])
    curves = active_learning(taggers["default"], pool, *tests)
    measure = "F, words with tags," if segment else "Accuracy"
    plot(images / f"pointwise-{name}.png", curves, f"{measure} on {target} {split}")


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--only", choices=list(LANGUAGES), help="one language")
    options.add_argument("--split", choices=["dev", "test"], default="test")
    options.add_argument("--images", type=Path, default=Path("docs/images"), help="for the plots")
    args = options.parse_args()
    for name in [args.only] if args.only else LANGUAGES:
        run(name, args.split, args.images)
    print(f"All of this took {time.process_time() / 60:.1f} CPU minutes.")


if __name__ == "__main__":
    main()
