"""The speed and memory of `tag_table`, and a whole job with it, beside NLTK and spaCy.

    python -m tests.benchmarks.tables [table] [threads] [job] [parquet]

Each row of the input is a sentence of the untagged corpus, in shuffled order. Each run is a new
process, whose clock starts once its libraries and models are loaded. The peers get the first rows
only, and their times are scaled by the rows' lengths. It needs pandas, pyarrow, psutil, spaCy's
small model and WordNet's files: see `peers`.
"""

import gzip
import json
import random
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

from tests.benchmarks import peers
from tests.benchmarks.common import corpora, python, reclaim_memory, table

ROUNDS = 5
TABLE_TOKENS = 1_000_000
JOB_TOKENS = 3_700_000
PEER_TOKENS = 60_000
WARM_UP = "Otters hold hands."


# What each new process does. It loads, and returns the function that is timed.


def our_table(threads=1):
    from nltk_dms import tag_table

    tag_table([WARM_UP])
    return lambda frame: tag_table(frame["text"], n_jobs=threads)


def our_job():
    from nltk_dms import tag_table

    def job(frame):
        tokens = tag_table(frame["text"], columns=["lemma", "upos"]).to_pandas()
        return tokens.groupby(["upos", "lemma"], observed=True).size()

    tag_table([WARM_UP], columns=["lemma", "upos"])
    return job


def our_job_in_arrow():
    import pyarrow as pa

    from nltk_dms import tag_table

    def job(frame):
        tokens = tag_table(frame["text"], columns=["lemma", "upos"])
        return tokens.group_by(["upos", "lemma"]).aggregate([([], "count_all")]).to_pandas()

    pa.set_cpu_count(1)
    job({"text": [WARM_UP]})
    return job


def nltk_tags():
    peers.nltk()
    from nltk import pos_tag, word_tokenize

    pos_tag(word_tokenize(WARM_UP))
    return lambda frame: [pos_tag(word_tokenize(text)) for text in frame["text"]]


def nltk_job():
    tag = nltk_tags()
    lemmatize = peers.nltk_lemmas()
    lemmatize([("otters", "NNS")])

    def job(frame):
        counts = Counter()
        for tagged in tag(frame):
            counts.update(zip([tag for _, tag in tagged], lemmatize(tagged), strict=True))
        return counts

    return job


def spacy_job():
    nlp = peers.spacy_for_lemmas()
    nlp(WARM_UP)

    def job(frame):
        tokens = (token for document in nlp.pipe(frame["text"]) for token in document)
        return Counter((token.pos_, token.lemma_) for token in tokens)

    return job


PROGRAMS = {
    "table": our_table,
    "two threads": lambda: our_table(threads=2),
    "job": our_job,
    "job in Arrow": our_job_in_arrow,
    "nltk tags": nltk_tags,
    "nltk job": nltk_job,
    "spacy job": spacy_job,
}


def peak_memory():
    """In bytes. Unlike `getrusage`, this inherits nothing from the parent."""
    status = Path("/proc/self/status").read_text()
    return 1024 * int(status.partition("VmHWM:")[2].split()[0])


def run_here(program, path, start_at="0"):
    import pandas as pd
    import psutil
    import pyarrow as pa

    frame = pd.read_parquet(path)
    work = PROGRAMS[program]()
    pa.default_memory_pool().release_unused()
    Path("/proc/self/clear_refs").write_text("5")  # Forget the peak so far.
    memory_before = psutil.Process().memory_info().rss
    time.sleep(max(0, float(start_at) - time.time()))
    start = time.perf_counter()
    result = work(frame)
    figures = {
        "seconds": time.perf_counter() - start,
        "bytes": peak_memory() - memory_before,
        "characters": int(frame["text"].str.len().sum()),
        "rows": len(result),
    }
    print(json.dumps(figures))


def command_here(*arguments):
    from nltk_dms.cli.main import main as command

    start = time.perf_counter()
    command(arguments, standalone_mode=False)
    print(json.dumps({"seconds": time.perf_counter() - start, "bytes": peak_memory()}))


# The parent's part.


def run(*arguments):
    return json.loads(python("-m", "tests.benchmarks.tables", *map(str, arguments)))


def measure(program, path):
    reclaim_memory()
    return run("--run", program, path)


def scaled(peer, ours):
    """The seconds that a peer would take on our input."""
    return peer["seconds"] * ours["characters"] / peer["characters"]


def write_inputs(folder):
    """Parquet files of the same rows, each cut off at its number of tokens."""
    import pyarrow as pa
    import pyarrow.compute as pc
    import pyarrow.parquet as pq

    from nltk_dms import sent_tokenize, tag_table

    rows = []
    for path in sorted((corpora() / "text").glob("*.txt.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as lines:
            paragraphs = [line for line in lines if not line.startswith("# newdoc")]
        rows += [sentence for paragraph in paragraphs for sentence in sent_tokenize(paragraph)]
    random.Random(0).shuffle(rows)
    row_of_token = tag_table(rows[: JOB_TOKENS // 15], columns=["row"])["row"]
    paths = {}
    for tokens in PEER_TOKENS, TABLE_TOKENS, JOB_TOKENS:
        paths[tokens] = Path(folder, f"{tokens}.parquet")
        count = pc.max(row_of_token[:tokens]).as_py() + 1
        pq.write_table(pa.table({"text": rows[:count]}), paths[tokens])
    return paths


def speed_and_memory(paths):
    runs = []
    ratios = []
    for _ in range(ROUNDS):
        runs.append(measure("table", paths[TABLE_TOKENS]))
        peer = measure("nltk tags", paths[PEER_TOKENS])
        ratios.append(scaled(peer, runs[-1]) / runs[-1]["seconds"])
    speed = median(ours["rows"] / ours["seconds"] for ours in runs)
    memory = median(ours["bytes"] / ours["rows"] for ours in runs)
    larger = measure("table", paths[JOB_TOKENS])
    more = larger["bytes"] / larger["rows"]
    header = ["Tokens a second", "Times NLTK's two calls", "Bytes a token", "For 3.7 million"]
    table(header, [[f"{speed:,.0f}", f"{median(ratios):.0f}", f"{memory:.0f}", f"{more:.0f}"]])


def threads(paths):
    """Two processes tag the input once each, at the same moment."""
    gains = []
    for _ in range(ROUNDS):
        one = measure("table", paths[JOB_TOKENS])["seconds"]
        two = measure("two threads", paths[JOB_TOKENS])["seconds"]
        arguments = ("--run", "table", paths[JOB_TOKENS], time.time() + 4)
        with ThreadPoolExecutor(2) as pool:
            both = [pool.submit(run, *arguments) for _ in range(2)]
        processes = max(future.result()["seconds"] for future in both) / 2
        gains.append([one / two, one / processes, processes / two])
    header = ["Two threads against one", "Two processes against one", "Threads against processes"]
    table(header, [list(map(median, zip(*gains, strict=True)))])


def job(paths):
    seconds = {
        "nltk-dms": [],
        "nltk-dms, counted in Arrow": [],
        "NLTK with WordNet": [],
        "spaCy small": [],
    }
    for _ in range(ROUNDS):
        ours = measure("job", paths[JOB_TOKENS])
        seconds["nltk-dms"].append(ours["seconds"])
        in_arrow = measure("job in Arrow", paths[JOB_TOKENS])
        seconds["nltk-dms, counted in Arrow"].append(in_arrow["seconds"])
        seconds["NLTK with WordNet"].append(scaled(measure("nltk job", paths[PEER_TOKENS]), ours))
        seconds["spaCy small"].append(scaled(measure("spacy job", paths[PEER_TOKENS]), ours))
    rows = []
    for name, times in seconds.items():
        ratios = [theirs / ours for theirs, ours in zip(times, seconds["nltk-dms"], strict=True)]
        rows.append([name, median(times), f"{median(ratios):.2f}"])
    table(["From a data frame to the counts", "Seconds", "Times ours"], rows)


def parquet(paths):
    import pyarrow as pa
    import pyarrow.parquet as pq

    rows = []
    texts = pq.read_table(paths[JOB_TOKENS])
    source = paths[JOB_TOKENS].with_name("repeated.parquet")
    for repeats in 1, 5:
        pq.write_table(pa.concat_tables([texts] * repeats), source)
        figures = run("--command", "tag", source, "-o", source.with_name("tokens.parquet"))
        rows.append([f"{JOB_TOKENS * repeats:,}", figures["seconds"], figures["bytes"] >> 20])
    table(["Tokens, Parquet to Parquet", "Seconds", "Peak MB"], rows)


PARTS = {"table": speed_and_memory, "threads": threads, "job": job, "parquet": parquet}


def main(arguments):
    if arguments[:1] == ["--run"]:
        run_here(*arguments[1:])
    elif arguments[:1] == ["--command"]:
        command_here(*arguments[1:])
    else:
        with tempfile.TemporaryDirectory() as folder:
            paths = write_inputs(folder)
            for name in arguments or PARTS:
                PARTS[name](paths)


if __name__ == "__main__":
    main(sys.argv[1:])
