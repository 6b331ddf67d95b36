import sys
from collections import Counter
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nltk_dms import RerankingTagger
from nltk_dms.features.templates import BIAS
from nltk_dms.pointwise.decoding.reranking import confidence_features, viterbi
from nltk_dms.pointwise.decoding.scoring import Scorer
from nltk_dms.pointwise.training import reranking
from tests import invented as english
from tests.pointwise.invented import tagged, tags, train

# Only the first word tells the tags, and no feature of the last word reaches that far.
CHAINS = [tagged(" ".join(f"{w}/{t}" for w in [t.lower(), *"xxxxxxxx"])) for t in "AB"] * 20


def test_the_confidence_features_follow_the_three_rules():
    none = -np.inf
    features = confidence_features(np.float32([[0.5, 0, -0.25], [none, 100, none], [2, none, 0]]))
    assert features.tolist() == [
        [0.5, 0, -0.25, 1, 1, 1, 0, 0, 0],
        [0, 0, 0, 0, 1, 0, 0, 1, 0],
        [2, 0, 0, 1, 0, 1, 0, 0, 0],
    ]


@given(st.lists(st.integers(0, 4), min_size=1, max_size=4), st.integers(0, 999))
def test_the_search_finds_the_best_of_all_sequences(lengths, seed):
    rng = np.random.default_rng(seed)
    scores, transitions = rng.normal(size=(sum(lengths), 3)), rng.normal(size=(3, 3))

    def best(rows):
        def total(path):
            own = sum(row[tag] for row, tag in zip(rows, path, strict=True))
            return own + sum(transitions[pair] for pair in pairwise(path))

        return max(product(range(3), repeat=len(rows)), key=total)

    expected = [tag for rows in np.split(scores, np.cumsum(lengths)) for tag in best(rows)]
    assert viterbi(scores, transitions, lengths).tolist() == expected


def test_reranking_mends_what_only_the_sequence_tells():
    tagger = train("RerankingTagger", CHAINS, "paper")
    assert tagger.pointwise.accuracy(CHAINS) < tagger.accuracy(CHAINS) == 1


def test_the_crf_learns_from_taggers_that_never_saw_its_sentences(monkeypatch):
    seen, fit = [], reranking.fit_crf
    monkeypatch.setattr(reranking, "fit_crf", lambda *args: seen.append(args[1]) or fit(*args))
    corpus = [tagged(f"common/V once{letter}/V thing/N") for letter in "abcdef"]
    tagger = train("RerankingTagger", corpus, "paper", folds=3)
    assert tagger.pointwise.confidences(["oncea"]) == [("oncea", {"V": 100})]
    assert seen[0].tolist() == [[-np.inf, 100], [0, -np.inf], [100, -np.inf]] * 6


def test_trust_and_balance_shift_only_their_own_weights():
    plain, shifted = (
        train("RerankingTagger", english.documents(), margin=0.5, **settings).model.crf
        for settings in ({"crf_trust": 0, "crf_balance": 0}, {"crf_trust": 2, "crf_balance": 1})
    )
    same = np.eye(len(plain.seen))
    change = shifted.confidence - plain.confidence
    assert change == pytest.approx(np.ravel([2 * same, same, same]), abs=1e-5)
    assert np.array_equal(plain.transitions, shifted.transitions)
    bias = [np.uint64([BIAS.key(())])]
    (change,) = Scorer(shifted.context).scores(bias) - Scorer(plain.context).scores(bias)
    counts = Counter(tag for d in english.documents() for s in d for _, tag in s)
    rarity = -np.log([counts[tag] for tag in sorted(counts)])
    assert change == pytest.approx(rarity - rarity.mean(), abs=0.05)


def test_negative_confidences_get_weights():
    tagger = train("RerankingTagger", english.documents(), margin=50, crf_trust=0)
    own = tagger.model.crf.confidence.reshape(3, len(tagger.tags), -1)[0].diagonal()
    assert np.all(own > 0)


def test_adapting_changes_the_pointwise_tagger_and_keeps_the_crf(preset):
    old = train("RerankingTagger", english.documents(), preset)
    new = old.adapt([tagged("otters stat/MD fish .")] * 3)
    assert tags(old, "stat") != "MD"
    assert tags(new, "herons stat watch .") == "NNS MD VB ."
    assert tags(new.pointwise, "stat") == "MD" != tags(old.pointwise, "stat")
    assert new.model.crf is old.model.crf
    assert new.about["adaptations"] == [{"sentences": 3, "tokens": 3}]


def test_a_tag_that_only_partial_labels_have_survives_reranking(preset):
    corpus = english.sentences(100) + [tagged("oh/UH otters see herons !")] * 10
    tagger = train("RerankingTagger", corpus, preset)
    assert tags(tagger, "oh otters see herons !").startswith("UH ")
    assert tagger.about["data"]["fully_tagged_sentences"] == 100


def test_a_batch_is_tagged_as_its_sentences_are():
    tagger = train("RerankingTagger", english.documents())
    texts = [[], *english.untagged(english.sentences()), ["", " ", "\ud800"], []]
    assert tagger.tag_sents(iter(texts * 40)) == [tagger.tag(text) for text in texts] * 40


def test_only_training_needs_the_extra(monkeypatch, tmp_path):
    train("RerankingTagger", CHAINS, "paper").save(tmp_path / "m")
    monkeypatch.setitem(sys.modules, "pycrfsuite", None)
    assert RerankingTagger.load(tmp_path / "m").accuracy(CHAINS) == 1
    with pytest.raises(ImportError, match=r"\[crf\]"):
        RerankingTagger.train(CHAINS)
