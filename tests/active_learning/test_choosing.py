from types import SimpleNamespace

import nltk
import pytest

from nltk_dms import choose_tokens
from tests import invented


def doubting(**doubts):
    """A tagger with this doubt about each of these words, and none about any other."""

    def tag_probs(words, theta):
        return [(w, {"A": 1 - doubts.get(w, 0), "B": doubts.get(w, 0)}) for w in words]

    return SimpleNamespace(tag_probs=tag_probs)


def words(questions):
    return [question.word for question in questions]


def test_the_more_doubtful_word_comes_first():
    assert words(choose_tokens(doubting(b=0.1, c=0.4), [["a", "b", "c"]])) == ["c", "b", "a"]


@pytest.mark.parametrize("more", [[["c", "x"], ["c", "y"]], [["c"], ["c"]]])
def test_a_frequent_word_comes_before_a_rare_one_with_more_doubt(more):
    assert words(choose_tokens(doubting(b=0.4, c=0.3), [["b", "c"], *more], 2)) == ["c", "b"]


def test_no_word_comes_twice_whatever_its_case_or_digits():
    assert len(choose_tokens(doubting(), [["Mg", "mg", "MG", "20", "40", "20"]])) == 2


def test_a_word_that_was_asked_gives_way():
    tagger, text = doubting(b=0.3, c=0.3), [["b", "b", "b", "b", "c", "c"]]
    assert words(choose_tokens(tagger, text, 1)) == ["b"]
    assert words(choose_tokens(tagger, text, 1, done=[(0, 0)])) == ["c"]


def test_each_token_is_asked_once_and_a_repeated_sentence_as_one(base):
    text, done = [["a", "zorb", "a"], [], ["zorb", "!"], ["a", "zorb", "a"]], []
    while questions := choose_tokens(base, text, 2, done=done):
        done += questions
    assert sorted(q[:2] for q in done) == [(0, 0), (0, 1), (0, 2), (2, 0), (2, 1)]


def test_a_real_tagger_is_asked_about_its_unknown_word(base):
    text = [*invented.untagged(invented.sentences(5)), ["zorbex", "."], ["zorbex", "!"]]
    (question,) = choose_tokens(base, map(iter, text), 1)
    assert question.word == text[question.sentence][question.token] == "zorbex"
    assert question.tags == base.tag_probs(text[question.sentence], 0.001)[0][1]


def test_the_seed_picks_among_occurrences():
    def pick(seed):
        return choose_tokens(doubting(b=0.3), [["b"] * 50], seed=seed)

    assert pick(0) == pick(0) != pick(1)


@pytest.mark.parametrize("text", [[], [[]]])
def test_an_empty_text_has_no_questions(base, text):
    assert choose_tokens(base, text) == []


@pytest.mark.parametrize(
    "given, message",
    [
        ({"tagger": nltk.DefaultTagger("NN")}, "no tag_probs"),
        ({"n": 0}, "n is 0"),
        ({"done": [(0, 0), (0, 2)]}, r"done\[1\]"),
        ({"done": [(-1, 0)]}, r"done\[0\]"),
        ({"sentences": ["raw text"]}, "sentence 0"),
        ({"sentences": [["a", None]]}, "token 1"),
    ],
)
def test_a_wrong_argument_is_named(base, given, message):
    with pytest.raises((TypeError, ValueError), match=message):
        choose_tokens(**{"tagger": base, "sentences": [["a", "b"]]} | given)
