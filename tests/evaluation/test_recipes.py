"""The recipes run as doctests, but for this one, which needs NLTK's sentence splitter's data."""

import doctest
import re
from pathlib import Path

import nltk
from nltk.tokenize.punkt import PunktParameters, save_punkt_params

RECIPES = Path(__file__).parents[2] / "docs" / "recipes.md"


def test_a_whole_textblob_is_tagged_sentence_by_sentence(tmp_path, monkeypatch):
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    folder = tmp_path / "tokenizers" / "punkt_tab" / "english"
    folder.mkdir(parents=True, mode=0o700)
    save_punkt_params(PunktParameters(), str(folder))  # Untrained, it splits at full stops.
    section, names = RECIPES.read_text("utf-8").partition("## TextBlob")[2], {}
    for example in doctest.DocTestParser().get_examples(section):
        exec(example.source, names)
    try:
        tags = eval(re.search(r"^TextBlob\(.*", section, re.MULTILINE)[0], names)
    finally:
        nltk.tokenize._get_punkt_tokenizer.cache_clear()
    assert [tag for _, tag in tags] == ["PRP", "VBZ", "RB", "PRP", "VBD"]
