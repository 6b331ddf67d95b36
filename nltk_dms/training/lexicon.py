"""What training counts about words: document frequency, ambiguity classes and sure tags."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.hashing import hash_text
from nltk_dms.features.tables import UNKNOWN, Keys, WordTable, word_keys
from nltk_dms.training.tokens import UNLABELLED, Ints, Tokens

NO_CLASS = "none"  # For a known word with no tag that is common enough.
_CLASS_SIZE = 3
_GUESS_WEIGHT = 3  # A guess counts as this many tokens.
_SURE_COUNT = 20
_SURE_DOCUMENTS = 5


def document_frequency(tokens: Tokens, form: str = "lower") -> NDArray[np.intp]:
    """For each token, how many documents have its form."""
    numbers, texts = tokens.form(form)
    pairs = np.unique(tokens.document.astype(np.int64) * len(texts) + numbers)
    return np.bincount(pairs % len(texts), minlength=len(texts))[numbers]


def tag_counts(tokens: Tokens, groups: NDArray[np.integer], size: int) -> Ints:
    """How often each group of tokens has each tag."""
    labelled, width = tokens.tag != UNLABELLED, len(tokens.tags)
    counts = np.zeros((size, width), np.int32)
    np.add.at(counts, (groups[labelled], tokens.tag[labelled]), 1)
    return counts


def class_names(
    counts: NDArray[Any], tags: tuple[str, ...], share: float
) -> tuple[list[str], Ints]:
    """The distinct classes of some rows of tag counts, and each row's place among them.

    A class lists the tags that have over `share` of the row, the commonest first.
    """
    counts, totals, rows = counts.copy(), counts.sum(axis=1), np.arange(len(counts))
    base, codes = len(tags) + 1, np.zeros(len(counts), np.int64)
    for rank in range(_CLASS_SIZE):
        best = counts.argmax(axis=1)
        codes += (
            (counts[rows, best] / totals.clip(1).astype(float) > share) * (best + 1) * base**rank
        )
        counts[rows, best] = 0
    distinct, places = np.unique(np.where(totals > 0, codes, -1), return_inverse=True)

    def name(code: int) -> str:
        digits = [code // base**rank % base for rank in range(_CLASS_SIZE)]
        return "|".join(tags[digit - 1] for digit in digits if digit) or NO_CLASS

    names = [UNKNOWN if code < 0 else name(code) for code in distinct.tolist()]
    return names, places.astype(np.int32)


def guessed_counts(tokens: Tokens, texts: Sequence[str]) -> NDArray[np.float32]:
    """The counts that outside knowledge lends to each form; zeros where it has none."""
    counts = np.zeros((len(texts), len(tokens.tags)), np.float32)
    for i, text in enumerate(texts):
        if text in tokens.guesses:
            counts[i] = _GUESS_WEIGHT * tokens.guesses[text]
    return counts


def ambiguity_classes(
    tokens: Tokens, form: str, kept: NDArray[np.bool_], share: float
) -> WordTable:
    """The class of each form that passes the frequency filter, or has a guess."""
    numbers, texts = tokens.form(form)
    passed = np.unique(numbers[kept])
    words = list(dict.fromkeys([*(texts[i] for i in passed), *tokens.guesses]))
    counts = guessed_counts(tokens, words)
    counts[: len(passed)] += tag_counts(tokens, numbers, len(texts))[passed]
    names, places = class_names(counts, tokens.tags, share)
    return WordTable.of_strings({w: names[place] for w, place in zip(words, places, strict=True)})


def classes_unseen(tokens: Tokens, form: str, share: float) -> Keys:
    """The value of each token's class, as it would be had its word never been seen."""
    numbers, texts = tokens.form(form)
    return _class_values(guessed_counts(tokens, texts), tokens.tags, share)[numbers]


def classes_from_other_documents(tokens: Tokens, form: str, share: float) -> Keys:
    """The value of each token's class, as it would be had its own document not been seen.

    A class that was counted from the token's own tag is right too often, and a model that is
    trained on it trusts classes too much.
    """
    numbers, texts = tokens.form(form)
    pairs = tokens.document.astype(np.int64) * len(texts) + numbers
    pairs, groups = np.unique(pairs, return_inverse=True)
    counts = tag_counts(tokens, numbers, len(texts))[pairs % len(texts)]
    counts -= tag_counts(tokens, groups, len(pairs))
    blended = guessed_counts(tokens, texts)[pairs % len(texts)]
    blended += counts
    return _class_values(blended, tokens.tags, share)[groups]


def _class_values(counts: NDArray[np.float32], tags: tuple[str, ...], share: float) -> Keys:
    names, places = class_names(counts, tags, share)
    return np.array([hash_text(name) for name in names], np.uint64)[places]


def sure_words(tokens: Tokens, share: float) -> tuple[WordTable, NDArray[np.intp]]:
    """The common words that have one tag at least `share` of the time; none if that is 0.

    Also, for each token, how often its word occurs if the word is sure, and otherwise 0.
    """
    numbers, texts = tokens.form("word")
    counts = tag_counts(tokens, numbers, len(texts))
    totals = counts.sum(axis=1)
    sure = (totals >= _SURE_COUNT) & (counts.max(axis=1) >= share * totals) & (share > 0)
    sure[numbers[document_frequency(tokens, "word") < _SURE_DOCUMENTS]] = False
    keys = word_keys(texts[i] for i in np.flatnonzero(sure))
    return WordTable.of_numbers(keys, counts[sure].argmax(axis=1) + 1), (totals * sure)[numbers]
