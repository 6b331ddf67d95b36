"""Invented text, and models with random weights."""

import random
from itertools import product

import numpy as np

from nltk_dms.decoding import backend
from nltk_dms.decoding.tagsets import TagNames
from nltk_dms.features import patterns
from nltk_dms.features.hashing import KEY
from nltk_dms.features.tables import WordTable, word_keys
from nltk_dms.features.templates import Context, FeatureSet
from nltk_dms.model.linear import Beam, LinearModel, Weights

WORDS = ["a", "B", "ab", "naïve", "犬", "🦦", "\ud800", "", "3.5", "x-y"]
TEMPLATES = (
    "bias",
    "pattern",
    "word[0]",
    "lower[-1] lower[0]",
    "word.suffix1[1]",
    "lower[0] pattern",
    "tag[-2]",
    "tag[2] pattern",
    "tag[-1] tag[1]",
    "tag[-1] pattern",
    "style tag[1]",
    "word[0] tag[1] tag[2]",
)
GREEDY, EXHAUSTIVE = Beam(1, 0.0), Beam(1024, 1e6)


def documents(count=10):
    """The tag of "saw" shows only in the tags of the words around it."""
    rng = random.Random(0)
    nouns, verbs = ["otter", "heron", "nurse", "clerk"], ["slept", "rusted", "broke"]

    def sentence():
        noun, verb = (rng.choice(nouns), "NN"), (rng.choice(verbs), "VBD")
        return rng.choice(
            [
                [("the", "DT"), noun, ("saw", "VBD"), ("us", "PRP")],
                [("the", "DT"), noun, ("saw", "NN"), verb],
                [("the", "DT"), noun, verb],
                [("light", "JJ"), ("rain", "NN")],
                [("light", "NN"), ("rain", "VBP")],
            ]
        )

    return [[sentence() for _ in range(12)] for _ in range(count)]


def random_model(seed, tags=3, largest=20, beam=GREEDY, sure=(), templates=TEMPLATES):
    """Small weights make for many ties."""
    rng, names = np.random.default_rng(seed), tuple(f"T{i}" for i in range(tags))
    features, keys = FeatureSet(templates), set()
    for sentence in random_sentences(seed, 12, 5):
        context = Context(features, sentence)
        for i, template, _ in product(range(len(sentence)), features.parsed, range(3)):
            around = {o: names[rng.integers(tags)] for o in patterns.NEIGHBOURS}
            key = context.key(patterns.without_pattern(template), i, around)
            own = patterns.PATTERN_KEYS if patterns.is_separate(template) else [0]
            keys.update((key + extra) & KEY for extra in own)
    rows = rng.integers(-largest, largest + 1, (len(keys), tags)).astype(np.int8)
    weights = Weights.of_rows(np.array(sorted(keys), np.uint64), rows, 0.05)
    table = WordTable.of_numbers(word_keys(sure), rng.integers(1, tags + 1, len(sure)))
    return LinearModel(names, features, weights, table, beam, bidirectional=True)


def random_sentences(seed, count, longest):
    rng = random.Random(seed)
    return [rng.choices(WORDS, k=rng.randint(0, longest)) for _ in range(count)]


def reference_decoder(model, tag_names=None):
    tag_names = tag_names or TagNames(model.tags, {})
    return backend.reference_decoder([model], None, tag_names)
