import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nltk
import pytest

from nltk_dms import BidirectionalTagger, DMSTagger
from nltk_dms.model import file
from tests.decoding.bidirectional_models import documents

VERB, NOUN = ["the", "heron", "saw", "us"], ["the", "heron", "saw", "broke"]
TAGGED = [
    list(zip(VERB, ["DT", "NN", "VBD", "PRP"], strict=True)),
    list(zip(NOUN, ["DT", "NN", "NN", "VBD"], strict=True)),
]
EITHER = ["light", "rain"]  # JJ NN and NN VBP are as common as each other.


@pytest.fixture(scope="module")
def tagger():
    return train()


def train(corpus=None, **settings):
    return BidirectionalTagger.train(corpus or documents(), progress=False, **settings)


def test_it_is_an_nltk_tagger(tagger):
    assert isinstance(tagger, nltk.TaggerI)
    assert tagger.tag(iter(VERB)) == TAGGED[0]
    assert tagger.tag_sents([VERB, [], NOUN]) == [TAGGED[0], [], TAGGED[1]]
    assert tagger.accuracy(TAGGED) == 1
    assert tagger.tag_probs([]) == []


@pytest.mark.parametrize("template", ["tag[1]", "tag[1] pattern"])
def test_a_later_words_tag_decides_an_earlier_words(template):
    assert train(templates=["lower[0]", template], sure=0).tag_sents([VERB, NOUN]) == TAGGED


@pytest.mark.parametrize("settings", [{"preset": "paper"}, {"max_features": 300}, {"beam": 4}])
def test_other_settings_learn_too(settings):
    assert train(**settings).tag_sents([VERB, NOUN]) == TAGGED


def test_neighbours_on_both_sides_follow_a_fixed_tag(tagger):
    for tags in ["JJ", "NN"], ["NN", "VBP"]:
        for i in 0, 1:
            assert [tag for _, tag in tagger.tag(EITHER, fixed={i: tags[i]})] == tags


def test_a_lexicon_restricts_a_word_and_is_saved(tagger, tmp_path):
    tagger.with_lexicon({"rain": {"VBP", "DT"}}).save(tmp_path / "model.dms")
    loaded = BidirectionalTagger.load(tmp_path / "model.dms")
    assert loaded.tag(EITHER) == [("light", "NN"), ("rain", "VBP")]
    assert loaded.tag_probs(EITHER, theta=0)[1][1].keys() == {"VBP", "DT"}


def test_two_readings_share_the_probability(tagger):
    (first, p), (second, q) = tagger.tag_nbest(EITHER, 2)
    assert {(first[0][1], first[1][1]), (second[0][1], second[1][1])} == {
        ("JJ", "NN"),
        ("NN", "VBP"),
    }
    assert 0.3 < q <= p and p + q > 0.9
    assert tagger.tag_probs(EITHER, theta=0.2)[0][1].keys() == {"JJ", "NN"}
    assert len(tagger.tag_probs(EITHER, theta=1)[0][1]) == 1
    assert sum(tagger.tag_probs(EITHER, theta=0)[0][1].values()) == pytest.approx(1)


def test_calibration_corrects_a_model_that_is_too_unsure():
    shares = train(C=1e-4).tag_probs(["the", "otter", "slept"])[0][1]
    assert shares["DT"] > 0.9


def test_unlabelled_tokens_are_context_only():
    partial = [
        [
            [(w, None if (i + j) % 4 == 0 else t) for j, (w, t) in enumerate(s)]
            for i, s in enumerate(d)
        ]
        for d in documents()
    ]
    assert train(partial).tag_sents([VERB, NOUN]) == TAGGED


def test_one_token_is_enough_to_train_on():
    assert train([[("hello", "UH")]]).tag(["bye"]) == [("bye", "UH")]


def test_the_same_seed_gives_the_same_file_in_any_number_of_processes(tagger, tmp_path):
    tagger.save(tmp_path / "one.dms")
    train(n_jobs=2).save(tmp_path / "two.dms")
    assert (tmp_path / "one.dms").read_bytes() == (tmp_path / "two.dms").read_bytes()
    assert file.read(tmp_path / "one.dms").kind == "BidirectionalTagger"


def test_a_feature_function_must_be_given_again(tmp_path):
    own = {"size": len}
    train(features=own).save(tmp_path / "model.dms")
    assert BidirectionalTagger.load(tmp_path / "model.dms", features=own).tag(VERB) == TAGGED[0]
    with pytest.raises(ValueError, match="features={'size': function}"):
        BidirectionalTagger.load(tmp_path / "model.dms")


def test_a_pickle_gives_the_same_probabilities(tagger):
    assert pickle.loads(pickle.dumps(tagger)).tag_probs(EITHER) == tagger.tag_probs(EITHER)


def test_threads_can_share_one_tagger(tagger):
    batches = [[VERB, NOUN, [f"word{i}", "saw"] * i] * 30 for i in range(12)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(tagger.tag_sents, batches)) == list(map(tagger.tag_sents, batches))


def test_a_file_of_format_1_still_opens():
    tagger = BidirectionalTagger.load(
        Path(__file__).parents[1] / "formats/v1-BidirectionalTagger.dms"
    )
    assert tagger.tag_sents([VERB, NOUN]) == TAGGED
    assert tagger.tag_nbest(EITHER, 1)[0][1] == pytest.approx(0.5869, abs=1e-4)
    assert tagger.with_lexicon({"light": "JJ"}).tag(EITHER)[1] == ("rain", "NN")


def test_two_bidirectional_models_stand_behind_the_selector(tmp_path):
    notes = [[[("pt", "NN"), ("afebrile", "JJ")]] * 5] * 10
    both = DMSTagger.train(documents(), domain=notes, bidirectional=True, progress=False)
    both.save(tmp_path / "both.dms")
    loaded = DMSTagger.load(tmp_path / "both.dms")
    assert loaded.engine.model.domain.bidirectional and loaded.engine.model.general.bidirectional
    assert loaded.select(["pt", "afebrile"]).model == "domain"
    assert loaded.tag_sents([VERB, ["pt", "afebrile"]]) == [TAGGED[0], notes[0][0]]
    assert loaded.general.tag_probs(EITHER) == both.general.tag_probs(EITHER)
    for method, argument in (loaded.explain, VERB), (loaded.adapt, TAGGED):
        with pytest.raises(ValueError, match="needs left-to-right models"):
            method(argument)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"templates": ["tag[3]"]}, "at most 2 words away"),
        ({"templates": ["pattern lower[0]"]}, "last atom"),
        ({"learner": "hinge"}, "must be 'loglinear'"),
        ({"C": {"general": 1}}, "is one model"),
        ({"domain": TAGGED}, "bidirectional=True"),
        ({"preset": "best"}, "unknown preset"),
    ],
)
def test_bad_settings_are_explained(settings, message):
    with pytest.raises((TypeError, ValueError), match=message):
        train(**settings)


def test_misuse_is_explained(tagger, tmp_path):
    with pytest.raises(TypeError, match="no bidirectional model ships"):
        BidirectionalTagger()
    with pytest.raises(TypeError, match="returns a new object"):
        tagger.train(TAGGED)
    with pytest.raises(ValueError, match="unknown tag 'XYZ'"):
        tagger.tag(VERB, fixed={0: "XYZ"})
    with pytest.raises(ValueError, match="not yet chosen"):
        DMSTagger.train(documents(), templates=["lower[0] pattern"], progress=False)
    tagger.save(tmp_path / "model.dms")
    with pytest.raises(ValueError, match="holds a 'BidirectionalTagger'"):
        DMSTagger.load(tmp_path / "model.dms")
