"""The compiled tokeniser gives what the reference gives."""

import gc
import pickle
import re
import sys
import weakref
from itertools import chain
from random import Random

import pytest
from hypothesis import given

from nltk_dms import tag_text
from nltk_dms.tokenize import Scan, Token, backend, join_tags, resources
from nltk_dms.tokenize.reference import layout
from nltk_dms.tokenize.reference.features import Features
from nltk_dms.tokenize.reference.tokenizer import Tokenizer
from nltk_dms.tokenize.resources import WeightedTemplate
from tests.tokenize import awkward
from tests.tokenize.marked import read_cases

PROSE = (
    "Dr. Oak didn't see the otter (or its cubs), so he asked: “Why not?” She laughed... Then left."
)


def compiled(kernel, **changes):
    """A compiled tokeniser with other arguments than the usual."""
    usual = {
        "word_lists": resources.word_lists(),
        "model": resources.sentence_model(),
        "describe": backend.describe,
        "norm_of": str,
        "scan_type": Scan,
        "token_type": Token,
    }
    return type(kernel)(**usual | changes)


@given(awkward.texts())
def test_on_any_characters(kernel, reference, text):
    awkward.check_agreement(kernel, reference, text)


def test_on_random_awkward_texts(kernel, reference):
    random = Random(0)
    for _ in range(500):
        awkward.check_agreement(kernel, reference, awkward.random_text(random))


def test_on_the_cases_with_pieces_changed(kernel, reference):
    random = Random(0)
    for text in chain(*read_cases("dev").values()):
        pieces = re.findall(r"\w+|\W", text.replace("|", ""))
        for _ in range(4):
            pieces[random.randrange(len(pieces))] = random.choice(awkward.PIECES)
            changed = "".join(pieces)
            assert kernel.sentences(changed) == reference.sentences(changed)


def test_with_a_users_abbreviations(kernel):
    words = ["ran", "co-op", "n°", "é", "dr"]
    pair = backend.compiled_tokenizer(words), backend.reference_tokenizer(words)
    random = Random(0)
    for _ in range(150):
        text = awkward.random_text(random)
        awkward.check_agreement(*pair, text)
        awkward.check_safe_place(pair[0], text, len(text) // 2)


@pytest.mark.parametrize("width", [20, 30, 50, 72, 140])
def test_on_wrapped_lines(kernel, reference, width):
    random = Random(width)
    for _ in range(20):
        lines = []
        for _ in range(6):
            start = random.randrange(len(PROSE))
            lines.append((3 * PROSE)[start : start + width - random.randrange(8)])
        awkward.check_agreement(kernel, reference, "\n".join(lines))


@pytest.mark.parametrize(
    "text",
    [
        "and\n" * (layout.MOST_LINES + 5),
        "x" * (layout.LONG - 8) + " Dr. Oak ran. We did\nnot",
        "a\n" + "x" * (layout.LONG - 3) + "\nb\nc",
        "x" * (layout.TOO_LONG - 3) + " a b c d",
        "[**" + "x " * 100 + "**] [**" + "x " * 100 + "y**]",
        "**A[" + "x " * 100 + "] **A[" + "x " * 100 + "y]",
        f"**{'A' * 30}[b c] **{'A' * 31}[b c] {'m' * 64}@b.org {'m' * 65}@b.org",
    ],
    ids=len,
)
def test_at_the_limits(kernel, reference, text):
    assert kernel.scan(text, 0) == reference.scan(text, 0)
    assert kernel.last_safe_place(text) == reference.last_safe_place(text)


@pytest.mark.parametrize("feature", Features._fields)
def test_on_each_feature_alone(kernel, feature):
    values = [*'~ . .. ( ? X x 0 1 2 3 xx. Xxx XX "Xxx the ran common other short'.split()]
    model = [WeightedTemplate([feature], dict.fromkeys(values[0::2], 1))]
    twins = compiled(kernel, model=model), Tokenizer(resources.word_lists(), model)
    random = Random(0)
    for _ in range(60):
        text = awkward.random_text(random)
        assert twins[0].sentences(text) == twins[1].sentences(text)


@pytest.mark.parametrize("name", sorted(resources.word_lists().keys() - {"common"}))
def test_on_each_listed_word(kernel, reference, name):
    for word in sorted(resources.word_lists()[name]):
        text = f"We {word} x '{word} {word}. Bo {word.title()}. 2 {word} A. Bo"
        assert kernel.scan(text, 0) == reference.scan(text, 0)


def test_they_have_the_methods_of_the_protocol(twin):
    def public(value):
        return [name for name in dir(value) if not name.startswith("_")]

    assert public(twin) == public(backend.Tokenizer)


def test_words_that_share_a_place_in_the_cache_stay_apart(kernel):
    words = [f"w{number}" + "\0" * (number % 3) for number in range(40_000)]
    words += ["a" * size for size in range(1, 20)] + ["w", "w\0", "w\0\0"]
    assert kernel.sentence_words(" ".join(words * 2)) == words * 2


def test_tokens_are_ordinary_named_tuples():
    [[*_, token]] = tag_text(" " * 10_000 + "the otters")
    expected = Token("otters", "NNS", 10_004, 10_010)
    assert (type(token), token, hash(token)) == (Token, expected, hash(expected))
    assert pickle.loads(pickle.dumps(token)) == expected


@pytest.mark.parametrize("tagged", [[], [["VB"]], [["VB", ".", "."]], [["VB", "."], []]])
def test_tags_must_fit_the_words(twin, tagged):
    with pytest.raises(ValueError, match="one tag for each word"):
        join_tags(twin.scan("Go!", 0), tagged)


@pytest.mark.parametrize("character", ["é", "字", "😀", "\ud800"])
def test_offsets_count_characters_on_either_side_of_a_block(kernel, reference, character):
    for size in range(60, 70):
        for text in character * size, f"{'a ' * size}{character} b", f"{character} {'b' * size}":
            awkward.check_agreement(kernel, reference, text)


@pytest.mark.parametrize(
    ("changes", "error"),
    [
        ({"word_lists": {}}, KeyError),
        ({"model": [WeightedTemplate(["colour"], {})]}, ValueError),
        ({"model": [WeightedTemplate(["stop"] * 99, {})]}, ValueError),
        ({"model": [WeightedTemplate(["stop"], {"字": 1})]}, ValueError),
        ({"model": [WeightedTemplate(["stop"], {".": "much"})]}, TypeError),
        ({"describe": len}, TypeError),
        ({"token_type": dict}, TypeError),
    ],
)
def test_the_kernel_refuses_malformed_data(kernel, changes, error):
    with pytest.raises(error):
        compiled(kernel, **changes)


def test_an_error_in_python_comes_through_the_kernel(kernel):
    with pytest.raises(ValueError, match="invalid literal"):
        compiled(kernel, norm_of=int).scan("We didn’t", 0)


def test_a_kernel_in_a_cycle_is_collected(kernel):
    def norm_of(word):
        return word

    norm_of.tokenizer = compiled(kernel, norm_of=norm_of)
    watched = weakref.ref(norm_of)
    del norm_of
    gc.collect()
    assert watched() is None


def test_the_kernel_keeps_nothing_of_a_call(kernel):
    def work():
        for _ in range(5000):
            text = f'"{PROSE}"\u200b\n- [**Name**] con-\nfirmed antidisestablishment'
            kernel.scan(text, 10**6)
            tag_text(text)
            kernel.scan_lines(text, 0)
            kernel.text_words(text)
            kernel.sentences(text)
        gc.collect()
        return sys.getallocatedblocks()

    before = work()
    assert work() - before < 20_000  # Its stock of blank tokens holds up to 16,384.
