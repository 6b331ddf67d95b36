import pytest

from nltk_dms import DMSTagger

TOKENS = ["They", "went", "to", "watch", "(", "the", "fish", ")"]


@pytest.fixture(scope="module", params=[None, "ontonotes", "universal"])
def each(request):
    return DMSTagger(request.param)


def test_probabilities_sum_to_one_in_the_chosen_tag_set(each):
    found = each.tag_probs(TOKENS, theta=0)
    assert [(word, next(iter(shares))) for word, shares in found] == each.tag(TOKENS)
    for _, shares in found:
        assert sum(shares.values()) == pytest.approx(1)
        assert list(shares.values()) == sorted(shares.values(), reverse=True)
        assert set(shares) <= set(each.tags)


def test_theta_drops_tags_relative_to_the_best(shipped):
    tokens = ["Fish", "watch", "light", "ducks"]
    for (_, few), (_, many) in zip(
        *(shipped.tag_probs(tokens, t) for t in (0.1, 0.01)), strict=True
    ):
        assert few == {tag: p for tag, p in many.items() if p >= 0.1 * max(many.values())}


def test_the_best_sequences_are_distinct_and_in_order(each):
    best = each.tag_nbest(TOKENS, 20)
    probabilities = [p for _, p in best]
    assert best[0][0] == each.tag(TOKENS)
    assert len({tuple(tagged) for tagged, _ in best}) == 20
    assert probabilities == sorted(probabilities, reverse=True) and sum(probabilities) <= 1 + 1e-9


def test_there_may_be_fewer_sequences_than_asked_for(tagger):
    assert len(tagger.tag_nbest(["otter"], 100)) == len(tagger.tags)
    assert tagger.tag_nbest([], 3) == [([], 1.0)]
    assert tagger.tag_probs([]) == []


def test_neighbours_on_both_sides_follow_a_fixed_tag(shipped):
    def tags(text, fixed):
        return [tag for _, tag in shipped.tag(text.split(), fixed=fixed)]

    assert tags("I saw her duck", {3: "NN"})[2] == "PRP$"
    assert tags("I saw her duck", {3: "VB"})[2] == "PRP"
    assert tags("I saw her smile", {2: "PRP$"})[3] == "NN"
    assert tags("I saw her smile", {2: "PRP"})[3] == "VB"


def test_any_tag_can_be_fixed_on_any_word(each):
    for tag in each.tags:
        fixed = dict.fromkeys([2, 4, 5], tag)
        assert [each.tag(TOKENS, fixed)[i][1] for i in fixed] == [tag] * 3
        assert each.tag_probs(TOKENS, fixed=fixed)[5][1] == {tag: pytest.approx(1)}


def test_a_lexicon_holds_everywhere_but_in_the_old_tagger(shipped, tmp_path):
    tokens = ["Give", "the", "dose", "nocte"]
    new = shipped.with_lexicon({"nocte": {"RB"}}).with_lexicon({"the": ["NN", "VB"]})
    new.save(tmp_path / "m")
    for tagger in new, new.domain, DMSTagger.load(tmp_path / "m"):
        assert tagger.tag_sents([tokens])[0][3] == ("nocte", "RB")
        assert set(tagger.tag_probs(tokens, 0)[1][1]) == {"NN", "VB"}
        assert {tagged[3][1] for tagged, _ in tagger.tag_nbest(tokens, 5)} == {"RB"}
        assert tagger.tag(tokens, fixed={3: "NN"})[3] == ("nocte", "NN")
    assert shipped.tag(tokens)[1] == ("the", "DT")


def test_a_users_selector_chooses_the_model(tagger, tmp_path):
    chosen = tagger.with_selector(lambda tokens: "general" if len(tokens) > 1 else "domain")
    assert [chosen.select(tokens).model for tokens in (["a"], ["a", "b"])] == ["domain", "general"]
    assert chosen.tag_probs(["a", "b"]) == tagger.general.tag_probs(["a", "b"])
    with pytest.raises(ValueError, match="lose your selector"):
        chosen.save(tmp_path / "m")
    with pytest.raises(ValueError, match="return 'domain' or 'general'"):
        tagger.with_selector(len).tag(["a"])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda t: t.tag(TOKENS, fixed={8: "NN"}), "position 8 is out of range"),
        (lambda t: t.tag(TOKENS, fixed={-1: "NN"}), "position -1 is out of range"),
        (lambda t: t.tag(TOKENS, fixed={0: "HYPH"}), r"fixed\[0\]: unknown tag 'HYPH'"),
        (lambda t: t.tag(TOKENS, fixed={0: set()}), "is empty"),
        (lambda t: t.with_lexicon({"a": "NOUN"}), "unknown tag 'NOUN'"),
        (lambda t: t.tag_probs(TOKENS, theta=2), "from 0 to 1"),
        (lambda t: t.tag_nbest(TOKENS, 0), "from 1 to 1000"),
    ],
)
def test_a_bad_request_is_refused(shipped, call, message):
    with pytest.raises(ValueError, match=message):
        call(shipped)


def test_too_many_taggings_of_too_many_tokens_are_refused():
    with pytest.raises(ValueError, match="1000 taggings of 1,001 tokens.*at most 1,000,000"):
        DMSTagger().tag_nbest(["otter"] * 1001, 1000)
