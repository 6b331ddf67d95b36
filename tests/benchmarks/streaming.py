"""`nltk-dms tag` on a long stream: raw text against tokens, and memory at two sizes.

Usage: python -m tests.benchmarks.streaming [MILLIONS_OF_TOKENS [JOBS]]    (30 and 1 by default)

The input repeats the raw sentences of the EWT and GUM dev sets, six to a paragraph. Each paragraph
has a new made-up word, so that the vocabulary grows without end as a real one does. `--from tokens`
gets the same sentences, already cut. Inputs go to the temporary folder, about 6 bytes a token.
Needs psutil, which Dask brings.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import psutil

from nltk_dms.tokenize import scan
from tests.benchmarks.common import split_path, table

SENTENCES_IN_PARAGRAPH = 6


class Paragraph(NamedTuple):
    """The same text as each `--from` takes it."""

    forms: dict[str, str]
    token_count: int


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: int


def raw_sentences():
    for split in "ewt/dev", "gum/dev":
        path = split_path(split)
        for file in sorted(path.rglob("*.conllu")) if path.is_dir() else [path]:
            for line in file.read_text("utf-8").splitlines():
                if line.startswith("# text = "):
                    yield line.removeprefix("# text = ")


def paragraphs():
    sentences = list(raw_sentences())
    for start in range(0, len(sentences), SENTENCES_IN_PARAGRAPH):
        text = " ".join(sentences[start : start + SENTENCES_IN_PARAGRAPH])
        words = scan(text).words
        lines = "".join(" ".join(sentence) + "\n" for sentence in words)
        yield Paragraph({"text": text + "\n\n", "tokens": lines}, sum(map(len, words)))


def write_input(path, source, kind, token_count):
    written = 0
    with open(path, "w", encoding="utf-8") as stream:
        for number, paragraph in enumerate(cycle(source)):
            stream.write(f"Q{number:x} {paragraph.forms[kind]}")
            written += paragraph.token_count + 1
            if written >= token_count:
                return


def children_cpu_seconds():
    times = os.times()
    return times.children_user + times.children_system


def measure(path, kind, jobs):
    """What the command costs, start-up included. Memory is the sum over its processes."""
    command = [sys.executable, "-m", "nltk_dms", "tag", path, "--from", kind, "--jobs", str(jobs)]
    cpu_before = children_cpu_seconds()
    start = time.perf_counter()
    peak = 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children()] if jobs > 1 else [process]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.05)
    if process.returncode:
        sys.exit("nltk-dms tag failed")
    return Cost(time.perf_counter() - start, children_cpu_seconds() - cpu_before, round(peak / 1e6))


def main(millions="30", jobs="1"):
    most = int(1e6 * float(millions))
    source = list(paragraphs())
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.txt")
        for token_count in most // 10, most:
            costs = {}
            for kind in "tokens", "text":
                write_input(path, source, kind, token_count)
                costs[kind] = measure(path, kind, int(jobs))
            for kind, cost in costs.items():
                rate = token_count / cost.cpu_seconds / 1e6
                share = costs["tokens"].cpu_seconds / cost.cpu_seconds
                rows.append([kind, f"{token_count:,}", *cost, rate, share])
    header = ["--from", "Tokens", "Seconds", "CPU seconds", "Peak MB"]
    table([*header, "Million tokens a CPU second", "Speed against tokens"], rows)


if __name__ == "__main__":
    main(*sys.argv[1:])
