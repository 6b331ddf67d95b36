"""NLTK's own taggers, trained on the same sentences for comparison."""

import os
import random
import tempfile
import warnings
from collections import Counter
from collections.abc import Callable, Iterable

import nltk
from nltk.tag.api import TaggerI

from nltk_dms.documents.corpus import Sentence
from nltk_dms.documents.tokens import quote
from nltk_dms.extras import require

_CRF_ITERATIONS = 100  # NLTK sets no limit, and CRFsuite then runs for a very long time.


def _backoff(sentences: list[Sentence], seed: int) -> TaggerI:
    """The NLTK book's chain: bigrams, then unigrams, then the commonest tag of rare words."""
    pair_counts = Counter(pair for sentence in sentences for pair in sentence)
    rare_tags = Counter(tag for (_, tag), count in pair_counts.items() if count == 1)
    all_tags = Counter(tag for _, tag in pair_counts)
    [(commonest, _)] = (rare_tags or all_tags).most_common(1)
    unigram = nltk.UnigramTagger(sentences, backoff=nltk.DefaultTagger(commonest))
    return nltk.BigramTagger(sentences, backoff=unigram)


def _perceptron(sentences: list[Sentence], seed: int) -> TaggerI:
    tagger = nltk.PerceptronTagger(load=False)
    state = random.getstate()
    random.seed(seed)  # It shuffles with the global generator.
    try:
        tagger.train(sentences)
    finally:
        random.setstate(state)
    return tagger


def _crf(sentences: list[Sentence], seed: int) -> TaggerI:
    # CRFsuite trains into a file, which recent NLTKs accept only inside their data folders.
    folder = getattr(nltk.data, "make_staging_dir", tempfile.mkdtemp)()
    tagger = nltk.CRFTagger(training_opt={"max_iterations": _CRF_ITERATIONS})
    try:
        with tempfile.TemporaryDirectory(dir=folder) as inner:
            tagger.train(sentences, os.path.join(inner, "model.crf"))
    finally:
        os.rmdir(folder)
    return tagger


BASELINES: dict[str, Callable[[list[Sentence], int], TaggerI]] = {
    "backoff": _backoff,
    "perceptron": _perceptron,
    "crf": _crf,
}


def baseline_names(wanted: bool | str | Iterable[str]) -> list[str]:
    """The checked names. True asks for those that need no extra."""
    if isinstance(wanted, bool):
        return ["backoff", "perceptron"] if wanted else []
    names = [wanted] if isinstance(wanted, str) else list(dict.fromkeys(wanted))
    for name in names:
        if name not in BASELINES:
            raise ValueError(f"unknown baseline {quote(name)}; choose from {', '.join(BASELINES)}")
    if "crf" in names:
        require("pycrfsuite", "crf")
    return names


def train_baseline(name: str, sentences: list[Sentence], seed: int) -> TaggerI:
    """One of NLTK's taggers, trained on those of the sentences that are fully tagged."""
    whole = [sentence for sentence in sentences if all(tag for _, tag in sentence)]
    if not whole:
        raise ValueError("NLTK's taggers need fully tagged sentences; drop the baselines")
    if len(whole) < len(sentences):
        warnings.warn(
            f"NLTK's {name} tagger cannot learn from the {len(sentences) - len(whole):,} partly "
            "tagged sentences, so it has less training data",
            stacklevel=3,
        )
    return BASELINES[name](whole, seed)
