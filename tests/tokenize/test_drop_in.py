"""What the two functions take, import and leave to NLTK."""

import io
import os
import subprocess
import sys
from pathlib import Path

import nltk
import pytest
from nltk.tokenize.punkt import PunktParameters, save_punkt_params

from nltk_dms import sent_tokenize, tag_text, word_tokenize

USE_EVERYTHING = """
from nltk_dms import pos_tag, sent_tokenize, tag_text, word_tokenize
from nltk_dms.tokenize.backend import tokenizer
text = "It rained. We didn’t go."
assert len(sent_tokenize(text)) == len(tag_text(text)) == 2
assert pos_tag(word_tokenize(text))[1] == ("rained", "VBD")
"""


def run(program, **environment):
    command = [sys.executable, "-W", "always", "-c", program]
    environment = {**os.environ, "NLTK_DMS_DECODER": "", **environment}
    root = Path(__file__).parents[2]
    return subprocess.run(
        command, env=environment, cwd=root, capture_output=True, encoding="utf-8", check=True
    )


@pytest.mark.parametrize("function", [word_tokenize, sent_tokenize, tag_text])
@pytest.mark.parametrize(
    ("value", "message"),
    [
        (None, "not None; drop or fill"),
        (float("nan"), r"not nan \(float\); drop or fill"),
        (b"Go.", "not bytes; decode it"),
        (["Go", "."], "not list; pass each text"),
        (Path("note.txt"), "Path; read the file"),
        (io.StringIO("Go."), "not StringIO; read the file"),
        (7, "not int; convert it"),
    ],
)
def test_anything_but_a_string_is_refused_with_a_remedy(function, value, message):
    with pytest.raises(TypeError, match=message):
        function(value)


def test_a_subclass_of_str_is_text():
    class Note(str):
        pass

    assert word_tokenize(Note("Go now.")) == ["Go", "now", "."]
    assert sent_tokenize(Note("Go now.")) == ["Go now."]


def test_preserve_line_cuts_off_only_the_last_full_stop():
    assert word_tokenize("Go. Stop.", preserve_line=True) == ["Go.", "Stop", "."]


def test_another_language_goes_to_nltk(tmp_path, monkeypatch):
    parameters = PunktParameters()
    parameters.abbrev_types = {"zork"}
    folder = tmp_path / "tokenizers/punkt_tab/otterish"
    folder.mkdir(parents=True)
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    save_punkt_params(parameters, str(folder))
    text = "Blub zork. Fip. Glug."
    assert sent_tokenize(text) == ["Blub zork.", "Fip.", "Glug."]
    assert sent_tokenize(text, "otterish") == ["Blub zork. Fip.", "Glug."]
    assert word_tokenize(text, "otterish") == nltk.word_tokenize(text, "otterish")
    with pytest.raises(LookupError):
        word_tokenize(text, "heronese")


def test_english_imports_neither_nltk_nor_scipy():
    loaded = run(USE_EVERYTHING + "import sys; print(*sys.modules)").stdout.split()
    assert not {"nltk", "scipy", "sklearn"} & set(loaded)


def test_the_reference_can_be_asked_for():
    result = run(USE_EVERYTHING + "print(type(tokenizer()))", NLTK_DMS_DECODER="reference")
    assert "reference" in result.stdout
    assert not result.stderr


def test_a_missing_kernel_draws_one_warning():
    result = run("import sys; sys.modules['nltk_dms.kernel._core'] = None\n" + USE_EVERYTHING)
    assert result.stderr.count("without its compiled kernel") == 1
