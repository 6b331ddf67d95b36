"""Tables and JSON lines with a text in each row."""

import csv
import io
import json
from pathlib import Path

import conllu
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.cli.conftest import write

TEXT = "Pain eased. The fever rose."
TAGGED = "Pain/NN eased/VBD ./. The/DT fever/NN rose/VBD ./."


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(("name", "gap"), [("a.tsv", "\t"), ("a.csv", ","), ("a.csv", ";")])
def test_a_table_tagged_in_place_gains_a_column_and_loses_nothing(tag, name, gap, encoding):
    before = f'Ward é\r\n\r\n|Text|label\r\n0|"{TEXT}"|good\r\n1||bad\r\n'
    after = f'Ward é\r\n\r\n|Text|label|tagged\r\n0|"{TEXT}"|good|{TAGGED}\r\n1||bad|\r\n'
    tag(write(name, before.replace("|", gap).encode(encoding)), "-o", name)
    assert Path(name).read_bytes() == after.replace("|", gap).encode(encoding)


CELLS = st.text('ab ,;\t"\n=é', max_size=8)


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.tuples(CELLS, CELLS, CELLS), min_size=1, max_size=4), st.sampled_from(",;"))
def test_no_cell_of_any_table_changes(tag, rows, delimiter):
    table = [["id", "body", "tagged"], *map(list, rows), ["9", "Go", ""]]
    saved = io.StringIO()
    csv.writer(saved, delimiter=delimiter).writerows(table)
    tag("--text-field", "body", write("a.csv", saved.getvalue()), "-o", "a.csv")
    with open("a.csv", encoding="utf-8", newline="") as stream:
        after = list(csv.reader(stream, delimiter=delimiter))
    assert [row[:3] for row in after] == table and after[0][3] == "dms_tagged"


def test_no_new_cell_is_a_formula(tag):
    [_, row] = csv.reader(tag(write("a.csv", 'text\n"=1 + 1, he said"\n')).stdout.splitlines())
    assert row[1].startswith(" =")


def test_raw_text_in_a_csv_file_is_a_cell_of_text_on_each_row(tag):
    tag(write("a.txt", "=cmd, =x\n\nPain eased."), "-o", "out.csv")
    [[first], [second]] = csv.reader(Path("out.csv").read_text().splitlines())
    assert first.startswith(" =") and second == "Pain/NN eased/VBD ./."


def test_skipped_rows_are_counted_at_the_end(tag):
    result = tag(write("a.jsonl", '{"text": "Pain eased"}\n{"text": 42}\n{"id": 3}\n'))
    assert len(result.stdout.splitlines()) == 3
    assert result.stderr.endswith("Skipped 2 rows without a text, and tagged 2 tokens.\n")


def test_tables_with_the_same_columns_make_one_and_others_are_refused(tag):
    write("a.csv", "id,text\n1,Pain".encode("utf-16"))
    write("b.csv", "\ufeffid,text\n2,café\n")
    tag("a.csv", "b.csv", "-o", "both.csv")
    assert (
        Path("both.csv").read_text("utf-16") == "id,text,tagged\n1,Pain,Pain/NN\n2,café,café/NN\n"
    )
    for other in write("c.csv", "text,id\nPain,3\n"), write("d.txt", "Pain eased."):
        assert "no one table" in tag("b.csv", other, "-o", "out.csv", status=1).stderr
    assert not Path("out.csv").exists()


def test_json_lines_keep_their_fields_as_they_were_written(tag):
    line = f'{{"id":1.50, "text": "{TEXT}", "more": [1e400]}}'
    tag("--offsets", write("a.jsonl", f'{line}\n{{"text": null}}\n'), "-o", "a.jsonl")
    first, second = Path("a.jsonl").read_text("utf-8").splitlines()
    assert first.startswith(line[:-1])
    record = json.loads(first)
    assert [TEXT[start:end] for start, end in record["offsets"]] == record["tokens"]
    assert (record["tags"][:2], record["sentence_starts"]) == (["NN", "VBD"], [0, 3])
    assert json.loads(second).keys() == record.keys() - {"id", "more"}


def test_a_field_of_the_users_is_never_replaced(tag):
    record = json.loads(tag(input='{"text": "Pain eased", "tags": ["ward"]}').stdout)
    assert (record["tags"], record["dms_tags"]) == (["ward"], ["NN", "VBD"])


def test_other_formats_keep_the_fields_where_they_have_room(tag):
    options = ["--text-field", "note", write("a.csv", f'id,note\n7,"{TEXT}"\n'), "--to"]
    record = json.loads(tag(*options, "jsonl").stdout)
    assert (record["id"], record["note"], len(record["tokens"])) == ("7", TEXT, 7)
    first, second = conllu.parse(tag(*options, "conllu").stdout)
    assert (first.metadata["meta::id"], second.metadata["sent_id"]) == ("7", "2")
    assert tag(*options, "word/TAG").stdout == TAGGED.replace("./. ", "./.\n") + "\n"


@pytest.mark.parametrize("to", ["jsonl", "conllu", "word/TAG"])
def test_a_table_is_not_replaced_by_another_format(tag, to):
    write("a.csv", f"id,text\n1,{TEXT}\n")
    assert "also an input" in tag("a.csv", "-o", "a.csv", "--to", to, status=1).stderr


def test_the_field_may_hold_tokens(tag):
    result = tag("--text-field", "text", "--from", "tokens", input='{"text": "Pain eased."}')
    assert json.loads(result.stdout)["tokens"] == ["Pain", "eased."]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", f"id,review\n1,{TEXT}\n"),
        ("a.tsv", f"review\tlabel\n{TEXT}\tgood\n"),
        ("a.jsonl", f'{{"review": "{TEXT}"}}\n'),
    ],
)
def test_a_file_with_no_text_field_is_refused_with_its_fields(tag, name, content):
    error = tag(write(name, content), "-o", name, status=1).stderr
    assert "'review'" in error and "--text-field" in error and "fever" not in error
    assert Path(name).read_bytes() == content.encode()
    assert "'review'" in tag(name, "--text-field", "body", status=1).stderr


def test_two_jobs_write_what_one_does(tag):
    write("a.csv", "id,text\n" + "".join(f"{i},{TEXT}\n" for i in range(300)))
    assert tag("a.csv", "--jobs", "2").stdout_bytes == tag("a.csv").stdout_bytes


@pytest.mark.parametrize(
    "content",
    ["id,text,label\n1,Great,pos\n2,Awful,neg\n", "text,tag\n" + "子猫が鳴く" * 4 + ",pos\n"],
)
def test_texts_without_spaces_are_not_taken_for_tokens(tag, content):
    lines = tag(write("a.csv", content)).stdout.splitlines()
    assert [line.rpartition(",")[0] for line in lines] == content.splitlines()


def test_a_piped_table_with_no_text_field_is_noticed(tag):
    assert "--text-field: 'id', 'review'" in tag(input=f"id,review\n1,{TEXT}\n").stderr
