"""Sure words: common words that nearly always have one tag, and get it without being scored."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.tables import WordTable, word_keys
from nltk_dms.training.counting import document_frequency, tag_counts
from nltk_dms.training.tokens import Tokens

# With less evidence than this, a word's other tags may simply not have come up.
_FEWEST_TOKENS = 20
_FEWEST_DOCUMENTS = 5


class SureWords(NamedTuple):
    """The sure words of a corpus."""

    table: WordTable  # For each word, one more than the number of its tag.
    occurrences: NDArray[np.intp]  # For each token, its word's count if that is sure, or else 0.


def sure_words(tokens: Tokens, share: float) -> SureWords:
    """The common words that have one tag at least `share` of the time; none if that is 0."""
    word = tokens.form("word")
    counts = tag_counts(tokens, word.numbers, len(word.texts))
    totals = counts.sum(axis=1)
    is_sure = (totals >= _FEWEST_TOKENS) & (counts.max(axis=1) >= share * totals) & (share > 0)
    in_few_documents = document_frequency(tokens, "word") < _FEWEST_DOCUMENTS
    is_sure[word.numbers[in_few_documents]] = False
    keys = word_keys(word.texts[number] for number in np.flatnonzero(is_sure))
    return SureWords(
        table=WordTable.of_numbers(keys, counts[is_sure].argmax(axis=1) + 1),
        occurrences=np.where(is_sure, totals, 0)[word.numbers],
    )
