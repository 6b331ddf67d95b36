"""The reference decoder of a bidirectional model: the specification that the kernel matches.

The neighbours' known tags choose the classifier. With `top` the highest score, and the sum running
over the tags that the word may have:

    spread  = sum_u round(2**30 exp(scale (score(u) - top)))
    step(t) = 256 (score(t) - top) - trunc(256 log(spread / 2**30) / scale)

The best tag's probability is 2**30 / spread. A word that may have only one tag has it from the
start, and so has a sure word under the model's own beam.

In the search, a hypothesis tags its easiest open word next, and branches on that word's tags. So
each tag sequence is reached in just one order, and its probability is the product of its steps.

Two tagged words in a row cut a sentence into parts that cannot affect each other. Finishing the
leftmost part first therefore gives what Yoshida et al.'s order gives, and lets hypotheses merge as
soon as their differences lie behind them. Looking no more than `HORIZON` words ahead keeps the
time linear in a sentence's length.

Of equally easy words the leftmost goes first. Ties in the beam break as in `lattice`.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, Self

from nltk_dms.decoding import reference
from nltk_dms.decoding.lattice import Edge, Lattice, Node, Step, candidates, start_column
from nltk_dms.decoding.reference import Scores, named_tags, summed
from nltk_dms.decoding.tagsets import Names
from nltk_dms.features import patterns
from nltk_dms.features.hashing import ABSENT, KEY
from nltk_dms.features.patterns import NEIGHBOURS, PATTERN_KEYS
from nltk_dms.features.templates import Context, Template
from nltk_dms.model.linear import Beam

HORIZON = 64

# In place of a tag.
OPEN = -1  # Not yet chosen.
OUTSIDE = -2  # Beyond the sentence.

_NEAR = max(NEIGHBOURS)
_SPAN = HORIZON + 2 * _NEAR  # The positions that a state holds.


class Verdict(NamedTuple):
    """What a classifier makes of a word: the lower its `spread`, the easier the word."""

    spread: int
    steps: list[Step]


Classify = Callable[[int, tuple[int, ...]], Verdict]  # From a word and its neighbours' tags.


class State(NamedTuple):
    """All that a hypothesis's future depends on: the tags from two words before `start` on."""

    start: int  # The first open word.
    tags: tuple[int, ...]

    def place_of(self, word: int) -> int:
        """Where a word stands in `tags`."""
        return word - self.start + _NEAR

    def neighbours(self, word: int) -> tuple[int, ...]:
        """The tags around a word."""
        return tuple(self.tags[self.place_of(word + offset)] for offset in NEIGHBOURS)

    def leftmost_part(self) -> list[int]:
        """The open words before the first two tagged ones in a row."""
        words = [self.start]
        for word in range(self.start + 1, self.start + HORIZON):
            if word - words[-1] > _NEAR:
                break
            if self.tags[self.place_of(word)] == OPEN:
                words.append(word)
        return words

    def with_tag(self, word: int, tag: int) -> Self:
        place = self.place_of(word)
        return self._replace(tags=(*self.tags[:place], tag, *self.tags[place + 1 :]))

    def advanced(self, padded: Sequence[int]) -> Self:
        """The same, moved on to the first open word. `padded` has the tags that come into view."""
        start, tags = self
        while tags[_NEAR] not in (OPEN, OUTSIDE):
            tags = (*tags[1:], padded[start + _SPAN])
            start += 1
        return self._replace(start=start, tags=tags)


class _Choice(NamedTuple):
    """The word that a hypothesis tags next."""

    word: int
    verdict: Verdict


class _Outcome(NamedTuple):
    """What candidates must share to merge into one node."""

    word: int
    tag: int
    state: State


def search(given: Sequence[int], classify: Classify, width: int, margin: int) -> Lattice:
    """`given` has a tag or OPEN for each word. The given tags take the first columns."""
    lattice = [start_column()]
    for word, tag in enumerate(given):
        if tag != OPEN:
            lattice.append([Node((tag,), score=0, edges=[Edge(place=0, step=0)], word=word)])

    padded = [OUTSIDE] * _NEAR + list(given) + [OUTSIDE] * _SPAN
    states = [State(0, tuple(padded[:_SPAN])).advanced(padded)]  # One for each of the last nodes.
    while len(lattice) <= len(given):
        choices = [_easiest(state, classify) for state in states]
        steps = [choice.verdict.steps for choice in choices]
        column: dict[_Outcome, Node] = {}
        for candidate in candidates(lattice[-1], steps, margin):
            word = choices[candidate.place].word
            state = states[candidate.place].with_tag(word, candidate.tag).advanced(padded)
            outcome = _Outcome(word, candidate.tag, state)
            if outcome in column:
                column[outcome].edges.append(candidate.edge)
            elif len(column) < width:
                column[outcome] = Node((candidate.tag,), -candidate.cost, [candidate.edge], word)
        lattice.append(list(column.values()))
        states = [outcome.state for outcome in column]
    return lattice


def _easiest(state: State, classify: Classify) -> _Choice:
    words = state.leftmost_part()
    choices = [_Choice(word, classify(word, state.neighbours(word))) for word in words]
    return min(choices, key=lambda choice: choice.verdict.spread)


_REMEMBERED = 4096  # Hypotheses ask for the same verdicts again and again; so many are kept.


class Scorer(reference.Scorer):
    """A bidirectional model, ready to score and to search with the easiest word first."""

    def search(self, tokens: list[str], names: list[Names], beam: Beam | None) -> Lattice:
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
