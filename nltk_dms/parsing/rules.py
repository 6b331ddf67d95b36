"""A grammar's rules as arrays over numbered symbols, grouped by their left child."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.intp]
Floats = NDArray[np.float64]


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
