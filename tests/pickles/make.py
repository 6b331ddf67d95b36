"""Writes the stored pickles of a release, with the answers that it gave.

Usage, in a checkout of that release: python - FILE.tar.xz < make.py
"""

import io
import pickle
import sys
import tarfile
import tempfile

import nltk

from nltk_dms import (
    BidirectionalTagger,
    DMSTagger,
    PCFGParser,
    PointwiseTagger,
    RerankingTagger,
    Segmenter,
)

TREES = [
    "(S (NP (DT The) (NN otter)) (VP (VBZ ducks) (PP (TO to) (NP (DT the) (NN left)))) (. .))",
    "(S (NP (NNS Ducks)) (VP (VBP fish) (PP (IN near) (NP (JJ muddy) (NNS stones)))) (. .))",
    "(S (NP (DT A) (NN heron)) (VP (VBD left) (PP (IN to) (NP (DT the) (NN fish)))) (. !))",
    "(S (NP (CD 17) (NNS ducks)) (VP (MD can) (VP (VB watch) (NP (DT a) (NN can)))) (. .))",
]
TOKENS = ["The", "ducks", "left", "to", "watch", "3", "muddy", "ﬁsh", "near", "a", "newt", "."]
TEXT = "Theotterducksnear17muddystones."


def answer(stored):
    """What a tagger, a segmenter or a parser makes of a sentence."""
    if isinstance(stored, Segmenter):
        return stored.tokenize(TEXT)
    if isinstance(stored, PCFGParser):
        tokens = ["Ducks", "can", "watch", "the", "newt", "."]
        return [str(stored.parse_one(tokens)), sorted(map(str, stored.grammar().productions()))]
    return [tag for _, tag in stored.tag(TOKENS)]


def examples():
    """One of every kind of thing that a user can pickle, by name."""
    trees = [nltk.Tree.fromstring(tree) for tree in TREES]
    sentences = [tree.pos() for tree in trees]
    corpus = [sentences] * 6
    dms = DMSTagger.train(corpus, progress=False)
    dms.tag(TOKENS)  # So that whatever is cached at first use is there.
    brill = nltk.BrillTaggerTrainer(dms, nltk.brill.nltkdemo18(), deterministic=True)
    with tempfile.TemporaryDirectory() as folder:
        dms.save(f"{folder}/model.dms")
        universal = DMSTagger.load(f"{folder}/model.dms", tagset="universal")
    return {
        "dms": dms,
        "paper": DMSTagger.train(corpus, "paper", progress=False),
        "domain": dms.domain,
        "general": dms.general,
        "lexicon": dms.with_lexicon({"ducks": {"VBZ"}}),
        "adapted": dms.adapt([[("a", None), ("newt", "JJ")]]),
        "selector": dms.with_selector("general".format),
        "features": DMSTagger.train(corpus, features={"swapped": str.swapcase}, progress=False),
        "backoff": nltk.UnigramTagger(model={"newt": "NEWT"}, backoff=dms),
        "brill": brill.train([[("a", "DT"), ("newt", "FW")]] * 3),
        "bidirectional": BidirectionalTagger.train(corpus, progress=False),
        "pointwise": PointwiseTagger.train(sentences * 6, segment=True, progress=False),
        "pointwise-paper": PointwiseTagger.train(sentences * 6, "paper", progress=False),
        "reranking": RerankingTagger.train(sentences * 6, progress=False),
        "segmenter": Segmenter.train(sentences * 6, dictionary=["newt"], progress=False),
        "parser": PCFGParser.train(trees, tagger=dms, theta=0.05),
        "english": DMSTagger("universal").with_lexicon({"newt": "VERB"}),
        "english-general": DMSTagger().general,
        "english-parser": PCFGParser.train(trees, tagger=DMSTagger()),
        "universal": universal,
    }


def main(path):
    with tarfile.open(path, "w:xz") as archive:
        for name, stored in examples().items():
            content = pickle.dumps((stored, answer(stored)))
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))


if __name__ == "__main__":
    main(sys.argv[1])
