"""The taggers that several benchmarks train on ewt/train. With --models, each is trained once."""

import pickle
import resource
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from nltk_dms import BidirectionalTagger, DMSTagger
from nltk_dms.evaluation.baselines import train_baseline
from tests.benchmarks import common

PERCEPTRON = "NLTK's perceptron"
DEFAULT = "DMSTagger"
PAPER = "DMSTagger, paper"
BIDIRECTIONAL = "BidirectionalTagger"
BIDIRECTIONAL_PAPER = "BidirectionalTagger, paper"


def _perceptron(documents):
    return train_baseline("perceptron", common.sentences_of(documents), 0)


TRAINERS = {
    PERCEPTRON: _perceptron,
    DEFAULT: partial(DMSTagger.train, progress=False),
    PAPER: partial(DMSTagger.train, preset="paper", progress=False),
    BIDIRECTIONAL: partial(BidirectionalTagger.train, progress=False),
    BIDIRECTIONAL_PAPER: partial(BidirectionalTagger.train, preset="paper", progress=False),
}


class Trained(NamedTuple):
    """A tagger, and what its training cost."""

    tagger: Any
    seconds: float
    megabytes: float


def add_models_option(parser):
    """Give a benchmark the option --models."""
    parser.add_argument("--models", type=Path, help="keep the taggers here, or reuse them")


def trained(name, folder=None):
    """One of `TRAINERS`, from the folder if it is there. Training stops on a leaked document."""
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(folder or scratch, f"{name}.pickle")
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            # In a new process, so that the peak of memory is this training's.
            with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
                pool.submit(_train, name, path).result()
        return Trained(*pickle.loads(path.read_bytes()))


def _train(name, path):
    tagger, seconds = common.timed(TRAINERS[name], common.documents("ewt/train"))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    path.write_bytes(pickle.dumps((tagger, seconds, megabytes)))
