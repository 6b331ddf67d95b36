"""Rough fits on the folds must leave the two models themselves as they are."""

import numpy as np
import pytest

from nltk_dms import DMSTagger
from nltk_dms.training import cross_validation
from tests import invented


def paper_model(**settings):
    return DMSTagger.train(invented.documents(), "paper", progress=False, **settings).engine.model


@pytest.fixture(scope="module")
def exact():
    return paper_model(quick_folds=False)


def test_quick_folds_change_the_trials_and_no_weight(exact, monkeypatch):
    monkeypatch.setattr(cross_validation, "_LARGE_CORPUS", 0)
    quick = paper_model()
    for ours, theirs in (quick.domain, exact.domain), (quick.general, exact.general):
        assert np.array_equal(ours.weights.dense(), theirs.weights.dense())
        assert ours.weights.scale != theirs.weights.scale
        assert ours.weights.scale == pytest.approx(theirs.weights.scale, rel=0.3)


def test_a_small_corpus_gets_exact_folds(exact):
    assert paper_model().general.weights.scale == exact.general.weights.scale


def test_max_iter_stops_the_hinge_learner(exact):
    stopped = paper_model(max_iter=1)
    assert not np.array_equal(stopped.general.weights.dense(), exact.general.weights.dense())


@pytest.mark.parametrize(
    ("learner", "remedy"), [("crammer_singer", "tol"), ("loglinear", "epochs")]
)
def test_max_iter_warns_where_it_does_nothing(learner, remedy):
    with pytest.warns(UserWarning, match=f"max_iter does nothing.*{remedy}"):
        paper_model(learner=learner, max_iter=1)
