import pytest

from corpora_readers import CorpusWarning, open_corpus
from corpora_readers.io.files import data_files, list_folder

NOTES = ["a/X.CONLL", "b", "changelog_2020.txt", "citation_001.txt", "license-renewal.txt"]
DOUBTFUL = [".drafts", ".hidden.txt", "LICENSE", "Readme.txt", "b.bak", "b~", "visit.md"]
LITTER = [".DS_Store", "a/._X.CONLL", ".git/x", "Thumbs.db", "~$b.docx"]


def test_every_file_that_may_be_a_note_is_listed_or_named(write, tmp_path):
    for name in [*NOTES, ".drafts/c.txt", *DOUBTFUL[1:], *LITTER]:
        write("", name)
    (tmp_path / "a/loop").symlink_to(tmp_path)
    listing = list_folder(tmp_path)
    assert listing.files == sorted(tmp_path / name for name in NOTES)
    assert listing.left_out == sorted(tmp_path / name for name in DOUBTFUL)
    with pytest.warns(CorpusWarning) as caught:
        assert data_files(tmp_path) == listing.files
    assert all(repr(name) in str(caught[0].message) for name in DOUBTFUL)


@pytest.mark.filterwarnings("error")
def test_a_corpus_keeps_tagged_files_whatever_they_are_called(write, tmp_path):
    write("a\tDT\n", "license-renewal.tsv")
    write("About this corpus.", "README.md")
    assert open_corpus(tmp_path).fileids() == ["license-renewal.tsv"]


@pytest.mark.parametrize("name", ["LICENSE-CC-BY.txt", "README_first.txt", "a.tsv.bak", "a.md"])
def test_a_corpus_names_what_it_leaves_out(name, write, tmp_path):
    write("a\tDT\n", "a.tsv")
    write("You may share this corpus.", name)
    with pytest.warns(CorpusWarning, match=f"left out .*{name}"):
        assert open_corpus(tmp_path).words() == ["a"]
