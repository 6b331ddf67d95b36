import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import nltk
import pytest
from nltk.tag import BrillTaggerTrainer, UnigramTagger, brill

from tests import invented

GOLD = [[(word, "NN" if tag == "JJ" else tag) for word, tag in s] for s in invented.sentences()]
TEXT = invented.untagged(GOLD)


class Plain(nltk.TaggerI):
    """The same tags, with nothing but NLTK's own evaluation."""

    def __init__(self, tagger):
        self._tagger = tagger

    def tag(self, tokens):
        return self._tagger.tag(tokens)


def test_the_tagger_and_its_two_models_are_nltk_taggers(tagger):
    assert all(isinstance(t, nltk.TaggerI) for t in (tagger, tagger.domain, tagger.general))


@pytest.mark.parametrize(
    "name", ["accuracy", "precision", "recall", "f_measure", "evaluate_per_tag"]
)
def test_evaluation_equals_nltks_own(tagger, name):
    assert getattr(tagger, name)(GOLD) == getattr(Plain(tagger), name)(GOLD)


def test_confusion_equals_nltks_own(tagger):
    assert str(tagger.confusion(GOLD)) == str(Plain(tagger).confusion(GOLD))
    assert tagger.confusion(GOLD)["NN", "JJ"] > 0


def test_gold_may_be_a_generator_of_lists_but_not_empty(tagger):
    assert tagger.accuracy([list(pair) for pair in s] for s in GOLD) == tagger.accuracy(GOLD)
    with pytest.raises(ValueError, match="gold is empty"):
        tagger.accuracy([])


def test_it_serves_as_a_backoff(tagger):
    chain = UnigramTagger([[("otter", "PET")]], backoff=tagger)
    assert chain.backoff is tagger
    for tokens in TEXT:
        assert chain.tag(tokens) == [
            (w, "PET" if w == "otter" else t) for w, t in tagger.tag(tokens)
        ]


def test_brill_rules_correct_it(tagger):
    trained = BrillTaggerTrainer(tagger, brill.nltkdemo18()).train(GOLD, max_rules=5)
    assert trained.accuracy(GOLD) > tagger.accuracy(GOLD)


def test_its_tags_feed_a_chunker(shipped):
    tree = nltk.RegexpParser("NP: {<DT><JJ>*<NN>}").parse(
        shipped.tag("We saw a small dog .".split())
    )
    assert [word for word, _ in tree[2]] == ["a", "small", "dog"]


def test_it_pickles_into_a_spawned_pool(tagger, shipped):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        for each in tagger, tagger.general, shipped.with_lexicon({"otter": "UH"}):
            assert pool.submit(each.tag_sents, TEXT).result() == each.tag_sents(TEXT)


def test_the_shipped_tagger_pickles_by_name(shipped):
    shipped.tag(["Hello"])
    assert len(pickle.dumps(shipped)) < 1000


def test_threads_can_share_it(shipped):
    batches = [[[f"{word}{i}", word, *s] for s in TEXT for word in s] for i in range(24)]
    with ThreadPoolExecutor(12) as pool:
        assert list(pool.map(shipped.tag_sents, batches)) == [shipped.tag_sents(b) for b in batches]
