import pytest
from hypothesis import given

from nltk_dms import tag_text
from tests import invented as english
from tests.pointwise.invented import KINDS, train
from tests.pointwise.test_kernel import texts


@pytest.fixture(scope="module", params=KINDS[:2])
def japanese(request):
    return train(request.param)


def test_a_tagger_with_a_segmenter_takes_each_line_as_a_sentence(japanese):
    assert japanese.tag_text("子猫が 鳴く\r\n \n魚は\r石") == [
        [("子猫", "名詞", 0, 2), ("が", "助詞", 2, 3), ("鳴く", "動詞", 4, 6)],
        [("魚", "名詞", 10, 11), ("は", "助詞", 11, 12)],
        [("石", "名詞", 13, 14)],
    ]


@given(texts)
def test_the_offsets_are_the_segmenters(japanese, text):
    tokens = [token for sentence in japanese.tag_text(text) for token in sentence]
    spans = [(token.start, token.end) for token in tokens]
    assert spans == list(japanese.segmenter.span_tokenize(text))
    assert [token.word for token in tokens] == [text[start:end] for start, end in spans]


@pytest.mark.parametrize("kind", KINDS[:2])
def test_a_tagger_without_one_cuts_as_the_function_does(kind):
    def without_tags(sentences):
        return [[(word, start, end) for word, _, start, end in tokens] for tokens in sentences]

    text = "Otters don’t see\nherons. They watch fish."
    found = train(kind, english.documents()).tag_text(text)
    assert without_tags(found) == without_tags(tag_text(text))


@pytest.mark.parametrize("text", [None, b"a", ["a"]])
def test_anything_but_a_string_is_refused(japanese, text):
    with pytest.raises(TypeError, match="text must be a str"):
        japanese.tag_text(text)
