import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nltk_dms import BidirectionalTagger, DMSTagger, tag_text
from tests import invented

TEXT = "The heron didn’t wait.\r\n\r\n“We swim,” they said."


def test_sentences_of_named_tuples_with_offsets():
    first, second = tag_text(TEXT)
    assert first[3] == ("n’t", "RB", 13, 16)
    assert first[3]._fields == ("word", "tag", "start", "end")
    assert [token.tag for token in second] == ["``", "PRP", "VBP", ",", "''", "PRP", "VBD", "."]
    assert pickle.loads(pickle.dumps(first)) == first


@pytest.mark.parametrize("tagset", [None, "", "ontonotes", "universal"])
def test_the_function_is_the_shipped_taggers_method(tagset):
    assert tag_text(TEXT, tagset) == DMSTagger(tagset).tag_text(TEXT)


def test_every_tagger_cuts_alike(tagger):
    def spans(sentences):
        return [[(token.start, token.end) for token in sentence] for sentence in sentences]

    bidirectional = BidirectionalTagger.train(invented.documents(), progress=False)
    for other in tagger, tagger.general, tagger.with_selector(lambda _: "domain"), bidirectional:
        found = other.tag_text(TEXT)
        assert spans(found) == spans(tag_text(TEXT))
        assert {token.tag for sentence in found for token in sentence} <= set(other.tags)


@given(st.text(st.characters(exclude_categories=()) | st.sampled_from(" \n.'’-aT")))
def test_each_word_is_its_slice_of_the_text(text):
    tokens = [token for sentence in tag_text(text) for token in sentence]
    assert all(token.word and text[token.start : token.end] == token.word for token in tokens)
    assert all(one.end <= after.start for one, after in zip(tokens, tokens[1:], strict=False))


def test_a_text_without_words_has_no_sentences():
    assert tag_text("") == tag_text(" \n\n ") == []


@pytest.mark.parametrize(
    ("text", "message"),
    [(None, "None"), (b"Hi", "bytes.*decode"), (["Hi"], "list"), (float("nan"), "nan")],
)
def test_anything_but_a_string_is_refused(text, message):
    with pytest.raises(TypeError, match=message):
        tag_text(text)
