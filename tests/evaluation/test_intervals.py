import numpy as np
import pytest

from nltk_dms import evaluate
from nltk_dms.evaluation.intervals import accuracy_interval, difference_interval
from tests.evaluation.invented import parse

TRIALS = 500
SIZES = [2, 3, 5, 10, 30]
# A document's median length, and the spread of the logs of its length and of its error rate.
KINDS = {"articles": (1000, 0.25, 0.45), "posts": (50, 0.9, 0.6)}


def invented_population(kind, rng, size=5000):
    """Each document's tokens, those that a tagger gets right, and its wins and losses."""
    length, length_spread, error_spread = KINDS[kind]
    tokens = np.ceil(length * rng.lognormal(0, length_spread, size)).astype(int)
    errors = rng.binomial(tokens, 0.03 * rng.lognormal(0, error_spread, size))
    wins = rng.binomial(tokens - errors, 0.01 * rng.lognormal(0, error_spread, size))
    return tokens, tokens - errors, wins, rng.binomial(errors, 0.2)


def coverage(intervals, truth):
    return np.mean([low <= truth <= high for low, high in intervals])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("documents", SIZES)
def test_the_intervals_hold_the_truth_at_every_size(kind, documents):
    rng = np.random.default_rng(0)
    tokens, right, wins, losses = invented_population(kind, rng)
    samples = rng.integers(len(tokens), size=(TRIALS, documents))
    accuracies = [accuracy_interval(right[sample], tokens[sample]) for sample in samples]
    differences = [difference_interval(wins[s], losses[s], tokens[s]) for s in samples]
    assert coverage(accuracies, right.sum() / tokens.sum()) >= 0.9
    assert coverage(differences, (wins - losses).sum() / tokens.sum()) >= 0.9


def test_many_documents_give_the_width_that_theory_gives():
    # 400 documents, half all right and half all wrong: 0.5 ± 1.96 · 0.5 / 20, whatever their size.
    tokens = [50] * 400
    assert accuracy_interval([0, 50] * 200, tokens) == pytest.approx((0.451, 0.549), abs=0.002)
    gain = difference_interval([0, 50] * 200, [0] * 400, tokens)
    assert gain == pytest.approx((0.451, 0.549), abs=0.002)


def test_documents_that_happen_to_agree_still_leave_doubt():
    low, high = accuracy_interval([20, 20, 20], [20, 20, 20])
    assert low < 0.95 and high == 1
    low, high = accuracy_interval([0, 0], [20, 20])
    assert low == 0 and high > 0.05
    low, high = difference_interval([0, 0], [0, 0], [20, 20])
    assert low < 0 < high


def test_the_unit_is_the_document_and_not_the_token():
    right = parse("a/X b/Y\n" * 50)
    wrong = parse("a/Y b/X\n" * 50)
    interval = evaluate(right + right, [right, wrong]).total.scores["predictions"].interval
    assert interval == pytest.approx((0, 1))


def test_one_document_gives_no_interval_and_says_why():
    gold = parse("a/X b/Y\n" * 50)
    report = evaluate(gold, gold, against={"same": gold})
    assert report.total.scores["predictions"].interval is None
    assert report.total.comparisons[0].interval is None
    assert "One document gives no interval" in repr(report)
