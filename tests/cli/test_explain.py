import json

import pytest

from nltk_dms import DMSTagger
from tests.cli.conftest import run


@pytest.fixture
def explain(model):
    return lambda *args, **options: run("explain", "--model", model, *args, **options)


def test_it_tokenises_and_can_keep_to_one_word(explain, model):
    explanation = DMSTagger.load(model).explain(["Nurses", "check", "fish", "."])
    assert explain("Nurses check fish.").stdout == f"{explanation}\n"
    one = explain("Nurses", "check", "fish.", "-w", "fish", "-n", "2").stdout
    assert one == f"{explanation.summary()}\n\n{explanation[2].text(2)}\n"


def test_it_reads_lines_and_writes_json(explain, model):
    lines = explain("--tokens", "--json", input="a otter.\n\nfish\n").stdout.splitlines()
    tagger = DMSTagger.load(model)
    expected = [tagger.explain(words).to_dict() for words in (["a", "otter."], ["fish"])]
    assert list(map(json.loads, lines)) == expected


def test_it_reads_standard_input_as_tag_does(explain):
    wrapped = explain(input="Ada can\r\nfish.\r\n".encode("utf-16"))
    assert wrapped.stdout == explain("Ada can fish.").stdout


def test_it_refuses_nothing_to_explain(explain):
    assert "no word to explain" in explain(input=" \n", status=1).stderr
    assert "not among the tokens" in explain("fish", "-w", "otter", status=1).stderr


def test_a_word_is_explained_as_the_tagger_sees_it(explain):
    written = explain("They don’t fish.", "-w", "n’t").stdout
    assert written == explain("They don't fish.", "-w", "n't").stdout


def test_it_explains_upos_tags(upos_model):
    result = run("explain", "-m", upos_model, "--tagset", "upos", "--json", "She has slept.")
    assert '"PRON"' in result.stdout
