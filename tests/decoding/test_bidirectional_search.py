"""Both decoders against the paper's Figure 1, written out plainly and run over every sequence."""

import math
import random
from itertools import product

import numpy as np
import pytest

from nltk_dms.decoding import backend
from nltk_dms.decoding.tagsets import TagNames
from nltk_dms.features import patterns
from nltk_dms.features.hashing import KEY
from nltk_dms.features.templates import Context
from nltk_dms.model.linear import Beam
from tests.decoding.bidirectional_models import EXHAUSTIVE, WORDS, random_model, reference_decoder


@pytest.fixture(params=["reference", "installed"])
def decoder_of(request):
    if request.param == "reference":
        return reference_decoder
    return lambda model: backend.decoder([model], None, TagNames(model.tags, {}))


class Paper:
    """Floating point, the whole sentence in view, and no lattice."""

    def __init__(self, model, words, allowed=None):
        self.model, self.words, self.allowed = model, words, allowed or {}
        self.context = Context(model.features, words)
        self.rows = dict(zip(model.weights.keys.tolist(), model.weights.dense(), strict=False))

    def distribution(self, i, known):
        model, scores = self.model, np.zeros(len(self.model.tags))
        around = {o: model.tags[known[i + o]] for o in (-2, -1, 1, 2) if i + o in known}
        is_known = [o in around or not 0 <= i + o < len(self.words) for o in (-2, -1, 1, 2)]
        own = patterns.PATTERN_KEYS[sum(bit << k for k, bit in enumerate(is_known))]
        for template in model.features.parsed:
            if key := self.context.key(patterns.without_pattern(template), i, around):
                scores += self.rows.get((key + own * patterns.is_separate(template)) & KEY, 0)
        shares = np.exp((scores - scores.max()) * model.weights.scale)
        shares *= [t in self.allowed.get(i, [t]) for t in range(len(shares))]
        return shares / math.fsum(shares)

    def run(self, choose):
        known, probability = {}, 1.0
        while len(known) < len(self.words):
            open_words = [i for i in range(len(self.words)) if i not in known]
            shares = {i: self.distribution(i, known) for i in open_words}
            i = max(open_words, key=lambda i: shares[i].max())
            known[i] = choose(i, shares[i])
            probability *= shares[i][known[i]]
        return tuple(self.model.tags[known[i]] for i in sorted(known)), probability

    def every_sequence(self):
        choices = [self.allowed.get(i, range(len(self.model.tags))) for i in range(len(self.words))]
        return dict(self.run(lambda i, _, tags=tags: tags[i]) for tags in product(*choices))


def tags_of(tagged):
    return tuple(tag for _, tag in tagged)


def case(seed, length, **options):
    return random_model(seed, **options), random.Random(seed).choices(WORDS, k=length)


@pytest.mark.parametrize("seed", range(8))
def test_greedy_tags_are_those_of_the_papers_algorithm(decoder_of, seed):
    model, words = case(seed, 3 + 3 * seed)
    expected, _ = Paper(model, words).run(lambda _, shares: shares.argmax())
    assert tags_of(decoder_of(model).tag(words, 0)) == expected


@pytest.mark.parametrize(
    ("length", "tags", "allowed"),
    [(1, 3, {}), (2, 4, {}), (5, 3, {}), (7, 2, {}), (6, 3, {1: [2], 3: [0, 1], 4: [0, 2]})],
)
def test_a_full_beam_gives_what_enumeration_gives(decoder_of, length, tags, allowed):
    model, words = case(length, length, tags=tags)
    expected, decoder = Paper(model, words, allowed).every_sequence(), decoder_of(model)
    assert sum(expected.values()) == pytest.approx(1)
    fixed = {
        i: tuple(name if t in own else None for t, name in enumerate(model.tags))
        for i, own in allowed.items()
    }
    found = decoder.nbest(words, 0, fixed, EXHAUSTIVE, 1000)
    assert len(found) == len(expected)
    assert {tags_of(tagged): p for tagged, p in found} == pytest.approx(expected, rel=2e-3)
    assert [p for _, p in found] == sorted((p for _, p in found), reverse=True)
    assert decoder.nbest(words, 0, fixed, EXHAUSTIVE, 3) == found[:3]
    assert tags_of(decoder.tag(words, 0, fixed, EXHAUSTIVE)) == max(expected, key=expected.get)
    for i, (_, shares) in enumerate(decoder.probabilities(words, 0, fixed, EXHAUSTIVE, 0)):
        sums = {}
        for sequence, probability in expected.items():
            sums[sequence[i]] = sums.get(sequence[i], 0) + probability
        assert shares == pytest.approx(sums, rel=2e-3)


def test_a_narrow_beam_keeps_true_sequences_in_their_true_proportions(decoder_of):
    model, words = case(1, 5)
    expected = Paper(model, words).every_sequence()
    found = decoder_of(model).nbest(words, 0, None, Beam(4, 1e6), 1000)
    kept = sum(expected[tags_of(tagged)] for tagged, _ in found)
    assert 4 <= len(found) < len(expected)
    assert [p * kept for _, p in found] == pytest.approx(
        [expected[tags_of(tagged)] for tagged, _ in found], rel=2e-3
    )


def test_of_equal_tags_the_first_wins(decoder_of):
    model, words = case(0, 6, largest=0)
    assert tags_of(decoder_of(model).tag(words, 0)) == ("T0",) * 6
