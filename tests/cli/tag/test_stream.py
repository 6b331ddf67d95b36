import gzip
import json
import os
import signal
from pathlib import Path
from urllib.parse import unquote

import conllu
import pytest

from corpora_readers import open_corpus
from nltk_dms import DMSTagger, pos_tag
from nltk_dms.pipeline import formats
from nltk_dms.pipeline.tagging import Pipeline
from tests.cli.conftest import contents, posix, run, wait_until, write

TEXT = "Nurses check the café. Pain\neased.\n"
TAGGED = "Nurses/NNS check/VBP the/DT café/NN ./.\nPain/NN eased/VBD ./.\n"
CONLLU = (
    "# text = Pain eased\r\n"
    "1\tPain\tpain\tNOUN\t{}\t_\t2\tnsubj\t_\t_\r\n2\teased\tease\tVERB\t{}\t_\t0\troot\t_\t_\r\n"
)


@pytest.mark.parametrize("tagset", [None, "ontonotes", "universal"])
def test_the_english_model_tags_as_pos_tag_does(tagset):
    expected = pos_tag(["Otters", "like", "to", "swim", "(", "fast", ")", "."], tagset)
    options = ["--tagset", tagset] if tagset else []
    result = run("tag", *options, input="Otters like to swim (fast).")
    assert result.output == " ".join(map("/".join, expected)) + "\n"


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", " \r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        gzip.compress(TEXT.encode(), mtime=0),
    ],
)
def test_files_and_standard_input_give_the_same_however_they_were_saved(tag, data):
    assert tag(write("note.txt", data)).stdout == tag(input=data).stdout == TAGGED


def test_a_warning_is_one_plain_line(tag):
    [line] = tag(input=TEXT.encode("cp1252")).stderr.splitlines()
    assert line.startswith("Warning: input that is not UTF-8")


@pytest.mark.parametrize("kind, text", [("tokens", "Pain eased ."), ("lines", "Pain eased.")])
def test_each_line_gives_one_line(tag, kind, text):
    result = tag("--from", kind, input=f"{text}\n\n{text} {text}")
    first, blank, last = result.stdout.splitlines()
    assert (first, blank, last.count("Pain/")) == ("Pain/NN eased/VBD ./.", "", 2)


def test_a_no_break_space_parts_tokens_only_where_nothing_else_does(tag):
    result = tag("--from", "tokens", "--to", "jsonl", input="10\xa0000 otters\nPain\xa0eased")
    tokens = [json.loads(line)["tokens"] for line in result.stdout.splitlines()]
    assert tokens == [["10\xa0000", "otters"], ["Pain", "eased"]]


def test_a_run_that_tags_nothing_says_so_and_fails(tag):
    for result in tag(input="", status=1), tag("--to", "conllu", input="\n \n", status=1):
        assert result.stdout == ""
        assert "0 tokens were tagged" in result.stderr


@pytest.mark.parametrize("is_renamed", [False, True])
def test_an_edit_saved_during_a_run_in_place_is_kept_beside_the_tags(tag, monkeypatch, is_renamed):
    run_batch = Pipeline.run

    def edit_and_run(pipeline, batch):
        if batch.chunks[0].row.text:
            edited = write("new" if is_renamed else "a.csv", "id,text\n2,Pain eased\n")
            os.replace(edited, "a.csv")
        return run_batch(pipeline, batch)

    write("a.csv", "id,text\n1,Pain eased\n")
    os.utime("a.csv", (1, 1))
    monkeypatch.setattr(Pipeline, "run", edit_and_run)
    errors = tag("a.csv", "-o", "a.csv", status=1).stderr
    [kept] = Path().glob("a-tagged-*.csv")
    assert "was changed" in errors and kept.name in errors
    assert Path("a.csv").read_text() == "id,text\n2,Pain eased\n"
    assert kept.read_text() == "id,text,tagged\n1,Pain eased,Pain/NN eased/VBD\n"


def test_a_tag_with_a_bar_stays_in_its_item_of_misc():
    tags = {"N|Case=Nom": 0.75, "V;x": 0.25}
    [[token]] = conllu.parse(formats.conllu(formats.Sentence(["a"], ["N"], [tags])))
    listed = [item.rpartition(":") for item in token["misc"]["TagProbs"].split(";")]
    assert {unquote(tag): float(p) for tag, _, p in listed} == tags


def test_conllu_keeps_the_text_and_reads_back(tag):
    tag("--to", "conllu", write("a.txt", TEXT), write("b.txt", "Pain eased."), "-o", "out.conllu")
    first, second, third = conllu.parse(Path("out.conllu").read_text("utf-8"))
    assert first.metadata == {
        "newdoc id": "a.txt",
        "sent_id": "1",
        "text": "Nurses check the café.",
    }
    assert third.metadata["sent_id"] == "3"
    assert [token["misc"] for token in second] == [None, {"SpaceAfter": "No"}, None]
    documents = open_corpus("out.conllu").tagged_docs()
    assert [(d.id, len(d)) for d in documents] == [("a.txt", 2), ("b.txt", 1)]
    assert documents[1][0] == [("Pain", "NN"), ("eased", "VBD"), (".", ".")]


def test_probabilities_are_the_taggers(tag, model):
    expected = [tags for _, tags in DMSTagger.load(model).tag_probs(["The", "yak"], 0.001)]
    options = ["--from", "tokens", "--theta", "0.001"]
    record = json.loads(tag(*options, "--to", "jsonl", input="The yak").stdout)
    assert record["tokens"] == ["The", "yak"] and record["tags"][0] == "DT"
    assert record["probs"] == [pytest.approx(tags, rel=1e-3) for tags in expected]
    best = f"{expected[0]['DT']:.3f}"
    assert tag(*options, input="The yak").stdout.startswith(f"The/DT={best}")
    assert f"\tTagProbs=DT:{best}" in tag(*options, "--to", "conllu", input="The yak").stdout


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("options", [[], ["--to", "conllu"]])
def test_a_column_file_is_filled_and_no_other_byte_changes(tag, encoding, options):
    before, after = (CONLLU.format(*tags).encode(encoding) for tags in ("__", ["NN", "VBD"]))
    assert tag(*options, input=before).stdout_bytes == after
    tag(*options, write("a.txt", before), "-o", "a.txt")
    assert Path("a.txt").read_bytes() == after


def test_columns_can_be_named_or_written_in_another_format(tag):
    rows = "n1 x Pain ?\nn1 x eased ?\n"
    assert tag("--columns", "2,3", input=rows).stdout == "n1 x Pain NN\nn1 x eased VBD\n"
    assert tag("--columns", "2,3", "--to", "word/TAG", input=rows).stdout == "Pain/NN eased/VBD\n"
    assert "add --to jsonl" in tag("--columns", "2,3", "--probs", input=rows, status=1).stderr


def test_a_lexicon_file_overrides_the_model(tag):
    write("words.txt", '# our words\r\nWord\tTag\r\n\r\n"Pain"\t"NNS"\r\neased VBP \r\n# DT\r\n')
    result = tag("--lexicon", "words.txt", "--from", "tokens", input="Pain eased #")
    assert result.stdout == "Pain/NNS eased/VBP #/DT\n"


@pytest.mark.parametrize(
    ("entry", "text"), [("caf\xe9", "cafe\u0301"), ("cafe\u0301", "caf\xe9"), ("ﬁne", "ﬁne")]
)
@pytest.mark.parametrize("kind", ["text", "tokens"])
def test_a_lexicon_entry_is_found_in_any_spelling(tag, entry, text, kind):
    result = tag("--lexicon", write("words.txt", f"{entry} VBP"), "--from", kind, input=text)
    assert result.stdout == f"{text}/VBP\n"


@pytest.mark.parametrize("line, problem", [("secret", "no tag"), ("secret NN XYZ", "unknown")])
def test_a_bad_lexicon_line_is_named_but_not_quoted(tag, line, problem):
    error = tag("--lexicon", write("words.txt", f"Pain NN\n{line}"), input="", status=1).stderr
    assert "words.txt:2:" in error and problem in error and "secret" not in error


def test_a_failure_leaves_the_old_output_whole(tag):
    write("out/old.txt", "old")
    result = tag(
        write("a.txt", TEXT), write("b.txt", "Pain eased.\n\0"), "-o", "out/old.txt", status=1
    )
    assert result.stderr.startswith("Error: b.txt:2:")
    assert contents("out") == {"old.txt": b"old"}


def test_raw_text_is_never_replaced_by_its_own_output(tag):
    assert "also an input" in tag(write("a.txt", TEXT), "-o", "./a.txt", status=1).stderr
    assert Path("a.txt").read_text("utf-8") == TEXT


def test_the_model_and_the_lexicon_are_never_replaced(tag, model):
    for name, content in ("a.dms", Path(model).read_bytes()), ("words.txt", b"stat NN"):
        write(name, content)
        assert "another output" in tag("--lexicon", "words.txt", "-o", name, status=1).stderr
        assert Path(name).read_bytes() == content


@pytest.mark.parametrize("name, to", [("a.jsonl", "jsonl"), ("a.CONLLU", "conllu")])
def test_the_outputs_ending_chooses_the_format(tag, name, to):
    tag("-o", name, input=TEXT)
    assert Path(name).read_bytes() == tag("--to", to, input=TEXT).stdout_bytes


def test_an_output_named_gz_is_gzipped(tag):
    tag("-o", "out.txt.gz", input=TEXT)
    assert gzip.decompress(Path("out.txt.gz").read_bytes()).decode() == TAGGED


@pytest.mark.parametrize(
    "args, status, message",
    [
        (["missing.txt"], 2, "does not exist"),
        (["--model", "a.txt"], 1, "a.txt is not an nltk-dms model"),
        (["--model", "missing.dms"], 1, "missing.dms: No such file"),
        (["-o", "missing/out.txt"], 1, "missing/out.txt: No such file"),
        (["-o", "new/"], 1, "is a folder"),
        (["--encoding", "klingon"], 1, "unknown encoding"),
        (["--jobs", "0"], 2, "1 or more"),
        (["--from", "tokens", "--columns", "0,1"], 2, "for column files"),
        (["--overwrite"], 2, "for a folder"),
        (["."], 2, "--output"),
    ],
)
def test_a_mistake_gets_a_message(args, status, message):
    write("a.txt", TEXT)
    result = run("tag", *args, input=TEXT, status=status)
    assert message in result.stderr and not result.stdout


def test_two_jobs_write_what_one_does(tag):
    lines = "".join(f"The otters{i} check the fever {i} .\n" for i in range(40_000))
    files = [write("a.txt", lines), write("b.conllu", CONLLU.format(*"__")), "a.txt"]
    options = ["--from", "tokens", "--to", "conllu", *files]
    assert tag(*options, "--jobs", "2").stdout_bytes == tag(*options).stdout_bytes


@pytest.mark.parametrize("options", [["--from", "tokens"], ["--to", "conllu", "--offsets"]])
def test_tagging_needs_no_heavy_import(start, options):
    process = start("tag", *options, python=["-X", "importtime"])
    output, log = process.communicate(b"Otters swim")
    modules = {line.rpartition("|")[2].strip() for line in log.decode().splitlines()}
    assert b"Otters" in output and "click" in modules
    assert not modules & {"nltk", "scipy", "sklearn"}


def test_a_pipe_gets_each_answer_at_once_and_may_close_early(start, model):
    process = start("tag", "--model", model, "--from", "tokens", bufsize=0)
    process.stdin.write(b"Pain eased\n")
    assert process.stdout.readline() == b"Pain/NN eased/VBD\n"
    process.stdout.close()
    process.stdin.write(b"Pain eased\n")
    assert process.wait() == 1 and process.stderr.read() == b""


@posix
@pytest.mark.parametrize("output", ["-", "/dev/stdout", "/dev/fd/1"])
def test_a_terminal_is_sent_no_control_characters(start, tag, model, output):
    text = "a\x1b[2Jb\x9b\u202e"
    screen, terminal = os.openpty()
    process = start("tag", "--model", model, "--from", "tokens", "-o", output, stdout=terminal)
    process.communicate(text.encode())
    assert os.read(screen, 1000).startswith(rb"a\u001b[2Jb\u009b\u202e/")
    os.close(screen), os.close(terminal)
    assert tag("--from", "tokens", input=text).stdout.startswith(text)


@posix
def test_a_file_behind_standard_output_is_added_to_and_not_replaced(start, model):
    with open(write("log.txt", "earlier\n"), "ab") as log:
        start("tag", "--model", model, "-o", "/dev/stdout", stdout=log).communicate(TEXT.encode())
    assert Path("log.txt").read_text("utf-8") == "earlier\n" + TAGGED


def test_an_input_is_known_behind_a_redirection(start, model):
    write("a.txt", TEXT)
    with open("a.txt", "rb") as text, open("a.txt", "ab") as end:
        replacing = start("tag", "--model", model, "-o", "a.txt", stdin=text)
        appending = start("tag", "--model", model, "a.txt", stdout=end)
        for process in replacing, appending:
            assert b"also an input" in process.communicate()[1]
    assert Path("a.txt").read_bytes() == TEXT.encode()


@posix
def test_a_terminated_run_leaves_no_draft(start, model):
    process = start("tag", "--model", model, "-o", "out.txt")
    wait_until(os.listdir)
    process.terminate()
    assert process.wait() == 128 + signal.SIGTERM and not os.listdir()


@posix
def test_ctrl_c_while_workers_start_prints_no_traceback(start, model):
    psutil = pytest.importorskip("psutil")
    write("a.txt", "Pain eased .\n" * 400_000)
    options = ["--from", "tokens", "--jobs", "2", "a.txt"]
    process = start("tag", "--model", model, *options, start_new_session=True)
    wait_until(lambda: len(psutil.Process(process.pid).children()) == 3)  # One tracks resources.
    os.killpg(process.pid, signal.SIGINT)
    assert process.communicate()[1].strip() == b"Aborted!"


@posix
def test_workers_end_with_a_killed_parent(start, model):
    write("a.txt", "Pain eased .\n" * 400_000)
    process = start("tag", "--model", model, "--from", "tokens", "--jobs", "2", "a.txt")
    process.stdout.readline()
    process.kill()
    process.communicate(timeout=60)  # The workers hold these pipes open for as long as they live.
