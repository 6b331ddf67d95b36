"""A small invented corpus, and random models."""

import random
from dataclasses import replace
from functools import cache

import numpy as np

from nltk_dms import DMSTagger
from nltk_dms.decoding.engine import Engine
from nltk_dms.features.tables import WordTable, word_keys
from nltk_dms.features.templates import Context, FeatureSet, Template
from nltk_dms.model import network
from nltk_dms.model.linear import Beam, LinearModel, Weights
from nltk_dms.training.upos import train_upos

_WORDS = {
    "DT": ["the", "a", "every"],
    "JJ": ["brown", "quiet", "muddy", "clever", "light"],
    "NN": ["otter", "heron", "river", "stone", "watch", "fish", "light", "duck"],
    "NNS": ["otters", "herons", "rivers", "stones", "ducks", "swims"],
    "VBZ": ["sees", "likes", "swims", "ducks", "follows"],
    "VBP": ["see", "like", "watch", "fish", "follow"],
    "VB": ["see", "watch", "fish", "duck"],
    "MD": ["can", "will"],
    "IN": ["near", "like", "under"],
    "CD": ["2", "17", "3,000"],
    ".": [".", "!"],
}
_PATTERNS = [
    "DT NN VBZ DT JJ NN .",
    "NNS VBP DT NN IN DT NN .",
    "CD JJ NNS MD VB .",
    "DT JJ NN MD VB NNS .",
    "NNS VBP NNS .",
]


def documents(count=12, sentences=15, seed=0):
    rng = random.Random(seed)

    def sentence():
        return [(rng.choice(_WORDS[tag]), tag) for tag in rng.choice(_PATTERNS).split()]

    return [[sentence() for _ in range(sentences)] for _ in range(count)]


def sentences(count=40, seed=1):
    return documents(1, count, seed)[0]


def untagged(tagged):
    return [[word for word, _ in sentence] for sentence in tagged]


# Word, Penn tag and UPOS tag. "has" is VBZ both as an auxiliary and as a verb.
_UPOS_SENTENCES = [
    "She/PRP/PRON has/VBZ/VERB a/DT/DET boat/NN/NOUN ././PUNCT",
    "She/PRP/PRON has/VBZ/AUX left/VBN/VERB ././PUNCT",
    "The/DT/DET otter/NN/NOUN has/VBZ/AUX eaten/VBN/VERB a/DT/DET fish/NN/NOUN ././PUNCT",
    "The/DT/DET otter/NN/NOUN has/VBZ/VERB 2/CD/NUM stones/NNS/NOUN ././PUNCT",
    "They/PRP/PRON fish/VBP/VERB in/IN/ADP the/DT/DET river/NN/NOUN ././PUNCT",
    "They/PRP/PRON want/VBP/VERB to/TO/PART swim/VB/VERB to/IN/ADP Ely/NNP/PROPN ././PUNCT",
    "Otters/NNS/NOUN can/MD/AUX fish/VB/VERB if/IN/SCONJ they/PRP/PRON swim/VBP/VERB ././PUNCT",
]


def upos_documents(upos=True, count=10):
    """Documents with UPOS tags, or the same ones with OntoNotes tags."""
    column = 2 if upos else 1
    rows = [[token.split("/") for token in line.split()] for line in _UPOS_SENTENCES]
    document = [[(token[0], token[column]) for token in row] for row in rows]
    return [document * 3] * count


@cache
def _model_like_the_shipped():
    penn = upos_documents(upos=False)
    model = DMSTagger.train(penn, progress=False).engine.model
    converter = train_upos(penn, upos_documents())
    return replace(model, ontonotes=True, cuts_passages=True, upos=converter)


def upos_tagger(tagset="upos"):
    """A small tagger that offers all four tag sets, and cuts passages."""
    return DMSTagger.from_engine(Engine(_model_like_the_shipped(), tagset))


def random_model(texts, templates, tag_count, seed, largest=127, beam=(3, 2.0), respelled=True):
    """A model with random weights for many of the features that these sentences have."""
    rng, tags = np.random.default_rng(seed), tuple(f"T{i}" for i in range(tag_count))
    plain = FeatureSet(("bias",), respelled)
    forms = [plain.forms(word) for text in texts for word in text]
    classes = {form: f"C{rng.integers(3)}" for word in forms[::2] for form in word[1:3] if form}
    features = replace(plain, templates=templates, tables={"class": WordTable.of_strings(classes)})
    keys = {0}
    for text in texts:
        context = Context(features, text)
        for i in list(range(len(text))) * 4:
            history = {-back: tags[rng.integers(min(tag_count, 3))] for back in range(1, 5)}
            keys |= {context.key(template, i, history) for template in features.parsed}
    rows = rng.integers(-largest, largest + 1, (len(keys), tag_count)).astype(np.int8)
    weights = Weights.of_rows(np.array(sorted(keys), np.uint64), rows, 1 / largest)
    sure = word_keys(word[0] for word in forms[::7] if word[0])
    sure = WordTable.of_numbers(sure, rng.integers(1, tag_count + 1, len(sure)))
    return LinearModel(tags, features, weights, sure, Beam(*beam))


def random_network(model, texts, templates, seed=0, largest=20, margin=3.0):
    """A network for a model, with random vectors for most features of these sentences."""
    rng = np.random.default_rng(seed)
    tag_count = len(model.tags)
    keys = set()
    for text in texts:
        context = Context(model.features, text)
        for template in map(Template.parse, templates):
            keys |= {context.key(template, i, {}) for i in range(-1, len(text))}
    keys = [key for key in sorted(keys - {0}) if rng.random() < 0.8]

    def numbers(count, dtype=np.int8):
        return rng.integers(-largest, largest + 1, count).astype(dtype)

    return network.Network(
        templates=templates,
        keys=np.array(keys, np.uint64),
        vectors=numbers(len(keys) * network.VECTOR_SIZE),
        hidden_weights=numbers(network.INPUTS * network.HIDDEN),
        hidden_bias=100 * numbers(network.HIDDEN, np.int32),
        context_rows=numbers(network.context_row_count(tag_count) * network.HIDDEN),
        output_weights=numbers(network.HIDDEN * tag_count),
        output_bias=numbers(tag_count, np.int32),
        linear_weight=5,
        margin=margin,
        scale=2e-4,
    )
