from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nltk_dms.evaluation.segmentation import score_segmentation

words = st.lists(st.sampled_from("abcd"), max_size=30)


@given(words, words)
def test_common_words_are_the_longest_common_subsequence(gold, system):
    @cache
    def longest(i, j):
        if i == len(gold) or j == len(system):
            return 0
        if gold[i] == system[j]:
            return 1 + longest(i + 1, j + 1)
        return max(longest(i + 1, j), longest(i, j + 1))

    assert score_segmentation([gold], [system]).words == (longest(0, 0), len(gold), len(system))


def test_scores_sum_over_sentences():
    gold = [[("ab", "N"), ("c", "V")], [("d", "N")]]
    system = [[("a", "N"), ("b", "N"), ("c", "V")], [("d", "V")]]
    words, tagged = score_segmentation(gold, system)
    assert (words.precision, words.recall, words.f) == (2 / 4, 2 / 3, 4 / 7)
    assert (tagged.precision, tagged.recall, tagged.f) == (1 / 4, 1 / 3, 2 / 7)


def test_without_tags_only_words_are_scored():
    assert score_segmentation([[("a", "N")]], [["a"]]) == ((1, 1, 1), None)


def test_a_missing_sentence_or_unsplit_text_is_refused():
    with pytest.raises(ValueError, match="system ends after 1 sentences"):
        score_segmentation([["a"], ["b"]], [["a"]])
    with pytest.raises(TypeError, match="system, sentence 0 is a string"):
        score_segmentation([["a"]], ["a"])
