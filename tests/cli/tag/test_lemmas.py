import json
from pathlib import Path

import conllu

from tests.cli.conftest import run, write


def test_new_conllu_has_lemmas_unasked():
    [sentence] = conllu.parse(run("tag", "--to", "conllu", input="The mice weren’t here").stdout)
    assert [token["lemma"] for token in sentence] == ["the", "mouse", "be", "not", "here"]


def test_json_has_lemmas_when_asked():
    assert "lemmas" not in run("tag", "--to", "jsonl", input="Mice ran").stdout
    for input in "Mice ran", '{"text": "Mice ran"}\n':
        output = run("tag", "--to", "jsonl", "--lemmas", input=input).stdout
        assert json.loads(output)["lemmas"] == ["mouse", "run"]


def test_a_table_gets_a_column_of_lemmas():
    output = run("tag", "--lemmas", write("a.csv", 'id,text\n1,"Mice ran, too"\n2,\n')).stdout
    assert output.splitlines() == [
        "id,text,tagged,lemmas",
        '1,"Mice ran, too","Mice/NNS ran/VBD ,/, too/RB","mouse run , too"',
        "2,,,",
    ]


def test_only_blank_lemmas_are_filled_in():
    row = "{}\t{}\t{}\t_\t{}\t_\t_\t_\t_\t_\n".format
    write("a.conllu", row(1, "Mice", "mine", "_") + row(2, "ran", "_", "_"))
    run("tag", "--lemmas", "a.conllu", "-o", "a.conllu")
    assert Path("a.conllu").read_text() == row(1, "Mice", "mine", "NNS") + row(
        2, "ran", "run", "VBD"
    )


def test_lemmas_that_cannot_be_given_are_refused(tag):
    assert "add --to jsonl" in run("tag", "--lemmas", input="Go", status=1).stderr
    assert "has no lemmas" in tag("--lemmas", "--to", "jsonl", input="Go", status=1).stderr
