import re
import shutil

import conllu
import nltk
import pytest

from corpora_readers import CorpusWarning, OntoNotesReader, open_corpus
from corpora_readers.tagsets import UNIVERSAL

COUNTS = {
    "ewt/{}.conllu": [(540, 204_577), (318, 25_147), (316, 25_094)],
    "gum/{}": [(165, 164_021), (26, 23_909), (26, 23_991)],
    "gum-trees/{}": [(165, 164_021), (26, 23_909), (26, 23_991)],
    "craft/{}": [(60, 493_380), (7, 67_652), (30, 232_619)],
    "ja-wikipedia/{}.txt": [(1, 211_262), (1, 6_353), (1, 11_123)],
    "ja-web/{}.txt": [(1, 194_489), (1, 22_625), (1, 35_869)],
}


def count(documents):
    sizes = [sum(map(len, document)) for document in documents]
    return len(sizes), sum(sizes)


@pytest.mark.parametrize("path", COUNTS)
def test_published_counts(path, corpora):
    splits = [open_corpus(corpora / path.format(split)) for split in ("train", "dev", "test")]
    assert [count(split.tagged_docs()) for split in splits] == COUNTS[path]


def test_gum_without_the_texts_whose_licence_is_not_free(corpora):
    gum = open_corpus(corpora / "gum/train")
    free = set(gum.categories()) - {"essay", "fiction", "letter", "podcast", "whow"}
    documents = gum.tagged_docs(categories=free - {"conversation"})
    assert count(d for d in documents if d.id != "GUM_court_carpet") == (114, 111_765)


def test_small_samples(corpora, samples):
    notes = open_corpus(corpora / "clinical-notes").tagged_docs()
    assert sorted(count([note])[1] for note in notes) == [483, 528]
    assert count(open_corpus(samples / "word_tag").tagged_docs()) == (1, 32)
    with pytest.warns(CorpusWarning):
        skeletons = OntoNotesReader(samples / "conll2012").tagged_docs()
    assert {d.id.split("/")[-1]: (len(d), count([d])[1]) for d in skeletons} == {
        "ectb_1037": (28, 711),
        "p2.5_c2e_0042": (10, 184),
        "c2e_0000": (8, 169),
        "wsj_2311": (2, 27),
        "abc_0059": (2, 39),
    }


def test_ewt_agrees_with_the_conllu_package(corpora):
    path = corpora / "ewt/dev.conllu"
    theirs = conllu.parse(path.read_text(encoding="utf-8"))
    pairs = [[(t["form"], t["xpos"]) for t in s if isinstance(t["id"], int)] for s in theirs]
    assert open_corpus(path).tagged_sents() == pairs


def test_craft_trees_and_columns_agree(corpora):
    trees, columns = (open_corpus(corpora / name) for name in ("craft-trees", "craft"))
    pairs = zip(trees.tagged_words(), columns.tagged_words(), strict=True)
    # The files of article 16800892 spell one symbol differently, five times.
    differences = [pair for pair in pairs if pair[0] != pair[1]]
    assert differences == [(("''", "SYM"), ('"', "SYM"))] * 5


@pytest.mark.parametrize("name", ["gum-trees", "craft-trees"])
def test_leaves_are_the_tagged_words(name, corpora):
    corpus = open_corpus(corpora / name / "dev")
    assert [tree.pos() for tree in corpus.parsed_sents()] == list(corpus.tagged_sents())


def test_wsj_agrees_with_nltk(nltk_data, tmp_path, monkeypatch):
    source = nltk_data / "corpora/treebank/combined"
    for file in source.glob("*.mrg"):  # NLTK reads only private files in its own folders
        shutil.copyfile(file, tmp_path / file.name).chmod(0o600)
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path)])
    brackets = {"-LRB-": "(", "-RRB-": ")", "-LCB-": "{", "-RCB-": "}"}
    theirs = [
        [(brackets.get(w, re.sub(r"\\([/*])", r"\1", w)), t) for w, t in pairs if t != "-NONE-"]
        for pairs in nltk.corpus.reader.BracketParseCorpusReader(str(tmp_path), ".*").tagged_sents()
    ]
    assert open_corpus(source).tagged_sents() == theirs
    assert count(open_corpus(source).tagged_docs()) == (199, 94_084)


def test_universal_tags_agree_with_nltk(nltk_data):
    lines = (nltk_data / "taggers/universal_tagset/en-ptb.map").read_text().splitlines()
    theirs = dict(line.split() for line in lines if line)
    differing = {tag for tag in UNIVERSAL if UNIVERSAL[tag] != theirs.get(tag, "X")}
    assert differing == {"HYPH", "NFP"}
