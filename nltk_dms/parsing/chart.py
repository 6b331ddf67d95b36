"""Viterbi CKY with a beam, in NumPy. It sees symbols and scores, never words.

With scores as log probabilities::

    best(A, i, k) = max(best(B, i, j) + best(C, j, k) + rule(A -> B C),
                        best(B, i, k) + rule(A -> B))

All the cells of one width are filled at once, and only what survived the beam is touched. When
an *item* ``(B, i, j)`` is found, each rule ``A -> B C`` makes an *edge* that waits for a ``C``
from ``j``. A width then costs one look-up in the chart for each waiting edge.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.intp]
Floats = NDArray[np.float64]

START = 0
"""The symbol that must span the sentence."""


@dataclass(frozen=True, eq=False)
class Rules:
    """Rules ``parent -> left right``; those with left child ``b`` start at ``offsets[b]``."""

    offsets: Ints
    parent: Ints
    right: Ints
    score: Floats

    @classmethod
    def build(cls, probabilities: Mapping[tuple[int, ...], float], symbols: int) -> "Rules":
        """From ``(parent, left, right)`` or ``(parent, left)``, numbered below `symbols`."""
        rules = sorted(probabilities, key=lambda rule: (rule[1], rule))
        table = np.array([(r[0], r[1], r[-1]) for r in rules], np.intp).reshape(-1, 3)
        parent, left, right = table.T.copy()
        offsets = np.searchsorted(left, np.arange(symbols + 1))
        return cls(offsets, parent, right, np.log([probabilities[rule] for rule in rules]))

    def starting_with(self, symbols: Ints) -> tuple[Ints, Ints]:
        """Every (position in `symbols`, rule whose left child is that symbol), as two arrays."""
        first = self.offsets[symbols]
        counts = self.offsets[symbols + 1] - first
        owner = np.repeat(np.arange(len(symbols)), counts)
        return owner, np.arange(len(owner)) + (first - counts.cumsum() + counts)[owner]


class Derivation(NamedTuple):
    """A symbol and its children, of which a symbol over a word has none."""

    symbol: int
    start: int
    score: float
    children: list["Derivation"]


class Guesses(NamedTuple):
    """Guesses at the score of what is not yet parsed, by word and symbol. They steer the beam."""

    before: Floats  # The words to the left, if the symbol starts at this word.
    first: Floats  # The symbol's own words, if it starts at this word.
    after: Floats  # The words to the right, if it ends at this word.


class _Items(NamedTuple):
    key: Ints  # start * number of symbols + symbol
    score: Floats
    left: Ints  # The children's item numbers; 0 for none.
    right: Ints

    def select(self, rows: Ints) -> "_Items":
        return _Items(self.key[rows], self.score[rows], self.left[rows], self.right[rows])


class _Edges(NamedTuple):
    key: Ints  # Of the item that the edge would make.
    score: Floats
    left: Ints
    slot: Ints  # Where the chart holds the right child, less `width * stride`.


_Table = TypeVar("_Table", _Items, _Edges)


def best_derivation(
    binary: Rules, unary: Rules, words: Floats, guesses: Guesses, beam: float
) -> Derivation | None:
    """The best derivation of `START` that survives the beam, if any does.

    Parameters
    ----------
    words : array of shape (words, symbols)
        The score of each symbol over each word; ``-inf`` forbids it.
    beam : float
        An item or edge is dropped when its score plus its guesses is more than this below the
        best of its cell. With ``inf`` the search is exact.
    """
    return _Chart(binary, unary, guesses).fill(words, beam)


class _Chart:
    """The state of one search."""

    def __init__(self, binary: Rules, unary: Rules, guesses: Guesses) -> None:
        self.binary, self.unary = binary, unary
        self.length, self.symbols = guesses.before.shape
        self.before, self.first, self.after = (guess.ravel() for guess in guesses)
        # Item numbers by (end, start, symbol), for the symbols that can be a right child.
        self.depth = int(binary.right.max(initial=0)) + 1
        self.stride = (self.length + 1) * self.depth
        self.cells = np.zeros((self.length + 1) * self.stride, np.int32)
        # The best score and item number for each key, at the width in hand.
        self.best = np.full(self.before.size, -np.inf)
        self.winner = np.zeros(self.before.size, np.intp)
        zero = np.zeros(1, np.intp)
        self.items = _Items(zero, np.zeros(1), zero, zero)  # Number 0 stands for no item.
        self.edges = _Edges(zero[:0], np.zeros(0), zero[:0], zero[:0])

    def fill(self, words: Floats, beam: float) -> Derivation | None:
        keys = np.flatnonzero(words > -np.inf)
        found = _Items(keys, words.ravel()[keys], np.zeros_like(keys), np.zeros_like(keys))
        for width in range(1, self.length):
            self._publish(*self._settle(found, width, beam), width)
            found = self._combine(width + 1)
        self._settle(found, self.length, np.inf)  # Nothing builds on the last cell.
        return self._derivation(self.winner[START]) if self.best[START] > -np.inf else None

    def _combine(self, width: int) -> _Items:
        """Complete the edges whose right child is in the chart."""
        # An edge that runs off the sentence is clipped to the last slot, which stays empty.
        right = self.cells[width * self.stride :].take(self.edges.slot, mode="clip")
        hits = np.flatnonzero(right != 0)
        right = right[hits].astype(np.intp)
        score = self.edges.score[hits] + self.items.score[right]
        return _Items(self.edges.key[hits], score, self.edges.left[hits], right)

    def _settle(self, found: _Items, width: int, beam: float) -> tuple[Ints, Floats]:
        """Prune, and apply unary rules until nothing improves.

        Gives the survivors' numbers, and the least merit that each cell accepts.
        """
        first = len(self.items.key)
        after = self.after[(width - 1) * self.symbols :]
        top = np.full(self.length, -np.inf)
        while len(found.key):
            start = found.key // self.symbols
            merit = found.score + self.before[found.key] + after[found.key]
            np.maximum.at(top, start, merit)
            useful = (merit >= top[start] - beam) & (found.score > self.best[found.key])
            found = self._apply_unary(self._record(found.select(np.flatnonzero(useful))))
        numbers = np.arange(first, len(self.items.key))
        return numbers[self.winner[self.items.key[first:]] == numbers], top - beam

    def _record(self, found: _Items) -> Ints:
        """Keep the best item for each key, the last on a tie, and give their numbers."""
        np.maximum.at(self.best, found.key, found.score)
        rows = np.flatnonzero(found.score == self.best[found.key])
        self.winner[found.key[rows]] = rows
        found = found.select(rows[self.winner[found.key[rows]] == rows])
        numbers = len(self.items.key) + np.arange(len(found.key))
        self.winner[found.key] = numbers
        self.items = _joined(self.items, found)
        return numbers

    def _apply_unary(self, numbers: Ints) -> _Items:
        key, score, left, _ = self._start_rules(self.unary, numbers)
        return _Items(key, score, left, np.zeros_like(left))

    def _start_rules(self, rules: Rules, numbers: Ints) -> tuple[Ints, Floats, Ints, Ints]:
        """Key, score, left child and wanted symbol for each rule that these items can begin."""
        keys = self.items.key[numbers]
        symbol = keys % self.symbols
        owner, rule = rules.starting_with(symbol)
        left = numbers[owner]
        key = (keys - symbol)[owner] + rules.parent[rule]
        return key, self.items.score[left] + rules.score[rule], left, rules.right[rule]

    def _publish(self, numbers: Ints, floor: Floats, width: int) -> None:
        """Offer finished items as right children, and start edges from them as left ones."""
        self.best[self.items.key[numbers]] = -np.inf
        start, symbol = np.divmod(self.items.key[numbers], self.symbols)
        slot = (start + width) * self.stride + start * self.depth + symbol
        self.cells[slot[symbol < self.depth]] = numbers[symbol < self.depth]
        key, score, left, wanted = self._start_rules(
            self.binary, numbers[start + width < self.length]
        )
        start = key // self.symbols
        merit = score + self.before[key] + self.first[(start + width) * self.symbols + wanted]
        rows = np.flatnonzero(merit >= floor[start])
        start = start[rows]
        slot = start * self.stride + (start + width) * self.depth + wanted[rows]
        self.edges = _joined(self.edges, _Edges(key[rows], score[rows], left[rows], slot))

    def _derivation(self, number: int) -> Derivation:
        start, symbol = divmod(int(self.items.key[number]), self.symbols)
        children = self.items.left[number], self.items.right[number]
        below = [self._derivation(child) for child in children if child]
        return Derivation(symbol, start, float(self.items.score[number]), below)


def _joined(old: _Table, new: _Table) -> _Table:
    columns: list[Any] = [np.concatenate(pair) for pair in zip(old, new, strict=True)]
    return type(old)(*columns)
