"""The corpus for the exercises. Keep this file beside the notebooks."""

import os
import random
from pathlib import Path

import nltk

from corpora_readers import open_corpus

MOST_TOKENS = 50_000  # So that a tagger trains in seconds.
_MOST_READ = 500_000
_FEWEST_DOCUMENTS = 20


def load(path=None):
    """Training and test documents, four to one: always the same random ones.

    They come from `path`, or else from $CLASSROOM_CORPUS, or else from NLTK's treebank sample.
    """
    path = path or os.environ.get("CLASSROOM_CORPUS") or _treebank()
    documents = _up_to(_MOST_READ, map(_fully_tagged, open_corpus(path).tagged_docs()))
    random.Random(0).shuffle(documents)
    documents = _up_to(MOST_TOKENS, documents)
    if len(documents) < _FEWEST_DOCUMENTS:
        flat = sentences(documents)
        size = len(flat) // _FEWEST_DOCUMENTS
        if not size:
            raise ValueError(f"{path} has under 20 tagged sentences; name a larger corpus")
        documents = [flat[start : start + size] for start in range(0, len(flat), size)]
    return [d for i, d in enumerate(documents) if i % 5], documents[::5]


def sentences(documents):
    """The documents' sentences as one list, which is what NLTK's taggers take."""
    return [sentence for document in documents for sentence in document]


def _fully_tagged(document):
    return [sentence for sentence in document if all(tag for _, tag in sentence)]


def _up_to(tokens, documents):
    """The first documents, the last of them cut short, with about this many tokens."""
    kept = []
    for document in filter(None, documents):
        kept.append([])
        for sentence in document:
            kept[-1].append(sentence)
            tokens -= len(sentence)
            if tokens <= 0:
                return kept
    return kept


def _treebank():
    # NLTK's own reader would keep the traces, which are no words, and refuses shared folders.
    for folder in nltk.data.path:
        if (trees := Path(folder, "corpora", "treebank", "combined")).is_dir():
            return trees
    raise FileNotFoundError(
        'NLTK\'s treebank sample is missing; run nltk.download("treebank") once, '
        'or name a corpus of your own, as in load("my-corpus.conllu")'
    )
