import pytest

from corpora_readers import CorpusError, CorpusWarning, OntoNotesReader, open_corpus
from tests.corpora_readers.layouts import onf, tree

pytestmark = pytest.mark.filterwarnings("ignore::corpora_readers.CorpusWarning")

IDS = ["bc/cnn/00/cnn_0001", "bn/cnn/00/cnn_0001", "nw/wsj/01/wsj_0101", "nw/wsj/02/wsj_0201"]
IDS += ["nw/wsj/02/wsj_0202", "nw/wsj/21/wsj_2101"]


def part(id, word="Otters", tag="NNS", number=0):
    row = f"{id}  {number}  0  {word}  {tag}  (TOP*)  -  -  -  -  *"
    return f"#begin document ({id}); part 00{number}\n{row}  -\n\n{row}  (V*)  -\n\n#end document\n"


def ids(corpus, **selection):
    return [document.id for document in corpus.tagged_docs(**selection)]


@pytest.fixture
def release(write, tmp_path):
    for id in IDS:
        write(tree([("Otters", "NNS")]), f"data/english/annotations/{id}.parse")
        write(onf([("Otters", "NNS")]), f"data/english/annotations/{id}.onf")
        write("<DOC>", f"data/english/annotations/{id}.coref")
    write(tree([("獭", "NN")]), "data/chinese/annotations/nw/xinhua/00/chtb_0001.parse")
    return tmp_path


def test_the_release_gives_each_english_document_once(release):
    with pytest.warns(CorpusWarning, match="repeat .*: 6"):
        corpus = open_corpus(release)
    assert (ids(corpus), corpus.categories()) == (IDS, ["bc", "bn", "nw"])
    assert ids(corpus, categories="bn") == [IDS[1]]
    assert OntoNotesReader(release, language="chinese").words() == ["獭"]


@pytest.mark.parametrize("level", ["nw/wsj/21", "nw/wsj/21/wsj_2101.onf"])
def test_any_level_of_the_tree_knows_its_genre(level, release):
    (document,) = OntoNotesReader(release / "data/english/annotations" / level).tagged_docs()
    assert (document.id, document.genre) == (IDS[5], "nw")


def test_the_papers_training_set_is_one_call(release):
    corpus = OntoNotesReader(release, sources="wsj", sections=range(2, 22), document="section")
    assert [(d.id, len(d)) for d in corpus.tagged_docs()] == [("nw/wsj/02", 2), ("nw/wsj/21", 1)]
    assert ids(OntoNotesReader(release, sources="bn/cnn")) == [IDS[1]]


@pytest.mark.parametrize(
    "options", [{"sources": "wjs"}, {"sections": 9}, {"splits": "test"}, {"language": "arabic"}]
)
def test_a_selection_of_nothing_is_an_error(options, release):
    with pytest.raises(CorpusError, match=next(iter(options)).rstrip("s")):
        OntoNotesReader(release, **options)


def test_gold_files_win_over_their_twins(write, tmp_path):
    def place(split, id, ending):
        return f"{split}/data/english/annotations/{id}.{ending}"

    write(part(IDS[0]) + part(IDS[0], "-LRB-", "-LRB-", 1), place("test", IDS[0], "v4_gold_conll"))
    write(part(IDS[0], "again"), place("conll-2012-test", IDS[0], "v4_gold_conll"))
    write(part(IDS[0], "[WORD]"), place("test", IDS[0], "v4_gold_skel"))
    write(part(IDS[1], "auto"), place("test", IDS[1], "v4_auto_conll"))
    write(part(IDS[2], "Seals"), place("development", IDS[2], "gold_conll"))
    assert ids(open_corpus(tmp_path)) == [IDS[2], IDS[0]]
    assert open_corpus(tmp_path, splits="test").words() == ["Otters", "Otters", "(", "("]
    assert ids(open_corpus(tmp_path, splits="development")) == [IDS[2]]


def test_one_file_may_hold_a_whole_split(write):
    text = "".join(map(part, IDS)) + part("wb/sel/55/sel_5505", tag="XX")
    path = write(text, "train.english.v4_gold_conll")
    with pytest.warns(CorpusWarning, match="tagged only XX"):
        assert ids(OntoNotesReader(path, splits="train")) == IDS
    assert OntoNotesReader(path).categories() == ["bc", "bn", "nw"]
    assert ids(OntoNotesReader(path, sources="wsj", sections=2)) == IDS[3:5]
