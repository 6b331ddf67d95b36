"""The reference scorer of a bidirectional model: the specification that the kernel matches.

The neighbours' known tags choose the classifier. With `top` the highest score, and the sum running
over the tags that the word may have:

    spread  = sum_u round(2**30 exp(scale (score(u) - top)))
    step(t) = 256 (score(t) - top) - trunc(256 log(spread / 2**30) / scale)

The best tag's probability is 2**30 / spread. A word that may have only one tag has it from the
start, and so has a sure word under the model's own beam.
"""

from collections.abc import Mapping
from functools import lru_cache

from nltk_dms.decoding import reference
from nltk_dms.decoding.bidirectional_search import OPEN, Classify, Verdict, search
from nltk_dms.decoding.lattice import Lattice
from nltk_dms.decoding.naming import TagNames
from nltk_dms.decoding.reference import Scores, named_tags, summed
from nltk_dms.features.featureset import Context
from nltk_dms.features.hashing import ABSENT, KEY
from nltk_dms.features.templates import Template
from nltk_dms.model import bidirectional_patterns as patterns
from nltk_dms.model.bidirectional_patterns import NEIGHBOURS, PATTERN_KEYS
from nltk_dms.model.linear import Beam

_REMEMBERED = 4096  # Hypotheses ask for the same verdicts again and again; so many are kept.


class Scorer(reference.Scorer):
    """A bidirectional model, ready to score and to search with the easiest word first."""

    def search(self, tokens: list[str], names: list[TagNames], beam: Beam | None) -> Lattice:
        context = Context(self.model.features, tokens)
        allowed = [named_tags(own_names) for own_names in names]
        given = []
        for i, tags in enumerate(allowed):
            sure = self.sure_tag(context, i, names[i]) if beam is None else None
            if sure is not None:
                given.append(sure)
            elif len(tags) == 1:
                given.append(tags[0])
            else:
                given.append(OPEN)
        width, margin = beam or self.model.beam
        return search(given, self.classifier(context, allowed), width, int(margin / self.unit))

    def classifier(self, context: Context, allowed: list[list[int]]) -> Classify:
        """The classifiers for one sentence. `allowed` lists the tags that each word may have."""

        @lru_cache(_REMEMBERED)
        def tagless_scores(i: int) -> Scores:
            return self.tagless_scores(context, i)

        @lru_cache(_REMEMBERED)
        def classify(i: int, neighbours: tuple[int, ...]) -> Verdict:
            all_scores = tagless_scores(i) + self._tagged_scores(context, i, neighbours)
            scores = all_scores[allowed[i]]
            steps = zip(allowed[i], self.steps(scores), strict=True)
            return Verdict(self.spread(scores), list(steps))

        return classify

    def _tagged_scores(self, context: Context, i: int, neighbours: tuple[int, ...]) -> Scores:
        pattern = sum(1 << bit for bit, tag in enumerate(neighbours) if tag != OPEN)
        tags = {
            offset: self.model.tags[tag]
            for offset, tag in zip(NEIGHBOURS, neighbours, strict=True)
            if tag >= 0
        }
        keys = [_key(template, pattern, context, i, tags) for template in self.tagged_templates]
        return summed(self.rows_of(keys))


def _key(
    template: Template, pattern: int, context: Context, i: int, tags: Mapping[int, str]
) -> int:
    key = context.key(patterns.without_pattern(template), i, tags)
    if key != ABSENT and patterns.is_separate(template):
        return (key + PATTERN_KEYS[pattern]) & KEY
    return key
