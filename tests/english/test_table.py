import itertools
import sys

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpora_readers import open_corpus
from nltk_dms import DMSTagger, lemmatize, tag_table, tag_text
from nltk_dms.documents import texts as batching

TEXTS = ["The mice didn’t eat. They had left “early”.", None, "", " \n", "Zoë went to 東京 (😀)!"]


def expected_rows(texts, tagset=None):
    rows = []
    for row, text in enumerate(texts):
        taggings = [tag_text(text or "", name) for name in (tagset, "upos", "ontonotes")]
        for number, (tokens, in_upos, in_own) in enumerate(zip(*taggings, strict=True)):
            for token, other, lemma in zip(tokens, in_upos, lemmatize(in_own), strict=True):
                added = {"row": row, "sentence": number, "upos": other.tag, "lemma": lemma}
                rows.append(token._asdict() | added)
    return rows


@pytest.mark.parametrize("tagset", [None, "ontonotes", "universal", "upos"])
def test_the_rows_are_the_tokens_of_tag_text(tagset):
    assert tag_table(TEXTS, tagset=tagset).to_pylist() == expected_rows(TEXTS, tagset)
    assert DMSTagger(tagset).tag_table(TEXTS) == tag_table(TEXTS, tagset=tagset)


@settings(max_examples=100)
@given(st.lists(st.none() | st.text() | st.text("aIs_'’-\n .\0İ"), max_size=4))
def test_any_texts_give_the_tokens_of_tag_text(texts):
    table = tag_table(texts)
    table.validate(full=True)
    assert table.to_pylist() == expected_rows(texts)


@pytest.mark.parametrize("tagset, tag", [(None, "VB"), ("universal", "VERB"), ("upos", "VERB")])
def test_the_kernel_and_the_reference_make_the_same_table(tagset, tag):
    tagger = DMSTagger(tagset).with_lexicon({"mice": tag})
    # With a selector of the user's, the table is made in Python.
    in_python = tagger.with_selector(lambda tokens: "domain")
    texts = [*TEXTS, "ΟΔΟΣ İSTANBULS McDONALDs ÉCLAIRS Straßes ＂ﬁred＂ 'x' " + "long" * 20 + "s"]
    assert tagger.domain.tag_table(texts) == in_python.tag_table(texts)


@pytest.mark.parametrize("name", ["ewt/test.conllu", "craft/dev"])
def test_real_texts_get_the_lemmas_of_the_reference(corpora, name):
    texts = [" ".join(words) for words in open_corpus(corpora / name).sents()[:1500]]
    assert tag_table(texts).to_pylist() == expected_rows(texts)


@pytest.mark.parametrize(
    "column",
    [
        tuple,
        iter,
        lambda texts: np.array(texts, object),
        lambda texts: pd.Series(texts, index=range(90, 95)),
        lambda texts: pd.Series(texts, dtype=object).fillna(np.nan),
        lambda texts: pd.Series(texts, dtype="string[python]"),
        lambda texts: pd.Series(texts, dtype="category"),
        pl.Series,
        lambda texts: pl.Series(texts, dtype=pl.Categorical),
        pa.array,
        lambda texts: pa.array(["Skipped.", *texts], pa.large_string())[1:],
        lambda texts: pa.array(texts).dictionary_encode(),
        lambda texts: pa.chunked_array([texts[:2], [], texts[2:]], pa.string()),
    ],
)
def test_every_kind_of_column_gives_the_same_table(column):
    assert tag_table(column(TEXTS)) == tag_table(TEXTS)


def test_a_null_gives_no_rows_whatever_bytes_lie_under_it():
    _, offsets, data = pa.array(["Hidden", "Go"], pa.large_string()).buffers()
    texts = pa.Array.from_buffers(pa.large_string(), 2, [pa.py_buffer(b"\2"), offsets, data])
    assert tag_table(texts, columns=["row", "word"]).to_pylist() == [{"row": 1, "word": "Go"}]


@pytest.mark.parametrize("texts", [[], [None], [""], pa.nulls(2), pd.Series([np.nan]), pl.Series()])
def test_no_text_gives_an_empty_table_with_all_the_columns(texts):
    table = tag_table(texts)
    assert table.num_rows == 0
    assert table.schema == tag_table(TEXTS).schema


def test_threads_and_batches_change_nothing(monkeypatch):
    whole = tag_table(TEXTS * 30)
    monkeypatch.setattr(batching, "BATCH_SIZE", 40)
    in_batches = tag_table(TEXTS * 30, n_jobs=3)
    assert in_batches["row"].num_chunks > 30
    assert in_batches == whole


def test_forgetting_words_changes_nothing():
    """So many new words fill the kernel's cache several times."""
    stems = map("".join, itertools.product("bdglmnprstaeiou", repeat=4))
    texts = [f"The {stem}ers {stem}ed {stem.title()} {stem}ly." for stem in stems]
    tag_table(texts)
    assert tag_table(texts[::500]).to_pylist() == expected_rows(texts[::500])


def test_columns_come_as_they_were_asked_for():
    whole = tag_table(TEXTS)
    assert pa.types.is_dictionary(whole["tag"].type)
    for columns in [["end", "tag"], *([name] for name in whole.column_names)]:
        assert tag_table(TEXTS, columns=columns) == whole.select(columns)


def test_abbreviations_keep_their_stops():
    texts = ["Check the fever. then wait"]
    assert "fever." not in tag_table(texts)["word"].to_pylist()
    for tag in tag_table, DMSTagger().tag_table:
        assert "fever." in tag(texts, abbreviations=iter(["fever."]))["word"].to_pylist()


def test_a_lexicon_binds_both_columns_of_tags():
    table = DMSTagger().with_lexicon({"nocte": "RB"}).tag_table(["Give oxygen nocte"])
    assert table.select(["tag", "upos"]).to_pylist()[-1] == {"tag": "RB", "upos": "ADV"}


def test_a_model_gives_only_the_columns_that_it_has(tagger):
    assert tagger.tag_table(["Go"]).column_names == "row sentence word tag start end".split()
    with pytest.raises(ValueError, match="no column 'upos'"):
        tagger.tag_table(["Go"], columns=["upos"])


def test_half_a_surrogate_pair_is_replaced_and_keeps_the_offsets():
    rows = tag_table(["Ha \ud83d ha"], columns=["word", "start"]).to_pydict()
    assert rows == {"word": ["Ha", "\ufffd", "ha"], "start": [0, 3, 5]}


@pytest.mark.parametrize(
    ("texts", "options", "message"),
    [
        (["Go", 7], {}, "text 1 is of type int"),
        (["Go"] * 9000 + [b"Go"], {}, "text 9000 is of type bytes.*decode"),
        (pd.Series(["Go", None, 1.5]), {}, "text 2 is of type float"),
        (pa.chunked_array([[None], [None, 3]], pa.int8()), {}, "text 2 is of type int"),
        (pl.Series([["Go"]]), {}, "text 0 is of type list.*pos_tag_sents"),
        (pa.array([b"\xff"]).view(pa.string()), {}, "not valid UTF-8"),
        ("Go", {}, r"pass \[text\]"),
        (None, {}, "texts is None"),
        (pd.DataFrame({"text": ["Go"]}), {}, "whole table"),
        (["Go"], {"columns": "word"}, "give a list"),
        (["Go"], {"columns": ["pos"]}, "no column 'pos'.*row, sentence"),
        (["Go"], {"columns": ["tag", "tag"]}, "twice"),
        (["Go"], {"n_jobs": 0}, "n_jobs is 0"),
    ],
)
def test_bad_input_is_named(texts, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        tag_table(texts, **options)


def test_an_overlong_text_is_refused(monkeypatch):
    monkeypatch.setattr(batching, "BATCH_SIZE", 4)
    monkeypatch.setattr(batching, "LONGEST_TEXT", 8)
    with pytest.raises(ValueError, match="text 1 has over 8 bytes"):
        tag_table(["Go", "Otters swim."])


def test_without_pyarrow_the_error_has_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ImportError, match=r"nltk-dms\[table\]"):
        tag_table(["Go"])
