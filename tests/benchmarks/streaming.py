"""`nltk-dms tag` on a long stream: its memory, and two jobs against one.

Usage: python -m tests.benchmarks.streaming [MILLIONS_OF_TOKENS]    (100 by default)

The input repeats the dev sets, with a new made-up word in every tenth line, so that the
vocabulary grows without end as a real one does. It is written to the temporary folder, about 6
bytes a token. Raw text runs at a fiftieth of the size. Needs psutil, which Dask brings.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from itertools import cycle
from pathlib import Path

import psutil

from corpora_readers import open_corpus
from tests.benchmarks.common import corpora, table


def write_input(path, sentences, tokens):
    with open(path, "w", encoding="utf-8") as stream:
        for i, (line, length) in enumerate(cycle(sentences)):
            fresh = i % 10 == 0
            stream.write(f"q{i:x} {line}\n" if fresh else f"{line}\n")
            if (tokens := tokens - length - fresh) <= 0:
                return


def measure(path, kind, jobs):
    """Seconds by the clock, CPU seconds, and the peak of all the processes' memory in MB."""
    command = [sys.executable, "-m", "nltk_dms", "tag", path, "--from", kind, "--jobs", str(jobs)]
    before, start, peak = os.times(), time.perf_counter(), 0
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children()]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.05)
    seconds, after = time.perf_counter() - start, os.times()
    if process.returncode:
        sys.exit("nltk-dms tag failed")
    return seconds, sum(after[2:4]) - sum(before[2:4]), round(peak / 1e6)


def main():
    most = int(1e6 * float(sys.argv[1] if len(sys.argv) > 1 else 100))
    paths = [next((corpora() / name).glob("dev*")) for name in ("ewt", "gum", "craft")]
    sentences = [(" ".join(s), len(s)) for path in paths for s in open_corpus(path).sents()]
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.txt")
        for kind, tokens in ("tokens", most // 10), ("tokens", most), ("text", most // 50):
            write_input(path, sentences, tokens)
            runs = {jobs: measure(path, kind, jobs) for jobs in (1, 2)}
            for jobs, (seconds, cpu, peak) in runs.items():
                rate, gain = tokens / seconds / 1e6, runs[1][0] / seconds
                rows.append([kind, f"{tokens:,}", jobs, seconds, cpu, rate, gain, peak])
    header = ["--from", "Tokens", "Jobs", "Seconds", "CPU seconds", "Million tokens a second"]
    table([*header, "Times one job", "Peak MB, all processes"], rows)


if __name__ == "__main__":
    main()
