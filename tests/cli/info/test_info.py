import json
import re
from pathlib import Path

from nltk_dms import DMSTagger
from nltk_dms.cli.main import COMMANDS
from nltk_dms.decoding import backend
from tests.cli.conftest import SENTENCES, run, write


def facts(*args):
    return json.loads(run("info", "--json", *args).stdout)


def test_with_no_argument_it_describes_the_english_model_and_the_decoder():
    text = run("info").stdout
    assert re.search(rf"^decoder +{re.escape(backend.description())}$", text, re.MULTILINE)
    assert "english.dms" in text and "PRP$" in text


def test_a_model_is_known_by_its_content(model):
    found = facts(write("renamed.bin", Path(model).read_bytes()))
    assert (found["kind"], found["tags"]) == ("DMSTagger", DMSTagger.load(model).tags)
    assert found["about"]["data"]["general"]["sentences"] == 50


def test_a_model_is_described_without_the_code_that_it_needs():
    DMSTagger.train([SENTENCES] * 10, features={"first": min}, progress=False).save("a.dms")
    assert facts("a.dms")["kind"] == "DMSTagger"


def test_a_damaged_model_is_refused_by_name(model):
    write("cut.dms", Path(model).read_bytes()[:-9])
    assert "cut.dms is truncated" in run("info", "cut.dms", status=1).stderr
    assert "not an nltk-dms model" in run("info", write("a.dms", "Pain/NN"), status=1).stderr


def test_a_corpus_is_counted_by_genre_and_tag(corpus):
    found = facts(corpus)
    totals = [found[name] for name in ("layout", "files", "documents", "sentences", "tokens")]
    assert totals == ["word/TAG", 10, 10, 50, 220]
    assert found["genres"]["ward"] == {"documents": 5, "sentences": 25, "tokens": 110}
    assert (found["distinct_tags"], found["tag_counts"]["VBD"]) == (6, 30)
    assert re.search(r"river +documents 5  sentences 25", run("info", corpus).stdout)
    assert facts(corpus, "--document", "folder")["documents"] == 2


def test_partial_annotation_is_counted():
    assert facts(write("a.tsv", "Pain\tNN\neased\t_\n"))["unlabelled"] == 1
    found = facts(write("b.txt", "子-猫/名詞|が 鳴 く\n"), "--layout", "kytea-partial")
    assert (found["sentences"], found["tag_counts"]) == (1, {"名詞": 1})


def test_names_from_a_corpus_cannot_steer_the_terminal():
    assert r"N\u001b[2J" in run("info", write("a.tsv", "a\tN\x1b[2J\n"), "--columns", "0,1").stdout


def test_every_listed_command_has_help():
    for name in COMMANDS:
        assert f"  {name} " in run("--help").stdout
        assert f"{name} [OPTIONS]" in run(name, "--help").stdout


def test_tags_are_shown_in_the_tag_set_that_is_named(upos_model):
    assert "AUX" in facts(upos_model, "--tagset", "upos")["tags"]
    assert "AUX" not in facts(upos_model)["tags"] and "upos" in facts(upos_model)
    write("a.conllu", "1\tMara\t_\tPROPN\tNNP\t_\t_\t_\t_\t_\n")
    assert facts("a.conllu", "--tagset", "upos")["tag_counts"] == {"PROPN": 1}
    assert facts("a.conllu", "--tagset", "universal")["tag_counts"] == {"NOUN": 1}
