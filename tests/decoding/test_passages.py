import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from nltk_dms.decoding.nbest import joined_best
from nltk_dms.decoding.passages import sentence_spans
from tests import invented

WORDS = st.lists(st.sampled_from("They fish has the a FISH Ely . ! ... \" ) '' ?!".split()))


@pytest.mark.parametrize(
    "marked",
    [
        "We left . | They stayed",
        "Why ? ! | No",
        "( It rained . ) | We left .",
        '" Stop . " | " Why ? " | No',
        'We left . | " Stop "',
        "It costs 3.5 at St. Ives",
    ],
)
def test_a_sentence_ends_after_its_final_marks_and_closers(marked):
    words = marked.replace("|", "").split()
    assert " | ".join(" ".join(words[span]) for span in sentence_spans(words)) == marked


@given(WORDS)
def test_a_passage_is_tagged_as_its_sentences_are(words):
    tagger = invented.upos_tagger("ontonotes")
    whole = tagger.tag(words)
    apart = [tagger.tag(words[span], fixed={}) for span in sentence_spans(words)]
    if '"' not in words:  # A sentence with a straight quote may be cut otherwise when alone.
        assert whole == [pair for sentence in apart for pair in sentence]
    assert tagger.tag_sents([words]) == [whole] == [tagger.tag(words, fixed={})]
    assert [word for word, _ in tagger.tag_probs(words)] == words


def test_fixed_positions_count_from_the_start_of_the_passage():
    tagged = invented.upos_tagger("ontonotes").tag("They fish . They fish".split(), {4: "NN"})
    assert [tagged[1], tagged[4]] == [("fish", "VBP"), ("fish", "NN")]


@given(
    st.lists(st.lists(st.floats(0.01, 1), min_size=1, max_size=4), min_size=1, max_size=4),
    st.integers(1, 9),
)
def test_the_best_taggings_of_a_passage_are_the_best_combinations(shares, n):
    shares = [sorted(own, reverse=True)[:n] for own in shares]
    sentences = [[([("w", str(rank))], p) for rank, p in enumerate(own)] for own in shares]
    products = sorted(map(math.prod, itertools.product(*shares)), reverse=True)
    best = joined_best(sentences, n)
    assert [p for _, p in best] == pytest.approx(products[:n])
    for tagged, p in best:
        ranks = [int(rank) for _, rank in tagged]
        assert math.prod(map(list.__getitem__, shares, ranks)) == pytest.approx(p)
