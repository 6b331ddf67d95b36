"""Finding and reading the texts of tables and JSON lines."""

import json

import pytest

from corpora_readers import CorpusError, CorpusWarning
from corpora_readers.tables.texts import find_text_field


def read(content, name="a.csv", wanted=None):
    lines = content.splitlines(keepends=True)
    field = find_text_field(lines, name, wanted)
    rows = list(field.rows(lines, name))
    assert "".join(row.written for row in rows) == content
    return [row.text for row in rows if row.text is not None]


@pytest.mark.parametrize(
    ("content", "texts"),
    [
        ('id,text\n1,"Eat, ""sleep""\n\nswim"\n', ['Eat, "sleep"\n\nswim']),
        ("sep=;\nid;TEXT\n1;Eat, sleep\n;\n", ["Eat, sleep"]),
        ('id, text\n1, "Eat, sleep"', ["Eat, sleep"]),
        ("id,text\n1,Eat,,\n", ["Eat"]),
        ("id|text\n1|Eat, sleep\n", ["Eat, sleep"]),
        ('id\ttext\n1\t"No," I said\n2\tA 5" cut\n', ['"No," I said', 'A 5" cut']),
        ('id\ttext\n1\t"Go on\n2\tStop"\n', ['"Go on', 'Stop"']),
        ('id\ttext\n1\t"Go on\nStop"\n', ["Go on\nStop"]),
        ('id,text\n1,"Go on\n2,Stop\n', ['"Go on', "Stop"]),
    ],
)
def test_tables_are_read_as_people_save_them(content, texts):
    assert read(content) == texts


def test_a_text_may_be_longer_than_the_csv_module_allows():
    text = "on, and " * 50_000
    assert read(f'text\n"{text}"\n') == [text]


def test_a_new_cell_goes_under_its_heading_in_rows_of_any_length():
    lines = ["text,label\n", "a\n", "b,good,,\n", "c,\n"]
    table = find_text_field(lines, "a.csv", None)
    rows = list(table.rows(lines, "a.csv"))[1:]
    assert [table.with_cell(row, "X") for row in rows] == ["a,,X\n", "b,good,X\n", "c,,X\n"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "id,text\n1,Eat\n2,Secret, words\n", "a.csv:3: found 3 cells under 2 headings"),
        ("a.csv", "text,text\nSecret,words\n", "a.csv:1: several columns"),
        ("a.jsonl", '{"text": "a"}\n{"text": "Secret', "a.jsonl:2: the JSON is broken"),
        ("a.jsonl", '{"text": ["Secret"]}', "a.jsonl:1: the field 'text' is of type list"),
        ("a.jsonl", '"Secret"', "a.jsonl:1: expected a JSON object"),
        ("a.jsonl", '{"text":' + "[" * 100_000, "nested too deeply"),
        ("a.json", json.dumps({"text": "Secret"}, indent=2), "one JSON document"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_placed_and_not_quoted(name, content, message):
    with pytest.raises(CorpusError, match=message) as caught:
        read(content, name)
    assert "Secret" not in str(caught.value)


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.csv", "id,text\n1,Eat\nTotal\n"), ("a.jsonl", '\n\n{"id": 2}\n{"text": "Eat"}\n')],
)
def test_a_row_without_the_field_is_named(name, content):
    with pytest.warns(CorpusWarning, match=f"{name}:3: this row has no field 'text'"):
        assert read(content, name) == ["Eat"]


def test_a_table_with_no_header_is_not_quoted():
    with pytest.raises(CorpusError, match="no column 'body' among '1', '...'"):
        read("1,She has had a cough since May.\n", wanted="body")
