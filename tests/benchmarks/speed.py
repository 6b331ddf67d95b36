"""Tagging speed and start-up beside the peers'. Run it on a quiet machine.

Usage: python -m tests.benchmarks.speed

Each figure is the median of three new processes, which take turns. A process tags the four test
corpora once, and keeps the results. Before that, a "new" one has tagged one sentence, and a
"running" one the training sets of EWT and GUM and CRAFT's dev set. The peers have no cache to
warm, and NLTK and spaCy get every eighth sentence to save time.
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

ROUNDS = 3
FIRST_RESULT = (
    "import {0}; {0}.pos_tag(['Hello', 'world']); print(open('/proc/self/status').read())"
)


def one_by_one(tag):
    return lambda sentences: [tag(sentence) for sentence in sentences]


def tagger():
    return import_module("nltk_dms").DMSTagger()


OURS = {
    "`tag_sents`": lambda: tagger().tag_sents,
    "`pos_tag`": lambda: one_by_one(import_module("nltk_dms").pos_tag),
    "`tag_probs`": lambda: one_by_one(tagger().tag_probs),
}
# What to time, on one in how many of the sentences, and in what kind of process.
CALLS = {
    "NLTK `tag_sents`": (peers.nltk, 8, "new"),
    "`nltk.pos_tag`": (lambda: one_by_one(import_module("nltk").pos_tag), 8, "new"),
    "fastnltk `pos_tag_sents`": (peers.fastnltk, 1, "new"),
    "spaCy small, tagger only": (peers.spacy, 8, "new"),
} | {
    f"Our {name}, {state}": (load, 1, state)
    for name, load in OURS.items()
    for state in ("new", "running")
}


def tokens_a_second(name, path):
    load, step, state = CALLS[name]
    call = load()
    call(json.loads(Path(path, state).read_text()))
    sentences = json.loads(Path(path, "test").read_text())[::step]
    return sum(map(len, sentences)) / timed(call, sentences)[1]


def python(*arguments):
    environment = os.environ | {"NLTK_DATA": str(nltk_data()), "OMP_NUM_THREADS": "1"}
    return subprocess.check_output([sys.executable, *arguments], env=environment, text=True)


def first_result(package):
    """Seconds by the clock, and peak memory in MB."""
    start = time.perf_counter()
    status = python("-c", FIRST_RESULT.format(package))
    return time.perf_counter() - start, int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def read(*names):
    return [words for name in names for words in untagged(gold(name))]


def main():
    sentences = read("ewt/test", "gum/test", "craft/test", "wsj")
    earlier = {"new": [["Hello", "world"]], "running": read("ewt/train", "gum/train", "craft/dev")}
    with tempfile.TemporaryDirectory() as folder:
        for name, text in {"test": sentences, **earlier}.items():
            Path(folder, name).write_text(json.dumps(text))
        run = partial(python, "-m", __spec__.name, folder)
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
