"""The compiled segmenter against its reference, on random models."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nltk_dms.decoding.specs import AtomSpec, TemplateSpec
from nltk_dms.features.tables import WordTable
from nltk_dms.kernel import core
from nltk_dms.pointwise.decoding import backend
from nltk_dms.pointwise.decoding.backend import CodedAttributeSpec
from nltk_dms.pointwise.decoding.segmenting import Reference
from nltk_dms.pointwise.model.characters import properties
from nltk_dms.pointwise.model.segmenter import (
    DICTIONARY_ATTRIBUTES,
    ZERO,
    SegmenterModel,
    match,
    with_words,
)

pytestmark = pytest.mark.skipif(not core(), reason="needs the kernel")

EMPTY = WordTable.of_strings({})
ODD = "子猫がカｶaＡ7é𠮷😀 \n\u3000\u3099\u200d\0\ud800"
# Hashed templates, direct ones, and direct ones that lie inside others.
MIXED = [
    "char[-1] char[0]",
    "type[0]",
    "type[-1] type[0]",
    "starts[0] type[0] type[-1]",
    "ends2[0]",
]

texts = st.text(st.sampled_from(ODD) | st.characters(), max_size=40)
atoms = st.builds(
    "{}[{}]".format,
    st.sampled_from(["char", "type"]) | st.sampled_from([a.form for a in DICTIONARY_ATTRIBUTES]),
    st.integers(-1, 1) | st.integers(-8, 8),
)
templates = st.lists(st.lists(atoms, min_size=1, max_size=6).map(" ".join), min_size=1, max_size=12)


def random_model(text, templates):
    """A model with some of the text's words, and with weights for most of its features."""
    rng = np.random.default_rng(len(text))
    places = zip(rng.integers(len(text) + 1, size=12), [1, 2, 3, 5, 32, 33] * 2, strict=True)
    dictionary = with_words(EMPTY, [text[start : start + size] for start, size in places])
    untrained = SegmenterModel(("bias", *templates), EMPTY, dictionary, {})
    runs = text.split(" ")
    keys = np.concatenate(list(untrained.keys(runs, match(runs, dictionary.number))))
    is_kept = (keys > 0) & (rng.random(len(keys)) < 0.9)
    weights = WordTable.of_numbers(keys, rng.integers(1, 2 * ZERO, len(keys)) * is_kept)
    return SegmenterModel(untrained.templates, weights, dictionary, {})


def assert_twins_agree(text, templates):
    model = random_model(text, templates)
    kernel = backend.segmenting_decoder(model)
    reference = Reference(model)
    assert kernel.scores(text) == reference.scores(text)
    assert kernel.tokenize(text) == reference.tokenize(text)


@settings(max_examples=120)
@given(texts, st.sampled_from([1, 1, 20]), templates | st.just(MIXED))
def test_the_kernel_scores_as_the_reference_does(text, repeats, templates):
    assert_twins_agree(text * repeats, templates)  # Some span several stretches.


def test_the_kernel_takes_every_attribute_at_once():
    forms = ["char", "type", *(attribute.form for attribute in DICTIONARY_ATTRIBUTES)]
    assert_twins_agree("子猫がカa7" * 100, [f"{form}[0]" for form in forms])


def test_threads_can_share_a_segmenter():
    rng = np.random.default_rng(0)
    # Enough distinct short words for the threads to displace each other's from the cache.
    lines = ["".join(map(chr, rng.integers(0x4E00, 0x4F00, 400))) for _ in range(100)]
    kernel = backend.segmenting_decoder(random_model("".join(lines), MIXED))
    expected = [kernel.tokenize(line) for line in lines]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(kernel.tokenize, lines * 10)) == expected * 10


@pytest.mark.parametrize(
    "fault",
    [
        {"properties": np.zeros(9, np.uint8)},
        {"attributes": (CodedAttributeSpec(5, b"", b""),)},
        {"attributes": (CodedAttributeSpec(1, bytes(65), b""),)},
        {"attributes": (CodedAttributeSpec(1, b"", bytes(64)),)},
        {"templates": (TemplateSpec(1, (AtomSpec(1, 0),)),)},
        {"templates": (TemplateSpec(1, (AtomSpec(0, 9),)),)},
        {"templates": (TemplateSpec(1, (AtomSpec(0, 0),) * 7),)},
        {"templates": (TemplateSpec(1, ()),) * 256},
    ],
)
def test_the_kernel_refuses_what_would_lead_outside_an_array(fault):
    from nltk_dms.kernel._core import Segmenter

    sound = {
        "weights": EMPTY.entries,
        "dictionary": EMPTY.entries,
        "properties": properties(),
        "attributes": (CodedAttributeSpec(0, b"", b""),),
        "templates": (TemplateSpec(1, (AtomSpec(0, 0),)),),
    }
    assert Segmenter(**sound).tokenize("ab c") == ["ab", "c"]
    with pytest.raises(ValueError, match="malformed"):
        Segmenter(**sound | fault)
