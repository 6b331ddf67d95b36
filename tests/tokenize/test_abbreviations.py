"""The abbreviations that a user adds."""

import pytest

from nltk_dms import DMSTagger, PointwiseTagger, sent_tokenize, tag_text, word_tokenize
from nltk_dms.tokenize import chunks

TEXT = "Ask Wdg. Oak first."


@pytest.mark.parametrize("given", [["Wdg."], ("wdg",), {"WDG."}, iter(["Snr. Wdg."])])
def test_case_stop_and_container_do_not_matter(given):
    assert sent_tokenize(TEXT, abbreviations=given) == [TEXT]


def test_they_hold_for_one_call_only():
    assert sent_tokenize(TEXT, abbreviations=["Wdg."]) == [TEXT]
    assert sent_tokenize(TEXT) == ["Ask Wdg.", "Oak first."]


def test_a_list_that_has_changed_is_read_again():
    given = ["Snr."]
    assert len(sent_tokenize(TEXT, abbreviations=given)) == 2
    given.append("Wdg.")
    assert len(sent_tokenize(TEXT, abbreviations=given)) == 1


def test_a_sentence_still_ends_before_a_starter():
    text = "He is a wdg. She is in Wdg. A today."
    assert sent_tokenize(text, abbreviations=["wdg"]) == ["He is a wdg.", "She is in Wdg. A today."]


@pytest.mark.parametrize(
    "word", ["co-op.", "w/out.", "Éts.", "n°.", "Q&As.", "Ex2.", "etc.", "Gov't."]
)
def test_they_may_hold_any_characters_and_replace_ours(word):
    text = f"We saw (the {word} Oak) there."
    assert len(sent_tokenize(text)) == 2
    assert sent_tokenize(text, abbreviations=[word]) == [text]


def test_only_the_whole_word_counts():
    assert len(sent_tokenize("It was an op. Oak did it.", abbreviations=["co-op"])) == 2


def test_the_word_keeps_its_stop_in_every_function():
    words = ["Ask", "Wdg.", "Oak", "first", "."]
    assert word_tokenize(TEXT, abbreviations=["Wdg."]) == words
    pointwise = PointwiseTagger.train([[("Pain", "N"), ("eased", "V")]] * 10)
    for function in tag_text, DMSTagger("upos").tag_text, pointwise.tag_text:
        [sentence] = function(TEXT, abbreviations=["Wdg."])
        assert [token.word for token in sentence] == words


def test_a_stream_is_not_cut_after_one():
    pieces = ["Ask Wdg.\n", "Oak first.\n"]
    assert list(chunks(pieces)) == pieces
    assert list(chunks(pieces, abbreviations=["Wdg."])) == ["".join(pieces)]


@pytest.mark.parametrize(
    "given, error, message",
    [
        ("Wdg.", TypeError, "must be a list of strings, not str"),
        (7, TypeError, "must be a list of strings, not int"),
        (["Wdg.", ["Snr."]], TypeError, "abbreviation 1 is list"),
        (["Wdg.", " "], ValueError, "abbreviation 1 has no letter"),
        (["a.," * 20], ValueError, "abbreviation 0 has over 40 characters"),
    ],
)
def test_a_wrong_argument_is_explained(given, error, message):
    with pytest.raises(error, match=message):
        sent_tokenize(TEXT, abbreviations=given)
