"""A treebank of Universal Dependencies in another language, from `train` to `evaluate`."""

import json
from pathlib import Path

import conllu
import pytest

from nltk_dms import DMSTagger
from tests.cli.conftest import run, write

SENTENCES = [
    "Los/el/DET gatos/gato/NOUN comen/comer/VERB ././PUNCT",
    "Los/el/DET perros/perro/NOUN beben/beber/VERB ././PUNCT",
    "Los/el/DET patos/pato/NOUN corren/correr/VERB ././PUNCT",
]


def treebank(has_tags=True):
    lines = []
    for sentence in SENTENCES:
        for number, token in enumerate(sentence.split(), 1):
            word, lemma, upos = token.split("/")
            cells = [lemma, upos] if has_tags else ["_", "_"]
            lines.append("\t".join([str(number), word, *cells, *"______"]))
        lines.append("")
    return "\n".join(lines) + "\n"


@pytest.fixture
def trained():
    write("xx-ud-train.conllu", treebank() * 10)
    write("xx-ud-test.conllu", treebank())
    assert "upos" in run("train", "xx-ud-train.conllu", "-o", "xx.dms", status=1).stderr
    run("train", "xx-ud-train.conllu", "--tagset", "upos", "-o", "xx.dms")


@pytest.mark.parametrize("tagset", [[], ["--tagset", "upos"]])
def test_its_tags_and_lemmas_go_to_their_columns_and_are_scored(trained, tagset):
    model = ["--model", "xx.dms", *tagset]
    result = run("tag", *model, "--from", "tokens", "--to", "conllu", input="Los lobos temen .")
    [sentence] = conllu.parse(result.stdout)
    found = [(token["lemma"], token["upos"], token["xpos"]) for token in sentence]
    assert found[1:3] == [("lobo", "NOUN", None), ("temer", "VERB", None)]
    assert not result.stderr

    write("blank.conllu", treebank(has_tags=False))
    run("tag", *model, "--lemmas", "blank.conllu", "-o", "blank.conllu")
    assert Path("blank.conllu").read_text() == treebank()

    report = json.loads(run("evaluate", *model, "xx-ud-test.conllu", "--json", "-").stdout)
    score = report["total"]["scores"]["selected"]
    assert score["accuracy"] == score["lemma_accuracy"] == 1


def test_it_can_be_adapted(trained):
    run("train", "xx-ud-test.conllu", "--adapt", "--model", "xx.dms", "-o", "more.dms")
    assert (
        "gatos/NOUN" in run("tag", "-m", "more.dms", "--from", "tokens", input="Los gatos").stdout
    )


def test_english_rules_cut_its_raw_text_only_with_a_warning(trained):
    assert "English rules" in run("tag", "-m", "xx.dms", input="Los gatos comen.").stderr
    assert not run("tag", "-m", "xx.dms", "--from", "text", input="Los gatos comen.").stderr
    with pytest.warns(UserWarning, match="English rules"):
        DMSTagger.load("xx.dms").tag_text("Los gatos comen.")


def test_a_downloaded_folder_is_trained_on_one_split_and_scored_on_another():
    write("UD_Xx/xx_ab-ud-train.conllu", treebank() * 10)
    write("UD_Xx/xx_ab-ud-dev.conllu", treebank() * 2)
    write("UD_Xx/xx_ab-ud-test.conllu", treebank())
    for name in ["xx_ab-ud-train.txt", "stats.xml", "eval.log", "not-to-release/a.conllu"]:
        write(f"UD_Xx/{name}", "No corpus.")
    assert "train split" in run("train", "UD_Xx", "--tagset", "upos", "-o", "xx.dms").stderr
    run("train", "UD_Xx/xx_ab-ud-train.conllu", "--tagset", "upos", "-o", "same.dms")
    assert Path("xx.dms").read_bytes() == Path("same.dms").read_bytes()
    for splits, tokens in [([], 12), (["--splits", "dev"], 24)]:
        report = run("evaluate", "-m", "xx.dms", "UD_Xx", *splits, "--json", "-").stdout
        assert json.loads(report)["total"]["tokens"] == tokens
