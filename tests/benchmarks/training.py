"""Training on ewt/train beside NLTK's perceptron and CRFsuite: accuracy, time and memory.

Usage: python -m tests.benchmarks.training [NAME]...    (all of TRAINERS by default)

Each trains in a new process. The last shows how training scales: its corpus repeats
the documents with a tenth of the words respelled, so that the vocabulary grows too.
"""

import json
import random
import resource
import subprocess
import sys
from functools import partial

from corpora_readers import open_corpus
from nltk_dms import DMSTagger
from nltk_dms.evaluation.baselines import train_baseline
from tests.benchmarks.common import corpora, gold, table, timed

TESTS = {"EWT test": "ewt/test", "GUM test": "gum/test", "CRAFT dev": "craft/dev"}


def baseline(name, documents):
    return train_baseline(name, [sentence for document in documents for sentence in document], 0)


def tenfold(documents):
    rng = random.Random(0)
    return documents + [
        [[(f"{mark}{w}" if rng.random() < 0.1 else w, t) for w, t in s] for s in document]
        for mark in "abcdefghi"
        for document in documents
    ]


ours = partial(DMSTagger.train, progress=False)
# How to train, and on what.
TRAINERS = {
    "NLTK perceptron": (partial(baseline, "perceptron"), list),
    "CRFsuite": (partial(baseline, "crf"), list),
    "nltk-dms": (ours, list),
    "nltk-dms, ten times the data": (ours, tenfold),
}


def measure(name):
    train, prepare = TRAINERS[name]
    documents = [list(d) for d in open_corpus(corpora() / "ewt/train.conllu").tagged_docs()]
    tagger, seconds = timed(train, prepare(documents))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    scores = [100 * tagger.accuracy(gold(split)) for split in TESTS.values()]
    return [name, *scores, round(seconds), round(peak)]


def main(names):
    command = [sys.executable, "-m", __spec__.name, "--measure"]
    rows = [json.loads(subprocess.check_output([*command, name])) for name in names or TRAINERS]
    table(["", *TESTS, "CPU seconds", "Peak MB"], rows)


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[2]))) if "--measure" in sys.argv else main(sys.argv[1:])
