import json
import math

import pytest

from nltk_dms import DMSTagger
from tests.evaluation.invented import documents, parse, tokens


@pytest.fixture(scope="module")
def train():
    return documents(16, seed=1)


@pytest.fixture(scope="module")
def gold():
    return documents(8, seed=2)


@pytest.fixture(scope="module")
def tagger(train):
    return DMSTagger.train(train, preset="paper", progress=False)


@pytest.fixture(scope="module")
def searching(train):
    """A tagger with a beam and with sure words."""
    return DMSTagger.train(train, beam=8, margin=8.0, sure=0.95, progress=False)


def test_the_tags_are_those_that_tag_gives(tagger, searching, gold):
    for model in tagger, searching, DMSTagger(), DMSTagger("universal"):
        for words in [*tokens(gold)[:30], [], ["(", "to", "", "猫"]]:
            explanation = model.explain(iter(words))
            assert [(token.word, token.tag) for token in explanation] == model.tag(words)
            assert explanation.selection == model.select(words)


def test_contributions_add_up_to_the_odds_that_the_decoder_gives(searching, gold):
    checked = 0
    for words in tokens(gold)[:30]:
        explanation = searching.explain(words)
        *before, last = explanation
        assert sum(c.tag for c in last.contributions) == pytest.approx(last.score)
        assert sum(c.runner_up for c in last.contributions) == pytest.approx(last.runner_up_score)
        # With the earlier tags given, the last word's odds are its scores' alone.
        fixed = {i: token.tag for i, token in enumerate(before)}
        _, odds = searching.tag_probs(words, theta=0, fixed=fixed)[-1]
        assert math.log(odds[last.tag] / odds[last.runner_up]) == pytest.approx(last.margin)
        assert odds[last.runner_up] == pytest.approx(
            max(p for t, p in odds.items() if t != last.tag)
        )
        checked += len(words) > 1
    assert checked > 20


def test_the_printed_rows_add_up_too(searching):
    lines = searching.explain(["the", "light", "swims"])[1].text(features=2).splitlines()
    *rows, total = [[float(x) for x in line.split()[-3:]] for line in lines[-4:]]
    assert [sum(column) for column in zip(*rows, strict=True)] == pytest.approx(total, abs=0.021)


def test_a_tag_that_the_scores_did_not_choose_says_what_did(train, gold):
    # With no feature that looks ahead, only the search can heed later words.
    templates = ["lower[0]", "tag[-1]", "tag[-1] lower[0]"]
    tagger = DMSTagger.train(train, templates=templates, beam=8, sure=0.95, progress=False)
    explained = [token for words in tokens(gold) for token in tagger.explain(words)]
    assert {"scores", "sure word", "later words"} <= {token.decided_by for token in explained}
    for token in explained:
        if token.decided_by != "sure word":
            assert (token.margin < 0) == (token.decided_by == "later words")
            assert (token.margin > 0) == (token.decided_by == "scores")
        assert ("unscored" in repr(token)) == (token.decided_by == "sure word")


def test_a_lexicon_entry_is_said_to_be_one(searching):
    for entry in "MD", {"MD", "CD"}:
        token = searching.with_lexicon({"otter": entry}).explain(["the", "otter", "eats"])[1]
        assert (token.decided_by, token.runner_up) == ("lexicon", "NN")
        assert token.margin < 0
    token = searching.with_lexicon({"otter": {"MD", "NN"}}).explain(["the", "otter", "eats"])[1]
    assert token.tag == "NN"
    assert token.decided_by != "lexicon"
    assert "MD or NN" in token.note


def test_a_tag_sets_override_is_said_to_be_one():
    words = ["We", "went", "to", "the", "sea"]
    token = DMSTagger().explain(words)[2]
    assert (token.tag, token.model_tag, token.decided_by) == ("TO", "IN", "tag set")
    assert DMSTagger("ontonotes").explain(words)[2].decided_by != "tag set"
    assert not DMSTagger("universal").explain(words)[1].runner_up.startswith("VB")


def test_the_frequency_filter_hides_by_documents_and_for_each_model(train):
    extra = [
        parse("once/NN twice/NN thrice/NN\n" * 9),
        parse("twice/NN thrice/NN"),
        parse("Thrice/NN"),
    ]
    tagger = DMSTagger.train([*train, *extra], "paper", folds=2, progress=False)
    words = ["once", "Twice", "THRICE", "never"]
    for role, hidden in ("domain", ["once"]), ("general", ["once", "Twice"]):
        explanation = tagger.with_selector(lambda _, role=role: role).explain(words)
        assert (explanation.hidden, explanation.new) == (hidden, ["never"])
        assert (
            explanation.reason
            == f"The {role} model tagged this sentence, because your selector chose it."
        )
        assert not any(c.feature.startswith("simple[0]") for c in explanation[0].contributions)


def test_the_reason_gives_what_the_similarity_is_made_of(tagger, train):
    assert (
        "2 of the sentence's 3 distinct forms" in tagger.explain(["a", "a", "otter", "zz"]).reason
    )
    notes = [parse("the/DT stent/NN eats/VBZ")] * 8
    explanation = DMSTagger.train(train, domain=notes, progress=False).explain(["stent", "otter"])
    assert "of the domain: stent +" in explanation.reason
    assert "Least: otter -" in explanation.reason


def test_features_of_ones_own_are_listed_by_name(train):
    tagger = DMSTagger.train(train, features={"size": len}, templates=["size[0]"], progress=False)
    assert {c.feature for c in tagger.explain(["otter"])[0].contributions} == {"size[0]=5", "bias"}


def test_a_model_with_one_tag_has_no_runner_up():
    explanation = DMSTagger.train([parse("a/X b/X")] * 8, progress=False).explain(["a"])
    assert json.loads(json.dumps(explanation.to_dict()))["tokens"][0]["runner_up"] is None
    assert "a/X" in repr(explanation)


def test_a_string_is_refused(tagger):
    with pytest.raises(TypeError, match="split it first"):
        tagger.explain("the otter")
