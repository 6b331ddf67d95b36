"""Training Yoshida et al.'s sixteen classifiers, together, since they may share weights.

Each token is an example for all sixteen, but is not stored sixteen times. A *pattern* has a bit
for each of the four neighbours, set if its tag is known. A token's *full* features are those that
it has when all four are. Under another pattern, some of them do not fire, and those that each
classifier has *separately* move to that classifier's place.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features import patterns
from nltk_dms.features.hashing import ABSENT
from nltk_dms.features.patterns import NEIGHBOURS, PATTERN_KEYS, PATTERNS, check_template
from nltk_dms.features.tables import Keys
from nltk_dms.features.templates import FeatureSet, Template
from nltk_dms.model.linear import Beam, LinearModel
from nltk_dms.training.calibration import MOST_TOKENS, THE_MODEL, Scored, plain_decoder
from nltk_dms.training.examples import NO_FEATURE, Examples, feature_keys, places_among_kept
from nltk_dms.training.linear import fit
from nltk_dms.training.settings import Settings
from nltk_dms.training.tokens import UNLABELLED, Floats, Ints, Mask, Tokens
from nltk_dms.training.word_tables import Filtered, apply_filter

# How often the hidden words are drawn, so that a token's sixteen examples do not all hide the same.
_DRAWS = 4
_BEAM = Beam(16, 9.0)  # As wide as the one with which users get probabilities.
_OFF_BEAM = 1e-5  # The probability of a tag that falls off that beam.

Patterns = NDArray[np.uint8]
_CHUNK = 2**16  # So many examples are spelled out at a time, to be counted.


def train_bidirectional(
    tokens: Tokens, features: FeatureSet, settings: Settings, seed: int
) -> LinearModel:
    """One model for easiest-first decoding. The arguments are those of `train_linear`."""
    if settings.learner != "loglinear":
        raise ValueError(
            f"learner is {settings.learner!r}, but easiest-first decoding compares "
            "probabilities; it must be 'loglinear'"
        )
    if settings.first_stage:
        raise ValueError("a bidirectional model has no first stage; leave first_stage False")
    for template in features.parsed:
        check_template(template)
    count = _DRAWS if settings.hiding else 1
    draws = [apply_filter(tokens, features, settings, seed * count + i) for i in range(count)]
    examples = PatternExamples.of_draws(tokens, draws, settings.min_count)
    features = draws[0].features
    sure = draws[0].sure
    del draws  # Their values are as large as the examples.
    return LinearModel(
        tags=tokens.tags,
        features=features,
        weights=fit(examples, settings, seed),
        sure=sure,
        beam=Beam(settings.beam, settings.margin),
        bidirectional=True,
    )


def held_out_marginals(model: LinearModel, tokens: Tokens) -> Scored:
    """The logs of the decoder's own probabilities, at sentences spread evenly over unseen text.

    Scores given the neighbours' gold tags would not do: the decoder takes whichever word it is
    surest of, which by itself makes it too sure.
    """
    sentences = zip(tokens.sentences(), tokens.by_sentence(tokens.tag), strict=True)
    labelled = [(words, tags) for words, tags in sentences if np.any(tags != UNLABELLED)]
    stride = 1 + int(tokens.labelled.sum()) // MOST_TOKENS
    sample = labelled[::stride]

    decoder = plain_decoder(model)
    number_of = {tag: number for number, tag in enumerate(model.tags)}
    rows = []
    for words, _ in sample:
        for _, found in decoder.probabilities(words, THE_MODEL, None, _BEAM, 0):
            row = np.full(len(model.tags), _OFF_BEAM, np.float32)
            row[[number_of[tag] for tag in found]] += list(found.values())
            rows.append(row)
    gold = np.concatenate([tags for _, tags in sample])
    has_tag = gold != UNLABELLED
    return Scored(scores=np.log(np.array(rows)[has_tag]), gold=gold[has_tag])


@dataclass(frozen=True, eq=False)
class PatternExamples:
    """An `ExampleSource` that works out only the rows that are asked for."""

    keys: Keys
    gold: Ints
    width: int
    full: Ints  # A row of full features for each token of each draw.
    row: Ints  # For each example, its row of `full`,
    pattern: Patterns  # and its pattern.
    places: Ints  # For each full feature and each pattern, a place in `keys`.

    @classmethod
    def of_draws(cls, tokens: Tokens, draws: Sequence[Filtered], min_count: int) -> Self:
        """The examples of some tokens. Each draw hides other words, and gets some patterns."""
        full = _full_examples(tokens, draws, min_count)
        dealt = _deal(tokens, draws)
        layout = _lay_out(full, draws[0].features.parsed)
        return cls(
            keys=layout.keys,
            gold=full.gold[dealt.row],
            width=full.width,
            full=full.features,
            row=dealt.row,
            pattern=dealt.pattern,
            places=layout.places,
        )

    def rows(self, chosen: NDArray[np.intp]) -> Ints:
        features = self.full.take(self.row[chosen], axis=0)
        return self.places.take(features * len(PATTERNS) + self.pattern[chosen, None])

    def subtract_labels(self, probabilities: Floats, chosen: NDArray[np.intp]) -> None:
        probabilities[np.arange(len(chosen)), self.gold[chosen]] -= 1

    def counts(self) -> NDArray[np.intp]:
        counts = np.zeros(len(self.keys), np.intp)
        for start in range(0, len(self.gold), _CHUNK):
            chunk = np.arange(start, min(start + _CHUNK, len(self.gold)))
            counts += np.bincount(self.rows(chunk).ravel(), minlength=len(counts))
        return counts

    def restricted(self, kept: Mask) -> Self:
        return replace(self, keys=self.keys[kept], places=places_among_kept(kept)[self.places])


def _full_examples(tokens: Tokens, draws: Sequence[Filtered], min_count: int) -> Examples:
    """The chosen tokens of each draw in turn, with their full features."""
    templates = [patterns.without_pattern(template) for template in draws[0].features.parsed]
    columns_of_draws = [feature_keys(tokens, templates, draw.values, draw.chosen) for draw in draws]
    return Examples.of(
        columns=(np.concatenate(parts) for parts in zip(*columns_of_draws, strict=True)),
        gold=np.concatenate([tokens.tag[draw.chosen] for draw in draws]),
        width=len(tokens.tags),
        # Each token may be counted once in each draw.
        min_count=(min_count - 1) * len(draws) + 1,
    )


class _Dealt(NamedTuple):
    row: Ints
    pattern: Patterns


def _deal(tokens: Tokens, draws: Sequence[Filtered]) -> _Dealt:
    """The examples: each token's sixteen patterns, dealt out among the draws like cards."""
    # The boundary is known whatever the pattern, and an unlabelled token's tag never is.
    always_known = np.zeros(len(tokens), np.uint8)
    can_be_known = np.zeros(len(tokens), np.uint8)
    for place, offset in enumerate(NEIGHBOURS):
        bit = np.uint8(1 << place)
        always_known[tokens.beyond_sentence(offset)] |= bit
        can_be_known[np.roll(tokens.labelled, -offset)] |= bit

    rows = []
    dealt = []
    first_row = 0
    for number, draw in enumerate(draws):
        chosen = np.flatnonzero(draw.chosen)
        for pattern in PATTERNS:
            own = np.flatnonzero((chosen + pattern) % len(draws) == number)
            token = chosen[own]
            rows.append((first_row + own).astype(np.int32))
            dealt.append((can_be_known[token] & np.uint8(pattern)) | always_known[token])
        first_row += len(chosen)
    return _Dealt(row=np.concatenate(rows), pattern=np.concatenate(dealt))


class _Layout(NamedTuple):
    keys: Keys
    places: Ints


def _lay_out(full: Examples, templates: Sequence[Template]) -> _Layout:
    """The features of all classifiers: first those that they share, then the separate ones."""
    template_of = np.zeros(len(full.keys), np.intp)
    for number, column in enumerate(full.features.T):
        template_of[column] = number

    # For each full feature and each pattern: are the tags that the feature needs known?
    needs = np.array([patterns.needed(template) for template in templates], np.uint8)
    needed = needs[template_of, None]
    fires = (needed & np.array(PATTERNS, np.uint8)) == needed
    fires[full.keys == ABSENT] = False

    is_separate = np.array([patterns.is_separate(template) for template in templates])[template_of]
    is_separate[NO_FEATURE] = False
    shared_keys = full.keys[~is_separate]
    places = np.repeat(places_among_kept(~is_separate)[:, None], len(PATTERNS), axis=1)

    feature, pattern = np.nonzero(fires & is_separate[:, None])
    separate_keys = full.keys[feature] + np.array(PATTERN_KEYS, np.uint64)[pattern]
    places[feature, pattern] = len(shared_keys) + np.arange(len(feature))
    places[~fires] = NO_FEATURE
    return _Layout(keys=np.concatenate([shared_keys, separate_keys]), places=places)
