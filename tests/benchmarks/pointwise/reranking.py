"""The paper's first experiment: pointwise tagging against reranking, and against two rivals."""

from collections import Counter

import numpy as np

from nltk_dms.evaluation.intervals import difference_interval
from tests.benchmarks.common import table, tags_of, untagged
from tests.benchmarks.pointwise.rivals import HMM, PlainCRF
from tests.benchmarks.pointwise.scoring import count

RUN = 50  # Consecutive sentences that stand for a document.


def compare(train, tests, taggers):
    """`tests` has the gold sentences of each domain, and `taggers` a reranker for each preset."""
    segmenter = taggers["default"].segmenter
    systems = {"HMM": (HMM(train), segmenter), "Plain CRF": (PlainCRF(train), segmenter)}
    for preset, tagger in taggers.items():
        systems[f"Pointwise, {preset}"] = (tagger.pointwise, tagger.segmenter)
        systems[f"Reranking, {preset}"] = (tagger, tagger.segmenter)
    counts = {
        (name, domain): count(*system, gold)
        for name, system in systems.items()
        for domain, gold in tests.items()
    }

    if segmenter:
        figures = {"words": "words_f", "with tags": "tagged_f"}
    else:
        figures = {"accuracy": "tagged_f"}
    columns = [(domain, title) for domain in tests for title in figures]
    rows = [
        [name, *(getattr(counts[name, domain], figures[title]) for domain, title in columns)]
        for name in systems
    ]
    table(["", *(f"{domain}: {title}" for domain, title in columns)], rows)

    rows = []
    for preset in taggers:
        before = f"Pointwise, {preset}"
        after = f"Reranking, {preset}"
        rows.append([preset, *(gain(counts[before, one], counts[after, one]) for one in tests)])
    table(["Gain from reranking", *tests], rows)


def gain(before, after):
    """The gain in F with tags, and its 95% interval over runs of sentences."""
    changes = after.tagged_right - before.tagged_right
    runs = np.arange(len(changes)) // RUN
    low, high = difference_interval(
        wins=np.bincount(runs, changes.clip(min=0)),
        losses=np.bincount(runs, (-changes).clip(min=0)),
        tokens=np.bincount(runs, before.words),
    )
    return f"{after.tagged_f - before.tagged_f:+.2f} ({100 * low:+.2f} to {100 * high:+.2f})"


def unknown_words(train, tests, tagger):
    """What the paper's reranker does to the words that its pointwise tagger has never seen."""
    known = {word for sentence in train for word, _ in sentence}
    rows = []
    for domain, gold in tests.items():
        tokens = untagged(gold)
        expected = np.array(tags_of(gold))
        pointwise = np.array(tags_of(tagger.pointwise.tag_sents(tokens)))
        reranked = np.array(tags_of(tagger.tag_sents(tokens)))
        is_known = np.array([word in known for words in tokens for word in words])
        for name, chosen in ("known", is_known), ("unknown", ~is_known):
            accuracies = [
                100 * np.mean((tags == expected)[chosen]) for tags in (pointwise, reranked)
            ]
            shares = [commonest(tags[chosen]) for tags in (expected, reranked)]
            rows.append([f"{domain}, {name}", 100 * chosen.mean(), *accuracies, *shares])
    table(["Paper preset", "% of tokens", "Pointwise", "Reranking", "Gold tags", "Reranked"], rows)


def commonest(tags):
    return ", ".join(f"{tag} {n / len(tags):.0%}" for tag, n in Counter(tags).most_common(3))
