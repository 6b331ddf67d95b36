"""A small language with ambiguous words, rare words and some noise, so that taggers err."""

import random

import nltk

from corpora_readers import Document

WORDS = {
    "DT": "the a this that",
    "JJ": "calm light brown well-fed cold",
    "NN": "otter fish light swim river watch cold",
    "NNS": "otters swims banks watches",
    "VBZ": "swims watches eats banks",
    "VB": "fish swim watch eat calm",
    "MD": "can will",
    "IN": "in near that",
    "CD": "2 14 3.5",
    "NNP": "Ada Will Brown",
    ".": ". !",
}
ENDINGS = {"JJ": "ish", "NN": "", "NNS": "s", "VBZ": "s", "VB": "", "NNP": ""}
PATTERNS = [
    "DT JJ NN VBZ .",
    "DT NN NN VBZ IN DT NN .",
    "NNP MD VB CD NNS .",
    "NNS MD VB IN JJ NNS",
    "DT NN NNS",
    "NNP VBZ IN NNP VBZ .",
    "VB DT NN",
    "NN",
]


def documents(count, seed, sentences=12):
    rng = random.Random(seed)

    def pair(tag):
        if tag in ENDINGS and rng.random() < 0.3:
            word = "".join(rng.choices(["ba", "do", "ki", "lu", "mer", "zo"], k=3)) + ENDINGS[tag]
            return word.title() if tag == "NNP" else word, tag
        return rng.choice(WORDS[tag].split()), "NN" if rng.random() < 0.03 else tag

    return [
        Document(
            [list(map(pair, rng.choice(PATTERNS).split())) for _ in range(sentences)],
            id=f"d{i:02}",
            genre="news" if i < count / 2 else "notes",
        )
        for i in range(count)
    ]


def sentences(corpus):
    return [sentence for document in corpus for sentence in document]


def tokens(corpus):
    return [nltk.tag.untag(sentence) for sentence in sentences(corpus)]


def parse(text):
    """Sentences from lines of word/TAG."""
    return [[tuple(item.rsplit("/", 1)) for item in line.split()] for line in text.splitlines()]
