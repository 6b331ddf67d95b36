import warnings

import nltk
import pytest

from nltk_dms import DMSTagger, evaluate
from tests.evaluation.invented import parse

GOLD = parse("Secret/JJ otters/NNS swim/VBP\nThey/PRP dive/VBP")
NOUNS = nltk.DefaultTagger("NNS")


@pytest.mark.parametrize("empty", [[], [[]], {}, iter([]), [[("a", None)]], {"a": GOLD, "b": []}])
def test_an_empty_gold_set_gives_no_figure(empty):
    with pytest.raises(ValueError, match="gold .* is empty"):
        evaluate(NOUNS, empty)


def test_a_missing_genre_is_named_beside_those_that_exist(gold):
    with pytest.raises(ValueError, match="no tagged genre 'blog'; it has news, notes"):
        evaluate(NOUNS, gold, genres=["news", "blog"])
    with pytest.raises(ValueError, match="no genre"):
        evaluate(NOUNS, gold, genres=[])


@pytest.mark.parametrize(
    ("output", "message"),
    [
        (GOLD[:1], "1 sentences for 2"),
        (GOLD * 2, "4 sentences for 2"),
        (GOLD[::-1], "sentence 0, token 0 is not the gold corpus's word"),
        ([GOLD[0][:2], GOLD[1]], "sentence 0 has 2 tokens for 3"),
        ([GOLD[0], GOLD[1] * 2], "sentence 1 has 4 tokens for 2"),
        ([["JJ", "NNS", "VBP"], ["PRP", "VBP"]], "token 0 is not a.* pair"),
    ],
)
def test_a_misaligned_prediction_gives_its_place_and_no_text(output, message):
    class Careless(nltk.DefaultTagger):
        def tag_sents(self, sentences):
            return output

    for source in output, Careless("NN"):
        with pytest.raises((ValueError, TypeError), match=message) as error:
            evaluate(source, GOLD)
        assert "Secret" not in str(error.value)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"baselines": True}, "give it as train"),
        ({"baselines": ["hmm"], "train": GOLD}, "choose from backoff"),
        ({"against": NOUNS}, "must map names"),
        ({"against": {"DefaultTagger": NOUNS}}, "names other than"),
        ({"against": {"other": "model.dms"}}, "other is a string; give a tagger"),
        ({"seed": -1}, "seed is -1"),
        ({"gold": "test.conllu"}, "open_corpus"),
    ],
)
def test_a_bad_option_names_the_remedy(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        evaluate(NOUNS, **{"gold": GOLD} | options)


ONTONOTES = parse("We/PRP went/VBD to/IN the/DT sea/NN -/HYPH wall/NN (/-LRB- again/RB\n" * 6)


def test_classic_tags_against_ontonotes_tags_are_warned_of():
    with pytest.warns(match="only the gold corpus uses HYPH.*bracket.*only the tagger always"):
        report = evaluate(DMSTagger(), ONTONOTES)
    assert report.warnings[0] in report.to_json()
    assert "different tag conventions" in report.to_html()


def test_ontonotes_tags_against_classic_tags_are_warned_of():
    with pytest.warns(match="only the gold corpus always tags 'to' as TO"):
        evaluate(DMSTagger("ontonotes"), parse("We/PRP went/VBD to/TO the/DT sea/NN\n" * 6))


def test_another_tag_set_is_warned_of():
    with pytest.warns(match="% of the tagger's tags .* such as NOUN"):
        evaluate(DMSTagger("universal"), ONTONOTES)


def test_matching_conventions_and_poor_taggers_are_not(tagger, gold):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert not evaluate(DMSTagger("ontonotes"), ONTONOTES).warnings
        assert not evaluate(tagger, gold, against={"nouns": NOUNS}).warnings
