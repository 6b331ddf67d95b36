"""From the teacher's probabilities to the labels that the fast models learn."""

import sys
from collections.abc import Sequence

import numpy as np

from nltk_dms.recipe.conventions import Sentence, reconcile
from nltk_dms.recipe.teacher_data import Treebank
from nltk_dms.training.tokens import Floats, SoftLabel

# How much each `Treebank` counts in the conventions of the general and of the biomedical text.
GENERAL_CONVENTIONS = np.array([0.45, 0.45, 0.1, 0], np.float32)
BIOMEDICAL_CONVENTIONS = np.array([0, 0, 0, 1], np.float32)

Shares = dict[str, float]  # The probabilities of a word's likely tags, the likeliest first.

_PUNCTUATION = (",", ".", ":", "``", "''", "-LRB-", "-RRB-", "HYPH")
_LEAST_SHARE = 0.03
# A tag of MASC's is a slip if the teacher finds it less likely than this in MASC's conventions,
_SLIP = 0.05
_FOREIGN = 0.5  # and a convention if it is under so many times as likely in ours.


def likely_tags(
    words: Sequence[str], probabilities: Floats, conventions: Floats, tags: Sequence[str]
) -> list[Shares]:
    """Each token's likely tags, from `Teacher.probabilities`. No word gets punctuation's."""
    mixed = conventions @ probabilities
    is_word = np.array([word.isalpha() for word in words])
    mixed[np.ix_(is_word, np.isin(tags, _PUNCTUATION))] = 0
    mixed /= mixed.sum(axis=1, keepdims=True)
    found = []
    for row in mixed:
        likely = np.flatnonzero(row >= min(_LEAST_SHARE, row.max()))
        ranked = sorted(likely.tolist(), key=lambda number: -row[number])
        found.append({tags[number]: round(float(row[number]), 2) for number in ranked})
    return found


def reconcile_masc(sentence: Sentence, probabilities: Floats, tags: Sequence[str]) -> list[Shares]:
    """A sentence of MASC in the general conventions.

    MASC tags *which* as WP, *of course* as two adverbs, and nearly every adverb after a verb as a
    particle. The teacher knows both conventions, and decides where they differ. It also corrects
    slips. Everywhere else MASC's own tag stands, even against the teacher's choice.
    """
    words = [word for word, _ in sentence]
    found = likely_tags(words, probabilities, GENERAL_CONVENTIONS, tags)
    for i, (_, tag) in enumerate(sentence):
        if tag in tags and tag not in _PUNCTUATION:
            by_treebank = probabilities[i, :, tags.index(tag)]
            in_masc = by_treebank[Treebank.MASC]
            if in_masc > _SLIP and GENERAL_CONVENTIONS @ by_treebank > _FOREIGN * in_masc:
                found[i] = {tag: 1.0}
    return found


def labelled_sentence(words: Sequence[str], likely: Sequence[Shares]) -> Sentence:
    """Each word with its likeliest tag, which also tells of the runner-up if there is one."""
    return reconcile(list(zip(words, map(_label, likely), strict=True)))


def _label(shares: Shares) -> str:
    best, *others = map(sys.intern, shares)
    if not others:
        return best
    runner_up = others[0]
    return SoftLabel(best, runner_up, shares[runner_up] / (shares[best] + shares[runner_up]))
