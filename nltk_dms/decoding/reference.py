"""The reference decoder: the specification, which the kernel matches tag for tag.

A tag's score is the sum of the weights of the features that fire. Its step in the search is its
log probability, in 256ths of a weight's unit:

    step(t) = 256 (score(t) - top) - trunc(256 log(sum_u exp(scale (score(u) - top))) / scale)

With its own narrow beam, a model gives a sure word its tag unscored, at a step of 0.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_dms.decoding import lattice
from nltk_dms.decoding.labels import Fixed, Labelling, Labels
from nltk_dms.documents.tokens import check_tokens
from nltk_dms.features.featureset import Context
from nltk_dms.features.templates import Template
from nltk_dms.model.linear import Beam, LinearModel
from nltk_dms.model.selector import Selector

FINE = 256
SELECT = -1  # In place of a model's number: let the selector choose.

Tagged = list[tuple[str, str]]


def early_lead(model: LinearModel) -> int:
    """The lead, in units of a weight, by which the first stage decides; 0 if it never does."""
    if model.early_margin is None:
        return 0
    return max(1, math.ceil(min(model.early_margin / model.weights.scale, 2**16)))


class Scorer:
    """A model, ready to score."""

    def __init__(self, model: LinearModel) -> None:
        self.model = model
        self.unit = model.weights.scale / FINE
        self._rows = model.weights.dense()
        self._places = {key: place for place, key in enumerate(model.weights.keys.tolist())}
        self._static = [t for t in model.features.parsed if not t.tag_offsets]
        self._dynamic = [t for t in model.features.parsed if t.tag_offsets]

    def rows(
        self, templates: Iterable[Template], context: Context, i: int, tags: Mapping[int, str]
    ) -> NDArray[np.int8]:
        """The weights of each template's feature at word `i`; zeros where none fires."""
        return self._rows[[self._places.get(context.key(t, i, tags), -1) for t in templates]]

    def first_scores(self, context: Context, i: int) -> NDArray[np.int64]:
        """Word `i`'s scores from the single-word templates alone."""
        templates = [t for t in self._static if t.is_single_word]
        return self.rows(templates, context, i, {}).sum(axis=0, dtype=np.int64)

    def early_tag(self, context: Context, i: int, names: Labels) -> int | None:
        """The tag that the first stage gives word `i`, if one leads by the model's margin."""
        lead = early_lead(self.model)
        if not lead:
            return None
        scores = self.first_scores(context, i).tolist()
        allowed = [tag for tag, name in enumerate(names) if name is not None]
        top = max(scores[tag] for tag in allowed)
        close = [tag for tag in allowed if scores[tag] > top - lead]
        return close[0] if len(close) == 1 else None

    def search(self, tokens: list[str], labels: list[Labels], beam: Beam | None) -> lattice.Lattice:
        model, context = self.model, Context(self.model.features, tokens)
        exponentials = model.weights.exponentials

        @lru_cache(maxsize=1)
        def static_scores(i: int) -> NDArray[np.int64]:
            return self.rows(self._static, context, i, {}).sum(axis=0, dtype=np.int64)

        def steps(i: int, history: lattice.History) -> list[tuple[int, int]]:
            sure = -1 if beam else model.sure.number(context.forms[i][0]) - 1
            if sure >= 0 and labels[i][sure] is not None:
                return [(sure, 0)]
            early = None if beam else self.early_tag(context, i, labels[i])
            if early is not None:
                return [(early, 0)]
            tags = {-1 - back: model.tags[tag] for back, tag in enumerate(history)}
            scores = static_scores(i) + self.rows(self._dynamic, context, i, tags).sum(axis=0)
            distances = scores.max() - scores
            total = int(exponentials.take(distances, mode="clip").sum(dtype=np.int64))
            normaliser = int(math.log(total / 2**30) / self.unit)
            allowed = zip(labels[i], (-FINE * distances - normaliser).tolist(), strict=True)
            return [(tag, step) for tag, (label, step) in enumerate(allowed) if label is not None]

        width, margin = beam or model.beam
        memory = model.features.history
        return lattice.search(len(tokens), steps, memory, width, int(margin / self.unit))


class Decoder:
    """Tags with one of its scorers: the one numbered `model`, or the selector's choice."""

    def __init__(self, scorers: Sequence[Any], selector: Selector | None, labelling: Labelling):
        self._scorers, self._selector, self._labelling = scorers, selector, labelling

    def similarity(self, tokens: Iterable[str]) -> float:
        if self._selector is None:
            return 0.0
        spelling = self._scorers[0].model.features.spelling
        return self._selector.similarity(check_tokens(tokens), spelling)

    def tag_sents(self, sentences: Iterable[Iterable[str]], model: int) -> list[Tagged]:
        return [self.tag(check_tokens(s, i), model) for i, s in enumerate(sentences)]

    def tag(
        self,
        tokens: Iterable[str],
        model: int,
        fixed: Fixed | None = None,
        beam: Beam | None = None,
    ) -> Tagged:
        words, labels, _, found = self._search(tokens, model, fixed, beam)
        return _tagged(words, labels, lattice.best_paths(found, 1)[0][0])

    def nbest(
        self, tokens: Iterable[str], model: int, fixed: Fixed | None, beam: Beam, n: int
    ) -> list[tuple[Tagged, float]]:
        """The best sequences of the model's tags. Two may show the same labels."""
        words, labels, unit, found = self._search(tokens, model, fixed, beam)
        total = lattice.log_sum(lattice.forward(found, unit)[-1])
        return [
            (_tagged(words, labels, tags), min(1.0, math.exp(unit * score - total)))
            for tags, score in lattice.best_paths(found, n)
        ]

    def probabilities(
        self, tokens: Iterable[str], model: int, fixed: Fixed | None, beam: Beam, theta: float
    ) -> list[tuple[str, dict[str, float]]]:
        words, labels, unit, found = self._search(tokens, model, fixed, beam)
        by_word: list[dict[Any, float]] = [{} for _ in words]
        for column, shares in zip(found[1:], lattice.posteriors(found, unit)[1:], strict=True):
            for node, share in zip(column, shares, strict=True):
                sums, label = by_word[node.word], labels[node.word][node.history[0]]
                sums[label] = sums.get(label, 0.0) + share
        result = []
        for i, sums in enumerate(by_word):
            ranked = sorted(sums.items(), key=lambda item: -item[1])
            least = theta * ranked[0][1]
            result.append((words[i], {tag: min(1.0, p) for tag, p in ranked if p >= least}))
        return result

    def _search(
        self, tokens: Iterable[str], model: int, fixed: Fixed | None, beam: Beam | None
    ) -> tuple[list[str], list[Labels], float, lattice.Lattice]:
        words = check_tokens(tokens)
        if model == SELECT:
            model = int(bool(self._selector and self.similarity(words) <= self._selector.threshold))
        labels = [(fixed or {}).get(i) or self._labelling.of(w) for i, w in enumerate(words)]
        scorer = self._scorers[model]
        return words, labels, scorer.unit, scorer.search(words, labels, beam)


def _tagged(words: list[str], labels: list[Any], tags: list[int]) -> Tagged:
    return [(word, own[tag]) for word, own, tag in zip(words, labels, tags, strict=True)]
