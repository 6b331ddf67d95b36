"""The kernel as Python objects: what it keeps alive, and what it does to a careless caller."""

import gc
import random
import sys
import weakref
from dataclasses import replace

import pytest

from nltk_dms import DMSTagger, pos_tag, pos_tag_sents
from nltk_dms.decoding import backend
from nltk_dms.decoding.tagsets import TagNames
from nltk_dms.kernel import core
from tests.invented import random_model

pytestmark = pytest.mark.skipif(not core(), reason="needs the compiled kernel")


def decoder_with(hook):
    model = random_model([["a", "b"]], ("bias", "word[0]"), 3, 0)
    model = replace(model, features=replace(model.features, hooks={"own": hook}))
    return backend.decoder([model], None, TagNames(model.tags, {}))


def test_a_decoder_that_its_own_hook_refers_to_is_collected():
    class Owner:
        def hook(self, word):
            return len(word)

    owner = Owner()
    owner.decoder = decoder_with(owner.hook)
    owner.decoder.tag(["a", "b"], 0)
    reference = weakref.ref(owner)
    del owner
    gc.collect()
    assert reference() is None


def test_a_hook_may_empty_the_list_and_call_the_same_decoder():
    tokens = ["a" * 30, "b" * 30]

    def hook(word):
        tokens.clear()
        return word == "x" or decoder.tag(["x"], 0)

    decoder = decoder_with(hook)
    assert [word for word, _ in decoder.tag(tokens, 0)] == ["a" * 30, "b" * 30]


def test_an_error_in_the_middle_of_a_batch_leaves_the_cache_right():
    words = ["Zorbing", "OTTERS", "outswam", "Us"]
    tagger = DMSTagger()
    with pytest.raises(TypeError):
        tagger.tag_sents([words, [None]])
    assert tagger.tag_probs(words) == DMSTagger().tag_probs(words)


def test_a_long_token_is_not_kept_alive():
    token = "x" * random.randrange(100, 200)
    tokens = [token] * 10
    before = sys.getrefcount(token)
    pos_tag(tokens)
    pos_tag_sents([tokens])
    assert sys.getrefcount(token) == before


def test_equal_tokens_each_come_back_as_themselves():
    class Word(str):
        pass

    tokens = ["".join(["ot", "ter"]) for _ in range(3)] * 5 + [Word("otter")] * 5
    tagged = pos_tag(tokens)
    assert all(word is token for (word, _), token in zip(tagged, tokens, strict=True))
    assert gc.is_tracked(tagged[-1])  # A subclass can hold its own pair.
    assert not gc.is_tracked(tagged[0])


def test_results_are_visible_to_the_collector():
    results = pos_tag_sents([["Otters", "swim"]])
    assert gc.is_tracked(results)
    assert gc.is_tracked(results[0])


def test_kept_results_start_few_collections():
    sentences = [[f"w{i % 7}" for i in range(100)] for _ in range(1000)]
    pos_tag_sents(sentences)  # The stock of tuples reaches its full size.
    gc.collect()
    before = sum(generation["collections"] for generation in gc.get_stats())
    results = [pos_tag(tokens) for tokens in sentences]
    after = sum(generation["collections"] for generation in gc.get_stats())
    assert len(results) == 1000
    assert after - before < 15  # A tuple at a time would start 50 to 140.


def test_the_fuzzers_meet_both_outcomes(tmp_path):
    from tests.fuzz import kernel, models

    inputs = [random.Random(seed).randbytes(30) for seed in range(100)]
    assert {kernel.check(data) for data in inputs} == {"refused", "works"}
    assert {models.check(data, tmp_path / "fuzzed.dms") for data in inputs} == {"refused", "works"}
