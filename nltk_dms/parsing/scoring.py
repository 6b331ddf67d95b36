"""Labelled precision, recall and F as evalb counts them, and the stratified shuffling test."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from nltk import Tree
from numpy.typing import NDArray

from nltk_dms.parsing.trees import FLAT, is_word, plain

_PUNCTUATION = {",", ":", ".", "``", "''"}
_SAME_LABEL = {"PRT": "ADVP"}


@dataclass(frozen=True)
class BracketScore:
    """The result of `score_trees`.

    Attributes
    ----------
    precision, recall, f : float
        Over all the brackets of all the sentences, from 0 to 1.
    flat : int
        The number of sentences that got a flat tree.
    counts : tuple of (int, int, int)
        For each sentence, its correct, proposed and gold brackets.
    """

    precision: float
    recall: float
    f: float
    flat: int
    counts: tuple[tuple[int, int, int], ...] = field(repr=False)


class PValues(NamedTuple):
    """The result of `shuffling_test`: a two-sided p-value for each measure."""

    precision: float
    recall: float
    f: float


def score_trees(gold: Iterable[Tree], parsed: Iterable[Tree]) -> BracketScore:
    """Compare parses with the treebank's trees for the same sentences.

    The conventions are those of evalb with Collins's parameters: the root, tags, function tags,
    traces and punctuation do not count, and ``PRT`` equals ``ADVP``. The gold tags say what is
    punctuation, so no sentence is skipped. A flat tree proposes no brackets.

    Examples
    --------
    >>> from nltk import Tree
    >>> gold = Tree.fromstring("(S (NP (NNS Otters)) (VP (VBP eat) (NP (NN fish))))")
    >>> parsed = Tree.fromstring("(S (NP (NNS Otters)) (VP (VBP eat) (NN fish)))")
    >>> score_trees([gold], [parsed])
    BracketScore(precision=1.0, recall=0.75, f=0.857..., flat=0)
    """
    gold, parsed = list(gold), list(parsed)
    if len(gold) != len(parsed):
        raise ValueError(
            f"got {len(gold)} gold trees and {len(parsed)} parses; give one parse for each tree"
        )
    counts = tuple(
        _count(*pair, number) for number, pair in enumerate(zip(gold, parsed, strict=True))
    )
    precision, recall, f = _measures(np.reshape(counts, (-1, 3)).sum(axis=0)).tolist()
    return BracketScore(precision, recall, f, sum(t.label() == FLAT for t in parsed), counts)


def shuffling_test(
    first: BracketScore, second: BracketScore, *, rounds: int = 10_000, seed: int = 0
) -> PValues:
    """How often chance alone would separate two parsers this far.

    Each round swaps the two parses of every sentence with probability one half. A p-value is
    ``(rounds with a difference at least as large + 1) / (rounds + 1)``.

    Examples
    --------
    >>> from nltk import Tree
    >>> gold = [Tree.fromstring("(S (NP (NNS Otters)) (VP (VBP swim)))")] * 20
    >>> wrong = [Tree.fromstring("(NP (NNS Otters) (NN swim))")] * 20
    >>> shuffling_test(score_trees(gold, gold), score_trees(gold, wrong)).f < 0.001
    True
    """
    if [row[2] for row in first.counts] != [row[2] for row in second.counts]:
        raise ValueError("the scores are for different sentences; score both on the same trees")
    if rounds < 1:
        raise ValueError(f"rounds is {rounds}; it must be at least 1")
    a, b = (np.reshape(score.counts, (-1, 3)).astype(float) for score in (first, second))
    change = (b - a)[(a != b).any(axis=1)]
    rng = np.random.default_rng(seed)
    moved = np.array([(rng.random(len(change)) < 0.5) @ change for _ in range(rounds)])
    observed = abs(_measures(a.sum(axis=0)) - _measures(b.sum(axis=0)))
    shuffled = abs(_measures(a.sum(axis=0) + moved) - _measures(b.sum(axis=0) - moved))
    as_large = (shuffled >= observed - 1e-12).sum(axis=0)  # Rounding must not break a tie.
    return PValues(*((as_large + 1) / (rounds + 1)).tolist())


def _measures(totals: NDArray[np.float64]) -> NDArray[np.float64]:
    """Precision, recall and F from correct, proposed and gold, along the last axis."""
    correct, proposed, gold = totals.T
    wholes = np.array([proposed, gold, (proposed + gold) / 2])
    return (correct / np.maximum(wholes, 1)).T


def _count(gold: Tree, parsed: Tree, number: int) -> tuple[int, int, int]:
    gold, parsed = plain(gold, f"gold tree {number}"), plain(parsed, f"parse {number}")
    counted = [tag not in _PUNCTUATION for _, tag in gold.pos()]
    if len(counted) != len(parsed.leaves()):
        raise ValueError(
            f"gold tree {number} has {len(counted)} words and its parse {len(parsed.leaves())}; "
            "parse the gold tree's own words, without its traces"
        )
    wanted, proposed = _brackets(gold, counted), _brackets(parsed, counted)
    return (wanted & proposed).total(), proposed.total(), wanted.total()


def _brackets(tree: Tree, counted: list[bool]) -> Counter[tuple[str, int, int]]:
    brackets: Counter[tuple[str, int, int]] = Counter()
    widths = iter(counted)

    def visit(node: Tree, start: int) -> int:
        if node and is_word(node):
            return start + next(widths)
        end = start
        for child in node:
            end = visit(child, end)
        if end > start and node is not tree:
            brackets[_SAME_LABEL.get(node.label(), node.label()), start, end] += 1
        return end

    visit(tree, 0)
    return brackets
