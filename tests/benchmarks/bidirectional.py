"""The bidirectional tagger beside its peers, all trained on EWT, for docs/bidirectional.md.

python -m tests.benchmarks.bidirectional [--models FOLDER]
"""

import argparse
import pickle
import resource
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from corpora_readers import open_corpus
from nltk_dms import BidirectionalTagger, DMSTagger
from nltk_dms.documents.corpus import read_sentences
from nltk_dms.evaluation.baselines import train_baseline
from nltk_dms.evaluation.intervals import difference_interval
from nltk_dms.evaluation.metrics import mcnemar
from tests.benchmarks.common import corpora, table, timed

OURS, PEER = "BidirectionalTagger", "NLTK's perceptron"
TRAINERS = {
    PEER: lambda documents: train_baseline("perceptron", read_sentences(documents), 0),
    "DMSTagger": partial(DMSTagger.train, progress=False),
    OURS: partial(BidirectionalTagger.train, progress=False),
    f"{OURS}, paper": partial(BidirectionalTagger.train, preset="paper", progress=False),
}
TESTS = {"EWT dev": "ewt/dev.conllu", "EWT test": "ewt/test.conllu"}
TESTS |= {"GUM test": "gum/test", "CRAFT dev": "craft/dev"}
BINS = 15


def read(path):
    return list(open_corpus(corpora() / path).tagged_docs())


def words(documents):
    return [[word for word, _ in sentence] for document in documents for sentence in document]


def gold_tags(documents):
    return [tag for document in documents for sentence in document for _, tag in sentence]


def train(name, path):
    """Runs in a process of its own, so that the peak of memory is this training's."""
    tagger, seconds = timed(TRAINERS[name], read("ewt/train.conllu"))
    gigabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9
    path.write_bytes(pickle.dumps((tagger, round(seconds), gigabytes)))


def trained(folder):
    """Each tagger, with the seconds and the gigabytes of its training."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = {name: folder / f"{name}.pickle" for name in TRAINERS}
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for name, path in paths.items():
            if not path.exists():
                pool.submit(train, name, path).result()
    return {name: pickle.loads(path.read_bytes()) for name, path in paths.items()}


def verdicts(tagger, documents):
    found = gold_tags([tagger.tag_sents(words(documents))])
    return np.array(found) == np.array(gold_tags(documents))


def print_accuracies(taggers, tests):
    right = {name: {t: verdicts(taggers[name], tests[t]) for t in tests} for name in taggers}
    table(["", *tests], [[name, *(100 * v.mean() for v in right[name].values())] for name in right])
    rows = []
    for test, documents in tests.items():
        ours, theirs = right[OURS][test], right["DMSTagger"][test]
        sizes = np.array([sum(map(len, document)) for document in documents])
        gains = np.add.reduceat(ours.astype(int) - theirs, sizes.cumsum() - sizes)
        losses = np.add.reduceat((theirs & ~ours).astype(int), sizes.cumsum() - sizes)
        ends = difference_interval(gains + losses, losses, sizes)
        interval = " to ".join(f"{100 * end:+.2f}" for end in ends)
        gain = f"{100 * gains.sum() / sizes.sum():+.2f}"
        rows.append([test, gain, interval, f"{mcnemar(ours, theirs).p:.2g}"])
    table([f"{OURS} less DMSTagger", "Difference", "95% interval", "McNemar's p"], rows)


def print_costs(results, sentences):
    """Speeds are the best of five, in turns."""
    jobs = {}
    for name, (tagger, *_) in results.items():
        jobs[name, "tag"] = partial(tagger.tag_sents, sentences)
        if name != PEER:
            jobs[name, "probs"] = lambda t=tagger: list(map(t.tag_probs, sentences))
    runs = [[timed(job)[1] for job in jobs.values()] for _ in range(5)]
    speeds = dict(zip(jobs, sum(map(len, sentences)) / np.min(runs, axis=0), strict=True))
    ratios = {job: f"{speed / speeds[PEER, 'tag']:.1f}" for job, speed in speeds.items()}
    table(
        ["", "Training, s", "Peak GB", "Tokens/s", "× NLTK", "`tag_probs`, × NLTK"],
        [
            [name, seconds, gigabytes, f"{round(speeds[name, 'tag'], -3):,.0f}"]
            + [ratios[name, "tag"], ratios.get((name, "probs"), "")]
            for name, (_, seconds, gigabytes) in results.items()
        ],
    )


def probabilities(tagger, documents):
    """The expected calibration error, the tags a word, and how often the gold one is among them."""
    found = [tags for sentence in words(documents) for _, tags in tagger.tag_probs(sentence)]
    pairs = list(zip(found, gold_tags(documents), strict=True))
    best = np.array([max(tags.values()) for tags in found])
    right = np.array([next(iter(tags)) == gold for tags, gold in pairs])
    gaps, _ = np.histogram(best.clip(0, 1), BINS, (0, 1), weights=best - right)
    kept = 100 * np.mean([gold in tags for tags, gold in pairs])
    return f"{abs(gaps).sum() / len(found):.4f}", np.mean(list(map(len, found))), kept


def main():
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--models", type=Path, help="keep the taggers here, or reuse them")
    with tempfile.TemporaryDirectory() as scratch:
        results = trained(options.parse_args().models or Path(scratch))
    taggers = {name: tagger for name, (tagger, *_) in results.items()}
    tests = {name: read(path) for name, path in TESTS.items()}
    print_accuracies(taggers, tests)
    print_costs(results, words(tests["EWT test"]))
    table(
        ["", "Text", "Calibration error", "Tags a word", "Gold tag among them"],
        [
            [name, test, *probabilities(tagger, tests[test])]
            for name, tagger in taggers.items()
            if name != PEER
            for test in list(tests)[1:]
        ],
    )


if __name__ == "__main__":
    main()
