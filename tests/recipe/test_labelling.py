"""From a teacher's probabilities to labels, and what a learner makes of them."""

import numpy as np
import pytest

from nltk_dms.model.dynamic import GENERAL
from nltk_dms.recipe.labelling import (
    GENERAL_CONVENTIONS,
    labelled_sentence,
    likely_tags,
    reconcile_masc,
)
from nltk_dms.recipe.teacher_data import Treebank
from nltk_dms.training.calibration import held_out_scores
from nltk_dms.training.linear import softmax
from nltk_dms.training.settings import resolve
from nltk_dms.training.task import Task
from nltk_dms.training.tokens import Tokens

TAGS = ["-LRB-", "NN", "VB"]


def beliefs(ours, in_masc=None):
    """A teacher's probabilities for a sentence of one word."""
    rows = np.array([[ours] * len(Treebank)], np.float32)
    rows[0, Treebank.MASC] = in_masc or ours
    return rows


@pytest.mark.parametrize(
    ("word", "expected"),
    [("Plan", {"NN": 0.75, "VB": 0.25}), ("[", {"-LRB-": 0.6, "NN": 0.3, "VB": 0.1})],
)
def test_only_punctuation_gets_a_tag_of_punctuation(word, expected):
    assert likely_tags([word], beliefs([0.6, 0.3, 0.1]), GENERAL_CONVENTIONS, TAGS) == [expected]


@pytest.mark.parametrize(
    ("ours", "in_masc", "expected"),
    [
        pytest.param([0, 0.7, 0.3], [0, 0.7, 0.3], "VB", id="a hard word keeps its tag"),
        pytest.param([0, 0.9, 0.1], [0, 0.1, 0.9], "NN", id="a convention gives way"),
        pytest.param([0, 0.99, 0.01], [0, 0.99, 0.01], "NN", id="a slip is corrected"),
    ],
)
def test_masc_is_reconciled(ours, in_masc, expected):
    shares = reconcile_masc([("fish", "VB")], beliefs(ours, in_masc), TAGS)
    assert labelled_sentence(["fish"], shares) == [("fish", expected)]


@pytest.mark.parametrize("share", [0.1, 0.4])
def test_a_log_linear_model_learns_the_teachers_doubt(share):
    doubtful = labelled_sentence(["fish"], [{"NN": 1 - share, "VB": share}])
    corpus = [[doubtful] * 20 + [[("go", "VB")]]] * 10
    task = Task.of(corpus, [], resolve("default", {"learner": "loglinear", "C": 10}), seed=0)
    model = task.train(GENERAL)
    scored = held_out_scores(model, Tokens.of([[doubtful]], model.tags, model.features))
    assert softmax(scored.scores)[0] == pytest.approx([1 - share, share], abs=0.03)
