"""The invented corpora and the tagger that the evaluation's own tests use."""

from tests.evaluation.conftest import folder, gold, tagger, train

__all__ = ["folder", "gold", "tagger", "train"]
