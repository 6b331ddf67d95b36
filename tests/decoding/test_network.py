"""The second opinion: the twins agree on it, and the user's own tags stand above it."""

import os
import pickle
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nltk_dms import DMSTagger
from nltk_dms.decoding.engine import Engine
from nltk_dms.model import file
from nltk_dms.model.dynamic import SELECT
from nltk_dms.model.linear import Beam
from nltk_dms.training.settings import DEFAULT_TEMPLATES
from tests import invented
from tests.decoding.test_decoders_agree import MARKED, both, selector_for, texts
from tests.invented import random_model, random_network

TEMPLATES = ("lower[0]", "shape[0]", "lower.class[0]", "lower.suffix3[0]")
TOKENS = ["the", "light", "ducks", "watch", "a", "newt", "."]


def with_network(text, tags, seed=0, largest=20):
    model = replace(random_model(text, DEFAULT_TEMPLATES, tags, seed), early_margin=2.0)
    return replace(model, network=random_network(model, text, TEMPLATES, seed, largest))


@settings(max_examples=60)
@given(texts, st.sampled_from([2, 5, 64]), st.sampled_from([0, 1, 20, 127]))
def test_the_twins_agree(text, tags, largest):
    models = [with_network(text, tags, seed, largest) for seed in (0, 1)]
    tokens = text[0]
    odd = tuple(tag if i % 2 else None for i, tag in enumerate(models[0].tags))
    kernel, python = both(models, selector_for(tokens), dict.fromkeys(tokens[:1], odd))
    assert kernel.tag_sents(text, SELECT) == python.tag_sents(text, SELECT)
    wide = (tokens, 0, {len(tokens) - 1: odd} if tokens else None, Beam(6, 8.0))
    assert kernel.tag(*wide) == python.tag(*wide)
    expected = [(word, pytest.approx(shares)) for word, shares in python.probabilities(*wide, 0.0)]
    assert kernel.probabilities(*wide, 0.0) == expected


def test_every_instruction_set_agrees_where_the_network_changes_tags():
    text = [MARKED * 12, MARKED[::-1]]
    model = with_network(text, 49, largest=127)
    expected = both([model])[1].bare_tags(text, 0)
    assert expected != both([replace(model, network=None)])[1].bare_tags(text, 0)
    script = (
        "import pickle, sys; from nltk_dms.decoding import backend, tagsets;"
        "model, text = pickle.load(sys.stdin.buffer);"
        "print(backend.decoder([model], None, tagsets.TagNames(model.tags, {})).bare_tags(text, 0))"
    )
    for name in "", "avx2", "sse2", "portable":
        environment = os.environ | {"NLTK_DMS_DECODER": name}
        command = [sys.executable, "-c", script]
        output = subprocess.check_output(
            command, input=pickle.dumps((model, text)), env=environment
        )
        assert output.decode().strip() == str(expected)


@pytest.fixture(scope="module")
def contrary():
    """A tagger whose network doubts every word that is scored, and calls each one a number."""
    plain = DMSTagger.train(invented.documents(), sure=0.0, first_stage=False, progress=False)
    model = plain.engine.model
    network = random_network(model.general, [TOKENS], TEMPLATES, largest=0, margin=1000)
    bias = np.array([10**6 * (tag == "CD") for tag in model.tags], np.int32)
    network = replace(network, output_bias=bias)
    domain, general = (replace(linear, network=network) for linear in model.linear_models)
    return DMSTagger.from_engine(Engine(replace(model, domain=domain, general=general)))


def test_tags_probabilities_and_explanations_all_follow_the_network(contrary):
    assert {tag for _, tag in contrary.tag(TOKENS)} == {"CD"}
    assert [shares for _, shares in contrary.tag_probs(TOKENS)] == [{"CD": 1.0}] * len(TOKENS)
    assert {(t.tag, t.decided_by) for t in contrary.explain(TOKENS)} == {("CD", "network")}


def test_fixed_tags_lexicons_and_labels_win_over_the_network(contrary):
    assert contrary.tag(TOKENS, fixed={1: "JJ"})[1] == ("light", "JJ")
    assert contrary.with_lexicon({"watch": {"VBP", "MD"}}).tag(TOKENS)[3] == ("watch", "VBP")
    labelled = [(word, "JJ" if word == "newt" else None) for word in TOKENS]
    assert contrary.adapt([labelled]).tag(TOKENS)[5] == ("newt", "JJ")


def test_a_file_with_a_network_has_version_3_and_keeps_it(contrary, tmp_path):
    contrary.save(tmp_path / "model.dms")
    assert file.read(tmp_path / "model.dms").version == 3
    assert DMSTagger.load(tmp_path / "model.dms").tag(TOKENS) == contrary.tag(TOKENS)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"vectors": np.zeros(3, np.int8)}, "vectors must be"),
        ({"hidden_bias": np.zeros(128, np.int8)}, "of 32 bits"),
        ({"hidden_bias": np.full(128, 2**30, np.int32)}, "out of range"),
        ({"margin": float("nan")}, "out of range"),
        ({"templates": ("lower[1]",)}, "tags and attributes"),
        ({"templates": ("lower.suffix9[0]",)}, "tags and attributes"),
    ],
)
def test_a_malformed_network_is_refused(contrary, change, message):
    model = contrary.engine.model.general
    with pytest.raises(ValueError, match=message):
        replace(model, network=replace(model.network, **change))
