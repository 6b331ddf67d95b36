import pytest

from corpora_readers import write_corpus
from nltk_dms import DMSTagger
from tests.evaluation.invented import documents


@pytest.fixture(scope="session")
def train():
    return documents(16, seed=1)


@pytest.fixture(scope="session")
def gold():
    return documents(8, seed=2)


@pytest.fixture(scope="session")
def tagger(train):
    return DMSTagger.train(train, preset="paper", progress=False)


@pytest.fixture
def folder(tmp_path, monkeypatch, train, gold, tagger):
    """A working folder with model.dms, train/ and gold/, which have a folder for each genre."""
    monkeypatch.chdir(tmp_path)
    for name, corpus in ("train", train), ("gold", gold):
        for document in corpus:
            path = tmp_path / name / document.genre / f"{document.id}.tsv"
            path.parent.mkdir(parents=True, exist_ok=True)
            write_corpus(list(document), path, "two-column")
    tagger.save("model.dms")
    return tmp_path
