"""The kernel against the reference decoder, and against models that no training would give."""

import random
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpora_readers import open_corpus
from nltk_dms import BidirectionalTagger
from nltk_dms.decoding import backend
from nltk_dms.decoding.tagsets import TagNames
from nltk_dms.features.templates import FeatureSet
from nltk_dms.kernel import core
from nltk_dms.model.linear import Beam
from tests.decoding import bidirectional_models as models

pytestmark = pytest.mark.skipif(not core(), reason="needs the compiled kernel")


def assert_alike(model, sentences, tag_names=None, beam=Beam(6, 7.0)):  # noqa: B008
    tag_names = tag_names or TagNames(model.tags, {})
    ours, spec = (
        backend.decoder([model], None, tag_names),
        models.reference_decoder(model, tag_names),
    )
    assert ours.tag_sents(sentences, 0) == spec.tag_sents(sentences, 0)
    for words in sentences[:6]:
        found, expected = (d.nbest(words, 0, None, beam, 8) for d in (ours, spec))
        assert [tagged for tagged, _ in found] == [tagged for tagged, _ in expected]
        assert [p for _, p in found] == pytest.approx([p for _, p in expected])
        found, expected = (d.probabilities(words, 0, None, beam, 0) for d in (ours, spec))
        assert found == [(word, pytest.approx(shares)) for word, shares in expected]


@pytest.mark.parametrize("seed", range(24))
def test_random_models_tag_alike_ties_included(seed):
    rng = random.Random(seed)
    model = models.random_model(
        seed,
        tags=rng.choice([1, 2, 3, 5, 64, 70, 300]),
        largest=rng.choice([1, 1, 10, 127]),
        beam=rng.choice([Beam(1, 0.0), Beam(3, 0.5), Beam(8, 4.0)]),
        sure=rng.sample(models.WORDS[:6], seed % 3),
    )
    usual, special = tuple(map(sys.intern, model.tags)), {}
    for word in rng.sample(models.WORDS, 3):
        kept = rng.choices(usual, k=2)
        special[word] = tuple(tag if tag in kept else None for tag in usual)
    assert_alike(model, models.random_sentences(seed, 10, 12), TagNames(usual, special))


@pytest.mark.parametrize("length", [63, 64, 65, 66, 67, 300])
def test_sentences_beyond_the_horizon_tag_alike(length):
    rng = random.Random(length)
    # Among equal words the easiest is the last, so the far edge of the horizon is used.
    sentences = [rng.choices(models.WORDS, k=length), ["ab"] * (length - 1) + ["B"]]
    assert_alike(models.random_model(length, sure=["a"]), sentences, beam=Beam(3, 5.0))


@pytest.fixture(scope="module")
def classifiers():
    return BidirectionalTagger.train(models.documents(), progress=False).engine.model.classifiers


@given(st.lists(st.lists(st.text(st.characters(), max_size=6), max_size=5), max_size=2))
def test_any_unicode_tags_alike(classifiers, sentences):
    assert_alike(classifiers, sentences, beam=Beam(2, 5.0))


def test_real_text_tags_alike(corpora):
    documents = list(open_corpus(corpora / "ewt" / "dev.conllu").tagged_docs())
    model = BidirectionalTagger.train(documents[::12], progress=False).engine.model.classifiers
    unseen = [[word for word, _ in s] for document in documents[5::12] for s in document]
    assert_alike(model, unseen)


def test_a_huge_sentence_is_tagged_whole():
    model = models.random_model(0, largest=0)
    decoder = backend.decoder([model], None, TagNames(model.tags, {}))
    assert decoder.tag(["a"] * 200_000, 0) == [("a", "T0")] * 200_000


@pytest.mark.parametrize("scale", [1e-6, 1e3])
@pytest.mark.parametrize("value", [-128, 127])
def test_extreme_weights_tag_alike(scale, value):
    templates = ("tag[1] pattern", "lower[0] pattern", "word[8]", "lower[-8] tag[2]", "bias") * 51
    model = models.random_model(0, templates=templates[:5])
    values = np.where(model.weights.columns == 1, value, -1 - value).astype(np.int8)
    weights = replace(model.weights, values=values, scale=scale)
    model = replace(model, features=FeatureSet(templates), weights=weights, beam=Beam(1024, 1e6))
    assert_alike(model, models.random_sentences(0, 6, 4))


@pytest.mark.parametrize("template", ["tag[3]", "tag[-4] pattern"])
def test_the_kernel_itself_refuses_a_tag_out_of_reach(template):
    model = models.random_model(0)
    object.__setattr__(model, "features", FeatureSet((template,)))
    with pytest.raises(ValueError, match="malformed models"):
        backend.decoder([model], None, TagNames(model.tags, {}))
