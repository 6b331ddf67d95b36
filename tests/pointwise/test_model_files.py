import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nltk_dms
from nltk_dms.model import file
from tests.fuzz.models import edited, open_and_use, resealed
from tests.pointwise.invented import KINDS, analyse, sentences, tagged, train

TEXT = "白いカワウソは大きい魚を走る。"


def stored(kind):
    return Path(__file__).parents[1] / "formats" / f"v1-{kind}.dms"


def test_a_saved_or_pickled_model_gives_the_same_answers(model, tmp_path):
    model = model.adapt([tagged("大きい/形容詞 魚")])
    model.save(tmp_path / "é m.dms")
    expected = analyse(model, TEXT)
    for copy in type(model).load(tmp_path / "é m.dms"), pickle.loads(pickle.dumps(model)):
        assert (analyse(copy, TEXT), copy.about) == (expected, model.about)


def test_threads_can_share_a_model(model):
    texts = ["".join(word for word, _ in sentence) * 20 for sentence in sentences(20)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda text: analyse(model, text), texts))
    assert found == [analyse(model, text) for text in texts]


@pytest.mark.parametrize("kind", KINDS)
def test_the_same_data_and_seed_give_the_same_bytes(kind, preset, tmp_path):
    def saved(seed):
        model = train(kind, preset=preset, seed=seed, dictionary={"走る", "大きい", "犬"})
        model.adapt([tagged("犬/名詞 が 走る/動詞")], seed=seed).save(tmp_path / "m")
        return (tmp_path / "m").read_bytes()

    assert saved(1) == saved(1) != saved(2)


@pytest.mark.parametrize("kind", KINDS)
def test_a_file_of_format_1_keeps_its_meaning(kind):
    model = getattr(nltk_dms, kind).load(stored(kind))
    expected = tagged("白い/形容詞 カワウソ/名詞 は/助詞 魚/名詞 を/助詞 走る/動詞 。/特殊")
    found = analyse(model, "".join(word for word, _ in expected))
    if kind == "Segmenter":
        assert found == [word for word, _ in expected]
        assert model.margins("白い犬が").tolist() == [np.inf, -0.75390625, 0.60546875, 0.00390625]
    else:
        assert found == expected
        confidences = getattr(model, "pointwise", model).confidences(["黒い", "犬"])[0][1]
        assert confidences == pytest.approx(
            {"形容詞": 0.342, "名詞": 0.0, "動詞": -0.212, "特殊": -0.315, "助詞": -0.367}, abs=1e-3
        )


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=100)
@given(st.integers(0, 2**32))
def test_an_altered_file_with_a_good_checksum_is_refused_or_works(kind, tmp_path_factory, seed):
    path = tmp_path_factory.getbasetemp() / "altered.dms"
    path.write_bytes(edited(stored(kind).read_bytes(), np.random.default_rng(seed).bytes(4)))
    if open_and_use(path) == "works":
        segmenter = getattr(getattr(nltk_dms, kind).load(path), "segmenter", None)
        assert segmenter is None or "".join(segmenter.tokenize(TEXT)) == TEXT


@pytest.mark.parametrize("name", ["confidence", "transitions", "seen"])
def test_a_crf_with_impossible_bytes_is_refused(name, tmp_path):
    data = stored("RerankingTagger").read_bytes()
    array = getattr(nltk_dms.RerankingTagger.load(stored("RerankingTagger")).model.crf, name)
    head, found, tail = data.rpartition(array.tobytes())
    damage = np.full_like(array, 0 if name == "seen" else np.nan).tobytes()
    (tmp_path / "bad.dms").write_bytes(resealed(head + damage + tail))
    with pytest.raises(file.ModelFileError, match="bad.dms is damaged .*CRF"):
        nltk_dms.RerankingTagger.load(tmp_path / "bad.dms")


def test_a_cut_or_foreign_file_is_refused_by_name(model, tmp_path):
    kind = type(model).__name__
    (tmp_path / "bad.dms").write_bytes(stored(kind).read_bytes()[:-9])
    with pytest.raises(file.ModelFileError, match="bad.dms is truncated"):
        type(model).load(tmp_path / "bad.dms")
    with pytest.raises(file.ModelFileError, match=f"holds a 'DMSTagger', not a {kind}"):
        type(model).load(stored("DMSTagger"))


def test_a_file_spells_no_word_of_the_corpus(model, tmp_path):
    model.save(tmp_path / "m")
    data = (tmp_path / "m").read_bytes()
    assert "カワウソ".encode() not in data and json.dumps("カワウソ")[1:-1].encode() not in data
