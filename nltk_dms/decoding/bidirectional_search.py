"""Easiest-first search, which builds a lattice. It sees scores, never words.

A hypothesis tags its easiest open word next, and branches on that word's tags. So each tag
sequence is reached in just one order, and its probability is the product of its steps.

Two tagged words in a row cut a sentence into parts that cannot affect each other. Finishing the
leftmost part first therefore gives what Yoshida et al.'s order gives, and lets hypotheses merge as
soon as their differences lie behind them. Looking no more than `HORIZON` words ahead keeps the
time linear in a sentence's length.

Of equally easy words the leftmost goes first. Ties in the beam break as in `lattice`.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Self

from nltk_dms.decoding.lattice import Lattice, Node
from nltk_dms.model.bidirectional_patterns import NEIGHBOURS

HORIZON = 64
OPEN, OUTSIDE = -1, -2  # In place of a tag: not yet chosen, and beyond the sentence.
_NEAR = max(NEIGHBOURS)
_SPAN = HORIZON + 2 * _NEAR


class Verdict(NamedTuple):
    """What a classifier makes of a word: the lower its `spread`, the easier the word."""

    spread: int
    steps: list[tuple[int, int]]  # The allowed tags, with their log probabilities.


Classify = Callable[[int, tuple[int, ...]], Verdict]  # From a word and its neighbours' tags.


class State(NamedTuple):
    """All that a hypothesis's future depends on: the tags from two words before `start` on."""

    start: int  # The first open word.
    tags: tuple[int, ...]

    def neighbours(self, word: int) -> tuple[int, ...]:
        return tuple(self.tags[word - self.start + _NEAR + offset] for offset in NEIGHBOURS)

    def leftmost_part(self) -> list[int]:
        words = [self.start]
        for word in range(self.start + 1, self.start + HORIZON):
            if word - words[-1] > _NEAR:
                break
            if self.tags[word - self.start + _NEAR] == OPEN:
                words.append(word)
        return words

    def with_tag(self, word: int, tag: int) -> Self:
        place = word - self.start + _NEAR
        return self._replace(tags=(*self.tags[:place], tag, *self.tags[place + 1 :]))

    def advanced(self, padded: Sequence[int]) -> Self:
        start, tags = self
        while tags[_NEAR] not in (OPEN, OUTSIDE):
            start, tags = start + 1, (*tags[1:], padded[start + _SPAN])
        return type(self)(start, tags)


def search(given: Sequence[int], classify: Classify, width: int, margin: int) -> Lattice:
    """`given` has a tag or OPEN for each word. The given tags take the first columns."""
    lattice = [[Node((), 0, [])]]
    lattice += [[Node((tag,), 0, [(0, 0)], word)] for word, tag in enumerate(given) if tag != OPEN]
    padded = [*[OUTSIDE] * _NEAR, *given, *[OUTSIDE] * _SPAN]
    states = [State(0, tuple(padded[:_SPAN])).advanced(padded)]
    while len(lattice) <= len(given):
        choices = [_easiest(state, classify) for state in states]
        candidates = sorted(
            (-(node.score + step), place, tag, step)
            for place, node in enumerate(lattice[-1])
            for tag, step in choices[place][1].steps
        )
        column: dict[tuple[int, int, State], Node] = {}
        for cost, place, tag, step in candidates:
            if cost > candidates[0][0] + margin:
                break
            word = choices[place][0]
            key = word, tag, states[place].with_tag(word, tag).advanced(padded)
            if key in column:
                column[key].edges.append((place, step))
            elif len(column) < width:
                column[key] = Node((tag,), -cost, [(place, step)], word)
        lattice.append(list(column.values()))
        states = [state for _, _, state in column]
    return lattice


def _easiest(state: State, classify: Classify) -> tuple[int, Verdict]:
    verdicts = ((word, classify(word, state.neighbours(word))) for word in state.leftmost_part())
    return min(verdicts, key=lambda item: item[1].spread)
