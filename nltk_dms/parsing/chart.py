"""Viterbi CKY with a beam, in NumPy. It sees symbols and scores, never words.

With scores as log probabilities::

    best(A, i, k) = max(best(B, i, j) + best(C, j, k) + rule(A -> B C),
                        best(B, i, k) + rule(A -> B))

All the cells of one width are filled at once, and only what survived the beam is touched. When
an *item* ``(B, i, j)`` is found, each rule ``A -> B C`` makes an *edge* that waits for a ``C``
from ``j``. A width then costs one look-up in the chart for each waiting edge.

Within a width, an item is known by its *spot*: ``start * number of symbols + symbol``. Its
*merit* is its score plus the `Outlook` for the rest of the sentence, and the beam goes by merit.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.intp]
Floats = NDArray[np.float64]

START = 0  # The symbol that must span the sentence.
_NO_ITEM = 0  # Items are numbered from 1.


class Matches(NamedTuple):
    """Pairs of a position in a list of symbols, and a rule whose left child stands there."""

    position: Ints
    rule: Ints


@dataclass(frozen=True, eq=False)
class Rules:
    """Rules ``parent -> left right``, or unary rules, in which `right` repeats the left child.

    The rules whose left child is ``b`` are those from ``offsets[b]`` up to ``offsets[b + 1]``.
    A `score` is a log probability.
    """

    offsets: Ints
    parent: Ints
    right: Ints
    score: Floats

    @classmethod
    def build(
        cls, probabilities: Mapping[tuple[int, ...], float], *, children: int, symbols: int
    ) -> Self:
        """The rules with so many `children`, of some that are (parent, left[, right]).

        `symbols` is how many symbols there are.
        """
        rules = [rule for rule in probabilities if len(rule) == 1 + children]
        rules.sort(key=lambda rule: (rule[1], rule))
        left = np.array([rule[1] for rule in rules], np.intp)
        return cls(
            offsets=np.searchsorted(left, np.arange(symbols + 1)),
            parent=np.array([rule[0] for rule in rules], np.intp),
            right=np.array([rule[-1] for rule in rules], np.intp),
            score=np.log([probabilities[rule] for rule in rules]),
        )

    @property
    def left(self) -> Ints:
        """Each rule's left child."""
        counts = np.diff(self.offsets)
        return np.repeat(np.arange(len(counts)), counts)

    def starting_with(self, symbols: Ints) -> Matches:
        """Every rule whose left child is one of the symbols."""
        first_rule = self.offsets[symbols]
        counts = self.offsets[symbols + 1] - first_rule
        position = np.repeat(np.arange(len(symbols)), counts)
        first_match = counts.cumsum() - counts
        rule = np.arange(len(position)) + (first_rule - first_match)[position]
        return Matches(position, rule)


class Derivation(NamedTuple):
    """A symbol and its children, of which a symbol over a word has none."""

    symbol: int
    start: int
    score: float
    children: list["Derivation"]


class Outlook(NamedTuple):
    """Estimated scores of what is not yet parsed, by word and symbol. They steer the beam."""

    before: Floats  # The words to the left, if the symbol starts at this word.
    first: Floats  # The symbol's own words, if it starts at this word.
    after: Floats  # The words to the right, if it ends at this word.


def best_derivation(
    word_scores: Floats, *, binary: Rules, unary: Rules, outlook: Outlook, beam: float
) -> Derivation | None:
    """The best derivation of `START` that survives the beam, if any does.

    Parameters
    ----------
    word_scores : array of shape (words, symbols)
        The score of each symbol over each word; ``-inf`` forbids it.
    binary, unary : Rules
    outlook : Outlook
    beam : float
        An item or edge is dropped when its merit is more than this below the best of its cell.
        With ``inf`` the search is exact.
    """
    return _Chart(binary, unary, outlook).search(word_scores, beam)


class _Items(NamedTuple):
    """Items, as columns."""

    spot: Ints
    score: Floats
    left: Ints  # The numbers of the children, or _NO_ITEM.
    right: Ints

    def select(self, rows: Ints) -> "_Items":
        return _Items(self.spot[rows], self.score[rows], self.left[rows], self.right[rows])

    def plus(self, other: "_Items") -> "_Items":
        return _Items(
            spot=np.concatenate([self.spot, other.spot]),
            score=np.concatenate([self.score, other.score]),
            left=np.concatenate([self.left, other.left]),
            right=np.concatenate([self.right, other.right]),
        )


class _Edges(NamedTuple):
    """Edges, as columns."""

    spot: Ints  # Of the item that the edge would make.
    score: Floats  # Of the rule and its left child.
    left: Ints
    slot: Ints  # Where the chart would hold the right child, less `width * slots_per_end`.

    def plus(self, other: "_Edges") -> "_Edges":
        return _Edges(
            spot=np.concatenate([self.spot, other.spot]),
            score=np.concatenate([self.score, other.score]),
            left=np.concatenate([self.left, other.left]),
            slot=np.concatenate([self.slot, other.slot]),
        )


class _Begun(NamedTuple):
    """Rules that have found their left child."""

    spot: Ints  # Of the parent.
    score: Floats
    left: Ints
    wanted: Ints  # The symbol of the right child.


class _Settled(NamedTuple):
    """What is left of one width."""

    numbers: Ints  # Of the items that survived.
    least_merit: Floats  # For each start, the merit at which the beam ends.


class _Chart:
    """The state of one search."""

    def __init__(self, binary: Rules, unary: Rules, outlook: Outlook) -> None:
        self.binary = binary
        self.unary = unary
        self.length, self.symbols = outlook.before.shape
        self.before = outlook.before.ravel()
        self.first = outlook.first.ravel()
        self.after = outlook.after.ravel()

        # Item numbers by (end, start, symbol), for the symbols that can be a right child.
        self.slots_per_cell = int(binary.right.max(initial=0)) + 1
        self.slots_per_end = (self.length + 1) * self.slots_per_cell
        self.slots = np.zeros((self.length + 1) * self.slots_per_end, np.int32)

        # By spot, at the width in hand: the best score, and the number of the item that has it.
        self.best = np.full(self.before.size, -np.inf)
        self.winner = np.zeros(self.before.size, np.intp)

        one = np.zeros(1, np.intp)  # The row of _NO_ITEM.
        self.items = _Items(spot=one, score=np.zeros(1), left=one, right=one)
        none = np.zeros(0, np.intp)
        self.edges = _Edges(spot=none, score=np.zeros(0), left=none, slot=none)

    def search(self, word_scores: Floats, beam: float) -> Derivation | None:
        spots = np.flatnonzero(word_scores > -np.inf)
        childless = np.full_like(spots, _NO_ITEM)
        found = _Items(spots, word_scores.ravel()[spots], left=childless, right=childless)
        for width in range(1, self.length):
            settled = self._settle(found, width, beam)
            self._enter(settled.numbers, width)
            self._add_edges(settled, width)
            found = self._complete_edges(width + 1)
        self._settle(found, self.length, beam=np.inf)  # Nothing builds on the last cell.
        if self.best[START] == -np.inf:
            return None
        return self._derivation(self.winner[START])

    def _settle(self, found: _Items, width: int, beam: float) -> _Settled:
        """Prune, and apply unary rules until nothing improves."""
        first_number = len(self.items.spot)
        after = self.after[(width - 1) * self.symbols :]  # By spot, now that the end is known.
        top_merit = np.full(self.length, -np.inf)
        while len(found.spot):
            start = found.spot // self.symbols
            merit = found.score + self.before[found.spot] + after[found.spot]
            np.maximum.at(top_merit, start, merit)
            in_beam = merit >= top_merit[start] - beam
            improves = found.score > self.best[found.spot]
            numbers = self._keep_best(found.select(np.flatnonzero(in_beam & improves)))
            found = self._apply_unary(numbers)
        numbers = np.arange(first_number, len(self.items.spot))
        unbeaten = self.winner[self.items.spot[first_number:]] == numbers
        return _Settled(numbers[unbeaten], least_merit=top_merit - beam)

    def _keep_best(self, found: _Items) -> Ints:
        """Keep the best item for each spot, the last on a tie, and give their numbers."""
        np.maximum.at(self.best, found.spot, found.score)
        rows = np.flatnonzero(found.score == self.best[found.spot])
        # Of several rows that are written to one spot, the last stays.
        self.winner[found.spot[rows]] = rows
        kept = found.select(rows[self.winner[found.spot[rows]] == rows])
        numbers = len(self.items.spot) + np.arange(len(kept.spot))
        self.winner[kept.spot] = numbers
        self.items = self.items.plus(kept)
        return numbers

    def _apply_unary(self, numbers: Ints) -> _Items:
        begun = self._begin(self.unary, numbers)
        return _Items(begun.spot, begun.score, begun.left, np.full_like(begun.left, _NO_ITEM))

    def _begin(self, rules: Rules, numbers: Ints) -> _Begun:
        """Each rule of which one of these items can be the left child."""
        spots = self.items.spot[numbers]
        symbols = spots % self.symbols
        matches = rules.starting_with(symbols)
        left = numbers[matches.position]
        return _Begun(
            spot=(spots - symbols)[matches.position] + rules.parent[matches.rule],
            score=self.items.score[left] + rules.score[matches.rule],
            left=left,
            wanted=rules.right[matches.rule],
        )

    def _enter(self, numbers: Ints, width: int) -> None:
        """Offer a width's items as right children, and clear their spots for the next width."""
        spots = self.items.spot[numbers]
        self.best[spots] = -np.inf
        start, symbol = np.divmod(spots, self.symbols)
        slot = (start + width) * self.slots_per_end + start * self.slots_per_cell + symbol
        has_slot = symbol < self.slots_per_cell
        self.slots[slot[has_slot]] = numbers[has_slot]

    def _add_edges(self, settled: _Settled, width: int) -> None:
        """Start the edges whose left child is one of a width's items, if they are in the beam."""
        ends = self.items.spot[settled.numbers] // self.symbols + width
        begun = self._begin(self.binary, settled.numbers[ends < self.length])
        start = begun.spot // self.symbols
        wanted_spot = (start + width) * self.symbols + begun.wanted
        merit = begun.score + self.before[begun.spot] + self.first[wanted_spot]
        rows = np.flatnonzero(merit >= settled.least_merit[start])
        start = start[rows]
        cell = start * self.slots_per_end + (start + width) * self.slots_per_cell
        slot = cell + begun.wanted[rows]
        edges = _Edges(begun.spot[rows], begun.score[rows], begun.left[rows], slot)
        self.edges = self.edges.plus(edges)

    def _complete_edges(self, width: int) -> _Items:
        """The items of this width that the edges make with right children in the chart."""
        # An edge that runs off the sentence is clipped to the last slot, which stays empty.
        waited_for = self.slots[width * self.slots_per_end :].take(self.edges.slot, mode="clip")
        rows = np.flatnonzero(waited_for != _NO_ITEM)
        right = waited_for[rows].astype(np.intp)
        score = self.edges.score[rows] + self.items.score[right]
        return _Items(self.edges.spot[rows], score, self.edges.left[rows], right)

    def _derivation(self, number: int) -> Derivation:
        start, symbol = divmod(int(self.items.spot[number]), self.symbols)
        children = []
        for child in self.items.left[number], self.items.right[number]:
            if child != _NO_ITEM:
                children.append(self._derivation(child))
        return Derivation(symbol, start, float(self.items.score[number]), children)
