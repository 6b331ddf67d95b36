"""A small invented corpus of Japanese, and a way to train each kind of model on it."""

import random

import pytest

import nltk_dms

KINDS = ["PointwiseTagger", "RerankingTagger", "Segmenter"]
_WORDS = {
    "名詞": ["子猫", "小鳥", "川", "石", "カワウソ", "先生", "魚", "ロボット"],
    "助詞": ["が", "は", "を", "と"],
    "動詞": ["鳴く", "飛ぶ", "見る", "探す", "食べる"],
    "形容詞": ["白い", "小さい", "早い"],
    "特殊": ["。"],
}
_PATTERNS = ["名詞 助詞 動詞 特殊", "形容詞 名詞 助詞 名詞 助詞 動詞", "名詞 名詞 助詞 形容詞 特殊"]


def sentences(count=100, seed=0):
    rng = random.Random(seed)
    patterns = (rng.choice(_PATTERNS).split() for _ in range(count))
    return [[(rng.choice(_WORDS[tag]), tag) for tag in pattern] for pattern in patterns]


def tagged(text):
    """From "a/X b", in which b has no tag."""
    return [(word, tag or None) for word, _, tag in (t.partition("/") for t in text.split())]


def tags(tagger, text):
    return " ".join(tag for _, tag in tagger.tag(text.split()))


def train(kind, corpus=None, preset="default", **options):
    """Without a corpus, a model of the Japanese above that can segment it."""
    if kind == "RerankingTagger":
        pytest.importorskip("pycrfsuite")
        options.setdefault("folds", 2)
    if corpus is None and kind != "Segmenter":
        options.setdefault("segment", True)
    corpus = sentences() if corpus is None else corpus
    return getattr(nltk_dms, kind).train(corpus, preset, progress=False, **options)


def analyse(model, text):
    if isinstance(model, nltk_dms.Segmenter):
        return model.tokenize(text)
    return model.tag(model.segmenter.tokenize(text))
