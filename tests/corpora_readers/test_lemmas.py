import io

import pytest

from corpora_readers import CorpusError, Document, fill_tags, open_corpus, write_corpus

REST = "\t_\t_\t_\t_\t_\n"
WITH_LEMMAS = {
    "conllu": f"1\tMice\tmouse\tNOUN\tNNS{REST}2\tslept\t_\tVERB\tVBD{REST}\n",
    "treetagger": "Mice\tNNS\tmouse\nslept\tVBD\t<unknown>\n\n",
    "word-lemma-tag": "Mice\tmouse\tNNS\nslept\t_\tVBD\n\n",
    "headed": 'pos,word,Lemma\nNNS,Mice,"mouse"\nVBD,slept,\n',
    "jsonl": '{"tokens": ["Mice", "slept"], "tags": ["NNS", "VBD"], "lemmas": ["mouse", null]}\n',
}


def documents(tmp_path, text, **options):
    (tmp_path / "a.txt").write_text(text)
    return list(open_corpus(tmp_path / "a.txt", **options).tagged_docs())


def filled(text):
    target = io.BytesIO()
    fill_tags(
        io.BytesIO(text.encode()),
        target,
        lambda sentences: [list(zip(words, ["NNS", "VBD"], strict=True)) for words in sentences],
        lemma_sents=lambda sentences: [["rodent", "sleep"] for _ in sentences],
    )
    return target.getvalue().decode()


@pytest.mark.parametrize("options", [{}, {"document": "file"}, {"document_size": 1}])
@pytest.mark.parametrize("layout", WITH_LEMMAS)
def test_documents_keep_their_lemmas(tmp_path, layout, options):
    [document] = documents(tmp_path, WITH_LEMMAS[layout], **options)
    assert list(document) == [[("Mice", "NNS"), ("slept", "VBD")]]
    assert document.lemmas == [["mouse", None]]


@pytest.mark.parametrize("text", ["Mice\tNNS\n", f"1\tMice\t_\tNOUN\tNNS{REST}", "Mice/NNS\n"])
def test_a_document_without_lemmas_has_none(tmp_path, text):
    assert documents(tmp_path, text)[0].lemmas is None


def test_lemmas_survive_writing(tmp_path):
    write_corpus(documents(tmp_path, WITH_LEMMAS["headed"]), tmp_path / "b.conllu")
    assert open_corpus(tmp_path / "b.conllu").tagged_docs()[0].lemmas == [["mouse", None]]


def test_lemmas_must_match_the_tokens():
    with pytest.raises(ValueError, match="an item for each token"):
        Document([[("Mice", "NNS")]], lemmas=[[]])


def test_only_blank_lemmas_are_filled():
    conllu = WITH_LEMMAS["conllu"]
    assert filled(conllu) == conllu.replace("slept\t_", "slept\tsleep")
    assert filled(WITH_LEMMAS["headed"]) == WITH_LEMMAS["headed"].replace("slept,", "slept,sleep")


def test_filling_lemmas_needs_their_column():
    with pytest.raises(CorpusError, match="no lemma column"):
        filled("Mice\t_\nslept\t_\n")
