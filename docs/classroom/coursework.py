"""The corpus for the exercises. Keep this file beside the notebooks."""

import os
import random
from pathlib import Path

import nltk

from corpora_readers import open_corpus

MOST_TOKENS = 50_000  # So that a tagger trains in seconds.
_MOST_TOKENS_READ = 500_000  # The documents are drawn from this much of a large corpus.
_FEWEST_DOCUMENTS = 20  # With fewer, document frequency says little.
_HELD_OUT_EVERY = 5  # One document in five is for testing.


def load(path=None):
    """Training and test documents, four to one: always the same random ones.

    They come from `path`, or else from $CLASSROOM_CORPUS, or else from NLTK's treebank sample.
    """
    path = path or os.environ.get("CLASSROOM_CORPUS") or _treebank()
    tagged = map(_fully_tagged, open_corpus(path).tagged_docs())
    documents = _first_tokens(tagged, _MOST_TOKENS_READ)
    random.Random(0).shuffle(documents)
    documents = _first_tokens(documents, MOST_TOKENS)

    if len(sentences(documents)) < _FEWEST_DOCUMENTS:
        raise ValueError(
            f"{path} has under {_FEWEST_DOCUMENTS} tagged sentences; name a larger corpus"
        )
    if len(documents) < _FEWEST_DOCUMENTS:
        documents = _in_blocks(sentences(documents))

    train = [document for i, document in enumerate(documents) if i % _HELD_OUT_EVERY != 0]
    test = documents[::_HELD_OUT_EVERY]
    return train, test


def sentences(documents):
    """The documents' sentences as one list, which is what NLTK's taggers take."""
    return [sentence for document in documents for sentence in document]


def tagged_words(documents):
    """The documents' (word, tag) pairs as one list."""
    return [pair for sentence in sentences(documents) for pair in sentence]


def rewritten(documents, change):
    """The same documents, with the function `change` applied to each sentence."""
    return [list(map(change, document)) for document in documents]


def _fully_tagged(document):
    """A document's sentences in which every word has a tag."""
    return [sentence for sentence in document if all(tag for _, tag in sentence)]


def _first_tokens(documents, wanted):
    """The first documents, the last of them cut short, with about `wanted` tokens in all."""
    kept = []
    tokens = 0
    for document in documents:
        if not document:
            continue
        kept.append([])
        for sentence in document:
            kept[-1].append(sentence)
            tokens += len(sentence)
            if tokens >= wanted:
                return kept
    return kept


def _in_blocks(all_sentences):
    """Runs of consecutive sentences, to stand in for documents."""
    size = len(all_sentences) // _FEWEST_DOCUMENTS
    starts = range(0, len(all_sentences), size)
    return [all_sentences[start : start + size] for start in starts]


def _treebank():
    """The folder of NLTK's treebank sample."""
    # NLTK's own reader would keep the traces, which are no words, and refuses shared folders.
    for folder in nltk.data.path:
        trees = Path(folder, "corpora", "treebank", "combined")
        if trees.is_dir():
            return trees
    raise FileNotFoundError(
        'NLTK\'s treebank sample is missing; run nltk.download("treebank") once, '
        'or name a corpus of your own, as in load("my-corpus.conllu")'
    )
