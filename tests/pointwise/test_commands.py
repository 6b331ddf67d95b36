"""Unsegmented text from `train` to `evaluate`. tests/cli/test_other_taggers.py has `tag`."""

import json
from pathlib import Path

import pytest

from tests.cli.conftest import run, write
from tests.pointwise.invented import sentences

CORPUS = "".join(" ".join(map("/".join, sentence)) + "\n" for sentence in sentences())
# Against this, a model that is right gets 4 of its 5 words, and 3 with their tags.
GOLD = "子猫/名詞 が/助詞 鳴く/名詞 。/特殊\n小/名詞 鳥/名詞\n"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def train(tagger, corpus=CORPUS, *options):
    if tagger == "reranking":
        pytest.importorskip("pycrfsuite")
    segment = [] if tagger == "segmenter" else ["--segment"]
    run("train", write("ja.txt", corpus), "--tagger", tagger, *segment, *options, "-o", "ja.dms")
    return Path("ja.dms").read_bytes()


@pytest.mark.parametrize("tagger", ["pointwise", "reranking", "segmenter"])
def test_evaluate_scores_from_end_to_end(tagger):
    train(tagger)
    command = ["evaluate", write("gold.txt", GOLD), "--model", "ja.dms"]
    text = run(*command, "--json", "scores.json", "--html", "scores.html").stdout
    words, tagged = json.loads(Path("scores.json").read_bytes())["total"].values()
    assert (words["precision"], words["recall"], words["f"]) == (4 / 5, 4 / 6, 8 / 11)
    assert tagged is None if tagger == "segmenter" else tagged["f"] == 6 / 11
    assert "72.73" in text and "72.73" in Path("scores.html").read_text("utf-8")


def test_what_tag_writes_is_a_corpus_that_scores_100():
    train("pointwise")
    raw = write("raw.txt", "白い子猫が魚を見る\n川\u3000石は早い。\n")
    run("tag", raw, "--model", "ja.dms", "-o", "out.txt")
    run("evaluate", "out.txt", "--model", "ja.dms", "--json", "scores.json")
    assert json.loads(Path("scores.json").read_bytes())["total"]["tagged"]["f"] == 1


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "shift_jis"])
def test_encoding_and_line_ends_change_nothing(encoding):
    stated = ["--encoding", encoding] if encoding == "shift_jis" else []
    assert train("pointwise") == train(
        "pointwise", CORPUS.replace("\n", "\r\n").encode(encoding), *stated
    )
    raw = write("raw.txt", "子猫が鳴く\r\n".encode(encoding))
    assert run("tag", raw, "-m", "ja.dms", *stated).stdout == "子猫/名詞 が/助詞 鳴く/動詞\n"


def test_a_segmenter_trains_on_partial_boundaries_alone():
    train("segmenter", "子-猫|が 鳴 く\n小 鳥 が|鳴-く\n" * 10)
    assert run("tag", "-m", "ja.dms", input="子猫が鳴く").stdout == "子猫 が 鳴く\n"


def test_a_label_outside_the_tag_set_is_refused_by_file_and_line():
    before = train("pointwise")
    write("labels.txt", "子-猫/名詞|が 鳴 く\n小-鳥/NN|が 鳴 く\n")
    error = run("train", "labels.txt", "--adapt", "-m", "ja.dms", "-o", "ja.dms", status=1).stderr
    assert "labels.txt:2" in error and Path("ja.dms").read_bytes() == before
