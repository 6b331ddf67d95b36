import pytest

from corpora_readers import open_corpus
from nltk_dms import evaluate
from tests.invented import upos_documents, upos_tagger


@pytest.fixture
def conllu(tmp_path):
    """A reader of a file with both columns of tags."""
    lines = []
    for upos, penn in zip(upos_documents()[0], upos_documents(upos=False)[0], strict=True):
        for number, ((word, coarse), (_, fine)) in enumerate(zip(upos, penn, strict=True), 1):
            lines.append(f"{number}\t{word}\t_\t{coarse}\t{fine}\t_\t_\t_\t_\t_")
        lines.append("")
    (tmp_path / "gold.conllu").write_text("\n".join([*lines, ""]), "utf-8")
    return open_corpus(tmp_path / "gold.conllu")


def test_both_models_and_the_selection_are_scored_in_upos():
    report = evaluate(upos_tagger(), upos_documents())
    accuracies = {name: score.accuracy for name, score in report.total.scores.items()}
    assert accuracies == {"domain": 1, "general": 1, "selected": 1}
    assert "AUX" in report.tags
    assert not report.warnings


def test_a_reader_gives_the_column_that_the_tagger_needs(conllu):
    for gold in conllu, {"genre": conllu}:
        report = evaluate(upos_tagger(), gold, train=conllu, baselines=["backoff"])
        assert report.accuracy == 1
        assert report.total.scores["backoff"].accuracy > 0.5
    assert evaluate(upos_tagger("ontonotes"), conllu).accuracy == 1


def test_upos_against_penn_tags_is_warned_of():
    with pytest.warns(match="of the tagger's tags are ones that the gold corpus never uses"):
        evaluate(upos_tagger(), upos_documents(upos=False))
