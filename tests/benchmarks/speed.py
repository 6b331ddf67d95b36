"""Tagging speed beside the peers'. Run it on a quiet machine.

Usage: python -m tests.benchmarks.speed [PART...]

The parts are throughput, others, start, threads, linear, first_stage and nbest. With none named,
all of them run. docs/results/speed.md gives the method of each.
"""

import json
import sys
import tempfile
import time
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from tests.benchmarks import peers
from tests.benchmarks.common import (
    DEV_SPLITS,
    gold,
    python,
    reclaim_memory,
    table,
    timed,
    token_count,
    turns,
    untagged,
    without_first_stage,
    word_accuracy,
)

ROUNDS = 15
TEST_SPLITS = ("ewt/test", "gum/test", "craft/test", "wsj")
EARLIER_SPLITS = ("ewt/train", "gum/train", "craft/dev")  # What a running process has tagged.


def one_by_one(tag):
    return lambda sentences: [tag(sentence) for sentence in sentences]


def our_tag_sents():
    return import_module("nltk_dms").DMSTagger().tag_sents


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
PEERS = {NLTK: Call(peers.nltk, step=8), FASTNLTK: Call(peers.fastnltk)}
MAIN_CALLS = {
    "`tag_sents`, new": Call(our_tag_sents),
    "`tag_sents`, running": Call(our_tag_sents, "running"),
    "`pos_tag` for each sentence, new": Call(our_pos_tag),
    "`pos_tag` for each sentence, running": Call(our_pos_tag, "running"),
}
AVX2_CALLS = {
    f"{name}, AVX2": call._replace(instructions="avx2") for name, call in MAIN_CALLS.items()
}
OTHER_CALLS = {
    "spaCy small, tagger only": Call(peers.spacy, step=32),
    "`tag_sents`, new, with SSE2 alone": Call(our_tag_sents, instructions="sse2"),
    "`tag_probs` for each sentence, new": Call(our_tag_probs),
}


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
    call = (PEERS | MAIN_CALLS | AVX2_CALLS | OTHER_CALLS)[name]
    tag_sents = call.load()
    tag_sents(json.loads(Path(folder, call.state).read_bytes()))
    sentences = json.loads(Path(folder, "test").read_bytes())[:: call.step]
    return token_count(sentences) / timed(tag_sents, sentences).seconds


def compare(calls, rounds):
    """Print each call's speed beside the peers'. The processes take turns."""
    calls = PEERS | calls
    texts = {"test": read(*TEST_SPLITS), "new": [["Hello", "world"]]}
    if any(call.state == "running" for call in calls.values()):
        texts["running"] = read(*EARLIER_SPLITS)
    rates = {name: [] for name in calls}
    with tempfile.TemporaryDirectory() as folder:
        for name, text in texts.items():
            Path(folder, name).write_text(json.dumps(text), "ascii")
        for name in turns(calls, rounds):
            instructions = calls[name].instructions
            rate = in_new_process(tokens_a_second, name, folder, instructions=instructions)
            rates[name].append(rate)

    rows = []
    for name, own in rates.items():
        ratios = [f"{median(own) / median(rates[peer]):.1f}" for peer in PEERS]
        at_best = f"{max(own) / max(rates[NLTK]):.1f}"
        spread = f"{round(min(own), -3):,.0f} to {round(max(own), -3):,.0f}"
        rows.append([name, f"{round(median(own), -3):,.0f}", spread, *ratios, at_best])
    decoder = import_module("nltk_dms.decoding.backend").description()
    print(f"{token_count(texts['test']):,} tokens, {decoder}\n")
    table(["", "Tokens a second", "Range", "× NLTK", "× fastnltk", "Best × NLTK's best"], rows)


def throughput():
    compare(MAIN_CALLS | AVX2_CALLS, ROUNDS)


def others():
    compare(OTHER_CALLS, rounds=5)


def start():
    packages = ("nltk", "fastnltk", "nltk_dms")
    program = "import {0}; {0}.pos_tag(['Hello', 'world']); print(open('/proc/self/status').read())"
    seconds = {package: [] for package in packages}
    peaks = {}
    for _ in range(ROUNDS):
        for package in packages:
            reclaim_memory()
            before = time.perf_counter()
            status = python("-c", program.format(package))
            seconds[package].append(time.perf_counter() - before)
            peaks[package] = peak_megabytes(status)
    rows = [[package, median(seconds[package]), peaks[package]] for package in packages]
    table(["To the first result", "Seconds", "Peak MB"], rows)


def threads():
    tag_sents = our_tag_sents()
    sentences = read(*TEST_SPLITS)
    batches = [sentences[start : start + 1000] for start in range(0, len(sentences), 1000)] * 5
    seconds = {1: [], 2: []}
    for _ in range(1 + ROUNDS):  # The first round fills each thread's cache.
        for count, own in seconds.items():
            with ThreadPoolExecutor(count) as pool:
                before = time.perf_counter()
                deque(pool.map(tag_sents, batches), maxlen=0)
                own.append(time.perf_counter() - before)
    tokens = sum(map(token_count, batches))
    rates = {count: tokens / median(own[1:]) for count, own in seconds.items()}
    rows = [[count, f"{round(rate, -3):,.0f}", rate / rates[1]] for count, rate in rates.items()]
    table(["Threads on one tagger", "Tokens a second", "Speed-up"], rows)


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
    part.__name__: part for part in (throughput, others, start, threads, linear, first_stage, nbest)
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
