"""The kernel against the reference, and the reference against plain enumeration."""

import inspect
import itertools
import math
import os
import random
import subprocess
import sys
import unicodedata
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpora_readers import open_corpus
from nltk_dms.decoding import backend, reference
from nltk_dms.decoding.passages import sentence_spans
from nltk_dms.decoding.tagsets import NormalisingTagNames, TagNames
from nltk_dms.english.model import shipped_engine
from nltk_dms.features.forms import Forms, Spelling, character_forms, forms
from nltk_dms.features.tables import WordTable, word_keys
from nltk_dms.features.templates import Context
from nltk_dms.kernel import core
from nltk_dms.model.dynamic import ZERO, Selector
from nltk_dms.model.linear import Beam, Weights
from nltk_dms.training.settings import DEFAULT_TEMPLATES, PAPER_TEMPLATES
from tests.invented import random_model

pytestmark = pytest.mark.skipif(not core(), reason="needs the compiled kernel")

EVERY_FORM = (
    "bias",
    *(f"{form}[0]" for form in Forms._fields),
    "word.prefix2[-8] word.suffix3[8]",
    "tag[-4] tag[-1] style",
    "shape.suffix1[1]",
)
MARKED = ["We", "fish", "a", "B2", "", ".", "?!", "…", '"', "''", ")", "-RRB-", "”", ".5", ","]
FEW_SURE = WordTable.of_numbers(word_keys(["a", ","]), np.array([1, 2]))
words = st.one_of(
    st.text("aB0-.%$,:/ ", max_size=9),
    st.text(st.characters(exclude_categories=()), max_size=5),
    st.sampled_from(["-LRB-", "-rsb-", "’s", "İ", "ΟΔΟΣ", "x" * 64, "Ab1-" * 20, "\0", "The", "A"]),
    st.text("aB1.-’…éİſΣﬁ½\u0301\u200b–", max_size=7),
    st.text("ab\0", min_size=15, max_size=17),  # Around the longest that the cache keeps whole.
)
texts = st.lists(st.lists(words, max_size=9), min_size=1, max_size=4)


def both(models, selector=None, special=None, cuts_passages=False, names_type=TagNames):
    tag_names = names_type(models[0].tags, special or {})
    return [
        build(models, selector, tag_names, cuts_passages=cuts_passages)
        for build in (backend.decoder, backend.reference_decoder)
    ]


def selector_for(tokens, measure="mean", respelled=True):
    """A selector that sends some sentences each way."""
    keys = word_keys(forms(word, Spelling(respelled)).lower for word in tokens)
    table = WordTable.of_numbers(keys, ZERO + np.arange(len(keys)) * 700 - 1000)
    return Selector(measure, table, ZERO - 5, 0.1)


@settings(max_examples=120)
@given(
    texts,
    st.sampled_from([EVERY_FORM, DEFAULT_TEMPLATES, PAPER_TEMPLATES, ("bias",)]),
    st.sampled_from([1, 2, 5, 64, 65, 300]),
    st.sampled_from([1, 127]),  # Weights of -1, 0 and 1 give many ties.
    st.sampled_from([(1, 0.0), (3, 2.0), (8, 50.0)]),
    st.booleans(),
    st.sampled_from(["cosine", "mean"]),
    st.sampled_from([None, 0, 0.5, 2.0, 1e6]),
)
def test_random_models_tag_random_unicode_alike(
    text, templates, tags, largest, beam, respelled, measure, early_margin
):
    models = [
        random_model(text, templates, tags, seed, largest, beam, respelled) for seed in (0, 1)
    ]
    models = [replace(model, early_margin=early_margin) for model in models]
    kernel, python = both(models, selector_for(text[0], measure, respelled))
    assert kernel.tag_sents(text, reference.SELECT) == python.tag_sents(text, reference.SELECT)
    assert [kernel.similarity(s) for s in text] == [python.similarity(s) for s in text]


@given(texts, st.sampled_from([2, 4, 70]), st.sampled_from([1, 127]), st.integers(1, 12))
def test_probabilities_best_sequences_and_constraints_agree(text, tags, largest, n):
    model, tokens = random_model(text, DEFAULT_TEMPLATES, tags, 0, largest), text[0]
    model = replace(model, early_margin=0.5)
    odd = tuple(tag if i % 2 else None for i, tag in enumerate(model.tags))
    kernel, python = both([model], special=dict.fromkeys(tokens[:1], odd))
    fixed, beam = {len(tokens) - 1: odd} if tokens else None, Beam(6, 8.0)
    assert kernel.tag(tokens, 0) == python.tag(tokens, 0)
    assert kernel.margins(tokens, 0) == pytest.approx(python.margins(tokens, 0))
    assert kernel.tag(tokens, 0, fixed, beam) == python.tag(tokens, 0, fixed, beam)
    ours, theirs = (decoder.nbest(tokens, 0, fixed, beam, n) for decoder in (kernel, python))
    assert ours == [(tagged, pytest.approx(p)) for tagged, p in theirs]
    ours, theirs = (d.probabilities(tokens, 0, fixed, beam, 0.0) for d in (kernel, python))
    assert ours == [(word, pytest.approx(shares)) for word, shares in theirs]


@cache
def decoders_that_cut():
    text = [MARKED, MARKED[::-1]]
    models = [random_model(text, DEFAULT_TEMPLATES, 5, seed) for seed in (0, 1)]
    return both(models, selector_for(MARKED[:5]), cuts_passages=True)


@given(st.lists(st.lists(st.sampled_from(MARKED), max_size=14), max_size=3))
def test_passages_are_cut_alike_and_each_sentence_gets_its_own_model(passages):
    kernel, python = decoders_that_cut()
    tagged = python.tag_sents(passages, reference.SELECT)
    assert kernel.tag_sents(passages, reference.SELECT) == tagged
    assert [kernel.tag(tokens, reference.SELECT) for tokens in passages] == tagged
    assert kernel.bare_tags(passages, reference.SELECT) == [[t for _, t in own] for own in tagged]
    for tokens, whole in zip(passages, tagged, strict=True):
        apart = [kernel.tag(tokens[span], reference.SELECT, {}) for span in sentence_spans(tokens)]
        assert whole == [pair for sentence in apart for pair in sentence]


def test_a_ligature_gets_the_forms_and_the_names_of_its_plain_spelling():
    plain, typeset = ["The", "fish", "fly"], ["Ｔｈｅ", "ﬁsh", "ﬂy"]
    model = random_model([plain], EVERY_FORM, 30, 0)
    model = replace(model, features=replace(model.features, normalised=True))
    special = {"fish": ("FISH",) * 30}
    for decoder in both([model], special=special, names_type=NormalisingTagNames):
        plain_tags, typeset_tags = decoder.bare_tags([plain, typeset], 0)
        assert typeset_tags == plain_tags
        assert typeset_tags[1] == "FISH"


@pytest.mark.parametrize("spelling", Spelling)
def test_forms_that_are_composed_from_characters_are_those_of_the_whole_word(spelling):
    characters = "éÉİıſẞΣς’ʼ“«…‐–−½²ﬁ１Ａǅ字ア한\u1161\u0301\u200b\xad\u200d€±😀\ud800"
    text = [[c, f"A{c}", f"{c}1.5%", f"-L{c}B-", f"x-{c}" * 30] for c in characters]
    model = random_model(text, EVERY_FORM, 30, 0, respelled=bool(spelling))
    features = replace(model.features, normalised=spelling is Spelling.PLAIN)
    kernel, python = both([replace(model, features=features)])
    for tokens in text:
        assert kernel.margins(tokens, 0) == pytest.approx(python.margins(tokens, 0))


def test_no_character_that_unicode_joins_to_another_is_taken_alone():
    decomposed = (unicodedata.normalize("NFD", chr(code)) for code in range(0x20000))
    joined = {c for d in decomposed if unicodedata.normalize("NFC", d) != d for c in d[1:]}
    assert len(joined) > 100
    assert [c for c in joined if character_forms(c, Spelling.PLAIN)] == []


@pytest.mark.parametrize("length", [63, 64, 65, 127, 128, 129, 256, 300])
def test_sentences_longer_than_the_kernels_window_tag_alike(length):
    tokens = random.Random(length).choices(MARKED, k=length)
    model = replace(random_model([tokens], EVERY_FORM, 4, 0), sure=FEW_SURE, early_margin=2.0)
    kernel, python = both([model])
    assert kernel.tag(tokens, 0) == python.tag(tokens, 0)


@pytest.mark.parametrize("history", [1, 2, 3, 4])
@pytest.mark.parametrize("early_margin", [0.1, 0.5, 2.0])
def test_runs_of_decided_words_tag_alike_across_windows_and_sentences(history, early_margin):
    chance = random.Random(history)
    lengths = [0, 128, 1, 127, 0, 400, *chance.choices(range(12), k=60)]
    text = [chance.choices(MARKED, k=length) for length in lengths]
    tagged_templates = [f"tag[-{back}]" for back in range(1, history + 1)]
    model = random_model(text, ("word[0]", "word[1]", "word[-2]", *tagged_templates), 4, 0)
    model = replace(model, sure=FEW_SURE, beam=Beam(6, 20.0), early_margin=early_margin)
    kernel, python = both([model])
    assert kernel.tag_sents(text, 0) == python.tag_sents(text, 0)


@pytest.mark.parametrize("crowd", [13, 14, 15, 16, 50])
def test_features_are_found_among_crowds_of_close_keys(crowd):
    model = random_model([MARKED], ("word[0]", "word[-1] word[0]", "tag[-1]"), 9, 0)
    steps = np.arange(crowd + 1, dtype=np.uint64) << np.uint64(24)
    keys = (model.weights.keys[:, np.newaxis] - steps).ravel()
    rows = np.random.default_rng(crowd).integers(-99, 99, (len(keys), 9), np.int8)
    model = replace(model, weights=Weights.of_rows(keys, rows, model.weights.scale))
    kernel, python = both([model])
    text = [MARKED, MARKED[::-1]]
    assert kernel.tag_sents(text, 0) == python.tag_sents(text, 0)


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
    model = random_model([["a1", "b", "Cc"]], DEFAULT_TEMPLATES, 500, 0)  # Over 1 KB a word.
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
        for name in ("", "avx2", "sse2", "portable", "reference")
    }
    assert len(outputs) == 1


def test_the_kernel_has_the_references_methods():
    public = [n for n, _ in inspect.getmembers(reference.Decoder) if not n.startswith("_")]
    compiled = [n for n in dir(core().Decoder) if not n.startswith("_")]
    assert sorted([*public, "table"]) == compiled  # Its twin is in decoding/table.py.


@pytest.mark.parametrize(
    "arguments",
    [(2,), (0, {5: ("T0", "T1")}), (0, {0: ("T0",)}), (0, {0: (None, None)}), (0, None, (0, 1.0))],
)
def test_the_kernel_refuses_a_bad_index(arguments):
    kernel, _ = both([random_model([["a"]], ("bias",), 2, 0)])
    with pytest.raises(ValueError, match="malformed"):
        kernel.tag(["a"], *arguments)
