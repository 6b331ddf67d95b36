"""Raw text: the tokens and offsets of `tag_text`, in output that reads back."""

import json
import subprocess
import sys
from pathlib import Path

import conllu
import pytest

from corpora_readers import open_corpus
from nltk_dms import tag_text
from tests.cli.conftest import run, write

NOTE = (
    "PLAN:\n-aspirin 81 mg p.o. daily\n\n"
    "A 67 y.o. M saw [**Known\nlastname 12**] at the cafe\u0301 😀 and we con-\n"
    'firmed the ﬁrst dose. He didn’t say "no" and/or 1\\/2.\u200bShe _did_ go\tto bed.\n'
)


def records(result):
    return [json.loads(line) for line in result.stdout.split("\n")[:-1]]


def tokens(result):
    return [
        [(word, tag, *span) for word, tag, span in zip(*columns, strict=True)]
        for columns in ([r["tokens"], r["tags"], r["offsets"]] for r in records(result))
    ]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_tokens_are_those_of_tag_text(line_end, encoding):
    text = NOTE.replace("\n", line_end)
    result = run("tag", "--to", "jsonl", "--offsets", input=text.encode(encoding))
    assert tokens(result) == tag_text(text)


def test_a_long_text_is_cut_as_if_it_were_read_whole():
    text = NOTE.replace("\n", "\r\n") * 600  # Several reads, which end in mid-sentence.
    result = run("tag", "--to", "jsonl", "--offsets", write("a.txt", text))
    assert tokens(result) == tag_text(text)


@pytest.mark.parametrize("kind", ["lines", "tokens"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_offsets_point_into_lines_too(tag, kind, line_end):
    text = line_end.join(["  Pain  eased", "", "\ufeffThe café rose ."])
    found = tokens(tag("--from", kind, "--to", "jsonl", "--offsets", input=text.encode()))
    assert [[text[start:end] for _, _, start, end in sentence] for sentence in found] == [
        ["Pain", "eased"],
        [],
        ["The", "café", "rose", "."],
    ]


def test_conllu_gives_offsets_as_token_ranges(tag):
    output = tag("--to", "conllu", "--offsets", input="Pain eased.\r\nThe end").stdout
    ranges = [token["misc"]["TokenRange"] for tokens in conllu.parse(output) for token in tokens]
    assert ranges == ["0:4", "5:10", "10:11", "13:16", "17:20"]


def test_offsets_are_never_dropped_in_silence(tag):
    assert "add --to jsonl" in tag("--offsets", input="Pain eased.", status=1).stderr
    columns = tag("--offsets", "--to", "jsonl", input="Pain\t_\n", status=1)
    assert "drop --offsets" in columns.stderr


@pytest.mark.parametrize("name", ["out.txt", "out.conllu", "out.jsonl"])
def test_the_output_reads_back(name):
    run("tag", "-o", name, input=NOTE)
    expected = [[token.tag for token in sentence] for sentence in tag_text(NOTE)]
    read_back = open_corpus(name).tagged_sents()
    assert [[tag for _, tag in sentence] for sentence in read_back] == expected
    assert {"and/or", "n’t"} <= set(open_corpus(name).words())


def test_a_word_with_a_space_stays_one_word(tag):
    tag("--to", "word/TAG", "-o", "out.txt", write("a.tsv", "New York\t_\nrose\t_\n"))
    assert list(open_corpus("out.txt").words()) == ["New York", "rose"]


def test_kyteas_format_is_escaped(tag):
    tag("--from", "tokens", "--to", "kytea", "-o", "out.txt", input="1/2 R&D a\\b")
    assert list(open_corpus("out.txt", layout="kytea").words()) == ["1/2", "R&D", "a\\b"]


def test_conllu_passes_the_validator_of_universal_dependencies(upos_model):
    pytest.importorskip("udtools")
    odd = NOTE + "\nA\xa0\xa0b \u0301 c\u2028d\x0ce\x85f\n"
    inputs = [write("a.txt", odd), write("b.jsonl", json.dumps({"id": odd, "text": odd + "\0"}))]
    run("tag", "-m", upos_model, *inputs, "--offsets", "--probs", "-o", "text.conllu")
    run("tag", "--from", "tokens", "a.txt", "-o", "tokens.conllu")
    validate = [sys.executable, "-m", "udtools.cli", "--lang", "en", "--level", "1"]
    checked = subprocess.run([*validate, "text.conllu", "tokens.conllu"], capture_output=True)
    assert checked.returncode == 0 and b"PASSED" in checked.stderr, checked.stderr.decode()


@pytest.mark.parametrize(
    ("name", "content", "named"),
    [
        ("a.txt", b"<html><body><p>Pain eased.</p></body></html>", "HTML"),
        ("a.txt", b"{\\rtf1\\ansi Pain eased.}", "RTF"),
        ("a.txt", b"%PDF-1.7\n\xe2\xe3\xcf\xd3", "PDF"),
        ("a.docx", b"PK\x03\x04\0\0word/document.xml", "Word"),
        ("a.json", b'[\n  {\n    "text": "Pain eased."\n  }\n]', "JSON"),
    ],
)
def test_another_format_is_named_and_not_tagged(tag, name, content, named):
    result = tag(write(name, content), "-o", "out.txt", status=1)
    assert named in result.stderr and not Path("out.txt").exists()


def test_endless_text_that_cannot_be_cut_is_refused(tag):
    assert "no space or line end in 10,000,000" in tag(input="x" * 10_200_000, status=1).stderr


def test_markup_is_tagged_for_one_who_insists(tag):
    assert "eased/" in tag("--from", "text", input="<p>Pain eased.</p>").stdout


def test_a_column_file_is_noticed(tag):
    rows = "Pain\tNNP\neased\tVBN\n.\t.\n"
    assert tag(write("a.txt", rows)).stdout == "Pain\tNN\neased\tVBD\n.\t.\n"
    assert "looks like a column file" in tag("--from", "text", "a.txt").stderr


@pytest.mark.parametrize(
    "text",
    ["Call, text, or write.\nWe answer, as a rule, at once.\n", "Pain\tnone\nFever\tmild\n", "Yes"],
)
def test_prose_is_not_taken_for_a_table(tag, text):
    assert tag(input=text).output == tag("--from", "text", input=text).output


def test_a_huge_run_of_punctuation_without_a_space_is_refused(tag):
    assert "which is the limit" in tag(write("a.txt", "a," * 700_000), status=1).stderr


def test_a_file_of_abbreviations_keeps_their_stops_and_sentences(tag):
    text = "The otters check the fever.\nnurses check it."
    write("short.txt", "# Ours\n\nFever.\r\n".encode("utf-16"))
    assert "fever./" not in tag(input=text).stdout
    [line] = tag("--abbreviations", "short.txt", input=text).stdout.splitlines()
    assert "fever./" in line
    assert (
        "abbreviations" in tag("--abbreviations", "short.txt", "-o", "short.txt", status=1).stderr
    )
    write("short.txt", "fever.\n12.\n")
    assert "short.txt:2:" in tag("--abbreviations", "short.txt", input=text, status=1).stderr
