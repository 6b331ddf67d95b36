"""The paper's second experiment: adapting to the words that the tagger asks about."""

import random
from collections import defaultdict
from itertools import accumulate

import numpy as np
from matplotlib.figure import Figure

from corpora_readers import PartialSentence
from tests.benchmarks.common import save_figure, table
from tests.benchmarks.pointwise.scoring import count, raw

LABELS = [0, 250, 500, 1000, 1500, 2000, 3000, 4000, 5000]  # After each round.
PLACES_A_WORD = 3  # So many places are asked for, since several can lie in one word.
STYLES = ["C0-o", "C0:.", "C1-s", "C2-^"]


class Oracle:
    """Answers from the gold pool. A word is (sentence, number); one answer costs one word."""

    def __init__(self, pool, tagger):
        self.pool = pool
        self.tags = set(tagger.tags)
        self.segments = tagger.segmenter is not None
        self.texts = raw(pool, tagger.segmenter)

    def word_numbers(self, sentence):
        """For each position in a sentence as the tagger sees it, the number of the gold word."""
        sizes = [len(word) if self.segments else 1 for word, _ in self.pool[sentence]]
        return np.repeat(np.arange(len(sizes)), sizes).tolist()

    def chosen(self, tagger, labelled, wanted):
        """The next words that the tagger asks about."""
        answered = [
            (sentence, position)
            for sentence, word in labelled
            for position, number in enumerate(self.word_numbers(sentence))
            if number == word
        ]
        places = tagger.choose_words(self.texts, PLACES_A_WORD * wanted, answered)
        words = [(sentence, self.word_numbers(sentence)[position]) for sentence, position in places]
        return list(dict.fromkeys(words))[:wanted]

    def in_random_order(self, whole_sentences):
        rng = random.Random(0)
        order = rng.sample(range(len(self.pool)), len(self.pool))
        words = [(sentence, word) for sentence in order for word in range(len(self.pool[sentence]))]
        return words if whole_sentences else rng.sample(words, len(words))

    def labels(self, words):
        """The sentences of these words, with only their labels."""
        asked = defaultdict(set)
        for sentence, word in words:
            asked[sentence].add(word)
        return [self.partial(self.pool[sentence], asked[sentence]) for sentence in sorted(asked)]

    def partial(self, gold, asked):
        """The tags of the asked words, if the model has them, and the gaps in and around them."""
        tagged = [
            (word, tag if number in asked and tag in self.tags else None)
            for number, (word, tag) in enumerate(gold)
        ]
        if not self.segments:
            return tagged
        full = PartialSentence.from_tagged(tagged)
        starts = [0, *accumulate(len(word) for word, _ in gold)]
        gaps = {gap for word in asked for gap in range(starts[word], starts[word + 1] + 1)}
        boundaries = [
            known if gap in gaps else None for gap, known in enumerate(full.boundaries, 1)
        ]
        return PartialSentence(full.text, boundaries, full.tags)


def score(tagger, gold):
    return count(tagger, tagger.segmenter, gold).tagged_f


def active_learning(start, pool, tests):
    """Each curve's scores. Every round adapts the first model to all the labels so far."""
    oracle = Oracle(pool, start)
    target = tests["Target"]
    labelled = []
    taggers = [start]
    for size in LABELS[1:]:
        labelled += oracle.chosen(taggers[-1], labelled, size - len(labelled))
        assert len(set(labelled)) == size
        taggers.append(start.adapt(oracle.labels(labelled)))
    curves = {
        "Chosen words": [score(tagger, target) for tagger in taggers],
        "Chosen words, no reranking": [score(tagger.pointwise, target) for tagger in taggers],
    }
    for name, whole_sentences in ("Random words", False), ("Whole sentences", True):
        words = oracle.in_random_order(whole_sentences)
        curves[name] = [curves["Chosen words"][0]]
        for size in LABELS[1:]:
            curves[name].append(score(start.adapt(oracle.labels(words[:size])), target))
    table(["Labelled words", *curves], zip(LABELS, *curves.values(), strict=True))
    general = score(taggers[-1], tests["General"])
    print(f"General domain after the last chosen word: {general:.2f}\n")
    return curves


def plot(path, curves, ylabel):
    figure = Figure(figsize=(6, 3.4), layout="constrained")
    axes = figure.subplots()
    for (name, scores), style in zip(curves.items(), STYLES, strict=True):
        axes.plot(LABELS, scores, style, label=name, markersize=4)
    axes.set(xlabel="Labelled words", ylabel=ylabel)
    axes.grid(alpha=0.3)
    axes.legend()
    save_figure(figure, path)
