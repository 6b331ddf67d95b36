import os
from pathlib import Path

import pytest

from nltk_dms.pipeline import tag_folder
from tests.cli.conftest import contents, write


@pytest.fixture(autouse=True)
def _notes(_in_an_empty_folder):
    write("notes/a.txt", "Pain eased.")
    write("notes/ward é/b.txt", "The fever rose.".encode("utf-16"))
    write("notes/c.tsv", "Pain\t_\n")
    write("notes/empty.txt", "")
    write("notes/.DS_Store", b"\0\0")


def outputs(folder="out"):
    return {name: data.decode() for name, data in contents(folder).items() if name[0] != "."}


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_each_note_gets_an_output(tag, jobs):
    result = tag("notes", "-o", "out", "--jobs", jobs)
    assert result.output == result.stderr == "4 tagged, 0 already done, 0 failed\n"
    assert outputs() == {
        "a.txt": "Pain/NN eased/VBD ./.\n",
        "ward é/b.txt": "The/DT fever/NN rose/VBD ./.\n",
        "c.tsv": "Pain\tNN\n",
        "empty.txt": "",
    }


def test_an_output_is_what_the_note_alone_would_give(tag):
    tag("notes", "-o", "out", "--to", "conllu")
    assert outputs()["a.txt.conllu"] == tag("notes/a.txt", "--to", "conllu").stdout


def test_a_rerun_tags_only_what_is_new_changed_or_missing(tag):
    tag("notes", "-o", "out")
    write("out/c.tsv", "left alone")
    os.remove("out/empty.txt")
    write("notes/new.txt", "Pain eased.")
    write("notes/a.txt", "The otters swim.")
    os.utime("notes/a.txt", (1, 1))  # As when an older file is copied over it.
    assert "3 tagged, 2 already done" in tag("notes", "-o", "out").stderr
    assert outputs()["c.tsv"] == "left alone" and "otters" in outputs()["a.txt"]


def test_a_bad_note_is_reported_and_the_rest_are_tagged(tag):
    write("notes/bad.txt", "Secret words.\n\0")
    write("notes/old.txt", "The café.".encode("cp1252"))
    errors = tag("notes", "-o", "out", status=1).stderr
    assert "bad.txt:2:" in errors and "old.txt: input that is not UTF-8" in errors
    assert "5 tagged, 0 already done, 1 failed" in errors and "Secret" not in errors
    assert len(outputs()) == 5
    write("notes/bad.txt", "Pain eased.")
    assert "1 tagged, 5 already done, 0 failed" in tag("notes", "-o", "out").stderr


def test_outputs_of_different_options_are_never_mixed(tag):
    tag("notes", "-o", "out")
    other = ["notes", "-o", "out", "--tagset", "universal"]
    assert "--overwrite" in tag(*other, status=1).stderr
    assert "4 tagged" in tag(*other, "--overwrite").stderr
    assert outputs()["c.tsv"] == "Pain\tNOUN\n"
    assert "4 already done" in tag(*other).stderr


def test_a_second_run_into_a_folder_is_refused_while_the_first_lasts(tag):
    write("notes/bad.txt", "\0")
    second_runs = []

    def run_again(message):
        second_runs.append(tag("notes", "-o", "out", "--overwrite", "--to", "jsonl", status=1))

    assert tag_folder("notes", "out", report=run_again).tagged == 4
    assert "another run is writing" in second_runs[0].stderr
    assert not list(Path("out").glob("*.jsonl"))


def test_an_output_that_could_not_be_renewed_is_called_out_of_date(tag):
    tag("notes", "-o", "out")
    write("notes/a.txt", "\0")
    assert "a.txt is from an earlier run" in tag("notes", "-o", "out", status=1).stderr


def test_a_folder_without_a_word_fails(tag):
    write("blank/a.txt", "")
    assert "0 tokens were tagged" in tag("blank", "-o", "out", status=1).stderr


def test_other_files_are_not_replaced_unasked(tag):
    write("out/a.txt", "mine")
    assert "--overwrite" in tag("notes", "-o", "out", status=1).stderr
    assert contents("out") == {"a.txt": b"mine"}
    assert "the notes themselves" in tag("notes", "-o", "notes", "--overwrite", status=1).stderr


def test_outputs_inside_the_folder_are_not_taken_for_notes(tag):
    tag("notes", "-o", "notes/tagged")
    assert "0 tagged, 4 already done" in tag("notes", "-o", "notes/tagged").stderr


def test_the_draft_of_a_killed_run_is_removed(tag):
    draft = Path(write("out/.0123456789abcdef.partial", "half"))
    tag("notes", "-o", "out")
    assert not draft.exists()


def test_no_note_is_left_out_in_silence(tag):
    kept = ["changelog_2020.txt", "license-renewal.txt", "citation_001.txt"]
    left_out = ["README", "visit.md", "a.txt.bak", ".draft.txt"]
    for name in kept + left_out:
        write(f"notes/{name}", "Pain eased.")
    messages = tag("notes", "-o", "out").stderr
    assert outputs().keys() >= set(kept) and outputs().keys().isdisjoint(left_out)
    assert all(name in messages for name in left_out)


def test_tables_and_other_formats_among_the_notes_are_each_treated_as_such(tag):
    write("notes/visits.csv", "id,text\n1,Pain eased.\n")
    write("notes/scan.pdf", b"%PDF-1.4\n")
    assert "scan.pdf: this is a PDF" in tag("notes", "-o", "out", status=1).stderr
    assert outputs()["visits.csv"] == "id,text,tagged\n1,Pain eased.,Pain/NN eased/VBD ./.\n"
