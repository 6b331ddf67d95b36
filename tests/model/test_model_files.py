import os
import pickle
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nltk_dms import DMSTagger
from nltk_dms.model.file import ModelFileError, read
from tests import invented
from tests.fuzz.models import open_and_use, resealed

STORED = Path(__file__).parents[1] / "formats" / "v1-DMSTagger.dms"
TEXT = invented.untagged(invented.sentences())


def test_a_saved_tagger_gives_the_same_answers(tagger, tmp_path):
    tagger.save(tmp_path / "é m.dms")
    loaded = DMSTagger.load(tmp_path / "é m.dms")
    assert loaded.tag_sents(TEXT) == tagger.tag_sents(TEXT)
    assert loaded.tag_probs(TEXT[0]) == tagger.tag_probs(TEXT[0])
    assert loaded.select(TEXT[0]) == tagger.select(TEXT[0])


def test_the_tag_set_is_saved_and_can_be_changed(tmp_path):
    DMSTagger("universal").save(tmp_path / "m")
    assert DMSTagger.load(tmp_path / "m").tag(["dogs"]) == [("dogs", "NOUN")]
    assert DMSTagger.load(tmp_path / "m", "ontonotes").tag(["dogs"]) == [("dogs", "NNS")]


def test_a_file_of_format_1_keeps_its_meaning():
    tagger, tokens = DMSTagger.load(STORED), ["17", "Muddy", "zebras", "can", "duck", "stat", "!"]
    assert [tag for _, tag in tagger.tag(tokens)] == ["CD", "JJ", "NNS", "MD", "VB", "IN", "."]
    assert tagger.tag_probs(tokens)[2][1]["NNS"] == pytest.approx(0.9647, abs=1e-4)
    assert tagger.select(tokens) == ("general", 5 / 7, pytest.approx(0.85614, abs=1e-5))


def test_a_file_of_format_2_keeps_its_meaning():
    path = STORED.with_name("v2-DMSTagger.dms")
    tokens = ["They", "ﬁsh", "to", "Ely", ".", "She", "has", "swum"]
    penn, upos = DMSTagger.load(path), DMSTagger.load(path, "upos")
    assert [tag for _, tag in penn.tag(tokens)] == "PRP VBP TO NNP . PRP VBZ .".split()
    assert [tag for _, tag in upos.tag(tokens)][:7] == "PRON VERB ADP PROPN PUNCT PRON AUX".split()
    assert penn.tag_probs(tokens)[-1][1]["VBN"] == pytest.approx(0.05849, abs=1e-5)
    assert penn.explain(tokens)[1].decided_by == "first stage"
    assert penn.explain(tokens).reason.startswith("The tokens hold 2 sentences")


def test_a_file_of_format_3_keeps_its_meaning():
    """Its network is random, and overrules the linear model at two words."""
    path = STORED.with_name("v3-network-DMSTagger.dms")
    tokens = ["The", "heron", "has", "left", "Wells"]
    penn, upos = DMSTagger.load(path, "ontonotes"), DMSTagger.load(path)
    assert [tag for _, tag in penn.tag(tokens)] == "DT NNS VBZ VBN CD".split()
    assert upos.tag_probs(tokens)[1][1]["NOUN"] == pytest.approx(0.36101, abs=1e-5)


def test_a_file_has_the_lowest_version_that_holds_it(tmp_path):
    for version in 1, 2:
        stored = STORED.with_name(f"v{version}-DMSTagger.dms")
        DMSTagger.load(stored).save(tmp_path / "again.dms")
        assert read(tmp_path / "again.dms").version == version
        assert (tmp_path / "again.dms").read_bytes() == stored.read_bytes()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: b"", "not an nltk-dms model"),
        (lambda data: pickle.dumps({}), "not an nltk-dms model"),
        (lambda data: data[:20], "truncated"),
        (lambda data: data[:-1], "truncated"),
        (lambda data: data + b"\n", "damaged"),
        (lambda data: data[:-99] + bytes([data[-99] ^ 1]) + data[-98:], "damaged"),
        (lambda data: data[:8] + b"\x07" + data[9:], "version 7, newer than this release's 3"),
        (lambda data: resealed(data.replace(b"DMSTagger", b"Segmenter", 1)), "holds a 'Segmenter'"),
        (lambda data: resealed(data.replace(b'"width":11', b'"width":10')), "damaged"),
        (lambda data: resealed(data.replace(b"tag[-1]", b"tag[-9]")), "damaged"),
    ],
)
def test_a_bad_file_is_refused_by_name(tmp_path, damage, message):
    (tmp_path / "bad.dms").write_bytes(damage(STORED.read_bytes()))
    with pytest.raises(ModelFileError, match=f"bad.dms .*{message}"):
        DMSTagger.load(tmp_path / "bad.dms")


@settings(max_examples=200)
@given(
    st.integers(0, 10**6), st.binary(min_size=1, max_size=2) | st.sampled_from([b"0", b"9", b"-"])
)
def test_an_altered_file_with_a_good_checksum_is_refused_or_works(tmp_path_factory, place, new):
    data, path = bytearray(STORED.read_bytes()), tmp_path_factory.getbasetemp() / "altered.dms"
    place %= len(data) - 2
    data[place : place + len(new)] = new
    path.write_bytes(resealed(bytes(data)))
    assert open_and_use(path) in ("refused", "works")


def test_a_failed_save_leaves_the_old_file_whole(tagger, tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "m").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        tagger.save(tmp_path / "m")
    assert [(p.name, p.read_bytes()) for p in tmp_path.iterdir()] == [("m", b"old")]


def test_saving_into_a_missing_folder_names_the_users_path(tagger, tmp_path):
    with pytest.raises(FileNotFoundError, match="model.dms"):
        tagger.save(tmp_path / "missing" / "model.dms")
