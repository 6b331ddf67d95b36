"""`word_tokenize` gives a sentence exactly the words of NLTK's `NLTKWordTokenizer`."""

from itertools import islice
from random import Random

import nltk
import pytest
from hypothesis import given
from nltk.tokenize import NLTKWordTokenizer

from corpora_readers.io.text import read_lines
from nltk_dms import sent_tokenize, word_tokenize
from tests.tokenize import awkward

nltk_words = NLTKWordTokenizer().tokenize
pytestmark = pytest.mark.skipif(
    nltk.__version__.startswith("3.9"),
    reason="we match NLTK 3.10, which cuts apostrophes otherwise",
)


@pytest.mark.parametrize(
    "sentence",
    [
        "",
        '"I cannot," she said, "and I won\'t."',
        "It costs $3.88 (about 3,36 euros) at 12:30, or so...",
        "They'll say 'tis the dogs' dinner -- wanna bet?",
        "Don’t “quote” me — or «him».",
        "Write to a.b@example.org, see http://example.org/a?b=1&c=2.",
        "One. Two. Only the last stop comes off.)",
        "a,,b ::c ''d'' ```e",
    ],
)
def test_on_familiar_cases(twin, sentence):
    assert twin.sentence_words(sentence) == nltk_words(sentence)


@given(awkward.texts(awkward.TREEBANK_PIECES, longest=12))
def test_on_any_characters(twin, sentence):
    assert twin.sentence_words(sentence) == nltk_words(sentence)


def test_on_random_awkward_strings(kernel, reference):
    random = Random(0)
    for _ in range(4000):
        sentence = awkward.random_text(random, awkward.TREEBANK_PIECES, longest=10)
        expected = nltk_words(sentence)
        assert kernel.sentence_words(sentence) == reference.sentence_words(sentence) == expected


@given(awkward.texts())
def test_a_text_has_the_words_of_its_sentences(text):
    expected = [word for sentence in sent_tokenize(text) for word in nltk_words(sentence)]
    assert word_tokenize(text) == expected
    assert word_tokenize(text, preserve_line=True) == nltk_words(text)


def test_on_every_sentence_of_the_treebanks(corpora):
    sentences = [
        line.removeprefix("# text = ")
        for path in corpora.rglob("*.conllu")
        for line in read_lines(path)
        if line.startswith("# text = ")
    ]
    assert len(sentences) > 25_000
    for sentence in sentences:
        assert word_tokenize(sentence, preserve_line=True) == nltk_words(sentence)


def test_on_the_start_of_each_plain_text(corpora):
    """``tests.benchmarks.raw_text agreement`` goes through all of them."""
    paths = sorted((corpora / "text").glob("*.txt.gz"))
    assert paths
    for path in paths:
        for line in islice(read_lines(path), 60):
            expected = [word for sentence in sent_tokenize(line) for word in nltk_words(sentence)]
            assert word_tokenize(line) == expected
