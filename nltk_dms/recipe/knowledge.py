"""Knowledge of words beyond the training text: a guess at each word's tags, and word clusters.

A small network learns, from the words of the training text, to predict a word's share of each tag
from WordNet, from its spelling and from pretrained embeddings. No word is guessed by a network
that saw its tags, so the guesses are as good for new words as they look in training.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from sklearn.cluster import MiniBatchKMeans
from sklearn.decomposition import PCA
from sklearn.feature_extraction import DictVectorizer
from sklearn.preprocessing import normalize
from torch import nn
from transformers import AutoModel, AutoTokenizer

from nltk_dms.features.forms import Spelling, forms
from nltk_dms.recipe import wordnet
from nltk_dms.recipe.conventions import Documents
from nltk_dms.recipe.teacher import ENCODER
from nltk_dms.recipe.training_data import Knowledge
from nltk_dms.training.tokens import Floats

_UNCASED_ENCODER = "google-bert/bert-base-uncased"
_DIMENSIONS = 160  # Of each embedding, after PCA.
_DESCRIBING_DIMENSIONS = (96, 128, 48)  # Of those, for a word uncased, in lower case and as a name.
_ENDINGS = 250  # So many of the commonest endings describe a word's spelling.
_DESCRIPTION_SCALE = 3  # Lets the few counts from WordNet weigh against the many dimensions.
_FOLDS = 3
_HIDDEN_UNITS = 256
_DROPOUT = 0.2
_EPOCHS = 12
_BATCH_SIZE = 128
_CLUSTERS = 600


class _Embedded(NamedTuple):
    """Some words as an encoder knows them."""

    vectors: Floats  # The mean of each word's pieces.
    rarity: Floats  # Grows with the number of a word's only piece; 0 if it has several.


class _Embeddings:
    """An encoder's input embeddings, reduced by PCA."""

    def __init__(self, name: str) -> None:
        self._tokenizer = AutoTokenizer.from_pretrained(name)
        matrix = AutoModel.from_pretrained(name).get_input_embeddings().weight.detach().numpy()
        reduced = PCA(_DIMENSIONS, random_state=0).fit_transform(normalize(matrix))
        self._rows = (reduced / reduced.std()).astype(np.float32)

    def whole_words(self) -> set[str]:
        """The words that are one piece, in lower case or with a capital."""
        pieces = [piece.removeprefix("Ġ").lower() for piece in self._tokenizer.get_vocab()]
        words = sorted({piece for piece in pieces if piece.isascii() and piece.isalpha()})
        rarities = self.of(words).rarity + self.of([word.title() for word in words]).rarity
        return {word for word, rarity in zip(words, rarities, strict=True) if rarity}

    def of(self, words: Sequence[str]) -> _Embedded:
        cut = self._tokenizer([f" {word}" for word in words], add_special_tokens=False).input_ids
        cut = [pieces or [self._tokenizer.unk_token_id] for pieces in cut]
        vectors = [self._rows[pieces].mean(axis=0) for pieces in cut]
        rarity = [np.log1p(pieces[0]) / 10 if len(pieces) == 1 else 0 for pieces in cut]
        return _Embedded(np.array(vectors), np.array(rarity, np.float32))


def learn_words(documents: Documents, tags: Sequence[str], wordnet_folder: Path) -> Knowledge:
    """Guess the tags of the words that WordNet or an encoder knows, and cluster the common ones."""
    evidence = wordnet.evidence(wordnet_folder)
    uncased = _Embeddings(_UNCASED_ENCODER)
    cased = _Embeddings(ENCODER)
    common = uncased.whole_words() | cased.whole_words()
    listed = {word for word, found in evidence.items() if not _is_only_plural(found)}
    words = sorted(word for word in common | listed if word.isascii() and word.isalpha())

    as_uncased = uncased.of(words)
    as_lower = cased.of(words)
    as_title = cased.of([word.title() for word in words])
    inputs = np.column_stack([*as_uncased, *as_lower, *as_title, _described(words, evidence)])
    guesses = _cross_fitted(inputs, _tag_counts(documents, words, tags))

    is_common = np.array([word in common for word in words])
    views = [normalize(as_uncased.vectors), normalize(as_lower.vectors), np.sqrt(guesses)]
    k_means = MiniBatchKMeans(_CLUSTERS, batch_size=4096, n_init=1, random_state=0)
    clusters = k_means.fit_predict(np.column_stack([view[is_common] for view in views]))
    common_words = [word for word in words if word in common]
    return Knowledge(
        tags=tags,
        guesses=dict(zip(words, guesses, strict=True)),
        clusters=dict(zip(common_words, map(str, clusters), strict=True)),
    )


def word_descriptions(words: Sequence[str], knowledge: Knowledge) -> Floats:
    """For each word, what the two encoders know of it, and its guessed share of each tag."""
    uncased = _Embeddings(_UNCASED_ENCODER)
    cased = _Embeddings(ENCODER)
    views = [uncased.of(words), cased.of(words), cased.of([word.title() for word in words])]
    columns = []
    for view, dimensions in zip(views, _DESCRIBING_DIMENSIONS, strict=True):
        columns += [view.vectors[:, :dimensions], view.rarity]
    no_guess = np.zeros(len(knowledge.tags), np.float32)
    shares = [knowledge.guesses.get(word, no_guess) for word in words]
    return np.column_stack([*columns, np.sqrt(shares)])


def _is_only_plural(evidence: Counter[str]) -> bool:
    """Such a form needs no entry: its ending says as much."""
    return all(name.startswith("NNS") for name in evidence)


def _tag_counts(documents: Documents, words: Sequence[str], tags: Sequence[str]) -> Floats:
    pairs = Counter(pair for document in documents for sentence in document for pair in sentence)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for (word, tag), count in pairs.items():
        counts[forms(word, Spelling.PLAIN).lower][tag] += count
    return np.array([[counts[word][tag] for tag in tags] for word in words], np.float32)


def _described(words: Sequence[str], evidence: Mapping[str, Counter[str]]) -> Floats:
    """A row for each word, of WordNet's counts and of its endings."""
    endings = Counter(word[-length:] for word in words for length in (1, 2, 3))
    common = {ending for ending, _ in endings.most_common(_ENDINGS)}
    rows = []
    for word in words:
        row = {name: np.log1p(count) for name, count in evidence.get(word, {}).items()}
        row |= {f"-{word[-length:]}": 1.0 for length in (1, 2, 3) if word[-length:] in common}
        rows.append(row)
    table: Floats = DictVectorizer(dtype=np.float32, sparse=False).fit_transform(rows)
    return _DESCRIPTION_SCALE * table


def _cross_fitted(inputs: Floats, counts: Floats) -> Floats:
    """Each word's share of each tag, from a network that was fitted to other words."""
    torch.manual_seed(0)
    features = torch.from_numpy(inputs)
    totals = torch.from_numpy(counts.sum(axis=1))
    # A word that was seen often says more about its shares, but not in proportion.
    targets = torch.from_numpy(counts) / (totals[:, None] + 1)
    folds = torch.arange(len(features)) % _FOLDS
    guesses = torch.zeros(counts.shape)
    for fold in range(_FOLDS):
        is_example = (folds != fold) & (totals > 0)
        network = _fitted(features[is_example], targets[is_example])
        with torch.inference_mode():
            guesses[folds == fold] = network(features[folds == fold]).softmax(-1)
    shares: Floats = guesses.numpy()
    return shares


def _fitted(features: torch.Tensor, targets: torch.Tensor) -> nn.Module:
    network = nn.Sequential(
        nn.Dropout(_DROPOUT),
        nn.Linear(features.shape[1], _HIDDEN_UNITS),
        nn.GELU(),
        nn.Dropout(_DROPOUT),
        nn.Linear(_HIDDEN_UNITS, targets.shape[1]),
    )
    batches: list[torch.Tensor] = []
    for _ in range(_EPOCHS):
        batches += torch.randperm(len(features)).split(_BATCH_SIZE)
    optimizer = torch.optim.AdamW(network.parameters(), weight_decay=0.1, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, 2e-3, len(batches))
    for batch in batches:
        nn.functional.cross_entropy(network(features[batch]), targets[batch]).backward()
        optimizer.step()
        optimizer.zero_grad()
        schedule.step()
    return network.eval()
