from contextlib import closing
from pathlib import Path

import pytest

from nltk_dms.active_learning.answers import Answers, Token
from tests.active_learning.conftest import saved_labels
from tests.cli.conftest import run

PATH = Path("answers.jsonl")
FIRST, SECOND = Token(("a", "café\u2028"), 0), Token(("a", "café\u2028"), 1)


def record(*answers, path=PATH):
    with closing(Answers(path)) as file:
        file.add(answers)
        return {token: answer.tag for token, answer in file.current().items()}


def test_a_file_cut_at_any_byte_keeps_its_whole_answers(recwarn):
    record((FIRST, "DT"), (SECOND, None))
    data = PATH.read_bytes()
    ends = [i for i, byte in enumerate(data) if byte == ord("\n")][1:]
    for size in range(len(data)):
        PATH.write_bytes(data[:size])
        kept = [(FIRST, "DT"), (SECOND, None)][: sum(end <= size for end in ends)]
        extra = Token(("b",), 0), "NN"
        assert record(extra) == record() == dict([*kept, extra])
    assert "answers.jsonl:3: dropped a line that was cut short" in str(recwarn[-1].message)


def test_undo_brings_back_the_answer_before():
    record((FIRST, "DT"), (FIRST, "NN"))
    with closing(Answers(PATH)) as file:
        assert file.undo() == FIRST
    assert record() == {FIRST: "DT"}


def test_the_file_survives_a_windows_editor():
    answers = record((FIRST, "DT"), (SECOND, "NN"))
    PATH.write_bytes(b"\xef\xbb\xbf" + PATH.read_bytes().replace(b"\n", b"\r\n") + b"\r\n")
    assert record() == answers


@pytest.mark.parametrize(
    "old, new, message",
    [
        ('"token": 0', '"token": 9', "answers.jsonl:2: a damaged line"),
        ('"DT"', "DT", "answers.jsonl:2: a damaged line"),
        ('"version": 1', '"version": 2', "version 2, newer"),
        ("nltk-dms", "other", "answers.jsonl:1: not an answers file"),
    ],
)
def test_a_damaged_file_is_refused_and_left_alone(old, new, message):
    record((FIRST, "DT"), (SECOND, "NN"))
    PATH.write_text(text := PATH.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(ValueError, match=message):
        record()
    assert PATH.read_text("utf-8") == text


def test_two_runs_cannot_share_a_folder():
    with closing(Answers(PATH)):
        with pytest.raises(ValueError, match="answers.jsonl is in use"):
            record()
        assert b"nltk-dms answers" in PATH.read_bytes()  # A backup can still read it.
    assert record((FIRST, "DT")) == {FIRST: "DT"}


def test_answers_in_another_tag_set_are_named_by_line(base_path):
    record((Token(("a", "zorb"), 1), "NN"))
    arguments = ["annotate", "-o", ".", "-m", base_path]
    error = run(*arguments, "--tagset", "universal", status=1).stderr
    assert "answers.jsonl:2: the label is outside" in error
    assert "Labels: 1" in run(*arguments).stderr


def test_a_model_that_has_moved_can_be_named_again(base):
    Path("work").mkdir()
    record((Token(("a", "zorb"), 1), "NN"), path="work" / PATH)
    base.save("old.dms")
    run("annotate", "-o", "work", "-m", "old.dms")
    Path("old.dms").rename("new.dms")
    assert "--model" in run("annotate", "-o", "work", status=1).stderr
    run("annotate", "-o", "work", "-m", "new.dms")
    assert saved_labels() == [("zorb", "NN")]
