import json
from pathlib import Path

import pytest

from corpora_readers import open_corpus
from nltk_dms import DMSTagger
from tests.cli.conftest import run, write


def about(path):
    return json.loads(run("info", "--json", path).stdout)["about"]


def test_the_command_saves_what_the_library_would(corpus):
    result = run("train", corpus, "-o", "a.dms", "--preset", "paper", "--seed", "3")
    assert not result.stdout and "Training" in result.stderr and "Saved a.dms" in result.stderr
    DMSTagger.train(open_corpus(corpus), "paper", 3, progress=False).save("b.dms")
    assert Path("a.dms").read_bytes() == Path("b.dms").read_bytes()


def test_settings_reach_one_model_or_both(corpus):
    settings = ["C=.5", "general.C=2", "respell=False", "learner=hinge", "min-count=1"]
    result = run("train", corpus, "-o", "a.dms", "-q", *(f"--set={text}" for text in settings))
    assert not result.output
    domain, general = about("a.dms")["settings"].values()
    assert (domain["C"], general["C"], general["learner"]) == (0.5, 2, "hinge")
    assert (domain["respell"], domain["min_count"]) == (False, 1)


def test_the_domain_has_reader_options_of_its_own(corpus):
    write("notes.txt", "x NN Rash\nx VBD faded\n\n" * 3)
    options = ["--domain", "notes.txt", "--domain-option", "columns=2,1"]
    run("train", corpus, "--layout", "word/TAG", *options, "-o", "a.dms")
    data = about("a.dms")["data"]
    assert data["domain"]["tokens"] == data["general"]["tokens"] + 6


def test_tuning_is_recorded(corpus):
    run("train", corpus, "--tune", "-o", "a.dms")
    assert "C" in about("a.dms")["tuning"]["domain"]["chosen"]


def test_adapting_learns_from_partial_labels(model):
    write("labels.tsv", "The\t_\nyaks\t_\nstat\tVBP\n\nThe\t_\nzorp\tDT\n")
    run("train", "labels.tsv", "--adapt", "--model", model, "-o", "a.dms")
    assert "zorp/DT" in run("tag", "--model", "a.dms", input="The zorp").stdout
    assert "zorp/DT" not in run("tag", "--model", model, input="The zorp").stdout


def test_a_label_outside_the_models_tags_is_named_by_file_and_line():
    write("labels.tsv", "Pain\tNN\neased\tVERB\n")
    assert "labels.tsv:2:" in run("train", "labels.tsv", "--adapt", "-o", "a.dms", status=1).stderr


@pytest.mark.parametrize(
    "output, message",
    [("missing/a.dms", "cannot be written"), (".", "is a folder"), ("bad.txt", "is not a model")],
)
def test_the_output_is_checked_before_the_corpus_is_read(output, message):
    write("bad.txt", "no corpus at all")
    assert message in run("train", "bad.txt", "-o", output, status=1).stderr
    assert Path("bad.txt").read_text() == "no corpus at all"


def test_a_corpus_with_no_tags_is_named():
    result = run("train", write("a.tsv", "Pain\t_\neased\t_\n"), "-o", "a.dms", status=1)
    assert "a.tsv: the corpus is empty, or no word has a tag" in result.stderr


@pytest.mark.parametrize(
    "args, status, message",
    [
        (["--set", "C"], 2, "NAME=VALUE"),
        (["--set", "seed=1"], 2, "NAME=VALUE"),
        (["--set", "see=1"], 1, "unknown setting 'see'"),
        (["--set", "C=-1"], 1, "C is -1"),
        (["--segment"], 2, "--segment needs --tagger pointwise or reranking"),
        (["--adapt", "--preset", "paper"], 2, "--preset does not go with --adapt"),
        (["--model", "x.dms"], 2, "--model needs --adapt"),
        (["--sections", "two"], 2, "such as 2-21"),
        (["--domain", "corpus", "--domain-option", "rows=1"], 2, "NAME=VALUE"),
    ],
)
def test_a_mistake_gets_a_message_and_no_model(corpus, args, status, message):
    assert message in run("train", corpus, "-o", "a.dms", *args, status=status).stderr
    assert not Path("a.dms").exists()
