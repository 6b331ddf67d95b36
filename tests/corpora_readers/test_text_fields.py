"""Finding and reading the texts of tables and JSON lines."""

import csv
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpora_readers import CorpusError, CorpusWarning
from corpora_readers.tables.texts import find_text_field


def read(content, name="a.csv", wanted=None, quoting=None):
    lines = list(io.StringIO(content, newline=""))
    field = find_text_field(lines, name, wanted, quoting)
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
        ('id\ttext\n1\t"Dear Ann,\n\tGo."\n2\tStop\n', ["Dear Ann,\n\tGo.", "Stop"]),
        ('id\ttext\n1\t"Buy:\nsalt\t2 kg"\n', ["Buy:\nsalt\t2 kg"]),
        ('text\tid\n"a\tb\nc"\t1\n', ["a\tb\nc"]),
        ('id,text\n1,"Go"\n2,"A \\"b\\", C:\\d\\\\"\n', ["Go", 'A "b", C:\\d\\']),
        ('id,text\n1,"C:\\d\\"\n2,"a, b"\n', ["C:\\d\\", "a, b"]),
        ('id,text,x\n1, Eat,"a,b"\n2, Eat,c\n', [" Eat", " Eat"]),
        ('"text"\t"n"\n"a"\t"Eat, sleep"\t3\n"b"\t"Go"\t4\n', ["Eat, sleep", "Go"]),
        ('"id" "text"\n"1" 7 "Eat and sleep"\n', ["Eat and sleep"]),
        ("```csv\ntext,id\nEat,1\n```\n", ["Eat"]),
        ("Exported,2024-01-31\n\ntext,stars\nEat,1\n", ["Eat"]),
        ('id\ttext\n1\t"Go on\nStop"\n', ["Go on\nStop"]),
    ],
)
def test_tables_are_read_as_people_save_them(content, texts):
    assert read(content) == texts


@pytest.mark.parametrize("gap", ["\t", ","])
def test_quotes_that_may_join_rows_need_the_quoting_option(gap):
    content = f'id{gap}text\n1{gap}"Go on\n2{gap}Stop"\n'
    with pytest.raises(CorpusError, match=":2: .* closes on line 3.*--quoting"):
        read(content)
    assert read(content, quoting="none") == ['"Go on', 'Stop"']
    assert read(content, quoting="double") == [f"Go on\n2{gap}Stop"]


def test_a_quote_that_never_closes_is_text_and_gets_a_notice():
    with pytest.warns(CorpusWarning, match=":2: a quote here encloses no cell"):
        assert read('id,text\n1,"Go on\n2,Stop\n') == ['"Go on', "Stop"]


def test_where_quotes_are_the_rule_rows_that_they_may_join_get_a_notice():
    with pytest.warns(CorpusWarning, match=":3: .* closes on line 4"):
        assert read('id,text\n1,"a, b"\n2,"Go\n3,Stop"\n') == ["a, b", "Go\n3,Stop"]


@pytest.mark.filterwarnings("ignore:.*closes on line")
@given(
    st.lists(st.text('ab \\,;\t"\n\r', min_size=1).filter(str.strip), min_size=1, max_size=4),
    st.sampled_from("\t,;"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_whatever_the_csv_module_writes_is_read_back(texts, delimiter, quoting):
    saved = io.StringIO()
    rows = [("id", "text"), *enumerate(texts)]
    csv.writer(saved, delimiter=delimiter, quoting=quoting).writerows(rows)
    assert read(saved.getvalue()) == texts


@pytest.mark.filterwarnings("ignore:.*encloses no cell")
def test_unbalanced_quotes_are_looked_past_only_once(monkeypatch):
    readers = []
    reader = csv.reader
    monkeypatch.setattr(csv, "reader", lambda *a, **k: readers.append(1) or reader(*a, **k))
    assert read("id,size,text\n" + '1,12","Hi there\n' * 2000) == ['"Hi there'] * 2000
    assert len(readers) < 200


@pytest.mark.parametrize("rows", ["1,text,The ferry is late.\n", "ann,text,Hi\nbo,image,Look\n"])
def test_a_cell_named_text_makes_no_header(rows):
    assert find_text_field(f"id,type,message\n{rows}".splitlines(True), "a.csv", None) is None


def test_a_dot_leads_into_an_object():
    assert read('{"data": {"text": "Eat"}}\n', "a.jsonl", "data.text") == ["Eat"]


def test_a_value_that_is_no_text_is_passed_over_with_a_notice():
    with pytest.warns(CorpusWarning, match="a.jsonl:1: this row has no text"):
        assert read('{"text": 42}\n{"text": "Eat"}\n{"text": null}\n', "a.jsonl") == ["Eat", ""]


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
        ("a.json", '["Secret", "words"]', "one JSON document"),
        ("a.txt", '[\n  "Secret"\n]\n', "one JSON document"),
        ("a.jsonl", '{"data": {"text": "Secret"}}', "no field 'text' among 'data.text'"),
        ("a.csv", 'id,text\n1,"a, b"\n2,"Secret\n3,c\n', "a.csv:3: a quote is not closed.*line 2"),
        ("a.csv", 'id,text\n1,"Secret" x\n2,"a, b"\n', "a.csv:3: .*--quoting double"),
        ("a.csv", "id,text\n" + "a," * 30_000, "a.csv:2: .* limit of 20,000 cells"),
        ("a.json", json.dumps({"text": "Secret"}, indent=2), "one JSON document"),
    ],
    ids=lambda value: value[:20],
)
@pytest.mark.filterwarnings("ignore:.*encloses no cell")
def test_a_fault_is_placed_and_not_quoted(name, content, message):
    with pytest.raises(CorpusError, match=message) as caught:
        read(content, name)
    assert "Secret" not in str(caught.value)


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.csv", "id,text\n1,Eat\nTotal\n"), ("a.jsonl", '\n\n{"id": 2}\n{"text": "Eat"}\n')],
)
def test_a_row_without_the_field_is_named(name, content):
    with pytest.warns(CorpusWarning, match=f"{name}:3: this row has no text under 'text'"):
        assert read(content, name) == ["Eat"]


def test_a_table_with_no_header_is_not_quoted():
    with pytest.raises(CorpusError, match="no column 'body' among '1', '...'"):
        read("1,She has had a cough since May.\n", wanted="body")
