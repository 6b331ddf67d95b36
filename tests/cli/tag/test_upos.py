"""UPOS, alone and beside Penn tags."""

import conllu
import pytest

from tests.cli.conftest import run
from tests.invented import upos_documents

PENN = upos_documents(upos=False)[0][0]
UPOS = upos_documents()[0][0]
TOKENS = " ".join(word for word, _ in PENN)
BOTH = [(upos, xpos) for (_, upos), (_, xpos) in zip(UPOS, PENN, strict=True)]


def columns(result):
    [sentence] = conllu.parse(result.stdout)
    return [(token["upos"], token["xpos"]) for token in sentence]


def rows(upos, xpos):
    cells = f"_\t{upos}\t{xpos}\t_\t_\t_\t_\t_"
    return "".join(f"{i}\t{word}\t{cells}\n" for i, (word, _) in enumerate(PENN, 1))


def test_word_tag_has_upos_tags(upos_model):
    result = run("tag", "-m", upos_model, "--tagset", "upos", input=TOKENS)
    assert result.stdout == " ".join(map("/".join, UPOS)) + "\n"


@pytest.mark.parametrize("tagset", [[], ["--tagset", "ontonotes"], ["--tagset", "upos"]])
def test_new_conllu_has_upos_beside_xpos(upos_model, tagset):
    assert columns(run("tag", "-m", upos_model, *tagset, "--to", "conllu", input=TOKENS)) == BOTH


def test_filling_changes_only_the_column_that_is_asked_for(upos_model):
    def fill(upos, xpos, *options):
        return columns(run("tag", "-m", upos_model, *options, input=rows(upos, xpos)))

    assert fill("X", "FW") == [("X", xpos) for _, xpos in BOTH]
    assert fill("X", "FW", "--tagset", "upos") == [(upos, "FW") for upos, _ in BOTH]
    assert fill("_", "_", "--tagset", "upos") == BOTH


def test_a_model_without_a_converter_gives_none(tag):
    assert columns(tag("--to", "conllu", input="Pain")) == [("_", "NN")]
    assert "this model offers" in tag("--tagset", "upos", input="Pain", status=1).stderr
