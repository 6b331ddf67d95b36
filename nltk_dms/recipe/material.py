"""What the slow steps of the recipe leave for training."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from nltk_dms.recipe.conventions import Documents
from nltk_dms.recipe.texts import Kind
from nltk_dms.training.tokens import Floats


class Knowledge(NamedTuple):
    """What is known of lower-case words from outside the training text."""

    guesses: Mapping[str, Floats]  # A share for each tag.
    clusters: Mapping[str, str]


@dataclass(frozen=True)
class Material:
    """The text that the models learn from, and the text on which they are tuned."""

    general: Documents  # EWT and GUM.
    universal: Documents  # The same, with UPOS tags.
    masc: Documents
    biomedical: Documents  # CRAFT.
    labelled: Mapping[Kind, Documents]  # By the teacher.
    knowledge: Knowledge
    general_dev: Documents
    biomedical_dev: Documents
