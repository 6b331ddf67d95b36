"""Tagging speed beside the peers'. Run it on a quiet machine.

Usage: python -m tests.benchmarks.speed [PART...]

The parts are throughput, others, upos, start, threads, linear, first_stage and nbest. With none
named, all of them run. docs/results/speed.md gives the method of each.
"""

import json
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import cache, partial
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from tests.benchmarks import peers
from tests.benchmarks.common import (
    DEV_SPLITS,
    beside,
    gold,
    python,
    reclaim_memory,
    table,
    thousands,
    timed,
    token_count,
    untagged,
    without_first_stage,
    word_accuracy,
)

ROUNDS = 9
TEST_SPLITS = ("ewt/test", "gum/test", "craft/test", "wsj")
EARLIER_SPLITS = ("ewt/train", "gum/train", "craft/dev")  # What a running process has tagged.


def one_by_one(tag):
    return lambda sentences: [tag(sentence) for sentence in sentences]


def our_tag_sents():
    return import_module("nltk_dms").DMSTagger().tag_sents


def our_pos_tag_sents(tagset):
    return partial(import_module("nltk_dms").pos_tag_sents, tagset=tagset)


def our_pos_tag():
    return one_by_one(import_module("nltk_dms").pos_tag)


def our_tag_probs():
    return one_by_one(import_module("nltk_dms").DMSTagger().tag_probs)


class Call(NamedTuple):
    """Something to time in a process of its own."""

    load: Any  # Gives a function of a list of sentences.
    state: str = "new"  # Or "running".
    step: int = 1  # A slow tagger with no cache to warm gets one in so many sentences.
    instructions: str = ""  # For NLTK_DMS_DECODER.


NLTK = "NLTK `tag_sents`"
FASTNLTK = "fastnltk `pos_tag_sents`"
PEERS = {NLTK: Call(peers.nltk, step=16), FASTNLTK: Call(peers.fastnltk)}
MAIN_CALLS = {
    "`tag_sents`, new": Call(our_tag_sents),
    "`tag_sents`, running": Call(our_tag_sents, "running"),
    "`pos_tag` for each sentence, new": Call(our_pos_tag),
    "`pos_tag` for each sentence, running": Call(our_pos_tag, "running"),
}
AVX2_CALLS = {
    f"{name}, AVX2": call._replace(instructions="avx2")
    for name, call in MAIN_CALLS.items()
    if call.state == "new"
}
CONDITIONS = {"New": {}, "New, AVX2": {"instructions": "avx2"}, "Running": {"state": "running"}}
TAGSET_CALLS = {
    f"{condition}: {tagset}": Call(partial(our_pos_tag_sents, tagset), **fields)
    for condition, fields in CONDITIONS.items()
    for tagset in (None, "upos")
}
OTHER_CALLS = {
    "spaCy small, tagger only": Call(peers.spacy, step=32),
    "`tag_sents`, new, with SSE2 alone": Call(our_tag_sents, instructions="sse2"),
    "`tag_probs` for each sentence, new": Call(our_tag_probs),
}


CALLS = PEERS | MAIN_CALLS | AVX2_CALLS | TAGSET_CALLS | OTHER_CALLS


def in_new_process(function, *arguments, instructions=""):
    """The result of one of this module's functions."""
    request = json.dumps([function.__name__, *arguments])
    return json.loads(python("-m", __spec__.name, "--call", request, instructions=instructions))


def peak_megabytes(status=None):
    """The most memory that a process has had, from its /proc status; by default this one's."""
    status = status or Path("/proc/self/status").read_text("utf-8")
    return round(int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6)


def read(*splits):
    """The splits' sentences. Each token is a string of its own, as a tokeniser would give it."""
    sentences = [words for split in splits for words in untagged(gold(split))]
    return json.loads(json.dumps(sentences))


def tokens_a_second(name, folder):
    call = CALLS[name]
    tag_sents = call.load()
    tag_sents(json.loads(Path(folder, call.state).read_bytes()))
    sentences = json.loads(Path(folder, "test").read_bytes())[:: call.step]
    return token_count(sentences) / timed(tag_sents, sentences).seconds


@cache
def text_folder():
    """A folder with the test text, and with what a process in each state has tagged before it."""
    texts = {
        "test": read(*TEST_SPLITS),
        "new": [["Hello", "world"]],
        "running": read(*EARLIER_SPLITS),
    }
    folder = tempfile.TemporaryDirectory()
    for name, text in texts.items():
        Path(folder.name, name).write_text(json.dumps(text), "ascii")
    decoder = import_module("nltk_dms.decoding.backend").description()
    print(f"{token_count(texts['test']):,} tokens, {decoder}\n")
    return folder


def rate_of(name):
    instructions = CALLS[name].instructions
    return in_new_process(tokens_a_second, name, text_folder().name, instructions=instructions)


def compare(calls, rounds):
    """Print each call's speed beside NLTK's."""
    rows = []
    for name, reading in beside(NLTK, calls, rounds, rate_of).items():
        spread = f"{reading.least_ratio:.1f} to {reading.greatest_ratio:.1f}"
        rows.append([name, thousands(reading.value), f"{reading.ratio:.1f}", spread])
    table(["", "Tokens a second", "× NLTK", "Range"], rows)


def throughput():
    compare([FASTNLTK, *MAIN_CALLS, *AVX2_CALLS], ROUNDS)


def others():
    compare(OTHER_CALLS, rounds=3)


def upos():
    rows = []
    for condition in CONDITIONS:
        penn = f"{condition}: None"
        universal = f"{condition}: upos"
        readings = beside(penn, [universal], ROUNDS, rate_of)
        rates = [thousands(reading.value) for reading in readings.values()]
        rows.append([condition, *rates, readings[universal].ratio])
    table(["Tokens a second", "Penn", "UPOS", "Ratio"], rows)


def start():
    program = "import {0}; {0}.pos_tag(['Hello', 'world']); print(open('/proc/self/status').read())"
    peaks = {}

    def seconds_of(package):
        reclaim_memory()
        before = time.perf_counter()
        peaks[package] = peak_megabytes(python("-c", program.format(package)))
        return time.perf_counter() - before

    readings = beside("nltk", ["fastnltk", "nltk_dms"], ROUNDS, seconds_of)
    rows = [
        [package, reading.value, f"{1 / reading.ratio:.1f}", peaks[package]]
        for package, reading in readings.items()
    ]
    table(["To the first result", "Seconds", "Times as soon as NLTK", "Peak MB"], rows)


@cache
def long_inputs():
    """Two halves of the test text as each call takes them: in a few long texts, or as sentences."""
    sentences = read(*TEST_SPLITS)
    batches = [sentences[start : start + 500] for start in range(0, len(sentences), 500)]
    texts = ["\n\n".join(map(" ".join, batch)) for batch in batches]
    inputs = {"tag_table": [[text] for text in texts], "tag_text": texts, "pos_tag_sents": batches}
    return {name: (items[0::2], items[1::2]) for name, items in inputs.items()}


def tag_a_half(name, half):
    function = getattr(import_module("nltk_dms"), name)
    for item in long_inputs()[name][half] * 3:
        function(item)


def threads():
    long_inputs()  # Before the processes are forked.
    pools = {
        "two processes": ProcessPoolExecutor(2, get_context("fork")),
        "one thread": ThreadPoolExecutor(1),
        "two threads": ThreadPoolExecutor(2),
    }

    def speed_of(name, pool):
        before = time.perf_counter()
        list(pools[pool].map(partial(tag_a_half, name), (0, 1)))
        return 1 / (time.perf_counter() - before)

    rows = []
    for name in long_inputs():
        for pool in pools:
            speed_of(name, pool)  # This fills the caches.
        peer, *contestants = pools
        readings = beside(peer, contestants, ROUNDS, partial(speed_of, name))
        rows.append([f"`{name}`", *(readings[pool].ratio for pool in contestants)])
    table(["Of what two processes reach", "One thread", "Two threads"], rows)


def tag_a_stream(copies):
    """The seconds and the peak memory for so many copies of the test text.

    Each copy's longer words get a suffix of their own, so that new words never stop coming.
    """
    pos_tag_sents = import_module("nltk_dms").pos_tag_sents
    sentences = read(*TEST_SPLITS)
    pos_tag_sents([["Hello"]])
    seconds = 0
    for copy in range(copies):
        for start in range(0, len(sentences), 1000):
            batch = [
                [f"{word}{copy}" if len(word) > 7 else word for word in words]
                for words in sentences[start : start + 1000]
            ]
            seconds += timed(pos_tag_sents, batch).seconds
    return copies * token_count(sentences), seconds, peak_megabytes()


def linear():
    rows = []
    for copies in (10, 100):
        tokens, seconds, megabytes = in_new_process(tag_a_stream, copies)
        rows.append([f"{tokens:,}", seconds, megabytes])
    table(["Tokens", "Seconds", "Peak MB"], rows)


def first_stage():
    """What the first stage costs in accuracy, and saves in time."""
    engines = import_module("nltk_dms.decoding.engine")
    model = import_module("nltk_dms.english.model").shipped_model()
    without = without_first_stage(model)
    dev_sets = [gold(split) for split in DEV_SPLITS.values()]
    sentences = read(*DEV_SPLITS.values())
    variants = {"As shipped": engines.Engine(model), "No first stage": engines.Engine(without)}
    accuracies = {
        name: [word_accuracy(engine.tag_sents, dev_set) for dev_set in dev_sets]
        for name, engine in variants.items()
    }
    seconds = {name: [] for name in variants}
    for _ in range(ROUNDS):
        for name, engine in variants.items():
            seconds[name].append(timed(engine.tag_sents, sentences).seconds)
    rows = [
        [name, *accuracies[name], round(1e9 * median(seconds[name]) / token_count(sentences))]
        for name in variants
    ]
    table(["Word accuracy", *DEV_SPLITS, "Nanoseconds a token"], rows)


def rank_a_long_sentence(words, tagset):
    """How many taggings `tag_nbest` finds of the words, the seconds, and the peak memory."""
    engine = import_module("nltk_dms.english.model").shipped_engine(tagset)
    ranked, seconds = timed(engine.tag_nbest, words, 1000)
    return len(ranked), seconds, peak_megabytes()


def nbest():
    words = [word for words in read("ewt/dev") for word in words if word.isalpha()][:1000]
    tagsets = (None, "universal")
    rows = [[tagset, *in_new_process(rank_a_long_sentence, words, tagset)] for tagset in tagsets]
    table(["Tag set", "Taggings", "Seconds", "Peak MB"], rows)


PARTS = {
    part.__name__: part
    for part in (throughput, others, upos, start, threads, linear, first_stage, nbest)
}


def main(arguments):
    if arguments[:1] == ["--call"]:
        name, *own_arguments = json.loads(arguments[1])
        print(json.dumps(globals()[name](*own_arguments)))
    elif set(arguments) <= set(PARTS):
        for name in arguments or PARTS:
            PARTS[name]()
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
