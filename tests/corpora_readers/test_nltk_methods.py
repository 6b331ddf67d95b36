"""The readers have every method of NLTK's tagged and categorized readers."""

import inspect

import pytest
from nltk.corpus.reader import CategorizedTaggedCorpusReader

from corpora_readers import CorpusError, open_corpus
from corpora_readers.tagsets import CLASSIC_WORDS, universal_tag
from nltk_dms import DMSTagger

METHODS = [
    name
    for name, _ in inspect.getmembers(CategorizedTaggedCorpusReader, inspect.isfunction)
    if not name.startswith("_")
]
ROW = "1\t{}\t_\tX\tNN\t_\t0\troot\t_\t_\n\n"
RULE = "=" * 38


@pytest.mark.parametrize("name", METHODS)
def test_each_method_works(name, write, tmp_path):
    write("Pain/NN eased/VBD\n", "ward/a.txt")
    for documentation in ("README", "LICENSE.txt", "citation.bib"):
        write(documentation, documentation)
    method = getattr(open_corpus(tmp_path), name)
    result = method("ward/a.txt") if name in ("abspath", "encoding", "open") else method()
    assert result or name == "ensure_loaded"
    theirs = inspect.signature(getattr(CategorizedTaggedCorpusReader, name)).parameters
    assert list(inspect.signature(method).parameters) == list(theirs)[1:]


def test_a_missing_readme_is_named(write):
    with pytest.raises(CorpusError, match="the folder has no README file"):
        open_corpus(write("a/DT")).readme()


@pytest.mark.parametrize(
    "text",
    [
        "a/NN\nb/NN x/NN\n\n\nc/NN\n",
        "# newpar\n" + ROW.format("a") + ROW.format("b") + "# newpar id = 2\n" + ROW.format("c"),
        ROW.format("a") + ROW.format("b") + "# newdoc\n" + ROW.format("c"),
        "<p>\n<s>\na\tNN\n</s>\n<s>\nb\tNN\n</s>\n</p>\n<p>\n<s>\nc\tNN\n</s>\n</p>\n",
        f"{RULE}\n[ a/NN ] ./.\nb/NN\n{RULE}\nc/NN\n",
    ],
)
def test_paragraphs_are_those_that_the_file_marks(text, write):
    corpus = open_corpus(write(text))
    assert [[words[0] for words in para] for para in corpus.paras()] == [["a", "b"], ["c"]]
    assert corpus.tagged_paras(tagset="universal")[1] == [[("c", "NOUN")]]


def test_a_place_is_the_line_of_the_token(write):
    corpus = open_corpus(write("a\tDT\n\nb\tNN\nc\tNN\n"))
    assert corpus.place_of(1, 1).endswith("corpus.txt:4")


def test_universal_accuracy_counts_only_real_errors(write):
    sentences = [
        "She went to the well - known café ( twice ) to rest ...".split(),
        "* * * See http://example.org or mail me : ) # 4 -- anti - war".split(),
        list(CLASSIC_WORDS),
    ]
    gold = DMSTagger(tagset="ontonotes").tag_sents(sentences)
    assert {("to", "IN"), ("-", "HYPH"), ("*", "NFP")} <= {pair for s in gold for pair in s}
    text = "".join("".join(f"{word}\t{tag}\n" for word, tag in pairs) + "\n" for pairs in gold)
    universal = open_corpus(write(text)).tagged_sents(tagset="universal")
    assert DMSTagger(tagset="universal").accuracy(universal) == 1


def test_on_a_treebank_no_right_tag_becomes_a_universal_error(corpora):
    reader = open_corpus(corpora / "ewt/dev.conllu")
    sentences = list(reader.sents())
    fine = DMSTagger(tagset="ontonotes").tag_sents(sentences)
    mapped = [[(word, universal_tag(word, tag)) for word, tag in pairs] for pairs in fine]
    assert DMSTagger(tagset="universal").tag_sents(sentences) == mapped
