"""Tagging speed and start-up beside the peers'. Run it on a quiet machine.

Usage: python -m tests.benchmarks.speed

Each figure is the median of five new processes, which take turns. A process tags one sentence,
and then the four test corpora once, so every cache starts cold. NLTK and spaCy keep no results,
and get every eighth sentence to save time.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from importlib import import_module
from pathlib import Path
from statistics import median

from tests.benchmarks import peers
from tests.benchmarks.common import gold, nltk_data, table, timed, untagged

ROUNDS = 5
FIRST_RESULT = (
    "import {0}; {0}.pos_tag(['Hello', 'world']); print(open('/proc/self/status').read())"
)


def one_by_one(tag):
    return lambda sentences: [tag(sentence) for sentence in sentences]


def tagger():
    return import_module("nltk_dms").DMSTagger()


# What to time, and on one in how many of the sentences.
CALLS = {
    "NLTK `tag_sents`": (peers.nltk, 8),
    "`nltk.pos_tag`": (lambda: one_by_one(import_module("nltk").pos_tag), 8),
    "fastnltk `pos_tag_sents`": (peers.fastnltk, 1),
    "spaCy small, tagger only": (peers.spacy, 8),
    "nltk-dms `tag_sents`": (lambda: tagger().tag_sents, 1),
    "nltk-dms `pos_tag`": (lambda: one_by_one(import_module("nltk_dms").pos_tag), 1),
    "nltk-dms `tag_probs`": (lambda: one_by_one(tagger().tag_probs), 1),
}


def tokens_a_second(name, path):
    load, step = CALLS[name]
    call, sentences = load(), json.loads(Path(path).read_text())[::step]
    call([["Hello", "world"]])
    return sum(map(len, sentences)) / timed(call, sentences)[1]


def python(*arguments):
    environment = os.environ | {"NLTK_DATA": str(nltk_data()), "OMP_NUM_THREADS": "1"}
    return subprocess.check_output([sys.executable, *arguments], env=environment, text=True)


def first_result(package):
    """Seconds by the clock, and peak memory in MB."""
    start = time.perf_counter()
    status = python("-c", FIRST_RESULT.format(package))
    return time.perf_counter() - start, int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def main():
    names = "ewt/test", "gum/test", "craft/test", "wsj"
    sentences = [words for name in names for words in untagged(gold(name))]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sentences.json")
        path.write_text(json.dumps(sentences))
        run = partial(python, "-m", __spec__.name, path)
        rounds = [[float(run(name)) for name in CALLS] for _ in range(ROUNDS)]
    rates = list(map(median, zip(*rounds, strict=True)))
    rows = [
        [name, f"{round(rate, -3):,.0f}", *(f"{rate / other:.1f}" for other in rates[:3])]
        for name, rate in zip(CALLS, rates, strict=True)
    ]
    print(f"{sum(map(len, sentences)):,} tokens\n")
    table(["", "Tokens a second", "× NLTK `tag_sents`", "× `nltk.pos_tag`", "× fastnltk"], rows)

    packages = "nltk", "fastnltk", "nltk_dms"
    rounds = [list(map(first_result, packages)) for _ in range(ROUNDS)]
    medians = [list(map(median, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)]
    rows = [
        [p, s, s / medians[0][0], round(mb)] for p, (s, mb) in zip(packages, medians, strict=True)
    ]
    table(["To the first result", "Seconds", "× NLTK's time", "Peak MB"], rows)


if __name__ == "__main__":
    print(tokens_a_second(sys.argv[2], sys.argv[1])) if sys.argv[1:] else main()
