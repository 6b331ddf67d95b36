import json
import runpy
import sys
from pathlib import Path

import nltk
import pytest

from corpora_readers import write_corpus
from tests.evaluation.invented import documents, sentences

KIT = Path(__file__).parents[2] / "docs" / "classroom"
# Each exercise, and something that its last solution prints.
EXERCISES = {
    "1_backoff_chain": "only the hybrid",
    "2_document_frequency": "Hidden: ['",
    "3_domain_shift": "general chosen for",
    "4_error_analysis": "the runner-up is right",
    "5_own_feature": "spelling[0]=",
    "6_own_selector": "mine",
}


@pytest.fixture(scope="module")
def notebooks(tmp_path_factory):
    pytest.importorskip("jupytext")
    folder = tmp_path_factory.mktemp("notebooks")
    runpy.run_path(str(KIT / "make_notebooks.py"))["write"](folder)
    return folder


@pytest.fixture
def corpus(tmp_path, monkeypatch):
    write_corpus(sentences(documents(20, seed=0)), tmp_path / "corpus.tsv", "two-column")
    monkeypatch.setenv("CLASSROOM_CORPUS", str(tmp_path / "corpus.tsv"))


@pytest.fixture
def coursework(monkeypatch):
    monkeypatch.delenv("CLASSROOM_CORPUS", raising=False)
    return runpy.run_path(str(KIT / "coursework.py"))


def run_cells(path, monkeypatch):
    monkeypatch.syspath_prepend(path.parent)
    names = {}
    for cell in json.loads(path.read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    del sys.modules["coursework"]


def test_every_exercise_is_listed_here_and_in_the_readme():
    assert sorted(path.stem for path in KIT.glob("[0-9]*.py")) == list(EXERCISES)
    assert all(name in (KIT / "README.md").read_text("utf-8") for name in EXERCISES)


@pytest.mark.filterwarnings("ignore:domain has too few documents")
@pytest.mark.parametrize("name", EXERCISES)
def test_the_handout_runs_without_the_solutions_and_with_them(
    name, notebooks, corpus, monkeypatch, capsys
):
    import nbformat

    for kind in "exercises", "solutions":
        path = notebooks / kind / f"{name}.ipynb"
        nbformat.validate(nbformat.read(path, as_version=4))
        run_cells(path, monkeypatch)
        assert (EXERCISES[name] in capsys.readouterr().out) == (kind == "solutions")
        assert ("Your code here" in path.read_text("utf-8")) == (kind == "exercises")


def test_a_students_notebooks_are_never_overwritten(notebooks):
    with pytest.raises(SystemExit, match="name a new folder"):
        runpy.run_path(str(KIT / "make_notebooks.py"))["write"](notebooks)


def test_the_treebank_sample_is_the_default(coursework, nltk_data, monkeypatch):
    monkeypatch.setattr(nltk.data, "path", ["nowhere", str(nltk_data)])
    train, test = coursework["load"]()
    tags = [tag for sentence in sentences(train + test) for _, tag in sentence]
    assert len(tags) == pytest.approx(coursework["MOST_TOKENS"], abs=250)
    assert "-NONE-" not in tags
    assert not any(document in train for document in test)


def test_with_nothing_downloaded_there_is_still_a_corpus(coursework, monkeypatch):
    monkeypatch.setattr(nltk.data, "path", [])
    with pytest.warns(match="A model tagged it.*nltk.download"):
        train, test = coursework["load"]()
    assert len(train) > 20
    assert len(coursework["tagged_words"](train)) > 10_000
    assert not set(map(tuple, sentences(train))) & set(map(tuple, sentences(test)))


def test_a_tiny_corpus_names_the_remedy(coursework, tmp_path):
    (tmp_path / "tiny.txt").write_text("Otters/NNS swim/VBP\n", encoding="utf-8")
    with pytest.raises(ValueError, match="larger corpus"):
        coursework["load"](tmp_path / "tiny.txt")
