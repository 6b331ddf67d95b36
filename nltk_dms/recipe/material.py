"""What the slow steps of the recipe leave for training."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nltk_dms.recipe.conventions import Documents
from nltk_dms.recipe.texts import Kind
from nltk_dms.training.tokens import Floats


class Knowledge(NamedTuple):
    """What is known of lower-case words from outside the training text."""

    tags: Sequence[str]
    guesses: Mapping[str, Floats]  # A share for each of those tags.
    clusters: Mapping[str, str]

    def guesses_over(self, tags: Sequence[str]) -> dict[str, Floats]:
        """The guesses with a share for each of these tags, which may be more than its own."""
        shares = np.zeros((len(self.guesses), len(tags)), np.float32)
        shares[:, [tags.index(tag) for tag in self.tags]] = list(self.guesses.values())
        return dict(zip(self.guesses, shares, strict=True))


@dataclass(frozen=True)
class Material:
    """The text that the models learn from, and the text on which they are tuned."""

    general: Documents  # EWT and GUM.
    universal: Documents  # The same, with UPOS tags.
    masc: Documents
    biomedical: Documents  # CRAFT.
    labelled: Mapping[Kind, Documents]  # By the teacher.
    knowledge: Knowledge
    general_dev: Mapping[str, Documents]  # By their titles.
    biomedical_dev: Documents
