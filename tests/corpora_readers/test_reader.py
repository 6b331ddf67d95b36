import gzip
import os
import pickle

import nltk
import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpora_readers import CorpusError, CorpusWarning, open_corpus, views
from tests.corpora_readers.layouts import NOTES, WRITERS, sentences_of


def marked(*ids, key="newdoc id"):
    return "".join(f"# {key} = {id}\nw{n}\tNN\n\n" for n, id in enumerate(ids))


def outline(corpus, **selection):
    documents = corpus.tagged_docs(**selection)
    return [(d.id, d.genre, " ".join(w for sentence in d for w, _ in sentence)) for d in documents]


def test_well_known_ids_give_genres_within_one_file(write):
    corpus = open_corpus(write(marked("email-x_1", "GUM_bio_ann", "reviews-12", "other-1")))
    assert corpus.categories() == ["bio", "email", "reviews"]
    assert corpus.words(categories=["reviews", "email"]) == ["w0", "w2"]
    assert outline(corpus, categories="bio") == [("GUM_bio_ann", "bio", "w1")]
    with pytest.raises(CorpusError, match="unknown category 'mail'; the corpus has 'bio'"):
        corpus.words(categories=["mail"])


def test_genres_come_from_folders_or_a_pattern(write, tmp_path):
    write("a\tDT\n", "train/radiology/ct_1.tsv")
    write("b\tDT\n", "train/surgery/op_1.tsv")
    assert open_corpus(tmp_path).fileids("surgery") == ["train/surgery/op_1.tsv"]
    assert open_corpus(tmp_path, genre=r"([a-z]+)_\d").categories() == ["ct", "op"]
    assert open_corpus(tmp_path, genre=str.upper).categories()[0] == "TRAIN/RADIOLOGY/CT_1"


def test_notes_group_by_patient_across_files(write, tmp_path):
    write(marked("ann-1", "bob-1"), "a.tsv")
    write(marked("cy-1", "ann-2"), "b.tsv")
    corpus = open_corpus(tmp_path, document=lambda note: note.split("-")[0])
    assert outline(corpus) == [("ann", None, "w0 w1"), ("bob", None, "w1"), ("cy", None, "w0")]
    assert outline(open_corpus(tmp_path, document="file"))[1] == ("b", None, "w0 w1")


def test_documents_come_from_a_comment_key(write):
    path = write(marked("n1", "n2", "n1", key="note_id"))
    assert outline(open_corpus(path, document="note_id")) == [
        ("n1", None, "w0 w2"),
        ("n2", None, "w1"),
    ]
    with pytest.raises(CorpusError, match=":2: found no column heading 'note'"):
        outline(open_corpus(path, document="note"))


def test_a_file_without_marks_can_be_cut_into_documents(write):
    corpus = open_corpus(write("a/DT\nb/DT\nc/DT\n"), document_size=2)
    assert outline(corpus) == [("corpus#1", None, "a b"), ("corpus#2", None, "c")]


def test_shared_linked_and_gzipped_files_open_without_touching_nltk(write, tmp_path):
    before = list(nltk.data.path)
    original = write("a/DT\n", "elsewhere/a.txt")
    original.chmod(0o664)
    write(gzip.compress(b"c/DT\n"), "lab/c.txt.gz")
    write("About these notes.", "lab/README")
    (tmp_path / "lab/a.txt").symlink_to(original)
    os.link(original, tmp_path / "lab/b.txt")
    corpus = open_corpus(tmp_path / "lab")
    assert (corpus.words(), corpus.raw("c.txt.gz")) == (["a", "a", "c"], "c/DT\n")
    assert corpus.readme() == "About these notes.\n"
    assert nltk.data.path == before
    for reach in (corpus.words, corpus.raw, corpus.abspath, corpus.open):
        with pytest.raises(CorpusError, match="unknown file id"):
            reach("../elsewhere/a.txt")


def test_several_paths_may_differ_in_layout(write):
    paths = [write(WRITERS[layout](NOTES), f"{layout}/x") for layout in ("trees", "conllu")]
    corpus = open_corpus([paths[0], paths[1].parent, paths[0]])
    assert corpus.fileids() == ["trees/x", "conllu/x"]
    assert corpus.tagged_sents() == sentences_of(NOTES) * 2


def test_a_file_and_its_gzipped_copy_count_once(write, tmp_path):
    write("a/DT\n", "a.txt")
    write(gzip.compress(b"a/DT\n"), "a.txt.gz")
    with pytest.warns(CorpusWarning, match="repeat"):
        assert open_corpus(tmp_path).words() == ["a"]


def test_raw_text_beside_a_corpus_is_an_error_that_fileids_settles(write, tmp_path):
    write("猫/名詞 だ/判定詞\n", "a.kytea")
    write("Some notes on the corpus.\n", "b.txt")
    with pytest.raises(CorpusError, match="b.txt:1: .* fileids option"):
        list(open_corpus(tmp_path).words())
    assert open_corpus(tmp_path, r".*\.kytea").words() == ["猫", "だ"]


@pytest.mark.parametrize(
    "options",
    [
        {"layout": "xml"},
        {"columns": (1, 1)},
        {"columns": "word"},
        {"columns": (0, 7)},
        {"encoding": "rot13"},
        {"genre": "("},
        {"document": -1},
        {"document_size": 0},
        {"fileids": "nothing"},
    ],
    ids=str,
)
def test_a_bad_option_is_named(options, write):
    with pytest.raises(CorpusError, match=next(iter(options))):
        open_corpus(write("a\tDT\n"), **options).tagged_docs()[0]


@pytest.mark.parametrize("option", ["layout", "columns", "encoding", "document", "fileids", "path"])
def test_a_huge_argument_gives_a_short_message(option, write):
    huge = "x" * 100_000
    options = {"path": write("a\tDT\n"), option: [huge] if option == "fileids" else huge}
    with pytest.raises(CorpusError) as error:
        open_corpus(**options).tagged_docs()[0]
    assert len(str(error.value)) < 600


def test_universal_tags_need_no_download(write):
    corpus = open_corpus(write("a\tDT\n-\tHYPH\nb\t_\nc\tNOUN\nd\tZZ\n"))
    with pytest.warns(CorpusWarning, match="the tag 'ZZ' is not Penn's"):
        tags = [tag for _, tag in corpus.tagged_words(tagset="universal")]
    assert tags == ["DET", ".", None, "NOUN", "X"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "tags", ["NN-TL PPS HVD* TO NP$-HL .", "nn-tl pps+bez hvd in np .", "NN PP VHD TO NP SENT"]
)
def test_brown_and_treetagger_tags_have_universal_tags(tags, write):
    pairs = zip("Rain he had to Oslo .".split(), tags.split(), strict=True)
    corpus = open_corpus(write(" ".join(map("/".join, pairs))))
    found = [tag for _, tag in corpus.tagged_words(tagset="universal")]
    assert found == ["NOUN", "PRON", "VERB", "PRT", "NOUN", "."]


def test_the_first_sentence_is_read_without_the_rest(write, tmp_path):
    write("a/DT\n", "a.txt")
    write("broken", "b.txt")
    assert open_corpus(tmp_path).sents()[0] == ["a"]
    assert open_corpus(tmp_path).sents()[:1] == [["a"]]


def test_readers_views_and_documents_pickle(write):
    corpus = open_corpus(write(WRITERS["conllu"](NOTES)))
    documents = corpus.tagged_docs()
    assert pickle.loads(pickle.dumps(documents[1])) == documents[1]
    assert pickle.loads(pickle.dumps(documents)) == documents
    assert pickle.loads(pickle.dumps(corpus)).words() == corpus.words()


indexes = st.integers(-14, 14)
slices = st.builds(slice, indexes | st.none(), indexes | st.none(), st.sampled_from([None, 2, -1]))


@given(
    parts=st.lists(st.lists(st.integers(), max_size=4), max_size=4),
    keys=st.lists(indexes | slices),
    kept=st.sampled_from([0, 3, 100]),
)
def test_a_view_indexes_like_a_list(parts, keys, kept):
    items = [item for part in parts for item in part]
    view = views.View(iter, parts, lambda _: 1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(views, "_KEPT_TOKENS", kept)
        for key in keys:
            if isinstance(key, int) and not -len(items) <= key < len(items):
                with pytest.raises(IndexError):
                    view[key]
            else:
                assert view[key] == items[key]
        assert (len(view), list(view), list(view + view)) == (len(items), items, items * 2)
