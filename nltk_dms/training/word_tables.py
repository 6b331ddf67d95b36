"""What a model knows of single words: its frequency filter, ambiguity classes and sure words.

The document-frequency filter decides which words a model may see while it learns. A *hidden* word
has no features that name it, and only a guessed ambiguity class. That is how a new word will look,
so the model learns to go by spelling and context.

A word's *ambiguity class* is the tags that it commonly has, such as ``NN|VB``. A *sure word* is a
common word that nearly always has one tag, and gets it without being scored.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.hashing import ABSENT, hash_text
from nltk_dms.features.tables import UNKNOWN, Keys, WordTable, word_keys
from nltk_dms.features.templates import Attribute, FeatureSet
from nltk_dms.training.examples import token_values
from nltk_dms.training.settings import Settings
from nltk_dms.training.tokens import (
    Floats,
    Ints,
    Mask,
    Numbered,
    Tokens,
    document_frequency,
    tag_counts,
)

WHOLE_WORD = (Attribute("word"), Attribute("simple"), Attribute("lower"))  # These name a word.
_MOST_SURE_EXAMPLES = 200  # Of one sure word, more examples teach nothing.

CLASSES = "class"  # The name of the table of ambiguity classes.
NO_CLASS = "none"  # For a known word with no tag that is common enough.
_MOST_CLASS_TAGS = 3  # Longer classes would each be too rare to learn weights for.
_GUESS_WEIGHT = 3  # A guess from outside knowledge counts as this many tokens.
_NEVER_SEEN = -1  # The code of the class of a word with no counts.

# With less evidence than this, a word's other tags may simply not have come up.
_FEWEST_TOKENS = 20
_FEWEST_DOCUMENTS = 5


@dataclass(frozen=True)
class Filtered:
    """A corpus as one model may see it."""

    features: FeatureSet  # With the ambiguity classes of the words that pass.
    values: dict[Attribute, Keys]  # Each attribute's value for each token.
    chosen: Mask  # The tokens to learn from.
    sure: WordTable


def apply_filter(tokens: Tokens, features: FeatureSet, settings: Settings, seed: int) -> Filtered:
    """Hide the words that are in too few documents, and others by chance: the rare most often."""
    rng = np.random.default_rng(seed)
    frequency = document_frequency(tokens)
    passes = frequency > settings.document_frequency
    chance_of_hiding = settings.hiding / (settings.hiding + frequency)
    hidden = ~passes | (rng.random(len(tokens)) < chance_of_hiding)

    class_form = class_attribute(features).form
    classes = class_table(tokens, class_form, passes, settings.ambiguity)
    features = replace(features, tables={**features.tables, CLASSES: classes})

    sure = sure_words(tokens, settings.sure)
    in_sample = rng.random(len(tokens)) * sure.occurrences < _MOST_SURE_EXAMPLES
    return Filtered(
        features=features,
        values=_visible_values(tokens, features, hidden, settings),
        chosen=tokens.labelled & (hidden | in_sample),
        sure=sure.table,
    )


def _visible_values(
    tokens: Tokens, features: FeatureSet, hidden: Mask, settings: Settings
) -> dict[Attribute, Keys]:
    values = token_values(tokens, features)
    for attribute in WHOLE_WORD:
        if attribute in values:
            values[attribute][hidden] = ABSENT
    classes = class_attribute(features)
    if classes in values:
        share = settings.ambiguity
        if settings.leave_out:
            values[classes] = classes_from_other_documents(tokens, classes.form, share)
        values[classes][hidden] = classes_if_unseen(tokens, classes.form, share)[hidden]
    return values


def class_attribute(features: FeatureSet) -> Attribute:
    """The attribute that is a word's class: that of `lower`, unless templates ask `simple`."""
    simple = Attribute("simple", table=CLASSES)
    return simple if simple in features.attributes else Attribute("lower", table=CLASSES)


def class_table(tokens: Tokens, form_name: str, kept: Mask, share: float) -> WordTable:
    """The class of the form of each token that is `kept`, and of each form that has a guess.

    A class lists the tags that have over `share` of the form's count, the commonest first.
    """
    form = tokens.form(form_name)
    passed = np.unique(form.numbers[kept])
    passed_texts = [form.texts[number] for number in passed]
    texts = list(dict.fromkeys([*passed_texts, *tokens.guesses]))
    counts = _guessed_counts(tokens, texts)
    counts[: len(passed)] += tag_counts(tokens, form.numbers, len(form.texts))[passed]
    classes = _classes(counts, tokens.tags, share)
    names = [classes.texts[number] for number in classes.numbers]
    return WordTable.of_strings(dict(zip(texts, names, strict=True)))


def classes_if_unseen(tokens: Tokens, form_name: str, share: float) -> Keys:
    """The value of each token's class, as it would be had its word never been seen."""
    form = tokens.form(form_name)
    return _class_values(_guessed_counts(tokens, form.texts), tokens.tags, share)[form.numbers]


def classes_from_other_documents(tokens: Tokens, form_name: str, share: float) -> Keys:
    """The value of each token's class, as it would be had its own document not been seen.

    A class that was counted from the token's own tag is right too often, and a model that is
    trained on it trusts classes too much.
    """
    form = tokens.form(form_name)
    size = len(form.texts)
    # A pair is a document and a form, as one number.
    pairs, pair_of_token = np.unique(
        tokens.document.astype(np.int64) * size + form.numbers, return_inverse=True
    )
    form_of_pair = pairs % size
    elsewhere = tag_counts(tokens, form.numbers, size)[form_of_pair]
    elsewhere -= tag_counts(tokens, pair_of_token, len(pairs))
    counts = _guessed_counts(tokens, form.texts)[form_of_pair]
    counts += elsewhere
    return _class_values(counts, tokens.tags, share)[pair_of_token]


def _guessed_counts(tokens: Tokens, texts: Sequence[str]) -> Floats:
    """The tag counts that outside knowledge lends to each form; zeros where it has none."""
    counts = np.zeros((len(texts), len(tokens.tags)), np.float32)
    for row, text in enumerate(texts):
        if text in tokens.guesses:
            counts[row] = _GUESS_WEIGHT * tokens.guesses[text]
    return counts


def _class_values(counts: Floats, tags: tuple[str, ...], share: float) -> Keys:
    classes = _classes(counts, tags, share)
    return np.array([hash_text(name) for name in classes.texts], np.uint64)[classes.numbers]


def _classes(counts: Floats, tags: tuple[str, ...], share: float) -> Numbered:
    """The class of each row of tag counts.

    Rows are many and classes few, so each row first gets a code, and only distinct codes get a
    name. A code has a digit for each rank: one more than the number of that tag, or 0 for none.
    """
    base = len(tags) + 1
    totals = counts.sum(axis=1)
    divisors = totals.clip(1).astype(float)
    rows = np.arange(len(counts))
    remaining = counts.copy()
    codes = np.zeros(len(counts), np.int64)
    for rank in range(_MOST_CLASS_TAGS):
        best = remaining.argmax(axis=1)
        is_common = remaining[rows, best] / divisors > share
        codes += is_common * (best + 1) * base**rank
        remaining[rows, best] = 0
    codes[totals <= 0] = _NEVER_SEEN
    distinct, places = np.unique(codes, return_inverse=True)
    numbers: Ints = places.astype(np.int32)
    return Numbered(numbers, [_class_name(code, tags) for code in distinct.tolist()])


def _class_name(code: int, tags: tuple[str, ...]) -> str:
    if code == _NEVER_SEEN:
        return UNKNOWN
    base = len(tags) + 1
    digits = [code // base**rank % base for rank in range(_MOST_CLASS_TAGS)]
    return "|".join(tags[digit - 1] for digit in digits if digit) or NO_CLASS


class SureWords(NamedTuple):
    """The sure words of a corpus."""

    table: WordTable  # For each word, one more than the number of its tag.
    occurrences: NDArray[np.intp]  # For each token, its word's count if that is sure, or else 0.


def sure_words(
    tokens: Tokens,
    share: float,
    fewest_tokens: int = _FEWEST_TOKENS,
    fewest_documents: int = _FEWEST_DOCUMENTS,
) -> SureWords:
    """The common words that have one tag at least `share` of the time; none if that is 0."""
    word = tokens.form("word")
    counts = tag_counts(tokens, word.numbers, len(word.texts))
    totals = counts.sum(axis=1)
    is_sure = (totals >= fewest_tokens) & (counts.max(axis=1) >= share * totals) & (share > 0)
    in_few_documents = document_frequency(tokens, "word") < fewest_documents
    is_sure[word.numbers[in_few_documents]] = False
    keys = word_keys(word.texts[number] for number in np.flatnonzero(is_sure))
    return SureWords(
        table=WordTable.of_numbers(keys, counts[is_sure].argmax(axis=1) + 1),
        occurrences=np.where(is_sure, totals, 0)[word.numbers],
    )
