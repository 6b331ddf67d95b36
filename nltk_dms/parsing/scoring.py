"""Labelled precision, recall and F as evalb counts them, and the stratified shuffling test."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from nltk import Tree

from nltk_dms.parsing.chart import Floats
from nltk_dms.parsing.trees import FLAT, is_leaf, plain
from nltk_dms.training.checking import WholeNumber, checked

# Collins's parameters for evalb: the tags that do not count, and the labels that count as one.
_PUNCTUATION = {",", ":", ".", "``", "''"}
_SAME_LABEL = {"PRT": "ADVP"}
# Two differences this close are a tie, which rounding must not break.
_TIE = 1e-12
_ROUNDS = WholeNumber(1, 10**8)

_Bracket = tuple[str, int, int]  # A label, and the counted words that it starts at and ends before.


class BracketCounts(NamedTuple):
    """How many brackets of one sentence are correct, were proposed, and are in the gold tree."""

    correct: int
    proposed: int
    gold: int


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
    counts: tuple[BracketCounts, ...] = field(repr=False)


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

    Parameters
    ----------
    gold, parsed : iterable of nltk.Tree

    Returns
    -------
    BracketScore

    Examples
    --------
    >>> from nltk import Tree
    >>> gold = Tree.fromstring("(S (NP (NNS Otters)) (VP (VBP eat) (NP (NN fish))))")
    >>> parsed = Tree.fromstring("(S (NP (NNS Otters)) (VP (VBP eat) (NN fish)))")
    >>> score_trees([gold], [parsed])
    BracketScore(precision=1.0, recall=0.75, f=0.857..., flat=0)
    """
    gold = list(gold)
    parsed = list(parsed)
    if len(gold) != len(parsed):
        raise ValueError(
            f"got {len(gold)} gold trees and {len(parsed)} parses; give one parse for each tree"
        )
    counts = tuple(_count(gold[number], parsed[number], number) for number in range(len(gold)))
    precision, recall, f = _measures(_as_table(counts).sum(axis=0)).tolist()
    flat = sum(tree.label() == FLAT for tree in parsed)
    return BracketScore(precision, recall, f, flat, counts)


def shuffling_test(
    first: BracketScore, second: BracketScore, *, rounds: int = 10_000, seed: int = 0
) -> PValues:
    """How often chance alone would separate two parsers this far.

    Each round swaps the two parses of every sentence with probability one half. A p-value is
    ``(rounds with a difference at least as large + 1) / (rounds + 1)``.

    Parameters
    ----------
    first, second : BracketScore
        Two parsers' scores on the same trees.
    rounds : int, default 10000
    seed : int, default 0

    Returns
    -------
    PValues

    Examples
    --------
    >>> from nltk import Tree
    >>> gold = [Tree.fromstring("(S (NP (NNS Otters)) (VP (VBP swim)))")] * 20
    >>> wrong = [Tree.fromstring("(NP (NNS Otters) (NN swim))")] * 20
    >>> shuffling_test(score_trees(gold, gold), score_trees(gold, wrong)).f < 0.001
    True
    """
    checked("rounds", rounds, _ROUNDS)
    first_table = _as_table(first.counts)
    second_table = _as_table(second.counts)
    if not np.array_equal(first_table[:, -1], second_table[:, -1]):
        raise ValueError("the scores are for different sentences; score both on the same trees")

    # A swap moves a row's difference from one parser's totals to the other's.
    differences = second_table - first_table
    differences = differences[differences.any(axis=1)]
    rng = np.random.default_rng(seed)
    moved = np.zeros((rounds, len(BracketCounts._fields)))
    for number in range(rounds):
        swapped = rng.random(len(differences)) < 0.5
        moved[number] = swapped @ differences

    first_totals = first_table.sum(axis=0)
    second_totals = second_table.sum(axis=0)
    observed = abs(_measures(first_totals) - _measures(second_totals))
    shuffled = abs(_measures(first_totals + moved) - _measures(second_totals - moved))
    as_large = (shuffled >= observed - _TIE).sum(axis=0)
    p_values = (as_large + 1) / (rounds + 1)
    return PValues(*p_values.tolist())


def _as_table(counts: tuple[BracketCounts, ...]) -> Floats:
    """A row for each sentence, even if there is none."""
    return np.array(counts, float).reshape(-1, len(BracketCounts._fields))


def _measures(totals: Floats) -> Floats:
    """Precision, recall and F from correct, proposed and gold, along the last axis."""
    correct, proposed, gold = totals.T
    wholes = np.array([proposed, gold, (proposed + gold) / 2])
    return (correct / np.maximum(wholes, 1)).T


def _count(gold: Tree, parsed: Tree, number: int) -> BracketCounts:
    gold = plain(gold, f"gold tree {number}")
    parsed = plain(parsed, f"parse {number}")
    counted = [tag not in _PUNCTUATION for _, tag in gold.pos()]
    if len(counted) != len(parsed.leaves()):
        raise ValueError(
            f"gold tree {number} has {len(counted)} words and its parse {len(parsed.leaves())}; "
            "parse the gold tree's own words, without its traces"
        )
    wanted = _brackets(gold, counted)
    proposed = _brackets(parsed, counted)
    correct = wanted & proposed
    return BracketCounts(correct.total(), proposed.total(), wanted.total())


def _brackets(tree: Tree, counted: list[bool]) -> Counter[_Bracket]:
    """The brackets below the root of a plain tree. `counted` says which of its words count."""
    brackets: Counter[_Bracket] = Counter()
    _add_brackets(tree, start=0, counted=iter(counted), brackets=brackets)
    return brackets


def _add_brackets(
    parent: Tree, start: int, counted: Iterator[bool], brackets: Counter[_Bracket]
) -> int:
    """Add the brackets below a node that begins at `start`, and give its end."""
    for child in parent:
        if is_leaf(child):
            start += next(counted)
            continue
        end = _add_brackets(child, start, counted, brackets)
        if end > start:
            label = _SAME_LABEL.get(child.label(), child.label())
            brackets[label, start, end] += 1
        start = end
    return start
