import json
import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from corpora_readers import open_corpus, write_corpus
from corpora_readers.formats.conllu import conllu_sentence
from nltk_dms import DMSTagger, PointwiseTagger, Segmenter
from nltk_dms.cli.main import main
from tests.evaluation.invented import sentences, tokens
from tests.invented import upos_documents, upos_tagger


def run(line, *more, **options):
    return CliRunner().invoke(main, [*line.split(), *more], catch_exceptions=False, **options)


def figures(line):
    result = run(f"evaluate {line} --json -")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def test_one_run_writes_the_table_the_json_the_page_and_the_plots(folder, tagger, gold):
    run("evaluate gold --predictions gold --json r.json")  # An old report is replaced.
    result = run("evaluate gold -m model.dms --json r.json --html r.html --plots plots")
    accuracy = tagger.accuracy(gold)
    assert (
        json.loads(Path("r.json").read_text("utf-8"))["total"]["scores"]["selected"]["accuracy"]
        == accuracy
    )
    assert f"{100 * accuracy:.2f}" in result.stdout
    assert f"{100 * accuracy:.2f}" in Path("r.html").read_text("utf-8")
    assert len(list(Path("plots").glob("*.png"))) == 3


def test_the_papers_experiment_is_one_command(folder, gold):
    data = figures(
        "NW=gold/news CN=gold/notes --train train --train-option document-size=6 --preset paper "
        "--baselines backoff --save-model new.dms --learning-curve"
    )
    saved = DMSTagger.load("new.dms")
    assert saved.engine.model.about["data"]["domain"]["documents"] == 32
    assert data["genres"]["CN"]["scores"]["selected"]["accuracy"] == saved.accuracy(gold[4:])
    assert data["genres"]["CN"]["documents"] == 4
    assert list(data["total"]["scores"]) == ["domain", "general", "selected", "backoff"]
    assert [len(curve) for curve in data["curves"].values()] == [5, 5]
    assert data["curves"]["selected"][-1][1] == data["total"]["scores"]["selected"]["accuracy"]


def test_the_documented_command_runs_on_the_layout_of_ontonotes(folder):
    page = Path(__file__).parents[3] / "docs" / "reproducing-the-paper.md"
    line = re.search(r"\$ nltk-dms (evaluate BC=(?:.*\\\n)*.*)", page.read_text("utf-8"))[1]
    sections = ["bc/msnbc/00", "bn/cnn/00", "mz/sinorama/10", "wb/eng/00"]
    sections += [f"nw/wsj/{number:02}" for number in [*range(1, 10), 22, 23]]
    files = [
        f"annotations/{s}/{s.split('/')[1]}_{s[-2:]}0{i}.parse" for s in sections for i in "12"
    ]
    for path in map(Path, [*files, "mipacq/note.tree", "medpedia/article.tree"]):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("(TOP (S (NP (NNS Otters)) (VP (VBP swim)) (. .)))\n", "utf-8")
    result = run(line.replace("\\\n", "").replace("$A", "annotations"), "--jobs", "1")
    assert result.exit_code == 0, result.stderr
    assert (
        " ".join(json.loads(Path("paper.json").read_text("utf-8"))["genres"])
        == "BC BN CN MD MZ NW WB"
    )
    about = DMSTagger.load("wsj.dms").engine.model.about
    assert about["data"]["domain"]["documents"] == about["cross_validation"]["folds"] == 8


def test_another_programs_output_is_scored_and_compared(folder, tagger, gold):
    write_corpus(tagger.general.tag_sents(tokens(gold)), "theirs.tsv", "two-column")
    data = figures("gold --predictions theirs.tsv --against ours=model.dms --against gold")
    assert {name: score["accuracy"] for name, score in data["total"]["scores"].items()} == {
        "predictions": tagger.general.accuracy(gold),
        "ours": tagger.accuracy(gold),
        "gold": 1,
    }


def test_the_universal_tagset_maps_both_sides(folder, tagger, gold):
    data = figures("gold -m model.dms --tagset universal")
    assert "NOUN" in data["tags"]
    assert data["total"]["scores"]["selected"]["accuracy"] > tagger.accuracy(gold)


@pytest.mark.parametrize(
    ("line", "tagset"),
    [
        ("We/PRP went/VBD to/IN the/DT sea/NN", "ontonotes"),
        ("the/DT sea/NN -/HYPH wall/NN", "ontonotes"),
        ("We/PRON went/VERB to/PRT the/DET sea/NOUN ./.", "universal"),
    ],
)
def test_the_english_model_is_scored_in_the_tag_set_of_the_corpus(folder, line, tagset):
    Path("web.txt").write_text(f"{line}\n" * 5, "utf-8")
    picked = run("evaluate web.txt")
    assert picked.stderr == f"Scoring with --tagset {tagset}, since the corpus uses those tags.\n"
    assert not run(f"evaluate web.txt --tagset {tagset}").stderr
    assert figures("web.txt")["tags"] == figures(f"web.txt --tagset {tagset}")["tags"]


def test_a_corpus_in_classic_tags_is_scored_in_those(folder):
    line = "We/PRP went/VBD to/TO the/DT sea/NN to/TO swim/VB (/( fast/RB )/)\n"
    Path("news.txt").write_text(line * 5, "utf-8")
    assert run("evaluate news.txt").stderr.startswith("Scoring with the classic Penn tags")
    assert {"(", "TO"} <= figures("news.txt")["tags"].keys()


def test_universal_tags_show_no_false_error(folder):
    Path("web.txt").write_text("We/PRP went/VBD to/IN the/DT sea/NN\n", "utf-8")
    assert figures("web.txt --tagset universal")["total"]["scores"]["selected"]["accuracy"] == 1


def test_upos_is_scored_against_its_own_column(folder):
    upos_tagger(None).save("upos.dms")
    pairs = zip(upos_documents(upos=False)[0], upos_documents()[0], strict=True)
    rows = [conllu_sentence(penn, upos=[tag for _, tag in upos]) for penn, upos in pairs]
    Path("ud.conllu").write_text("".join(rows), "utf-8")
    data = figures("ud.conllu -m upos.dms --tagset upos")
    assert "AUX" in data["tags"] and data["total"]["scores"]["selected"]["accuracy"] == 1

    run("evaluate ud.conllu --train ud.conllu --tagset upos --save-model direct.dms")
    assert "AUX" in figures("ud.conllu -m direct.dms --tagset upos")["tags"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("empty.tsv", "empty"),
        ("gold --genres blog --train train", "no tagged genre 'blog'; it has news, notes"),
        ("gold --predictions short.tsv", "sentence 0 has 1 tokens"),
        ("gold --baselines backoff", "--baselines needs a training corpus"),
        ("gold --train train --baselines hmm", "unknown baseline"),
        ("gold --train train --train-option colour=red", "is not NAME=VALUE"),
        ("gold -m model.dms --train train --tune", "--tune trains a new model"),
        ("gold -m model.dms --json model.dms", "would overwrite model.dms"),
        ("gold --train train --html nowhere/r.html", "cannot be written"),
        ("--json short.tsv gold", "short.tsv exists and is not a JSON report"),
        ("gold --train train --save-model short.tsv", "is not a model"),
        ("gold --html -", "only to a file"),
    ],
)
def test_a_fault_is_reported_before_any_training_and_with_no_figure(folder, gold, line, message):
    Path("empty.tsv").touch()
    write_corpus([sentence[:1] for sentence in sentences(gold)], "short.tsv", "two-column")
    result = run(f"evaluate {line}")
    assert result.exit_code
    assert message in result.stderr
    assert "Training" not in result.stderr
    assert not result.stdout


def test_a_model_that_segments_is_scored_on_unsegmented_text(folder):
    Path("seen.txt").write_text("子猫/名詞 が/助詞 鳴く/動詞\n" * 20, "utf-8")
    Path("gold.txt").write_text("子/名詞 猫/名詞 が/助詞 鳴く/名詞\n", "utf-8")
    corpus = open_corpus("seen.txt")
    segmenter = Segmenter.train(corpus, progress=False)
    segmenter.save("words.dms")
    PointwiseTagger.train(corpus, segment=segmenter, progress=False).save("both.dms")
    words, both = (figures(f"gold.txt -m {name}.dms")["total"] for name in ("words", "both"))
    assert words == {"words": both["words"], "tagged": None}
    assert (both["words"]["precision"], both["words"]["recall"]) == (2 / 3, 2 / 4)
    assert (both["tagged"]["precision"], both["tagged"]["recall"]) == (1 / 3, 1 / 4)
    assert "66.67" in run("evaluate gold.txt -m both.dms --html r.html").stdout
    assert "66.67" in Path("r.html").read_text("utf-8")
    assert "does not apply" in run("evaluate gold.txt -m both.dms --against both.dms").stderr
