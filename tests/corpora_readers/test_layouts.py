import gzip
import re

import conllu
import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpora_readers import ClinicalCoNLLReader, CorpusError, open_corpus
from corpora_readers.formats.records import MAX_SENTENCE_LENGTH
from corpora_readers.formats.trees import MAX_TREE_DEPTH
from tests.corpora_readers.layouts import (
    COLUMNS,
    MARK_DOCUMENTS,
    NOTES,
    WRITERS,
    huggingface,
    sentences_of,
)

pytestmark = pytest.mark.filterwarnings("ignore::corpora_readers.CorpusWarning")

words = st.text("abé猫1", min_size=1, max_size=5) | st.sampled_from(
    [
        "#",
        "_",
        "#tag",
        "-",
        "(",
        ")",
        "a/b",
        "a_b",
        "___",
        "1-2",
        "=",
        "*",
        "a\u00a0b",
        "\u3000",
        '"',
    ]
)
tags = st.sampled_from(["NN", "VBD", "PRP$", "-LRB-", ",", "``", "HYPH", ":"])
sentences = st.lists(st.tuples(words, tags), min_size=1, max_size=5)
documents = st.lists(st.lists(sentences, min_size=1, max_size=3), min_size=1, max_size=3)

ORDINARY = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be without a mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "trailing tabs": lambda text: text.replace("\n", "\t\n").encode(),
    "extra blank lines": lambda text: ("\n\n" + text.replace("\n\n", "\n\n \n\n")).encode(),
    "no final line end": lambda text: text.rstrip().encode(),
    "spaces for tabs": lambda text: text.replace("\t", "   ").encode(),
    "doubled tabs": lambda text: text.replace("\t", "\t\t").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


def read(path, **options):
    return list(open_corpus(path, **options).tagged_sents())


@pytest.mark.parametrize("layout", WRITERS)
def test_each_layout_is_detected_and_read_however_it_was_saved(layout, write):
    for form, save in ORDINARY.items():
        corpus = open_corpus(write(save(WRITERS[layout](NOTES)), "Café notes.TXT"))
        expected = NOTES if layout in MARK_DOCUMENTS else [sentences_of(NOTES)]
        assert (form, corpus.layout) == (form, layout)
        assert (form, [list(document) for document in corpus.tagged_docs()]) == (form, expected)


@pytest.mark.parametrize("layout", WRITERS)
@given(documents=documents)
def test_invented_documents_come_back(layout, documents, tmp_path_factory):
    path = tmp_path_factory.getbasetemp() / "invented"
    path.write_text(WRITERS[layout](documents), encoding="utf-8")
    found = [list(document) for document in open_corpus(path, layout=layout).tagged_docs()]
    assert found == (documents if layout in MARK_DOCUMENTS else [sentences_of(documents)])


def test_conllu_agrees_with_the_conllu_package(write):
    text = (
        "# newdoc id = a b\n# text = It's 5 000\n1-2\tIt's" + "\t_" * 8 + "\n"
        "1\tIt\tit\tPRON\tPRP\t_\t3\tnsubj\t_\t_\n2\t's\tbe\tAUX\t_\t_\t3\tcop\t_\t_\n"
        "2.1\tgone\tgo\tVERB\tVBN\t_\t_\t_\t_\t_\n3\t5 000\t5 000\tNUM\tCD\t_\t0\troot\t_\t_\n\n"
    )
    (theirs,) = conllu.parse(text)
    tokens = [token for token in theirs if isinstance(token["id"], int)]
    (ours,) = open_corpus(write(text)).tagged_docs()
    assert ours.id == theirs.metadata["newdoc id"]
    assert ours[0] == [(token["form"], token["xpos"]) for token in tokens]
    assert read(write(text), columns="1,3") == [[(t["form"], t["upos"]) for t in tokens]]


@pytest.mark.parametrize("layout", COLUMNS)
def test_a_short_row_is_reported_by_line_without_its_text(layout, write):
    lines = COLUMNS[layout](NOTES).split("\n")
    number = next(n for n, line in enumerate(lines, 1) if "slept" in line)
    lines[number - 1] = re.sub(r"\s+VBD\b", "", lines[number - 1])
    with pytest.raises(CorpusError, match=rf"corpus.txt:{number}: expected \d+ columns") as error:
        read(write("\n".join(lines)))
    assert "slept" not in str(error.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Pain\tB-problem\neased\tO\n", ":1: the file has entity labels"),
        ("Pain problem\neased O\ntoday O\n", ":1: the file has entity labels"),
        ("Pain n1 0 4 B-problem\neased n1 5 10 O\n", ":1: the file has entity labels"),
        ("Pain\tNOUN\tNN\neased\tVERB\tVBD\n", ":1: cannot tell the layout; give the columns"),
        ("n1\tPain\tNN\nn1\teased\tVBD\n", ":1: cannot tell the layout"),
        ("The pain has eased.\nShe sleeps well.\n", ":1: cannot tell the layout"),
        ("1\tPain\tNN\n3\teased\tVBD\n", ":2: expected token number 2"),
        ("1\tPain\t_\tNOUN\t_\t_\t0\troot\t_\t_\n", ":1: the XPOS column is _ throughout"),
        ("Pain\tNN\neased\t\nnow\tRB\n", ":2: the tag is empty"),
        ("Pain/NN eased/VBD\nShe/PRP slept ./.\n", ":2: expected word/TAG as token 2"),
        ("(S (NN Pain))\n(S (NN Pain)\n(S (NN Pain))\n", ":2: the tree that starts at line 2"),
        ("(S (NN Pain))\n(S (NN Pain)))\n", ":2: a closing bracket"),
        ("(S (NN Pain)\n (NN chest pain))\n", r":2: expected \(TAG word\)"),
        ("(S (NN Pain)\n (NN))\n", r":2: expected \(TAG word\)"),
        ("(S (NN Pain))\n" + "(S " * (MAX_TREE_DEPTH + 1), ":2: the tree is deeper than"),
        ("a\tDT\n" * (MAX_SENTENCE_LENGTH + 2), "the sentence is longer than"),
        ('{"document_id": "a", "sentences": []}', "huggingface-v4 or huggingface-v12"),
    ],
    ids=lambda value: value[:30],
)
def test_what_cannot_be_read_is_refused_with_its_place(text, message, write):
    with pytest.raises(CorpusError, match=message):
        read(write(text))


def test_the_deepest_allowed_tree_can_be_built(write):
    depth = MAX_TREE_DEPTH - 1
    corpus = open_corpus(write("(S " * depth + "(NN Pain)" + ")" * depth), layout="trees")
    assert corpus.parsed_sents()[0].leaves() == ["Pain"]


def test_a_header_row_names_the_columns(write):
    path = write("Note ID\tsent_id\tPOS\tToken\nn1\t1\tNN\tPain\nn1\t2\tRB\tNow\nn2\t2\tUH\tOh\n")
    found = [(document.id, list(document)) for document in open_corpus(path).tagged_docs()]
    assert found == [("n1", [[("Pain", "NN")], [("Now", "RB")]]), ("n2", [[("Oh", "UH")]])]


@pytest.mark.parametrize(
    "text",
    [
        'So\tRB\n","\t","\n""""\t``\n',
        '"word"\t"pos"\n"So"\t"RB"\n","\t","\n""""\t"``"\n',
        'Wort\tTag\nSo\tRB\n,\t,\n"\t``\n',
    ],
)
def test_a_spreadsheets_quotes_and_headings_are_no_part_of_the_words(text, write):
    assert read(write(text)) == [[("So", "RB"), (",", ","), ('"', "``")]]


def test_a_header_above_conllu_is_no_token(write):
    header = "ID\tFORM\tLEMMA\tUPOS\tXPOS\tFEATS\tHEAD\tDEPREL\tDEPS\tMISC\n"
    assert read(write(header + WRITERS["conllu"](NOTES))) == sentences_of(NOTES)


def test_a_lost_blank_line_between_numbered_sentences_does_no_harm(write):
    assert read(write(WRITERS["conllu"](NOTES).replace("\n\n", "\n"))) == sentences_of(NOTES)


@pytest.mark.parametrize("row", ["{}\t{}\n", "{} {}\n", "{}_{} "])
def test_placeholders_pass_through(row, write):
    words = [
        "Dr",
        "[**Known lastname 12**]",
        "saw",
        "**NAME[AAA BBB]",
        "on",
        "[**2101-3-4**]",
        "___",
    ]
    sentence = [(word, "NN") for word in words]
    assert read(write("".join(row.format(*pair) for pair in sentence))) == [sentence]


def test_the_clinical_reader_refuses_what_is_not_in_columns(write):
    with pytest.raises(CorpusError, match="expected columns, found the layout trees"):
        list(ClinicalCoNLLReader(write(WRITERS["trees"](NOTES))).words())


def test_trees_lose_traces_markup_and_escapes(write):
    path = write(
        "*x* notice *x*\n( (S (CODE <1.0:Ann>) (EDITED (NP (PRP I))) (UH %um) (NP-SBJ (-NONE- *))\n"
        "(VP (VB|VBP\n swim) (CD 1\\/2) (CD 0) (-LRB- -LCB-)) (. /.)) ) (TOP (-NONE- *))"
        "( X ( NN Otters ) )"
    )
    corpus = open_corpus(path, drop_edited=True)
    tree = "(S (UH um) (VP (VB swim) (CD 1/2) (CD 0) (-LRB- {)) (. .))"
    assert [t.pformat(margin=200) for t in corpus.parsed_sents()] == [tree, "(X (NN Otters))"]
    assert [t.pos() for t in corpus.parsed_sents()] == list(corpus.tagged_sents())
    assert read(path)[0][0] == ("I", "PRP")
    with pytest.raises(CorpusError, match="parsed_sents needs Penn trees"):
        open_corpus(write("Pain/NN")).parsed_sents()[0]


def test_a_treebank_sentence_ends_after_its_closing_quote(write):
    path = write("[ It/PRP ]\n\nran/VBD|VBN ./. ''/'' \n[ (/( 1\\/2/CD ]\n")
    first = [("It", "PRP"), ("ran", "VBD"), (".", "."), ("''", "''")]
    assert read(path) == [first, [("(", "-LRB-"), ("1/2", "CD")]]


def test_genia_abstracts_are_documents(write):
    rule = "=" * 20
    path = write(f"UI/LS\n-/:\n901/CD\n{rule}\nTI/LS\n-/:\nT cells/NNS\ngrow/VBP\n{rule}\n")
    (abstract,) = open_corpus(path).tagged_docs()
    assert (abstract.id, list(abstract)) == ("901", [[("T cells", "NNS"), ("grow", "VBP")]])


def test_hugging_face_records_are_documents(write):
    path = write(huggingface([NOTES[1], NOTES[1]]))
    found = open_corpus(path, layout="huggingface-v12").tagged_docs()
    assert [(d.id, list(d)) for d in found] == [("note0", NOTES[1]), ("note1", NOTES[1])]
    record = '{"document_id": "a", "sentences": [{"words": ["Otters"], "pos_tags": [27]}]}'
    assert read(write(record), layout="huggingface-v4") == [[("Otters", "NNS")]]
