"""Learning curves: accuracy against the amount of training text."""

import random
import warnings
from collections.abc import Callable, Iterable, Mapping

import numpy as np
from tqdm.auto import tqdm

from nltk_dms.documents.corpus import Corpus, Document, as_documents
from nltk_dms.documents.protocols import Tagging
from nltk_dms.evaluation.gold import Gold, GoldCorpus
from nltk_dms.evaluation.predictions import Predictions
from nltk_dms.evaluation.results import Curves
from nltk_dms.training.checking import WholeNumber, checked

_POINTS = WholeNumber(1, 30)  # No corpus can be halved more often.


def learning_curve(
    trainers: Mapping[str, Callable[[list[Document]], Tagging]],
    train: Corpus,
    gold: GoldCorpus,
    *,
    genres: str | Iterable[str] | None = None,
    points: int = 5,
    seed: int = 0,
    progress: bool = True,
) -> Curves:
    """Train on all the documents, on half of them, on a quarter and so on, and score each tagger.

    Parameters
    ----------
    trainers : dict
        For each name, a function from a list of documents to a tagger, such as `DMSTagger.train`.
    train, gold : reader, documents or sentences
    genres : str or list of str, optional
        The genres of `gold` to score, if not all.
    points : int
        How many sizes, at most.
    seed : int
        For the choice of documents. Each size includes the smaller ones.
    progress : bool

    Returns
    -------
    dict
        For each name, pairs of training tokens and accuracy, the smallest first.

    Examples
    --------
    >>> import nltk
    >>> documents = [[[(word, "NN")]] for word in "abcdefgh"]
    >>> trainers = {"unigram": lambda part: nltk.UnigramTagger(sum(part, []))}
    >>> learning_curve(trainers, documents, documents, points=3)
    {'unigram': [(2, 0.25), (4, 0.5), (8, 1.0)]}
    """
    if not isinstance(trainers, Mapping) or not all(map(callable, trainers.values())):
        raise TypeError("trainers must map names to functions, such as {'ours': DMSTagger.train}")
    checked("points", points, _POINTS)
    documents = as_documents(train, "train")
    expected = Gold.read(gold)
    kept = expected.in_genres(genres)
    order = random.Random(seed).sample(range(len(documents)), len(documents))
    sizes = sorted({max(1, len(documents) // 2**halvings) for halvings in range(points)})
    curves: Curves = {name: [] for name in trainers}
    steps = [(size, name) for size in sizes for name in trainers]
    for size, name in tqdm(steps, "Learning curve", unit="tagger", disable=not progress):
        # In the corpus's order, so that the last point is the tagger that all of it gives.
        part = [documents[number] for number in sorted(order[:size])]
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".* has too few documents")  # The point of the curve.
            tagger = trainers[name](part)
        right = Predictions.of(name, tagger, expected, kept).right
        tokens = sum(len(sentence) for document in part for sentence in document)
        curves[name].append((tokens, float(np.mean(right))))
    return curves
