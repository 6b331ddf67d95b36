"""How fast the readers are beside conllu's and NLTK's, and how much memory streaming takes."""

import shutil
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import conllu
import nltk
from nltk.corpus import reader as nltk_readers

from corpora_readers import open_corpus
from corpora_readers.io.text import read_lines
from tests.benchmarks.common import corpora, nltk_data, table, timed

ROUNDS = 3


def count(sentences):
    return sum(len(sentence) for sentence in sentences)


def ours(path):
    return count(open_corpus(path).tagged_sents())


def with_conllu(path):
    total = 0
    for file in sorted(path.iterdir()):
        with open(file, encoding="utf-8") as lines:
            total += count(conllu.parse_incr(lines))
    return total


def with_nltk(reader, path, **options):
    return count(reader(str(path), r".*", **options).tagged_sents())


def private_copies(scratch):
    """NLTK reads only files of the user's own in its data folders, so both sides get copies."""
    sources = {
        "ewt": [corpora() / "ewt/dev.conllu", corpora() / "ewt/test.conllu"],
        "gum": (corpora() / "gum/dev").iterdir(),
        "craft": (corpora() / "craft/dev").iterdir(),
        "craft-trees": (corpora() / "craft-trees/dev").iterdir(),
        "mrg": (nltk_data() / "corpora/treebank/combined").glob("*.mrg"),
        "pos": (nltk_data() / "corpora/treebank/tagged").glob("*.pos"),
        "two-column": [],
        "lines": [],
    }
    for name, files in sources.items():
        (scratch / name).mkdir(mode=0o700)
        for file in files:
            shutil.copyfile(file, scratch / name / file.name)
    sentences = list(open_corpus(scratch / "craft").tagged_sents())
    for name, joint, between, end in [
        ("two-column", "\t", "\n", "\n\n"),
        ("lines", "/", " ", "\n"),
    ]:
        text = "".join(between.join(map(joint.join, pairs)) + end for pairs in sentences)
        (scratch / name / "craft.txt").write_text(text, encoding="utf-8")
    for file in scratch.glob("*/*"):
        file.chmod(0o600)
    nltk.data.path.append(str(scratch))


def speed(scratch):
    conllx = ["ignore", "words", "ignore", "ignore", "pos", *["ignore"] * 5]
    cases = [
        ("EWT, CoNLL-U", "ewt", None, {}),
        ("GUM, CoNLL-U", "gum", None, {}),
        ("CRAFT, CoNLL-X", "craft", None, {}),
        ("CRAFT, CoNLL-X", "craft", "ConllCorpusReader", {"columntypes": conllx}),
        (
            "CRAFT, two columns",
            "two-column",
            "ConllCorpusReader",
            {"columntypes": conllx[1::3][:2]},
        ),
        ("CRAFT, word/TAG", "lines", "TaggedCorpusReader", {}),
        ("CRAFT, trees", "craft-trees", "BracketParseCorpusReader", {}),
        ("WSJ, .mrg", "mrg", "BracketParseCorpusReader", {}),
        ("WSJ, .pos", "pos", "ChunkedCorpusReader", {}),
    ]
    rows = []
    for title, folder, reader, options in cases:
        peer = with_conllu
        if reader:
            peer = partial(with_nltk, getattr(nltk_readers, reader), **options)
        path = scratch / folder
        rounds = [(timed(ours, path), timed(peer, path)) for _ in range(ROUNDS)]
        tokens = rounds[0][0][0]
        own, other = (min(seconds for _, seconds in side) for side in zip(*rounds, strict=True))
        rows.append([title, tokens / own / 1e6, reader or "conllu.parse_incr", other / own])
    table(["Files", "Million tokens a second", "Peer", "Times as fast"], rows)


def memory(scratch):
    text = (corpora() / "ewt/dev.conllu").read_bytes()
    rows = []
    for copies in (1, 10):
        path = scratch / "one-file.conllu"
        with open(path, "wb") as file:
            file.writelines([text] * copies)
        tracemalloc.start()
        tokens = sum(count(document) for document in open_corpus(path).tagged_docs())
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        size, seconds = timed(count, read_lines(path))
        rows.append([f"EWT dev x {copies}", f"{tokens:,}", peak / 1e6, round(size / seconds / 1e6)])
    table(["One file", "Tokens", "Peak MB", "Decoding alone, million characters a second"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        private_copies(Path(folder))
        speed(Path(folder))
        memory(Path(folder))
