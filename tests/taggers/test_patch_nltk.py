import inspect
import os
import subprocess
import sys

import nltk
import pytest
from nltk import pos_tag as imported_before

import nltk_dms
from nltk_dms import patch_nltk

TEXT = "Dr. Oak can't come. He is ill."
FUNCTIONS = [nltk.pos_tag, nltk.pos_tag_sents, nltk.word_tokenize, nltk.sent_tokenize]


@pytest.fixture(autouse=True)
def _no_downloads(monkeypatch):
    """NLTK finds none of its data, so whatever reaches its own code raises LookupError."""

    def missing(*args, **kwargs):
        raise LookupError("NLTK's own code ran")

    monkeypatch.setattr(nltk.tag, "_get_tagger", missing)
    monkeypatch.setattr(nltk.tokenize, "_get_punkt_tokenizer", missing)


def test_all_four_functions_reach_us():
    words = nltk_dms.word_tokenize(TEXT)
    with patch_nltk():
        assert nltk.sent_tokenize(TEXT) == ["Dr. Oak can't come.", "He is ill."]
        assert nltk.word_tokenize(text=TEXT) == words
        assert nltk.tag.pos_tag(words, tagset="universal") == nltk_dms.pos_tag(words, "universal")
        assert nltk.pos_tag_sents([words]) == nltk_dms.pos_tag_sents([words])


def test_a_function_imported_before_reaches_us_wherever_it_is_kept():
    def library(words, tagger=imported_before):
        return tagger(words)

    with patch_nltk():
        assert library(["They", "swim"]) == [("They", "PRP"), ("swim", "VBP")]


@pytest.mark.parametrize(
    "call",
    [
        lambda: nltk.pos_tag(["да"], lang="rus"),
        lambda: nltk.pos_tag_sents([["да"]], None, "rus"),
        lambda: nltk.word_tokenize("Ja.", "german"),
        lambda: nltk.sent_tokenize("Ja.", language="german"),
    ],
)
def test_other_languages_stay_with_nltk(call):
    with patch_nltk(), pytest.raises(LookupError, match="own code"):
        call()


def test_the_block_puts_everything_back_even_after_an_error():
    before = [(function.__code__, inspect.signature(function)) for function in FUNCTIONS]
    with pytest.raises(ZeroDivisionError), patch_nltk():
        raise ZeroDivisionError
    assert [(function.__code__, inspect.signature(function)) for function in FUNCTIONS] == before
    with pytest.raises(LookupError, match="own code"):
        nltk.pos_tag(["They"])


def test_an_inner_block_leaves_the_outer_patch_in_place():
    with patch_nltk():
        with patch_nltk():
            pass
        assert nltk.pos_tag(["They"]) == [("They", "PRP")]


def test_a_function_that_another_library_replaced_is_refused_and_nothing_changes(monkeypatch):
    monkeypatch.setattr(nltk.tokenize, "sent_tokenize", str.splitlines)
    with pytest.raises(RuntimeError, match="sent_tokenize is not the function"):
        patch_nltk()
    with pytest.raises(LookupError, match="own code"):
        nltk.pos_tag(["They"])


def test_textblob_works_with_an_empty_nltk_data_only_after_the_call(tmp_path):
    pytest.importorskip("textblob")
    script = """
import nltk, nltk_dms
from nltk_dms import patch_nltk, pos_tag
from textblob import TextBlob
from textblob.exceptions import MissingCorpusError

nltk.data.path[:] = ["."]
try:
    TextBlob("She sleeps well.").tags
except MissingCorpusError:
    print("unpatched")
patch_nltk()
print(*(tag for _, tag in TextBlob("She sleeps well. We walked.").tags))
"""
    environment = {**os.environ, "PYTHONPATH": os.path.dirname(nltk_dms.__path__[0])}
    command = [sys.executable, "-c", script]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, check=True)
    assert done.stdout.decode().splitlines()[-2:] == ["unpatched", "PRP VBZ RB PRP VBD"]
