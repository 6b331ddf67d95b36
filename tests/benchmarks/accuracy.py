"""The shipped model's accuracy beside its peers', for docs/results/accuracy.md.

Usage: python -m tests.benchmarks.accuracy [CACHE]

The peers' tags are kept in the folder CACHE, by default build/peers, since spaCy's transformer
takes many minutes. Delete it after upgrading a peer.
"""

import hashlib
import json
import sys
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import numpy as np

import nltk_dms
from nltk_dms.decoding.engine import Engine
from nltk_dms.english.model import shipped_model
from nltk_dms.model.dynamic import SELECT
from nltk_dms.recipe.training_data import read_complaints
from tests.benchmarks import peers
from tests.benchmarks.common import (
    DEV_SPLITS,
    TEST_SPLITS,
    calibration_error,
    documents,
    gold,
    reader,
    sentences_of,
    table,
    tags_of,
    untagged,
    word_accuracy,
)

UNSEEN = {
    "Speech": "unseen/speech",
    "Tweets": "unseen/tweets",
    "Abstracts": "unseen/abstracts",
    "Clinical notes": "clinical-notes",
}
THETAS = (0.1, 0.05, 0.02, 0.01)
QUICK_PEERS = {"NLTK": peers.nltk, "fastnltk": peers.fastnltk, "spaCy small": peers.spacy}
SLOW_PEERS = {
    "spaCy large": partial(peers.spacy, "lg"),
    "spaCy transformer": partial(peers.spacy, "trf"),
}


def cached(name, load, folder):
    """A peer that is loaded and run only for sentences whose tags are not in the folder."""
    load = cache(load)

    def tag_sents(sentences):
        digest = hashlib.sha256(json.dumps([name, sentences]).encode()).hexdigest()
        path = folder / f"{digest[:16]}.json"
        if not path.exists():
            path.write_text(json.dumps(load()(sentences)), "utf-8")
        return json.loads(path.read_text("utf-8"))

    return tag_sents


def recased(sentences, recase):
    return [[(recase(word), tag) for word, tag in sentence] for sentence in sentences]


def compare(title, taggers, corpora):
    """Each tagger's word accuracy on each corpus."""
    rows = [
        [name, *(word_accuracy(tag_sents, sentences) for tag_sents in taggers.values())]
        for name, sentences in corpora.items()
    ]
    table([title, *taggers], rows)


def typed_text(taggers):
    """How many of the hard words of short typed sentences each tagger gets right."""
    sets = {
        "Common complaints": read_complaints(),
        "Typed dev set": read_complaints(Path(__file__).with_name("typed.tsv")),
    }
    rows = []
    for name, cases in sets.items():
        row = [name, len(cases)]
        for tag_sents in taggers.values():
            pairs = zip(cases, tag_sents([case.words for case in cases]), strict=True)
            row.append(sum(tagged[case.position][1] == case.tag for case, tagged in pairs))
        rows.append(row)
    table(["Right", "Of", *taggers], rows)


def universal(spacy_small):
    """The accuracy of UPOS tags, on all tokens."""
    ours = partial(nltk_dms.pos_tag_sents, tagset="upos")
    rows = []
    for name in ("EWT", "GUM"):
        sentences = list(reader(TEST_SPLITS[name]).tagged_sents(tagset="upos"))
        expected = np.array(tags_of(sentences))
        found = [tags_of(tag_sents(untagged(sentences))) for tag_sents in (ours, spacy_small)]
        rows.append([name, *(100 * np.mean(expected == tags) for tags in found)])
    table(["UPOS accuracy", "nltk-dms", "spaCy small"], rows)


def passages():
    """Whole documents in one call each, against a call for each sentence."""
    rows = []
    for split in ("ewt/dev", "gum/dev", "ewt/test", "gum/test"):
        texts = documents(split)
        whole = [[pair for sentence in text for pair in sentence] for text in texts]
        by_sentence = word_accuracy(nltk_dms.pos_tag_sents, sentences_of(texts))
        rows.append([split, by_sentence, word_accuracy(nltk_dms.pos_tag_sents, whole)])
    table(["Word accuracy", "Sentence by sentence", "Whole documents"], rows)


def second_opinion():
    """The dev sets without the networks, and with more and more words sent to them."""
    shipped = shipped_model()
    dev_sets = [gold(split) for split in DEV_SPLITS.values()]
    sentences = [words for dev_set in dev_sets for words in untagged(dev_set)]
    decoder = Engine(shipped).decoder
    margins = np.concatenate([decoder.margins(words, SELECT) for words in sentences])
    rows = []
    for margin in 0, 1, 1.5, 2, 3:
        domain, general = (
            replace(linear, network=replace(linear.network, margin=margin) if margin else None)
            for linear in shipped.linear_models
        )
        tag_sents = Engine(replace(shipped, domain=domain, general=general)).tag_sents
        accuracies = [word_accuracy(tag_sents, dev_set) for dev_set in dev_sets]
        rows.append([str(margin), f"{np.mean(margins < margin):.1%}", *accuracies])
    table(["Margin", "Tokens sent", *DEV_SPLITS], rows)


def candidates(probabilities, tags, theta):
    """How often the gold tag is among those kept, and how many are kept for a token."""
    right = 0
    kept_count = 0
    for found, tag in zip(probabilities, tags, strict=True):
        least = theta * max(found.values())
        kept = [candidate for candidate, probability in found.items() if probability >= least]
        right += tag in kept
        kept_count += len(kept)
    return f"{100 * right / len(tags):.2f} with {kept_count / len(tags):.2f}"


def calibration(corpora):
    """How well the probabilities match the accuracy."""
    tagger = nltk_dms.DMSTagger("ontonotes")
    rows = []
    for name, sentences in corpora.items():
        found = [shares for words in untagged(sentences) for _, shares in tagger.tag_probs(words)]
        tags = tags_of(sentences)
        error = f"{calibration_error(found, tags):.4f}"
        rows.append([name, error, *(candidates(found, tags, theta) for theta in THETAS)])
    table(["", "Calibration error", *(f"θ = {theta}" for theta in THETAS)], rows)


def main(folder):
    folder.mkdir(parents=True, exist_ok=True)
    quick = {"nltk-dms": peers.ours()}
    quick |= {name: cached(name, load, folder) for name, load in QUICK_PEERS.items()}
    every = quick | {name: cached(name, load, folder) for name, load in SLOW_PEERS.items()}
    tests = {name: gold(split) for name, split in TEST_SPLITS.items()}
    others = {
        "Wall Street Journal": gold("wsj"),
        "GUM in lower case": recased(tests["GUM"], str.lower),
        "GUM in upper case": recased(tests["GUM"], str.upper),
    }
    compare("Unseen text", every, {name: gold(split) for name, split in UNSEEN.items()})
    compare("Test sets", quick, tests | others)
    typed_text(every)
    universal(cached("spaCy small, UPOS", partial(peers.spacy, upos=True), folder))
    passages()
    second_opinion()
    calibration(tests)


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "build/peers"))
