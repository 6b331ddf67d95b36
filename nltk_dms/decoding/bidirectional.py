"""The reference scorer of a bidirectional model: the specification that the kernel matches.

The neighbours' known tags choose the classifier. With `top` the highest score, and the sum running
over the tags that the word may have:

    spread  = sum_u round(2**30 exp(scale (score(u) - top)))
    step(t) = 256 (score(t) - top) - trunc(256 log(spread / 2**30) / scale)

The best tag's probability is 2**30 / spread. A word that may have only one tag has it from the
start, and so has a sure word under the model's own beam.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from nltk_dms.decoding import reference
from nltk_dms.decoding.bidirectional_search import OPEN, Classify, Verdict, search
from nltk_dms.decoding.labels import Labels
from nltk_dms.decoding.lattice import Lattice
from nltk_dms.features.featureset import Context
from nltk_dms.features.hashing import ABSENT, KEY
from nltk_dms.features.templates import Template
from nltk_dms.model import bidirectional_patterns as patterns
from nltk_dms.model.bidirectional_patterns import NEIGHBOURS, PATTERN_KEYS
from nltk_dms.model.linear import Beam

_REMEMBERED = 4096


class Scorer(reference.Scorer):
    def search(self, tokens: list[str], labels: list[Labels], beam: Beam | None) -> Lattice:
        context = Context(self.model.features, tokens)
        allowed = [[tag for tag, label in enumerate(own) if label is not None] for own in labels]
        given = []
        for forms, tags in zip(context.forms, allowed, strict=True):
            sure = -1 if beam else self.model.sure.number(forms[0]) - 1
            given.append(sure if sure in tags else tags[0] if len(tags) == 1 else OPEN)
        width, margin = beam or self.model.beam
        return search(given, self.classifier(context, allowed), width, int(margin / self.unit))

    def classifier(self, context: Context, allowed: list[list[int]]) -> Classify:
        """`allowed` lists the tags that each word of the sentence may have."""
        model = self.model

        @lru_cache(_REMEMBERED)
        def static_scores(i: int) -> NDArray[np.int64]:
            return self.rows(self._static, context, i, {}).sum(axis=0, dtype=np.int64)

        @lru_cache(_REMEMBERED)
        def classify(i: int, neighbours: tuple[int, ...]) -> Verdict:
            pattern = sum(1 << k for k, tag in enumerate(neighbours) if tag != OPEN)
            tags = {o: model.tags[t] for o, t in zip(NEIGHBOURS, neighbours, strict=True) if t >= 0}
            keys = [_key(template, pattern, context, i, tags) for template in self._dynamic]
            rows = self._rows[[self._places.get(key, -1) for key in keys]]
            scores = (static_scores(i) + rows.sum(axis=0))[allowed[i]]
            distances = scores.max() - scores
            spread = int(model.weights.exponentials.take(distances, mode="clip").sum(dtype=int))
            steps = -reference.FINE * distances - int(math.log(spread / 2**30) / self.unit)
            return Verdict(spread, list(zip(allowed[i], steps.tolist(), strict=True)))

        return classify


def _key(template: Template, pattern: int, context: Context, i: int, tags: dict[int, str]) -> int:
    key = context.key(patterns.without_pattern(template), i, tags)
    if key != ABSENT and patterns.is_separate(template):
        return (key + PATTERN_KEYS[pattern]) & KEY
    return key
