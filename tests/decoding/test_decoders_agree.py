"""The kernel against the reference, and the reference against plain enumeration."""

import inspect
import itertools
import math
import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpora_readers import open_corpus
from nltk_dms.decoding import backend, reference
from nltk_dms.decoding.engine import shipped_engine
from nltk_dms.decoding.naming import Naming
from nltk_dms.features.featureset import Context
from nltk_dms.features.forms import Forms, forms
from nltk_dms.features.spelling import Spelling
from nltk_dms.features.tables import WordTable, word_keys
from nltk_dms.model.linear import Beam
from nltk_dms.model.selector import ZERO, Selector
from nltk_dms.training.templates import DEFAULT_TEMPLATES, PAPER_TEMPLATES
from tests.invented import random_model

pytestmark = pytest.mark.skipif(not backend.kernel(), reason="needs the compiled kernel")

EVERY_FORM = (
    "bias",
    *(f"{form}[0]" for form in Forms._fields),
    "word.prefix2[-8] word.suffix3[8]",
    "tag[-4] tag[-1] style",
    "shape.suffix1[1]",
)
words = st.one_of(
    st.text("aB0-.%$,:/ ", max_size=9),
    st.text(st.characters(exclude_categories=()), max_size=5),
    st.sampled_from(["-LRB-", "-rsb-", "’s", "İ", "ΟΔΟΣ", "x" * 64, "Ab1-" * 20, "\0", "The", "A"]),
)
texts = st.lists(st.lists(words, max_size=9), min_size=1, max_size=4)


def both(models, selector=None, special=None):
    naming = Naming(models[0].tags, special or {})
    scorers = [reference.Scorer(model) for model in models]
    return backend.decoder(models, selector, naming), reference.Decoder(scorers, selector, naming)


@settings(max_examples=120)
@given(
    texts,
    st.sampled_from([EVERY_FORM, DEFAULT_TEMPLATES, PAPER_TEMPLATES, ("bias",)]),
    st.sampled_from([1, 2, 5, 64, 65, 300]),
    st.sampled_from([1, 127]),  # Weights of -1, 0 and 1 give many ties.
    st.sampled_from([(1, 0.0), (3, 2.0), (8, 50.0)]),
    st.booleans(),
    st.sampled_from(["cosine", "mean"]),
)
def test_random_models_tag_random_unicode_alike(
    text, templates, tags, largest, beam, respelled, measure
):
    models = [
        random_model(text, templates, tags, seed, largest, beam, respelled) for seed in (0, 1)
    ]
    keys = word_keys(forms(word, Spelling(respelled)).lower for word in text[0])
    table = WordTable.of_numbers(keys, ZERO + np.arange(len(keys)) * 700 - 1000)
    kernel, python = both(models, Selector(measure, table, ZERO - 5, 0.1))
    assert kernel.tag_sents(text, reference.SELECT) == python.tag_sents(text, reference.SELECT)
    assert [kernel.similarity(s) for s in text] == [python.similarity(s) for s in text]


@given(texts, st.sampled_from([2, 4, 70]), st.sampled_from([1, 127]), st.integers(1, 12))
def test_probabilities_best_sequences_and_constraints_agree(text, tags, largest, n):
    model, tokens = random_model(text, DEFAULT_TEMPLATES, tags, 0, largest), text[0]
    odd = tuple(tag if i % 2 else None for i, tag in enumerate(model.tags))
    kernel, python = both([model], special=dict.fromkeys(tokens[:1], odd))
    fixed, beam = {len(tokens) - 1: odd} if tokens else None, Beam(6, 8.0)
    assert kernel.tag(tokens, 0) == python.tag(tokens, 0)
    assert kernel.tag(tokens, 0, fixed, beam) == python.tag(tokens, 0, fixed, beam)
    ours, theirs = (decoder.nbest(tokens, 0, fixed, beam, n) for decoder in (kernel, python))
    assert ours == [(tagged, pytest.approx(p)) for tagged, p in theirs]
    ours, theirs = (d.probabilities(tokens, 0, fixed, beam, 0.0) for d in (kernel, python))
    assert ours == [(word, pytest.approx(shares)) for word, shares in theirs]


@pytest.mark.parametrize("seed", range(4))
def test_a_wide_beam_equals_enumerating_every_sequence(seed):
    tokens = ["Old", "otters", "fish", "2"]
    model = random_model([tokens], PAPER_TEMPLATES, 3, seed, largest=40)
    scorer, context = reference.Scorer(model), Context(model.features, tokens)

    def probability(tags):
        product = 1.0
        for i, tag in enumerate(tags):
            history = {j - i: tags[j] for j in range(i)}
            scores = scorer.rows(model.features.parsed, context, i, history).sum(axis=0)
            shares = np.exp(scores * model.weights.scale)
            product *= shares[model.tags.index(tag)] / shares.sum()
        return product

    exact = {tags: probability(tags) for tags in itertools.product(model.tags, repeat=4)}
    assert math.isclose(sum(exact.values()), 1)
    for decoder in both([model]):
        best = decoder.nbest(tokens, 0, None, Beam(100, 1e3), 10)
        expected = sorted(exact.values(), reverse=True)[:10]
        assert [p for _, p in best] == pytest.approx(expected, rel=2e-3)
        assert [exact[tuple(t for _, t in s)] for s, _ in best] == pytest.approx(expected, rel=2e-3)
        for i, (_, shares) in enumerate(decoder.probabilities(tokens, 0, None, Beam(100, 1e3), 0)):
            sums = {
                tag: sum(p for tags, p in exact.items() if tags[i] == tag) for tag in model.tags
            }
            assert shares == pytest.approx(sums, abs=1e-3)


@pytest.mark.parametrize("name", ["ewt/dev.conllu", "gum/dev", "craft/dev", "clinical-notes"])
def test_the_shipped_model_tags_real_corpora_alike(corpora, name):
    engine, text = shipped_engine(), list(open_corpus(corpora / name).sents())[:600]
    kernel, python = both([engine.model.domain, engine.model.general], engine.model.selector)
    assert kernel.tag_sents(text, reference.SELECT) == python.tag_sents(text, reference.SELECT)


def test_tags_survive_the_cache_filling_up():
    model = random_model([["a1", "b", "Cc"]], DEFAULT_TEMPLATES, 5, 0)
    kernel, python = both([model])
    novel = ["".join(letters) for letters in itertools.product("abCdefgh1-", repeat=5)]
    text = [novel[i : i + 5] for i in range(0, len(novel), 5)]
    tagged = kernel.tag_sents([*text, novel, *text[:50]], 0)
    assert tagged[-50:] == tagged[:50] == python.tag_sents(text[:50], 0)
    assert tagged[len(text) - 50 : len(text)] == python.tag_sents(text[-50:], 0)


def test_every_instruction_set_gives_the_same_tags():
    script = (
        "import nltk_dms, this, codecs;"
        "sentences = codecs.decode(this.s, 'rot13').split('.');"
        "print(nltk_dms.pos_tag_sents(map(str.split, sentences)))"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"NLTK_DMS_DECODER": name}
        )
        for name in ("", "avx2", "portable", "reference")
    }
    assert len(outputs) == 1


def test_the_kernel_has_the_references_methods():
    public = [n for n, _ in inspect.getmembers(reference.Decoder) if not n.startswith("_")]
    assert public == [n for n in dir(backend.kernel().Decoder) if not n.startswith("_")]


@pytest.mark.parametrize(
    "arguments",
    [(2,), (0, {5: ("T0", "T1")}), (0, {0: ("T0",)}), (0, {0: (None, None)}), (0, None, (0, 1.0))],
)
def test_the_kernel_refuses_a_bad_index(arguments):
    kernel, _ = both([random_model([["a"]], ("bias",), 2, 0)])
    with pytest.raises(ValueError, match="malformed"):
        kernel.tag(["a"], *arguments)
