"""Learning the sentence splitter's data."""

import gzip

import pytest

from nltk_dms import sent_tokenize
from nltk_dms.recipe import splitter
from nltk_dms.tokenize import resources
from nltk_dms.tokenize.reference.tokenizer import Tokenizer
from tests.benchmarks.raw_text import sentence_f

PARAGRAPHS = [["We use Zork! Mail daily!", "Otters swim!", "They dive."]] * 30


def test_only_gaps_that_the_rules_leave_open_are_examples():
    found = splitter.examples(["Dr. Oak ran.", "Did he?", "Zork! Mail says so."])
    assert [(each.features.left_word, each.ends) for each in found] == [
        ("he", True),
        ("zork", False),
    ]


def test_the_model_learns_where_sentences_end():
    tokenizer = Tokenizer(resources.word_lists(), splitter.learn(PARAGRAPHS))
    assert tokenizer.sentences(" ".join(PARAGRAPHS[0])) == PARAGRAPHS[0]


def test_a_model_is_read_as_it_was_written(tmp_path, monkeypatch):
    model = splitter.learn(PARAGRAPHS)
    path = tmp_path / "weights.txt"
    path.write_text("\n".join(splitter.model_lines(model)), "utf-8")
    monkeypatch.setattr(resources, "WEIGHTS_FILE", path)
    assert resources.sentence_model() == model


def test_documents_whose_licences_forbid_it_are_left_out(tmp_path):
    (tmp_path / "ewt").mkdir()
    (tmp_path / "ewt/train.conllu").write_text(
        "# text = A\n# text = B\n# newpar\n# text = C\n", "utf-8"
    )
    (tmp_path / "gum/train").mkdir(parents=True)
    for name in "news_otter", "fiction_otter", "court_carpet", "court_otter":
        (tmp_path / f"gum/train/GUM_{name}.conllu").write_text(f"# text = {name}\n", "utf-8")
    found = splitter.training_paragraphs(tmp_path)
    assert found == [["A", "B"], ["C"], ["court_otter"], ["news_otter"]]


def test_a_word_that_is_often_a_name_is_not_common(tmp_path):
    (tmp_path / "text").mkdir()
    text = "Water is water and brown as Brown is\n" * 50 + "so rare\n"
    (tmp_path / "text/otters.txt.gz").write_bytes(gzip.compress(text.encode()))
    assert splitter.common_words(tmp_path) == ["and", "as", "water"]


@pytest.mark.parametrize(("files", "target"), [("gum/dev/*", 97.35), ("ewt/dev.*", 91.28)])
def test_the_shipped_splitter_reaches_its_targets(corpora, files, target):
    paragraphs = splitter.paragraphs(corpora.glob(files))
    assert sentence_f(sent_tokenize, paragraphs) >= target
