"""What the benchmarks share: the corpora, a clock and Markdown tables."""

import os
import sys
import time
from pathlib import Path


def corpora():
    """The folder of real corpora."""
    if not os.environ.get("NLTK_DMS_CORPORA"):
        sys.exit("Set NLTK_DMS_CORPORA to the corpora folder; docs/development.md has its layout.")
    return Path(os.environ["NLTK_DMS_CORPORA"]).resolve()


def nltk_data():
    return corpora().parent / "nltk_data"


def timed(function, *args, **kwargs):
    """The result of a call, and the CPU seconds that it took."""
    start = time.process_time()
    result = function(*args, **kwargs)
    return result, time.process_time() - start


def table(header, rows):
    """Print a Markdown table, with floats to two places."""
    for row in [header, ["---"] * len(header), *rows]:
        cells = (f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("|", " | ".join(cells), "|")
    print(flush=True)


def gold(name):
    """The tagged sentences of a split such as ``ewt/test``, or of ``wsj``."""
    from corpora_readers import open_corpus

    path = nltk_data() / "corpora/treebank/combined" if name == "wsj" else corpora() / name
    return list(open_corpus(path if path.exists() else f"{path}.conllu").tagged_sents())


def untagged(sentences):
    return [[word for word, _ in sentence] for sentence in sentences]
