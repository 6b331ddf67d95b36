import csv
import io
import shutil
from pathlib import Path

import pytest

from nltk_dms import DMSTagger
from tests.active_learning.conftest import read_table, saved_labels
from tests.adaptation.conftest import tag_of
from tests.cli.conftest import contents, run, write

HEADER = ["id", "label", "word", "likely tags", "context"]
LABELS = ["MD", "IN", "", "CD"]
FORMATS = Path(__file__).parents[1] / "formats"


def filled(batch, labels=LABELS):
    return [[row[0], label, *row[2:]] for row, label in zip(batch, labels, strict=False)]


def as_text(rows, **dialect):
    stream = io.StringIO()
    csv.writer(stream, **dialect).writerows(rows)
    return stream.getvalue()


def take_back(content, *options, status=0):
    content = as_text([HEADER, *content]) if isinstance(content, list) else content
    arguments = ["-o", "work", "--import", write("in.csv", content), *options]
    return run("annotate", *arguments, status=status).stderr


def test_a_batch_goes_out_and_comes_back_as_a_model(batch):
    assert read_table("out.csv")[0] == HEADER and not Path("work/model.dms").exists()
    assert "New labels in in.csv: 3" in take_back(filled(batch))
    tagger = DMSTagger.load("work/model.dms")
    for _, label, word, _, context in filled(batch):
        sentence = context.replace(f"[[{word}]]", word)
        assert sentence != context and label in ("", tag_of(tagger, word, sentence))


def test_the_saved_labels_give_the_saved_model(batch, base_path):
    take_back(filled(batch))
    run("train", "work/labels.conllu", "--adapt", "-m", base_path, "-o", "again.dms")
    assert Path("again.dms").read_bytes() == Path("work/model.dms").read_bytes()


SAVED = {
    "semicolons": lambda rows: as_text(rows, delimiter=";").encode("cp1252"),
    "unicode text": lambda rows: as_text(rows, delimiter="\t").encode("utf-16"),
    "quoted": lambda rows: as_text(rows, quoting=csv.QUOTE_ALL).encode("utf-8-sig"),
    "old mac": lambda rows: as_text(rows, lineterminator="\r"),
    "title": lambda rows: "sep=,\n" + as_text([["Ward 3", "", ""], [], *rows, [""] * 5]),
    "sorted": lambda rows: as_text([rows[0], *rows[:0:-1]]),
    "rearranged": lambda rows: as_text([["a\nnote", *row[::-1]] for row in rows]),
    "text changed": lambda rows: as_text([rows[0], *([*r[:2], "1-Mar"] for r in rows[1:])]),
    "typed loosely": lambda rows: as_text([[r[0], f" {r[1].swapcase()} ", *r[2:]] for r in rows]),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=list(SAVED))
def test_a_batch_comes_back_as_a_spreadsheet_saves_it(batch, save):
    take_back(save([HEADER, *filled(batch)]))
    assert saved_labels() == sorted((row[2], row[1]) for row in filled(batch) if row[1])


def test_a_batch_saved_with_bare_quotes_needs_the_quoting_option(batch):
    rows = [HEADER, *([*row[:2], '"', *row[3:]] for row in filled(batch))]
    text = "".join("\t".join(row) + "\n" for row in rows)
    assert "--quoting" in take_back(text, status=1)
    assert "New labels in in.csv: 3" in take_back(text, "--quoting", "none")


def test_the_closing_quotes_tag_survives_a_spreadsheet():
    run("annotate", write("a.txt", "Hi"), "-o", "work", "--export", "out.tsv")
    take_back(filled(read_table("out.tsv", "\t")[1:], ["'"]))
    assert saved_labels() == [("Hi", "''")]


def test_two_batches_share_no_token_and_a_batch_counts_once(batch, arguments):
    run(*arguments, "--export", "second.csv")
    assert not {row[0] for row in batch} & {row[0] for row in read_table("second.csv")}
    take_back(filled(batch))
    before = contents("work")
    assert "New labels in in.csv: 0" in take_back(filled(batch))
    assert contents("work") == before


@pytest.mark.parametrize(
    "row, message",
    [
        ("{1},secret,w,t,c", "in.csv:3: the label is outside"),
        ("q123,NN,secret,t,c", "in.csv:3: this id was not exported"),
        ("{0},IN,secret,t,c", "in.csv:3: contradictory labels: line 2"),
        ("{1},,,secret,t,c", "in.csv:3: more cells than headings"),
        ("{1} NN secret", "in.csv:3: cells have run together"),
        ('{1},NN,"secret, x,t,c\n{2},NN,w,t,c', "in.csv:3: a quote is not closed"),
        ('{1},NN,w,t,"secret\n{2},NN,w,t,c"', "in.csv:3: a stray quote joins several rows"),
    ],
)
def test_a_bad_row_is_named_by_line_and_nothing_is_taken(batch, row, message):
    before = contents("work")
    text = as_text([HEADER, *filled(batch, ["MD"])]) + row.format(*(row[0] for row in batch))
    error = take_back(text, status=1)
    assert message in error and "secret" not in error and contents("work") == before


def test_a_label_that_contradicts_an_earlier_file_needs_overwrite(batch):
    take_back(filled(batch, ["MD"]))
    error = take_back(filled(batch, ["IN"]), status=1)
    assert f"in.csv:2: contradictory labels: {Path('work/answers.jsonl')}:7" in error
    take_back(filled(batch, ["IN"]), "--overwrite")
    assert saved_labels() == [(batch[0][2], "IN")]


@pytest.mark.parametrize("name, delimiter", [("out.csv", ","), ("out.tsv", "\t")])
def test_formulas_and_escapes_stay_text(arguments, name, delimiter):
    words = ["=SUM(A1)", "+b", "-c", "@d", "\x1b[2Je", 'f",=g', "\u202eh"]
    write("notes.txt", "\n".join(f"{word} {word}" for word in words))
    run(*arguments, "--export", name)
    rows = read_table(name, delimiter)[1:]
    assert len(rows) == len(words) and {len(row) for row in rows} == {len(HEADER)}
    assert all(c.isprintable() and not c.startswith(tuple("=+-@")) for row in rows for c in row)
    take_back(filled(rows, ["NN"] * len(rows)))
    assert saved_labels() == sorted((word, "NN") for word in words)


@pytest.mark.parametrize(
    "options, status, message",
    [
        (["--export", "notes.txt"], 1, "notes.txt exists"),
        (["--export", "a.xlsx"], 1, "name it .csv"),
        (["--export", "a.csv", "--overwrite"], 2, "--overwrite needs --import"),
        (["--export", "a.csv", "-m", "notes.txt"], 1, "notes.txt"),
        (["--export", "a.csv", "-m", "work/model.dms"], 1, "this folder's own result"),
        ([], 2, "need a terminal"),
    ],
)
def test_a_mistake_gets_a_message_and_changes_no_file(arguments, options, status, message):
    before = contents(".")
    assert message in run(*arguments, *options, status=status).stderr
    assert contents(".") == before


def test_a_folder_with_a_model_of_the_users_is_not_taken_over(arguments):
    write("work/model.dms", "precious")
    assert "would be overwritten" in run(*arguments, "--export", "a.csv", status=1).stderr


def test_the_pool_limits_the_text(arguments):
    assert "among 6 tokens" in run(*arguments, "--export", "a.csv", "--pool", "3").stderr
    assert len(read_table("a.csv")) == 1 + 6


def test_the_files_of_version_1_still_open():
    Path("work").mkdir()
    shutil.copy(FORMATS / "v1-answers.jsonl", "work/answers.jsonl")
    run("annotate", "-o", "work", "--import", str(FORMATS / "v1-batch.csv"))
    assert saved_labels() == [("stat", "ADV"), ("zorbéx", "NOUN")]
    assert tag_of(DMSTagger.load("work/model.dms"), "stat", "Give zorbéx stat .") == "ADV"
