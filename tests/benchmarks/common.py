"""What the benchmarks share: the corpora, a clock and Markdown tables.

A *split* names part of the corpora folder, without a file's ending: ``ewt/train``, ``gum/test``,
``unseen/tweets``, ``clinical-notes``. ``wsj`` is NLTK's Wall Street Journal sample.

The package is imported inside the functions, so that a benchmark of start-up can import this file.
"""

import os
import random
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

# The three test sets that most tables report, by their titles.
TEST_SPLITS = {"EWT": "ewt/test", "GUM": "gum/test", "CRAFT": "craft/test"}
DEV_SPLITS = {"EWT": "ewt/dev", "GUM": "gum/dev", "CRAFT": "craft/dev", "MASC": "masc/dev"}

# English text that nothing may train on, whichever corpus it learns from.
_ENGLISH_HELD_OUT = [
    *DEV_SPLITS.values(),
    *TEST_SPLITS.values(),
    *("unseen/speech", "unseen/tweets", "unseen/abstracts", "clinical-notes", "wsj"),
]
_JAPANESE_HELD_OUT = ["ja-wikipedia/dev", "ja-wikipedia/test", "ja-web/dev", "ja-web/test"]


def corpora():
    """The folder of real corpora."""
    if not os.environ.get("NLTK_DMS_CORPORA"):
        sys.exit("Set NLTK_DMS_CORPORA to the corpora folder; docs/development.md has its layout.")
    return Path(os.environ["NLTK_DMS_CORPORA"]).resolve()


def nltk_data():
    """The folder with NLTK's own models and its treebank sample."""
    return corpora().parent / "nltk_data"


def split_path(split):
    """The file or the folder of a split."""
    if split == "wsj":
        return nltk_data() / "corpora/treebank/combined"
    path = corpora() / split
    found = [path] if path.exists() else sorted(path.parent.glob(f"{path.name}.*"))
    if len(found) != 1:
        sys.exit(f"{corpora()} should hold one {split}; docs/development.md has its layout.")
    return found[0]


def reader(split):
    """A reader of a split. For a training split, it first stops if a document is held out."""
    from corpora_readers import open_corpus

    opened = open_corpus(split_path(split))
    if split.endswith("/train"):
        _check_no_leak(split, opened)
    return opened


def _check_no_leak(split, opened):
    from nltk_dms.documents.leaks import check_unseen

    held_out_splits = _JAPANESE_HELD_OUT if split.startswith("ja-") else _ENGLISH_HELD_OUT
    held_out = (document for name in held_out_splits for document in reader(name).tagged_docs())
    check_unseen(opened.tagged_docs(), held_out)


def documents(split):
    """The tagged documents of a split."""
    return list(reader(split).tagged_docs())


def gold(split):
    """The tagged sentences of a split."""
    return list(reader(split).tagged_sents())


def sentences_of(documents):
    """The sentences of some documents, in one list."""
    return [sentence for document in documents for sentence in document]


def untagged(sentences):
    """Each sentence as a list of words."""
    return [[word for word, _ in sentence] for sentence in sentences]


def tags_of(sentences):
    """The tags of all the sentences, in one list."""
    return [tag for sentence in sentences for _, tag in sentence]


def token_count(sentences):
    """How many tokens the sentences have, tagged or not."""
    return sum(len(sentence) for sentence in sentences)


def word_accuracy(tag_sents, sentences):
    """The word accuracy, in per cent, of a function that tags lists of words."""
    from nltk_dms.evaluation.metrics import word_verdicts

    verdicts = word_verdicts(sentences, tag_sents(untagged(sentences)))
    return 100 * sum(verdicts) / len(verdicts)


def without_first_stage(model):
    """A dynamic model whose two linear models decide nothing early."""
    domain = replace(model.domain, early_margin=None)
    general = replace(model.general, early_margin=None)
    return replace(model, domain=domain, general=general)


def calibration_error(probabilities, tags, bins=15):
    """The mean gap between the best tag's probability and its accuracy, over even bins.

    `probabilities` has a dict for each token, best tag first, as `tag_probs` gives them.
    """
    gaps = [0.0] * bins
    for found, tag in zip(probabilities, tags, strict=True):
        best_tag, probability = next(iter(found.items()))
        index = min(int(probability * bins), bins - 1)
        gaps[index] += (best_tag == tag) - probability
    return sum(abs(gap) for gap in gaps) / len(tags)


class Timed(NamedTuple):
    """The result of a call, and the CPU seconds that it took."""

    result: Any
    seconds: float


def timed(function, *args, **kwargs):
    """Call a function, and time it."""
    start = time.process_time()
    result = function(*args, **kwargs)
    return Timed(result, time.process_time() - start)


def turns(contestants, rounds):
    """Each contestant once in each round, shuffled, since a process can slow the one after it."""
    chance = random.Random(0)
    for _ in range(rounds):
        yield from chance.sample(list(contestants), len(contestants))


class Reading(NamedTuple):
    """The median of a contestant's measurements, and of their ratios to the peer's."""

    value: float
    ratio: float
    least_ratio: float
    greatest_ratio: float


def beside(peer, contestants, rounds, measure):
    """Measure each contestant just before or after the peer, and give a `Reading` for all.

    A shared machine's speed drifts, so a ratio is taken only between neighbouring runs.
    """
    values = {name: [] for name in (peer, *contestants)}
    ratios = {peer: [1.0]} | {name: [] for name in contestants}
    order = list(turns(contestants, rounds))
    for start in range(0, len(order), 2):
        neighbours = order[start : start + 2]
        found = [(name, measure(name)) for name in (neighbours[0], peer, *neighbours[1:])]
        _, peers_value = found.pop(1)
        values[peer].append(peers_value)
        for name, value in found:
            values[name].append(value)
            ratios[name].append(value / peers_value)
    return {
        name: Reading(median(values[name]), median(own), min(own), max(own))
        for name, own in ratios.items()
    }


def thousands(number):
    """A rate, as the tables show it."""
    return f"{round(number, -3):,.0f}"


def table(header, rows):
    """Print a Markdown table, with floats to two places."""
    for row in [header, ["---"] * len(header), *rows]:
        cells = [f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row]
        print("|", " | ".join(cells), "|")
    print(flush=True)


def save_figure(figure, path):
    """Write a plot for the docs."""
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)


def python(*arguments, instructions=""):
    """What a new process prints. `instructions` are for NLTK_DMS_DECODER."""
    environment = os.environ | {"NLTK_DATA": str(nltk_data()), "OMP_NUM_THREADS": "1"}
    if instructions:
        environment["NLTK_DMS_DECODER"] = instructions
    return subprocess.check_output([sys.executable, *arguments], env=environment, text=True)


def reclaim_memory():
    """Use and free some memory, for the next process to find.

    A virtual machine may hand idle memory back to its host. Fetching it again can take as long as
    starting up, and would be charged to whichever process came first.
    """
    import numpy as np

    np.ones(400_000_000, np.uint8)
