"""The reference for the network's second opinion. model/network.py has the formula."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.forms import STYLES
from nltk_dms.features.tables import find
from nltk_dms.features.templates import Context
from nltk_dms.model.network import (
    HIDDEN,
    HIDDEN_UNIT,
    HIGHEST,
    INPUTS,
    ROW_UNIT,
    TAG_REACH,
    VECTOR_SIZE,
    WORD_REACH,
    ZERO,
    Network,
)

Integers = NDArray[np.int64]


def network_scores(network: Network, context: Context, tags: Sequence[int], i: int) -> Integers:
    """Each tag's score at word `i` before the linear model's is added, given that model's tags."""
    places = range(i - WORD_REACH, i + WORD_REACH + 1)
    inputs = np.concatenate([_word_vector(network, context, place) for place in places])
    rows = network.context_rows.reshape(-1, HIDDEN)[_context_rows(network, context, tags, i)]
    total = inputs @ network.hidden_weights.reshape(INPUTS, HIDDEN) + network.hidden_bias
    total += ROW_UNIT * rows.sum(axis=0, dtype=np.int64)
    hidden = np.clip(total // HIDDEN_UNIT, 0, HIGHEST)
    scores: Integers = hidden @ network.output_weights.reshape(HIDDEN, -1) + network.output_bias
    return scores


def _word_vector(network: Network, context: Context, place: int) -> Integers:
    keys = np.array([context.key(template, place, {}) for template in network.parsed], np.uint64)
    found = find(network.keys, keys)
    vectors = network.vectors.reshape(-1, VECTOR_SIZE)[found[found >= 0]]
    vector: Integers = np.clip(ZERO + vectors.sum(axis=0, dtype=np.int64), 0, HIGHEST)
    return vector


def _context_rows(network: Network, context: Context, tags: Sequence[int], i: int) -> list[int]:
    boundary = network.tag_count
    rows = []
    start = 0
    for place in range(i - TAG_REACH, i + TAG_REACH + 1):
        rows.append(start + (tags[place] if 0 <= place < len(tags) else boundary))
        start += boundary + 1
    return [*rows, start + STYLES.index(context.style)]
