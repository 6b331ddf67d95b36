"""Each kind of model, from `train` through `info` to `tag`."""

import json
from pathlib import Path

import pytest

from tests.cli.conftest import run, write

JAPANESE = "子猫/名詞 が/助詞 鳴く/動詞\n小鳥/名詞 は/助詞 飛ぶ/動詞\n子猫/名詞 は/助詞 寝る/動詞\n"


@pytest.fixture
def japanese():
    return write("ja.txt", JAPANESE * 10)


def train(*args):
    if "reranking" in args:
        pytest.importorskip("pycrfsuite")
    run("train", *args, "-o", "a.dms")


def tag(*args, **options):
    return run("tag", "--model", "a.dms", *args, **options)


@pytest.mark.parametrize(
    "options, kind",
    [
        (["--tagger", "bidirectional"], "BidirectionalTagger"),
        (["--set", "bidirectional=true"], "DMSTagger"),
        (["--tagger", "pointwise"], "PointwiseTagger"),
        (["--tagger", "reranking"], "RerankingTagger"),
    ],
)
def test_each_tagger_trains_and_tags(corpus, options, kind):
    train(corpus, "--seed", "7", *options)
    assert tag(input="The fever rose.").stdout == "The/DT fever/NN rose/VBD ./.\n"
    assert tag(input="Pain\t_\neased\t_\n").stdout == "Pain\tNN\neased\tVBD\n"
    facts = json.loads(run("info", "--json", "a.dms").stdout)
    assert (facts["kind"], facts["about"]["seed"], len(facts["tags"])) == (kind, 7, 6)
    assert kind in run("info", "a.dms").stdout


def test_the_bidirectional_tagger_takes_every_option(corpus):
    train(corpus, "--tagger", "bidirectional")
    options = ["--tagset", "universal", "--lexicon", write("words.txt", "Pain VERB"), "--probs"]
    result = tag(*options, "--from", "tokens", "--jobs", "2", input="Pain eased")
    assert result.stdout.startswith("Pain/VERB=1.000 eased/")


@pytest.mark.parametrize("tagger", ["pointwise", "reranking"])
def test_unsegmented_text_is_cut_and_tagged_line_by_line(japanese, tagger):
    train(
        japanese, "--tagger", tagger, "--segment", "--dictionary", write("d.txt", "走る/動詞\n犬\n")
    )
    expected = "小鳥/名詞 が/助詞 鳴く/動詞\n\n子猫/名詞 は/助詞 走る/動詞\n"
    assert tag(input="小鳥が鳴く\n\n子猫は走る").stdout == expected
    rows = tag("--to", "conllu", input="小鳥が鳴く").stdout
    assert "# text = 小鳥が鳴く" in rows and rows.count("SpaceAfter=No") == 2
    for option in ["--probs"], ["--tagset", "universal"], ["--lexicon", "d.txt"]:
        assert f"drop {option[0]}" in tag(*option, input="", status=1).stderr


def test_a_pointwise_tagger_adapts_to_partial_boundaries(japanese):
    train(japanese, "--tagger", "pointwise", "--segment")
    assert "がは/名詞" not in tag(input="子猫がは飛ぶ").stdout
    write("labels.txt", "子 猫|が-は/名詞|飛 ぶ\n")
    train("labels.txt", "--adapt", "--model", "a.dms")
    assert "がは/名詞" in tag(input="子猫がは飛ぶ").stdout
    assert json.loads(run("info", "--json", "labels.txt").stdout)["tag_counts"] == {"名詞": 1}


def test_a_segmenter_alone_gives_words(japanese):
    train(japanese, "--tagger", "segmenter")
    assert tag(input="小鳥が鳴く").stdout == "小鳥 が 鳴く\n"
    assert "Segmenter" in run("info", "a.dms").stdout
    assert "no tags to fill in" in tag(input="小鳥\t_\n", status=1).stderr
    write("notes/a.txt", "小鳥が鳴く")
    tag("notes", "-o", "out", "--to", "jsonl")
    assert json.loads(Path("out/a.txt.jsonl").read_bytes())["tokens"] == ["小鳥", "が", "鳴く"]
