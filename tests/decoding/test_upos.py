import pickle
from dataclasses import replace
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nltk_dms import DMSTagger
from nltk_dms.decoding.upos import UposDecoder
from nltk_dms.model.dynamic import SELECT
from nltk_dms.tokenize.backend import tokenizer
from tests import invented

AUXILIARY = ["She", "has", "left", "."]
OWNING = ["She", "has", "a", "boat", "."]
FISH = ["They", "fish", "in", "the", "river", "."]


@pytest.fixture(scope="module")
def upos():
    return invented.upos_tagger()


def tags(tagged):
    return [tag for _, tag in tagged]


def test_one_penn_tag_becomes_either_upos_tag_by_its_context(upos):
    penn = invented.upos_tagger("ontonotes")
    assert penn.tag(AUXILIARY)[1] == penn.tag(OWNING)[1] == ("has", "VBZ")
    assert upos.tag(AUXILIARY)[1] == ("has", "AUX")
    assert upos.tag(OWNING)[1] == ("has", "VERB")


def test_every_way_of_tagging_agrees(upos):
    [gold] = invented.upos_documents(count=1)
    words = invented.untagged(gold)
    assert upos.tag_sents(words) == [upos.tag(sentence) for sentence in words] == gold
    assert [upos.tag_nbest(sentence, 3)[0][0] for sentence in words] == gold
    assert [token[:2] for token in upos.tag_text("She has left.")[0]] == upos.tag(AUXILIARY)
    assert [token.tag for token in upos.explain(OWNING)] == tags(upos.tag(OWNING))
    assert upos.accuracy(gold) == 1


def test_a_word_that_the_converter_does_not_list_has_a_stand_in_of_its_case(upos):
    converter = upos.engine.model.upos
    words = ["Has", "heron", "Heron", "HERON", "hEron", "¶"]
    seen = [word for word, _ in converter.masked([(word, "NN") for word in words])]
    assert seen == ["Has", "<lower>", "<Title>", "<UPPER>", "<miXed>", "<>"]
    assert replace(converter, words=None).masked([("heron", "NN")]) == [("heron", "NN")]


def test_a_converter_with_stand_ins_must_spell_as_its_models_do(upos):
    documents = invented.upos_documents(upos=False)
    model = DMSTagger.train(documents, preset="paper", progress=False).engine.model
    with pytest.raises(ValueError, match="converter must spell"):
        replace(model, upos=upos.engine.model.upos)


@cache
def english_twins(has_stand_ins):
    """The fastest decoder, and one that converts through strings."""
    engine = DMSTagger("upos").with_lexicon({"fish": {"VERB", "ADJ"}, "that": "DET"}).engine
    if not has_stand_ins:
        model = replace(engine.model, upos=replace(engine.model.upos, words=None))
        engine = replace(engine, model=model)
    return engine.decoder, UposDecoder(engine.model, engine.tag_names, engine.own_tag_names)


WORDS = [*FISH, *OWNING, "that", "ﬁsh", "Café", "TO", "-LRB-", "’s", "", "3.5", "x" * 70, "?"]


@given(st.lists(st.lists(st.sampled_from(WORDS), max_size=12), max_size=3), st.booleans())
def test_converting_from_the_tags_numbers_gives_the_same(passages, has_stand_ins):
    fast, slow = english_twins(has_stand_ins)
    text = " ".join(word for words in passages for word in words)
    assert fast.tag_sents(passages, SELECT) == slow.tag_sents(passages, SELECT)
    assert fast.tag_text(tokenizer(), text, SELECT) == slow.tag_text(tokenizer(), text, SELECT)


def test_probabilities_are_of_upos_tags_and_sum_to_one(upos):
    for (word, shares), best in zip(upos.tag_probs(OWNING, 0), upos.tag(OWNING), strict=True):
        assert (word, next(iter(shares))) == best
        assert set(shares) <= set(upos.tags)
        assert sum(shares.values()) == pytest.approx(1, abs=1e-3)


def test_the_best_sequences_are_distinct_and_in_order(upos):
    best = upos.tag_nbest(FISH, 5)
    probabilities = [probability for _, probability in best]
    assert len({tuple(tagged) for tagged, _ in best}) == 5
    assert probabilities == sorted(probabilities, reverse=True)


def test_fixed_tags_and_lexicons_are_given_in_upos(upos):
    assert upos.tag(FISH)[1] == ("fish", "VERB")
    assert upos.tag(FISH, fixed={1: "NOUN"})[1] == ("fish", "NOUN")
    assert upos.tag_probs(FISH, fixed={1: "NOUN"})[1] == ("fish", {"NOUN": pytest.approx(1)})
    assert upos.with_lexicon({"has": "AUX"}).tag(OWNING)[1] == ("has", "AUX")
    with pytest.raises(ValueError, match="unknown tag 'NN'.*NOUN"):
        upos.tag(FISH, fixed={1: "NN"})


def test_upos_beside_penn_tags_follows_a_penn_lexicon():
    engine = invented.upos_tagger(None).with_lexicon({"fish": "NN"}).engine
    assert engine.upos_decoder.tag(FISH, engine.choice)[1] == ("fish", "NOUN")


def test_it_survives_a_file_and_a_pickle(upos, tmp_path):
    upos.save(tmp_path / "m")
    for copy in DMSTagger.load(tmp_path / "m"), pickle.loads(pickle.dumps(upos)):
        assert copy.tag_probs(OWNING) == upos.tag_probs(OWNING)


def test_a_model_without_a_converter_lists_what_it_offers(tagger, tmp_path):
    tagger.save(tmp_path / "m")
    with pytest.raises(ValueError, match="unknown tagset 'upos'; this model offers None, 'univ"):
        DMSTagger.load(tmp_path / "m", "upos")


def test_adapting_says_to_use_penn_tags(upos):
    with pytest.raises(ValueError, match="learns Penn tags"):
        upos.adapt([[("fish", "NOUN")]])


def test_a_model_whose_own_tags_are_upos_offers_that_tag_set(tmp_path):
    [gold] = invented.upos_documents(count=1)
    own = DMSTagger.train([gold] * 20, progress=False)
    own.save(tmp_path / "m")
    loaded = DMSTagger.load(tmp_path / "m", "upos")
    assert loaded.tag(OWNING) == own.tag(OWNING)
    assert [token.tag for token in loaded.explain(OWNING)] == tags(own.tag(OWNING))
    assert loaded.adapt([[("boats", "NOUN")]]).tag(["boats"]) == [("boats", "NOUN")]
