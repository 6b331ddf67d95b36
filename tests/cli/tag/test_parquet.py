"""Tables of texts to Parquet files with a row for each token."""

import json
import os
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from nltk_dms import tag_table
from nltk_dms.pipeline import parquet
from tests.cli.conftest import run, write

TEXTS = ["The mice didn’t eat. They left.", None, "", "Otters swim"] * 200
IDS = list(range(1000, 1800))


@pytest.fixture
def reviews():
    table = pa.table({"stars": [5] * 800, "key": IDS, "Body": TEXTS})
    pq.write_table(table, "reviews.parquet", row_group_size=300)
    return "reviews.parquet"


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_the_rows_are_those_of_tag_table_with_their_ids(reviews, monkeypatch, jobs):
    monkeypatch.setattr(parquet, "_GROUP_SIZE", 1000)
    options = ["--text-field", "body", "--id-field", "key", "--jobs", jobs]
    assert run("tag", reviews, *options, "-o", "out.parquet").output == ""
    expected = [{"key": IDS[row["row"]], **row} for row in tag_table(TEXTS).to_pylist()]
    assert pq.read_table("out.parquet").to_pylist() == expected
    assert pq.ParquetFile("out.parquet").num_row_groups > 1


def test_any_tables_of_texts_go_to_one_file():
    write("a.csv", "id,text\n007,Mice ran\n")
    write("b.jsonl", '{"text": 5, "id": "x"}\n{"text": 6}\n{"text": "Go", "id": "y"}\n')
    errors = run("tag", "a.csv", "b.jsonl", "--id-field", "id", "-o", "out.parquet").stderr
    assert "Skipped 2 rows without a text, and tagged 3 tokens" in errors
    assert pq.read_table("out.parquet", columns=["file", "id", "row", "lemma"]).to_pydict() == {
        "file": ["a.csv", "a.csv", "b.jsonl"],
        "id": ["007", "007", "y"],
        "row": [0, 0, 2],
        "lemma": ["mouse", "run", "go"],
    }


def test_an_id_replaces_no_column_of_the_tokens():
    write("a.jsonl", json.dumps({"row": 41, "text": "Go"}))
    run("tag", "a.jsonl", "--id-field", "row", "-o", "out.parquet")
    [row] = pq.read_table("out.parquet").to_pylist()
    assert (row["dms_row"], row["row"]) == (41, 0)


def test_a_table_without_rows_gives_a_file_without_rows_and_fails():
    pq.write_table(pa.table({"text": pa.array([], pa.string())}), "a.parquet")
    assert "0 tokens" in run("tag", "a.parquet", "-o", "out.parquet", status=1).stderr
    assert pq.read_table("out.parquet").column_names == tag_table([]).column_names


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("reviews.parquet -o out.parquet", "no column 'text' among 'stars', 'key', 'Body'"),
        ("reviews.parquet --text-field stars -o out.parquet", "text 0 is of type int"),
        ("reviews.parquet --text-field body --id-field id -o out.parquet", "with --id-field"),
        ("reviews.parquet --text-field body -o reviews.parquet", "would be lost"),
        ("reviews.parquet --text-field body", "only be tagged into Parquet"),
        ("cut.parquet -o out.parquet", "cannot read this as Parquet"),
        ("note.txt -o out.parquet", "from a table of texts"),
        ("ids.jsonl --id-field id -o out.parquet", "not of one type"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(reviews, arguments, message):
    write("cut.parquet", Path(reviews).read_bytes()[:-20])
    write("note.txt", "Pain eased.")
    write("ids.jsonl", '{"id": 1, "text": "Go"}\n{"id": "two", "text": "Go"}\n')
    before = set(os.listdir())
    assert message in run("tag", *arguments.split(), status=1).stderr
    assert set(os.listdir()) == before
