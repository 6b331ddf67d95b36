import nltk
import pytest

from corpora_readers import Document, open_corpus
from nltk_dms.documents.corpus import as_documents, read_documents, read_named_documents
from nltk_dms.documents.tokens import quote

FIRST = [("Otters", "NNS"), ("swim", "VBP")]
SECOND = [("Herons", "NNS"), ("wade", None)]


@pytest.mark.parametrize(
    ("corpus", "documents"),
    [
        ([FIRST, SECOND], [[FIRST, SECOND]]),
        ([[FIRST], [SECOND]], [[FIRST], [SECOND]]),
        ([FIRST, SECOND, [FIRST], SECOND], [[FIRST, SECOND], [FIRST], [SECOND]]),
        ([[], FIRST, [[]]], [[FIRST]]),
        ([list(map(list, FIRST))], [[FIRST]]),
        (iter([iter(FIRST), iter(SECOND)]), [[FIRST, SECOND]]),
        (iter([iter([iter(FIRST)]), iter([iter(SECOND)])]), [[FIRST], [SECOND]]),
    ],
)
def test_documents_are_found_in_any_nesting(corpus, documents):
    assert read_documents(corpus) == documents


def test_readers_of_ours_and_nltks_give_a_document_for_each_file(tmp_path, monkeypatch):
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    for name in "a.pos", "b.pos":
        (tmp_path / name).write_text("Otters/NNS swim/VBP\n", "utf-8")
    theirs = nltk.corpus.reader.TaggedCorpusReader(str(tmp_path), r".*\.pos")
    assert read_documents(theirs) == read_documents(open_corpus(tmp_path)) == [[FIRST], [FIRST]]
    assert [document.id for document in read_named_documents(theirs)] == ["a.pos", "b.pos"]


def test_a_document_keeps_its_id_and_genre():
    [found] = read_named_documents([Document([FIRST], "n1", "notes")])
    assert (found.id, found.genre) == ("n1", "notes")


@pytest.mark.parametrize(
    ("corpus", "message"),
    [
        ("train.conllu", "corpus is a string.*open_corpus"),
        (None, "corpus is None"),
        ([FIRST, ["Herons", "wade"]], "sentence 1, token 0 is not a .word, tag. pair"),
        ([[FIRST], [[("Herons", 3)]]], "document 1, sentence 0, token 0: the tag is 3"),
        ([[(None, "NN")]], "token 0: the word is None"),
    ],
)
def test_a_wrong_corpus_is_refused_with_the_place(corpus, message):
    with pytest.raises(TypeError, match=message):
        read_documents(corpus)


def test_a_corpus_without_a_tag_is_refused():
    with pytest.raises(ValueError, match="no tagged token"):
        read_documents([[("Herons", None)]])


def test_bare_sentences_are_cut_into_blocks_with_a_warning():
    sentences = [[(str(number), "CD")] for number in range(50)]
    with pytest.warns(UserWarning, match="50 sentences were cut into 20"):
        blocks = as_documents(sentences)
    assert len(blocks) == 20
    assert [sentence for block in blocks for sentence in block] == sentences


def test_a_long_argument_is_quoted_short():
    assert quote("brown") == "'brown'"
    assert len(quote("x" * 100_000)) < 70
