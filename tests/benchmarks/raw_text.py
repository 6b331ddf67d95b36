"""From raw text to tags, beside the peers. Run the timings on a quiet machine.

Usage: python -m tests.benchmarks.raw_text [PART...]

The parts are speed, start, command, linear, sentences, kinds, splitting and agreement. With none
named, all of them run. docs/results/raw-text.md gives the method of each.
"""

import json
import os
import sys
import tempfile
import time
from importlib import import_module
from itertools import accumulate, chain, islice
from pathlib import Path

from tests.benchmarks.common import (
    beside,
    corpora,
    nltk_data,
    python,
    reclaim_memory,
    save_figure,
    split_path,
    table,
    thousands,
    timed,
)
from tests.tokenize.marked import is_cut_at_the_marks, read_cases

ROUNDS = 7
PASSAGE_SENTENCES = 6
FIGURE = Path(__file__).parents[2] / "docs/images/raw-text-speed.png"
PACKAGES = {"NLTK": "nltk", "fastnltk": "fastnltk", "nltk-dms": "nltk_dms"}
BOTH = "pos_tag(word_tokenize(p))"
PEER = ("NLTK", BOTH, "")
# Each is a package, a call, and the instructions for NLTK_DMS_DECODER.
CALLS = [
    ("fastnltk", BOTH, ""),
    *(("nltk-dms", call, limit) for limit in ("", "avx2") for call in (BOTH, "tag_text(p)")),
    *((package, "word_tokenize(p)", "") for package in PACKAGES),
]
WARM_UP = "Hello, world. It is a fine day."


def paragraphs(split):
    """A split's paragraphs, each as the text of its sentences."""
    from nltk_dms.recipe import splitter

    path = split_path(split)
    return list(splitter.paragraphs(sorted(path.iterdir()) if path.is_dir() else [path]))


def plain_lines():
    """The paragraphs of the untagged text."""
    from corpora_readers.io.text import read_lines

    for path in sorted((corpora() / "text").glob("*.txt.gz")):
        yield from (line for line in read_lines(path) if not line.startswith("# newdoc"))


def time_call(package, call, path):
    """In a new process: the CPU seconds of one call for each passage, with the results kept."""
    module = import_module(PACKAGES[package])
    if call == BOTH:
        pos_tag = module.pos_tag
        word_tokenize = module.word_tokenize

        def function(passage):
            return pos_tag(word_tokenize(passage))
    else:
        function = getattr(module, call.removesuffix("(p)"))
    passages = json.loads(Path(path).read_bytes())
    function(WARM_UP)
    print(timed(lambda: [function(passage) for passage in passages]).seconds)


def speed():
    from nltk_dms import word_tokenize

    sentences = [
        sentence
        for paragraph in paragraphs("gum/dev") + paragraphs("gum/test")
        for sentence in paragraph
    ]
    starts = range(0, len(sentences), PASSAGE_SENTENCES)
    passages = [" ".join(sentences[start : start + PASSAGE_SENTENCES]) for start in starts]
    tokens = sum(len(word_tokenize(passage)) for passage in passages)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "passages.json")
        path.write_text(json.dumps(passages), "ascii")

        def rate_of(contestant):
            package, call, limit = contestant
            arguments = ("-m", __spec__.name, "--time", package, call, path)
            return tokens / float(python(*arguments, instructions=limit))

        readings = beside(PEER, CALLS, ROUNDS, rate_of)

    rows = [
        [
            f"`{call}`",
            f"{package} {limit.upper()}",
            thousands(reading.value),
            f"{reading.ratio:.1f}",
        ]
        for (package, call, limit), reading in readings.items()
    ]
    print(f"{len(passages)} passages, {tokens:,} tokens\n")
    table(["Call", "Package", "Tokens a second", "× NLTK's two calls"], rows)
    plot({package: readings[package, BOTH, ""].ratio for package in PACKAGES})


def plot(ratios):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 2.3), layout="constrained")
    axes = figure.subplots()
    colours = ["#9aa0a6", "#9aa0a6", "#1f6fb2"]
    bars = axes.barh(list(ratios), list(ratios.values()), color=colours, height=0.65)
    axes.bar_label(bars, [f"{ratio:.0f}×" for ratio in ratios.values()], padding=4)
    axes.invert_yaxis()
    axes.margins(x=0.08)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_title("pos_tag(word_tokenize(text))", loc="left", family="monospace")
    axes.set_xlabel("Times NLTK's speed, on one thread")
    save_figure(figure, FIGURE)


def start():
    def seconds_of(package):
        program = f"import {PACKAGES[package]} as m; m.pos_tag(m.word_tokenize({WARM_UP!r}))"
        reclaim_memory()
        before = time.perf_counter()
        python("-c", program)
        return time.perf_counter() - before

    readings = beside("NLTK", ["fastnltk", "nltk-dms"], ROUNDS, seconds_of)
    rows = [[name, reading.value, f"{1 / reading.ratio:.1f}"] for name, reading in readings.items()]
    table(["To the first tagged text", "Seconds", "Times as soon as NLTK"], rows)


def run_command(*arguments):
    """The CPU seconds and the peak megabytes of ``nltk-dms tag``."""
    program = (
        "import atexit, sys, time; from nltk_dms.cli.main import main;"
        "atexit.register(lambda: print(time.process_time(), open('/proc/self/status').read()));"
        "main()"
    )
    report = python("-c", program, "tag", "-o", os.devnull, *arguments)
    kilobytes = int(report.partition("VmHWM:")[2].split()[0])
    return float(report.split()[0]), round(kilobytes * 1024 / 1e6)


def command():
    from nltk_dms.tokenize import scan

    text = "\n\n".join(islice(plain_lines(), 0, None, 8)) + "\n\n"
    sentences = scan(text).words
    count = sum(map(len, sentences))
    tokens = "".join(" ".join(words) + "\n" for words in sentences)
    inputs = [("tokens", tokens, 1), ("text", text, 1), ("text", text, 10)]
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for kind, content, copies in inputs:
            path = Path(folder, "input.txt")
            path.write_text(content * copies, "utf-8")
            runs = [run_command("--from", kind, path) for _ in range(3 if copies == 1 else 1)]
            seconds, megabytes = sorted(runs)[len(runs) // 2]
            rate = f"{round(count * copies / seconds, -3):,.0f}"
            rows.append([f"`--from {kind}`", f"{count * copies:,}", rate, megabytes])
    table(["`nltk-dms tag`", "Tokens", "Tokens a second", "Peak MB"], rows)


def linear():
    from nltk_dms import word_tokenize
    from nltk_dms.tokenize import scan

    units = {"Full stops": ".", "Quotes": '"', "One word": "a", "Blank lines": "\n"}
    units |= {"Initials": "J. ", "Brackets": "( ", "Broken words": "a-\n", "Emoji": "😀 "}
    rows = []
    for name, unit in units.items():
        row = [name]
        for function in word_tokenize, scan:
            for size in 1_000_000, 4_000_000:
                row.append(round(1000 * timed(function, unit * (size // len(unit))).seconds))
        rows.append(row)
    table(["Milliseconds", "`word_tokenize`, 1 M", "4 M", "With offsets, 1 M", "4 M"], rows)


def boundaries(sentences):
    """The places between sentences, counted in characters that are not white space."""
    sizes = [len("".join(sentence.split())) for sentence in sentences]
    return set(accumulate(sizes[:-1]))


def sentence_f(split_text, gold_paragraphs):
    right = 0
    total = 0
    for paragraph in gold_paragraphs:
        gold = boundaries(paragraph)
        found = boundaries(split_text(" ".join(paragraph)))
        right += len(gold & found)
        total += len(gold) + len(found)
    return 200 * right / total


def splitters():
    """Each peer's function from a text to its sentences, and ours."""
    import blingfire
    import nltk
    import pysbd

    import nltk_dms

    nltk.data.path.insert(0, str(nltk_data()))
    return {
        "Punkt": nltk.sent_tokenize,
        "pySBD": pysbd.Segmenter(language="en", clean=False).segment,
        "BlingFire": lambda text: blingfire.text_to_sentences(text).split("\n"),
        "nltk-dms": nltk_dms.sent_tokenize,
    }


def sentences():
    functions = splitters()
    rows = []
    for split in "gum/dev", "ewt/dev", "gum/test", "ewt/test", "clinical-notes":
        gold = paragraphs(split)
        count = sum(len(paragraph) - 1 for paragraph in gold)
        rows.append([split, count, *(sentence_f(each, gold) for each in functions.values())])
    table(["Sentence F", "Boundaries", *functions], rows)


def kinds():
    functions = splitters()
    cases = read_cases("held_out")
    cases["All"] = list(chain(*cases.values()))
    rows = []
    for kind, texts in cases.items():
        right = [sum(is_cut_at_the_marks(f, text) for text in texts) for f in functions.values()]
        rows.append([kind, len(texts), *right])
    table(["Cut rightly", "Texts", *functions], rows)


def splitting():
    functions = splitters()
    texts = [" ".join(paragraph) for paragraph in paragraphs("gum/dev")]
    for function in functions.values():
        function(WARM_UP)

    def measure(name):
        return timed(list, map(functions[name], texts)).seconds

    readings = beside("Punkt", list(functions)[1:], ROUNDS, measure)
    size = sum(map(len, texts))
    rows = [[name, thousands(size / each.value), 1 / each.ratio] for name, each in readings.items()]
    table(["Splitter", "Characters a second", "× Punkt"], rows)


def agreement():
    from nltk.tokenize import NLTKWordTokenizer

    from nltk_dms import sent_tokenize, word_tokenize
    from nltk_dms.recipe import splitter

    nltk_words = NLTKWordTokenizer().tokenize
    treebanks = splitter.paragraphs(sorted(corpora().rglob("*.conllu")))
    sources = {
        "Treebanks": (sentence for paragraph in treebanks for sentence in paragraph),
        "Untagged text": (sentence for line in plain_lines() for sentence in sent_tokenize(line)),
    }
    rows = []
    for name, source in sources.items():
        differs = [word_tokenize(each, preserve_line=True) != nltk_words(each) for each in source]
        rows.append([name, f"{len(differs):,}", sum(differs)])
    table(["", "Sentences", "With other words than NLTK's"], rows)


PARTS = {
    part.__name__: part
    for part in (speed, start, command, linear, sentences, kinds, splitting, agreement)
}

if __name__ == "__main__":
    if sys.argv[1:2] == ["--time"]:
        time_call(*sys.argv[2:])
    elif set(sys.argv[1:]) <= set(PARTS):
        for name in sys.argv[1:] or PARTS:
            PARTS[name]()
    else:
        sys.exit(__doc__)
