"""Knowledge of words beyond the training text: a guess at each word's tags, and word clusters.

A small network learns, from the words of the training text, to predict a word's share of each tag
from WordNet, from its spelling and from pretrained embeddings. No word is guessed by a network
that saw its tags, so the guesses are as good for new words as they look in training.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from sklearn.cluster import MiniBatchKMeans
from sklearn.decomposition import PCA
from sklearn.feature_extraction import DictVectorizer
from sklearn.preprocessing import normalize
from transformers import AutoModel, AutoTokenizer

from nltk_dms.features.forms import forms
from nltk_dms.features.spelling import Spelling
from nltk_dms.recipe import wordnet
from nltk_dms.recipe.conventions import Sentence
from nltk_dms.recipe.teacher import ENCODER

Floats = NDArray[np.float32]
_UNCASED = "google-bert/bert-base-uncased"
_DIMENSIONS = 160
_FOLDS = 3
_EPOCHS = 12
_CLUSTERS = 600


class Embeddings:
    """An encoder's input embeddings, reduced by PCA."""

    def __init__(self, name: str) -> None:
        self._tokenizer = AutoTokenizer.from_pretrained(name)
        matrix = AutoModel.from_pretrained(name).get_input_embeddings().weight.detach().numpy()
        reduced = PCA(_DIMENSIONS, random_state=0).fit_transform(normalize(matrix))
        self._rows = (reduced / reduced.std()).astype(np.float32)

    def whole_words(self) -> set[str]:
        pieces = [piece.removeprefix("Ġ").lower() for piece in self._tokenizer.get_vocab()]
        words = sorted({piece for piece in pieces if piece.isascii() and piece.isalpha()})
        whole = (self.of(spelled)[1] for spelled in (words, [word.title() for word in words]))
        return {word for word, *found in zip(words, *whole, strict=True) if any(found)}

    def of(self, words: Sequence[str]) -> tuple[Floats, Floats]:
        """Each word's mean embedding; and, if it is one piece, a number that grows with rarity."""
        pieces = self._tokenizer([f" {word}" for word in words], add_special_tokens=False).input_ids
        means = np.array([self._rows[ids].mean(axis=0) for ids in pieces])
        return means, np.array(
            [np.log1p(ids[0]) / 10 * (len(ids) == 1) for ids in pieces], np.float32
        )


def learn(
    sentences: Sequence[Sentence], tags: Sequence[str], wordnet_folder: Path
) -> tuple[dict[str, Floats], dict[str, str]]:
    """For lower-case forms: the guessed share of each tag, and a cluster's name."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for (word, tag), count in Counter(pair for sentence in sentences for pair in sentence).items():
        counts[forms(word, Spelling.TYPEWRITER).lower][tag] += count
    evidence = wordnet.evidence(wordnet_folder)
    uncased, cased = Embeddings(_UNCASED), Embeddings(ENCODER)
    common = uncased.whole_words() | cased.whole_words()
    # A form that can only be a plural needs no entry: its ending says as much.
    listed = {word for word, found in evidence.items() if {k[:3] for k in found} - {"NNS"}}
    words = sorted(word for word in common | listed if word.isascii() and word.isalpha())
    parts = [uncased.of(words), cased.of(words), cased.of([word.title() for word in words])]
    inputs = np.column_stack([*(x for part in parts for x in part), _described(words, evidence)])
    observed = np.array([[counts[word][tag] for tag in tags] for word in words], np.float32)
    guesses = _cross_fitted(inputs, observed)
    known = np.array([word in common for word in words])
    points = np.column_stack(
        [*(normalize(part[0][known]) for part in parts[:2]), np.sqrt(guesses[known])]
    )
    clusters = MiniBatchKMeans(_CLUSTERS, batch_size=4096, n_init=1, random_state=0).fit_predict(
        points
    )
    names = dict(zip(np.array(words)[known].tolist(), map(str, clusters), strict=True))
    return dict(zip(words, guesses, strict=True)), names


def _described(words: Sequence[str], evidence: Mapping[str, Counter[str]]) -> Floats:
    endings = Counter(word[-n:] for word in words for n in (1, 2, 3))
    common = {ending for ending, _ in endings.most_common(250)}
    rows = [
        {name: np.log1p(count) for name, count in evidence.get(word, {}).items()}
        | {f"-{word[-n:]}": 1.0 for n in (1, 2, 3) if word[-n:] in common}
        for word in words
    ]
    return 3 * DictVectorizer(dtype=np.float32, sparse=False).fit_transform(rows)


def _cross_fitted(inputs: Floats, observed: Floats) -> Floats:
    torch.manual_seed(0)
    x, totals = torch.from_numpy(inputs), torch.from_numpy(observed.sum(axis=1, keepdims=True))
    # A word that was seen often says more about its shares, but not in proportion.
    targets = torch.from_numpy(observed) / (totals + 1)
    folds, guesses = torch.arange(len(x)) % _FOLDS, torch.zeros(observed.shape)
    for fold in range(_FOLDS):
        network = _fitted(x, targets, torch.where((folds != fold) & (totals[:, 0] > 0))[0])
        with torch.inference_mode():
            guesses[folds == fold] = network(x[folds == fold]).softmax(-1)
    return guesses.numpy()


def _fitted(x: Any, targets: Any, rows: Any) -> Any:
    nn = torch.nn
    layers = nn.Dropout(0.2), nn.Linear(x.shape[1], 256), nn.GELU(), nn.Dropout(0.2)
    network = nn.Sequential(*layers, nn.Linear(256, targets.shape[1]))
    batches = [b for _ in range(_EPOCHS) for b in rows[torch.randperm(len(rows))].split(128)]
    optimizer = torch.optim.AdamW(network.parameters(), weight_decay=0.1, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, 2e-3, len(batches))
    for batch in batches:
        nn.functional.cross_entropy(network(x[batch]), targets[batch]).backward()
        optimizer.step()
        optimizer.zero_grad()
        schedule.step()
    return network.eval()
