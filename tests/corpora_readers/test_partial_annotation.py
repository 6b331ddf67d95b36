import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpora_readers import (
    CorpusError,
    CorpusWarning,
    Document,
    PartialSentence,
    open_corpus,
    write_corpus,
)
from corpora_readers.writing import WRITABLE

words = st.text("a猫|-_?/\\&#\u3000", min_size=1, max_size=3) | st.just("a b")
tags = st.sampled_from([None, "名詞", "-LRB-", "A/B", "A_B"])
tagged = st.lists(st.tuples(words, tags), min_size=1, max_size=5)

KITTEN = PartialSentence("子猫が鳴く", (False, True, None, None), ((0, 2, "名詞"),))


@pytest.mark.parametrize("layout", WRITABLE)
@given(sentence=tagged)
def test_what_is_written_reads_back(layout, sentence, tmp_path_factory):
    path = tmp_path_factory.getbasetemp() / "written"
    write_corpus([sentence], path, layout)
    assert open_corpus(path, layout=layout).tagged_words() == sentence


@pytest.mark.parametrize("layout", ["kytea-partial", "three-valued"])
@given(text=words, marks=st.lists(st.sampled_from([True, False, None]), min_size=2))
def test_unknown_boundaries_read_back(layout, text, marks, tmp_path_factory):
    path = tmp_path_factory.getbasetemp() / "written"
    sentence = PartialSentence(text, marks[: len(text) - 1])
    write_corpus([sentence], path, layout)
    assert open_corpus(path, layout=layout).partial_sents() == [sentence]


@pytest.mark.parametrize(
    ("line", "layout"),
    [("子-猫/名詞/こねこ|が 鳴?く", "kytea-partial"), ("|子-猫/名詞|が_鳴_く|", "three-valued")],
)
def test_partial_notations_are_detected(line, layout, write):
    corpus = open_corpus(write(line))
    assert (corpus.layout, corpus.partial_sents()) == (layout, [KITTEN])
    with pytest.raises(CorpusError, match=":1: some word boundaries are unknown"):
        corpus.tagged_sents()[0]


def test_kytea_keeps_the_first_tag_of_the_first_level(write):
    corpus = open_corpus(write("猫/名詞/ねこ \u3000/空白 １\\/２/名詞&数 語//ご 小鳥\n"))
    pairs = [("猫", "名詞"), ("\u3000", "空白"), ("１/２", "名詞"), ("語", None), ("小鳥", None)]
    assert (corpus.layout, corpus.tagged_sents()) == ("kytea", [pairs])


def test_a_dictionary_is_detected_and_may_give_a_word_two_tags(write):
    corpus = open_corpus(write("光/名詞/ひかり\n光/動詞\n小鳥\n"))
    assert corpus.layout == "kytea-dictionary"
    assert corpus.tagged_words() == [("光", "名詞"), ("光", "動詞"), ("小鳥", None)]


def test_any_corpus_gives_partial_sentences(write):
    (sentence,) = open_corpus(write("to\t_\ngo\tVB\n")).partial_sents()
    assert sentence == PartialSentence("togo", (False, True, False), ((2, 4, "VB"),))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a\tDT\nb\t_\nc\tNM\n", {"tags": ["DT", "NN"]}, ":3: the label is outside .*: DT NN"),
        ("(S (DT a)\n(NM c))", {"tags": ["DT"]}, ":2: the label is outside"),
        ("猫/名詞\n犬/名刺 だ\n", {"tags": ["名詞"]}, ":2: the label is outside"),
        ("子-猫 だ\n子|猫 だ\n", {}, ":2: contradictory .* at line 1"),
        ("子-猫|だ\n子 猫/名詞|だ\n", {}, ":2: contradictory labels on characters 1 to 2"),
        ("子-猫|だ\n子猫|だ\n", {}, ":2: expected a character and a boundary mark at column 1"),
        ("子-猫|だ\n子-猫|\n", {}, ":2: the line ends in a boundary mark"),
        ("猫/名詞 だ/判定詞\n/名詞\n", {}, ":2: expected surface/tag as word 1"),
        ("猫/名詞\n子 猫\n", {"layout": "kytea-dictionary"}, ":2: expected one word"),
    ],
)
def test_bad_labels_are_reported_by_line(text, options, message, write):
    with pytest.raises(CorpusError, match=message):
        list(open_corpus(write(text), **options).partial_sents())


def test_a_sentence_that_recurs_with_other_tags_is_kept_with_a_notice(write):
    corpus = open_corpus(write("a\tDT\nb\t_\n\na\t_\nb\tNN\n\na\tLS\nb\t_\n"))
    with pytest.warns(CorpusWarning, match=":7: .* labelled differently at line 1"):
        assert [sentence[0][1] for sentence in corpus.tagged_sents()] == ["DT", None, "LS"]


def test_a_word_cannot_have_two_tags():
    with pytest.raises(CorpusError, match="contradictory"):
        PartialSentence("猫", (), ((0, 1, "名詞"), (0, 1, "動詞")))


@pytest.mark.parametrize("layout", ["conllu", "two-column"])
def test_documents_keep_their_ids(layout, tmp_path):
    documents = [Document([[("a", None), ("b", "NN")]], "n1"), Document([[("c", None)]], "n2")]
    write_corpus(documents, tmp_path / "out", layout)
    assert open_corpus(tmp_path / "out").tagged_docs() == documents


@pytest.mark.parametrize("bad", [KITTEN, [("a\nb", "NN")], [("", "NN")]])
def test_a_failed_write_leaves_the_old_file(bad, write, tmp_path):
    path = write("old")
    with pytest.raises(CorpusError, match="sentence 2"):
        write_corpus([[("a", "DT")], bad], path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
