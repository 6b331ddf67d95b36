"""The two counts on which training's knowledge of words rests: documents, and tags."""

import numpy as np
from numpy.typing import NDArray

from nltk_dms.training.tokens import Ints, Tokens


def document_frequency(tokens: Tokens, form_name: str = "lower") -> NDArray[np.intp]:
    """For each token, how many documents have its form."""
    form = tokens.form(form_name)
    size = len(form.texts)
    # A document and a form as one number, so that each such pair is counted once.
    pairs = np.unique(tokens.document.astype(np.int64) * size + form.numbers)
    return np.bincount(pairs % size, minlength=size)[form.numbers]


def tag_counts(tokens: Tokens, groups: NDArray[np.integer], group_count: int) -> Ints:
    """How often each group of tokens has each tag. `groups` gives each token's group."""
    counts = np.zeros((group_count, len(tokens.tags)), np.int32)
    labelled = tokens.labelled
    np.add.at(counts, (groups[labelled], tokens.tag[labelled]), 1)
    return counts
