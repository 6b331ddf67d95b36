import unicodedata
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nltk_dms import DMSTagger
from nltk_dms.features.forms import Spelling, respell
from tests import invented

VARIANTS = [
    ("ﬁsh", "fish"),
    ("ｏｔｔｅｒ", "otter"),
    ("１７", "17"),
    (unicodedata.normalize("NFD", "café"), "café"),
    ("sto\u200dne", "stone"),
    ("（", "("),
    ("½", "1/2"),
]


def spelled(tagger, normalised):
    model = tagger.engine.model
    domain, general = (
        replace(linear, features=replace(linear.features, normalised=normalised))
        for linear in (model.domain, model.general)
    )
    upos = replace(model.upos, words=None)  # As in the files that have the older spellings.
    model = replace(model, domain=domain, general=general, upos=upos)
    return DMSTagger.from_engine(replace(tagger.engine, model=model))


@pytest.fixture(scope="module")
def plain():
    return spelled(invented.upos_tagger("ontonotes"), normalised=True)


@pytest.mark.parametrize(("variant", "word"), VARIANTS)
def test_a_variant_is_tagged_as_the_plain_spelling_and_comes_back_unchanged(plain, variant, word):
    expected = plain.tag_probs(["a", word, "."])
    expected[1] = (variant, expected[1][1])
    assert respell(variant, Spelling.PLAIN) == word
    assert plain.tag_probs(["a", variant, "."]) == expected


def test_a_lexicon_covers_the_variants_whichever_it_lists(plain):
    for listed, met in ("fish", "ﬁsh"), ("ﬁsh", "fish"), ("ﬁsh", "ｆｉｓｈ"):
        restricted = plain.with_lexicon({listed: "MD"})
        assert restricted.tag(["a", met])[1] == (met, "MD")
        assert restricted.tag_sents([["a", met]])[0][1] == (met, "MD")


def test_an_older_model_keeps_the_variants_apart(plain):
    older = spelled(plain, normalised=False)
    assert older.tag_probs(["a", "ﬁsh"])[1][1] != older.tag_probs(["a", "fish"])[1][1]
    assert older.with_lexicon({"fish": "MD"}).tag(["a", "ﬁsh"])[1][1] != "MD"


@given(st.text(st.characters(exclude_categories=()), min_size=1), st.sampled_from(Spelling))
def test_no_word_vanishes(word, spelling):
    assert respell(word, spelling)
