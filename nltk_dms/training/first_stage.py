"""The first stage, which decides a word from the single-word templates if one tag leads by enough.

Training does two things for it. It repeats some examples with only those templates, so that they
learn to stand alone. Then it chooses the lead that is enough, on held-out text.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.templates import BIAS, Template
from nltk_dms.model.linear import LinearModel
from nltk_dms.training.examples import NO_FEATURE, Examples, feature_keys, scores, token_values
from nltk_dms.training.tokens import Floats, Ints, Mask, Tokens

_MARGINS = np.arange(100, 9, -1) / 10  # Those to try, in log probability: 10.0, 9.9, ... 1.0.
# A wrong early tag misleads its neighbours too. On the EWT and GUM dev sets, decoding loses up to
# about so many tokens for each that is lost at the word itself.
_KNOCK_ON = 1.5
# The loss must stay in bounds though it were so many standard errors worse. A corpus that is too
# small to show that gets no first stage.
_STANDARD_ERRORS = 2


def with_single_word_copies(
    examples: Examples, templates: Sequence[Template], share: float, seed: int
) -> Examples:
    """The examples, and then a random share of them again with only their single-word features."""
    if not any(template.is_single_word for template in templates if template != BIAS):
        return examples
    is_copied = np.random.default_rng([seed, 1]).random(len(examples.gold)) < share
    copies = examples.features[is_copied]
    copies[:, [not template.is_single_word for template in templates]] = NO_FEATURE
    return replace(
        examples,
        features=np.concatenate([examples.features, copies]),
        gold=np.concatenate([examples.gold, examples.gold[is_copied]]),
    )


class Guesses(NamedTuple):
    """The first stage's best tag at some tokens, and its lead over the second."""

    tags: NDArray[np.intp]
    leads: Floats


def first_guesses(model: LinearModel, tokens: Tokens, chosen: Mask) -> Guesses:
    """What the single-word templates alone make of the chosen tokens."""
    templates = [template for template in model.features.parsed if template.is_single_word]
    columns = feature_keys(tokens, templates, token_values(tokens, model.features), chosen)
    first_scores = scores(model.weights, columns)
    best_two = np.sort(first_scores, axis=1)[:, -2:]
    return Guesses(tags=first_scores.argmax(axis=1), leads=best_two[:, -1] - best_two[:, 0])


@dataclass(frozen=True)
class Disagreements:
    """The held-out tokens that only one of the first stage and the full model tags right."""

    spoiled: Floats  # The first stage's lead at each token that it alone gets wrong,
    mended: Floats  # and at each that it alone gets right.
    token_count: int  # Of all the tokens that were tried.

    @classmethod
    def of(cls, model: LinearModel, tokens: Tokens, predicted: Ints, judged: Mask) -> Self:
        """At the `judged` tokens of unseen text, to which the full model gave `predicted`."""
        word = tokens.form("word")
        is_sure = np.array([model.sure.number(text) > 0 for text in word.texts])[word.numbers]
        chosen = judged & ~is_sure
        guesses = first_guesses(model, tokens, chosen)
        gold = tokens.tag[chosen]
        first_is_right = guesses.tags == gold
        full_is_right = predicted[chosen] == gold
        return cls(
            spoiled=guesses.leads[full_is_right & ~first_is_right],
            mended=guesses.leads[first_is_right & ~full_is_right],
            token_count=int(judged.sum()),
        )

    @classmethod
    def joined(cls, folds: Sequence[Self]) -> Self:
        """Those of several folds together."""
        return cls(
            spoiled=np.concatenate([fold.spoiled for fold in folds]),
            mended=np.concatenate([fold.mended for fold in folds]),
            token_count=sum(fold.token_count for fold in folds),
        )

    def likely_loss(self, margin: float) -> float:
        """The most accuracy, in points, that deciding at this margin is likely to cost."""
        spoiled = int(np.sum(self.spoiled >= margin))
        mended = int(np.sum(self.mended >= margin))
        standard_error = (spoiled + mended + 1) ** 0.5
        lost = _KNOCK_ON * (spoiled - mended + _STANDARD_ERRORS * standard_error)
        return float(100 * lost / self.token_count)


def smallest_margin(disagreements: Disagreements, most_loss: float) -> float | None:
    """The smallest margin that, like all above it, costs at most so many points of accuracy."""
    smallest = None
    for margin in _MARGINS.tolist():
        if disagreements.likely_loss(margin) > most_loss:
            break
        smallest = margin
    return smallest
