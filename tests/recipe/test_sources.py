"""What the shipped model may learn from, and how its text is found."""

import gzip
import random

import pytest

from nltk_dms import DMSTagger
from nltk_dms.documents.leaks import LeakError
from nltk_dms.recipe import sampling, sources
from nltk_dms.recipe.grammar import Grammar, word_rules
from nltk_dms.recipe.sources import Corpora
from nltk_dms.recipe.training_data import without_complaints

HERON = (
    "the old grey heron stood very still among the tall reeds and waited there all through the "
    "long afternoon for one careless minnow to swim past"
)


def write_treebank(path, documents):
    lines = []
    for name, text in documents.items():
        lines.append(f"# newdoc id = {name}")
        for number, word in enumerate(text.split(), 1):
            lines.append(f"{number}\t{word}\t_\tNOUN\tNN\t_\t0\troot\t_\t_")
        lines.append("")
    path.write_text("\n".join(lines) + "\n", "utf-8")


@pytest.fixture
def corpora(tmp_path):
    write_treebank(tmp_path / "dev.conllu", {"GUM_news_heron": HERON})
    return Corpora(tmp_path, held_out=["dev.conllu"])


@pytest.mark.parametrize("leaked", [{"GUM_news_heron": "otters"}, {"GUM_news_copy": HERON}])
def test_a_held_out_document_in_the_training_set_stops_the_recipe(corpora, leaked):
    write_treebank(corpora.folder / "train.conllu", leaked)
    with pytest.raises(LeakError):
        corpora.training("train.conllu")


def test_documents_whose_licence_is_in_doubt_are_left_out(corpora):
    documents = {
        "GUM_conversation_pond": "talk",
        "GUM_court_carpet": "carpet",
        "GUM_fiction_eel": "tale",
        "GUM_court_weir": "weir",
    }
    write_treebank(corpora.folder / "train.conllu", documents)
    assert corpora.training("train.conllu") == [[[("weir", "NN")]]]


def test_repeated_text_and_text_that_overlaps_a_held_out_set_are_not_labelled(corpora):
    overlapping = ["So", *HERON.split()[:8]]
    fresh = ["An", "otter", "swam", "by"]
    assert sampling.candidates([[overlapping, fresh, fresh]], 100, corpora.is_held_out) == [[fresh]]


def test_the_teacher_gets_the_sentences_that_the_baseline_doubts():
    clear = [("the", "DT"), ("otter", "NN")]
    either_way = [[("fish", "NN")], [("fish", "VB")]]
    engine = sampling.train_baseline([[clear, *either_way]] * 30)
    assert sampling.most_doubtful(engine, [[["the", "otter"]], [["fish"]]], 1) == [[["fish"]]]


def test_plain_text_is_read_by_document_and_cut_into_sentences(tmp_path):
    path = tmp_path / "plain.txt.gz"
    content = "# newdoc id = a\nDr. Oak didn’t come. We left.\n# newdoc id = b\nEels &amp; otters\n"
    path.write_bytes(gzip.compress(content.encode()))
    found = [
        sources.tokenised(document, random.Random(0)) for document in sources.read_documents(path)
    ]
    first = [["Dr.", "Oak", "did", "n't", "come", "."], ["We", "left", "."]]
    assert found == [first, [["Eels", "&", "otters"]]]


def test_a_near_copy_of_a_complaint_is_not_learned():
    copy, other = ([(word, "NN") for word in text.split()] for text in ("Our dogs bark", "Eels"))
    assert without_complaints([[copy, other]]) == [[other]]


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("clinical", "LINE"),
        *(
            ("everyday", rule)
            for rule in ("QUESTION", "COMMAND", "HEADLINE", "CLAUSE", "HETERONYM")
        ),
    ],
)
def test_invented_lines_use_only_the_models_tags(name, rule):
    sample = [("otter", tag) for tag in ("NN", "NNS", "JJ", "VB", "VBD", "VBN")] + [("Ann", "NNP")]
    grammar = Grammar(name, word_rules([[sample] * 4]))
    documents = grammar.documents(rule, 2000, random.Random(0))
    lines = [line for document in documents for line in document]
    assert len(lines) == 2000
    assert {tag for line in lines for _, tag in line} <= set(DMSTagger("ontonotes").tags)
