"""The corpus for the exercises. Keep this file beside the notebooks."""

import os
import random
import warnings
from pathlib import Path
from pydoc_data.topics import topics

import nltk

from corpora_readers import open_corpus
from nltk_dms import tag_text

MOST_TOKENS = 50_000  # So that a tagger trains in seconds.
_MOST_TOKENS_READ = 500_000  # The documents are drawn from this much of a large corpus.
_FEWEST_DOCUMENTS = 20  # With fewer, document frequency says little.
_HELD_OUT_EVERY = 5  # One document in five is for testing.


def load(path=None):
    """Training and test documents, four to one: always the same random ones.

    They come from `path`, or else from $CLASSROOM_CORPUS, or else from NLTK's treebank sample.
    Without any of these, they are pages of Python's manual, tagged by the English model.
    """
    path = path or os.environ.get("CLASSROOM_CORPUS") or _treebank()
    source = open_corpus(path).tagged_docs() if path else _python_manual()
    tagged = map(_fully_tagged, source)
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
    """The folder of NLTK's treebank sample, or None."""
    # NLTK's own reader would keep the traces, which are no words, and refuses shared folders.
    for folder in nltk.data.path:
        trees = Path(folder, "corpora", "treebank", "combined")
        if trees.is_dir():
            return trees
    return None


def _python_manual():
    """The prose of Python's built-in help, with a document for each topic."""
    warnings.warn(
        "NLTK's treebank sample is missing, so the corpus is Python's built-in manual. A model "
        "tagged it, not people: a score here is agreement with that model. For real gold tags, "
        'run nltk.download("treebank") once, or name a corpus, as in load("my-corpus.conllu")',
        stacklevel=3,
    )
    seen = set()  # Some topics repeat others, and no test sentence may be in training too.
    documents = []
    for topic in sorted(topics.values(), key=len):
        document = []
        for paragraph in filter(_is_prose, topic.split("\n\n")):
            without_markup = paragraph.replace('"', "").replace("*", "")
            for tokens in tag_text(without_markup):
                words = tuple(token.word for token in tokens)
                if words not in seen:
                    seen.add(words)
                    document.append([(token.word, token.tag) for token in tokens])
        documents.append(document)
    return documents


def _is_prose(paragraph):
    """Code, headings and tables do not both start with a capital and end with a full stop."""
    text = paragraph.strip()
    return text[:1].isupper() and text.endswith(".")
