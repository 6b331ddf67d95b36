import pytest
from nltk import Tree

from nltk_dms.parsing import score_trees, shuffling_test

GOLD = "(S (NP (NNS Otters)) (VP (VBP dive) (PRT (RP in))) (. .))"


def score(gold, *parses):
    return score_trees([Tree.fromstring(gold)] * len(parses), map(Tree.fromstring, parses))


@pytest.mark.parametrize(
    ("parse", "counts"),
    [
        (f"(TOP {GOLD})", (4, 4, 4)),
        ("(S (NP-SBJ (NN Otters)) (VP (VB dive) (ADVP (RB in)) (NP (-NONE- *))) (. .))", (4, 4, 4)),
        ("(S (NP (NNS Otters)) (VP (VBP dive) (PRT (RP in) (X (NN .)))))", (4, 4, 4)),
        ("(S (NP (NP (NNS Otters))) (VP (VBP dive) (PRT (RP in))) (. .))", (4, 5, 4)),
        ("(S (NP (NNS Otters) (NN dive)) (PP (IN in)) (. .))", (1, 3, 4)),
        ("(FLAT (NNS Otters) (VBP dive) (RP in) (. .))", (0, 0, 4)),
    ],
    ids=["root", "tags and traces", "punctuation", "repeat", "span and label", "flat"],
)
def test_brackets_are_counted_as_evalb_counts_them(parse, counts):
    assert score(GOLD, parse).counts == (counts,)


def test_measures_pool_the_brackets_of_all_sentences():
    result = score(GOLD, GOLD, "(S (NNS Otters) (NP (NN dive) (RP in)) (. .))")
    assert (result.precision, result.recall, result.f) == pytest.approx((5 / 6, 5 / 8, 10 / 14))
    assert score(GOLD).f == 0


def test_shuffling_matches_the_exact_sign_test():
    # Five equal losses: only swapping all or none is as extreme, so p is 2 / 2**5.
    missing = "(S (NNS Otters) (VP (VBP dive) (PRT (RP in))) (. .))"
    better, worse = score(GOLD, *[GOLD] * 8), score(GOLD, *[GOLD] * 3, *[missing] * 5)
    result = shuffling_test(better, worse)
    assert (result.recall, result.f) == pytest.approx((1 / 16, 1 / 16), abs=0.01)
    assert result.precision == 1
    assert result == shuffling_test(worse, better)
    assert shuffling_test(better, better, rounds=10) == (1, 1, 1)


def test_mismatched_sentences_are_refused():
    with pytest.raises(ValueError, match="gold tree 0 has 4 words and its parse 1"):
        score(GOLD, "(NP (NNS Otters))")
    with pytest.raises(ValueError, match="1 gold trees and 0 parses"):
        score_trees([Tree.fromstring(GOLD)], [])
    with pytest.raises(ValueError, match="different sentences"):
        shuffling_test(score(GOLD, GOLD), score(GOLD, GOLD, GOLD))
