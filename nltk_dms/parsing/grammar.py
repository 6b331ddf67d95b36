"""A treebank's grammar: estimated from counts, as the chart reads it, and the way back to trees."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Any, Self

import nltk
import numpy as np
from nltk import Tree

from nltk_dms.parsing.chart import START, Derivation, Floats, Outlook, Rules, best_derivation
from nltk_dms.parsing.terminals import Candidates, ParserInput, TerminalModel
from nltk_dms.parsing.trees import ROOT_SYMBOL, Symbol, binarise

# In the outlook, each symbol is taken to have been seen this often more, beside average tags.
_SMOOTHING_COUNT = 2

Rule = tuple[Symbol, ...]  # A parent and its one or two children.
TagCounts = Counter[tuple[str | None, Symbol]]  # None is the tag beyond an end of the sentence.

# A borrowed rule less probable than this costs time and is almost never used.
_LEAST_BORROWED = 3e-4


class Grammar:
    """The PCFG of some plain trees. Nothing changes it after it is built."""

    def __init__(self, trees: Sequence[Tree], *, refine: bool) -> None:
        counts = Counts(trees, refine=refine)
        self._symbols = sorted({symbol for _, symbol in counts.before}, key=_chart_order)
        numbers = {symbol: number for number, symbol in enumerate(self._symbols)}
        self._terminals = TerminalModel(counts.words, numbers)

        rules = {}
        for rule, probability in rule_probabilities(counts.rules).items():
            rules[tuple(numbers[symbol] for symbol in rule)] = probability
        self._binary = Rules.build(rules, children=2, symbols=len(numbers))
        self._unary = Rules.build(rules, children=1, symbols=len(numbers))

        # The outlook of a symbol A is p(A), times p(t | A) / p(t) for the tag t on each side.
        before = self._count_table(counts.before, numbers)
        self._before = _affinity(before) * before.sum(axis=0) / before.sum()
        self._first = _affinity(self._count_table(counts.first, numbers))
        self._after = _affinity(self._count_table(counts.after, numbers))

    def data(self) -> dict[str, Any]:
        """The grammar without any of our classes, as a pickle stores it."""
        return {
            "symbols": [tuple(symbol) for symbol in self._symbols],
            "terminals": vars(self._terminals),
            "rules": (vars(self._binary), vars(self._unary)),
            "outlook": (self._before, self._first, self._after),
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        grammar = cls.__new__(cls)
        grammar._symbols = [Symbol(*fields) for fields in data["symbols"]]
        grammar._terminals = TerminalModel.__new__(TerminalModel)
        vars(grammar._terminals).update(data["terminals"])
        grammar._binary, grammar._unary = (Rules(**arrays) for arrays in data["rules"])
        grammar._before, grammar._first, grammar._after = data["outlook"]
        return grammar

    def parse(self, sentence: ParserInput, beam: float) -> Tree | None:
        """The best tree, if the search finds one. `beam` is a ratio of probabilities."""
        weighed = self._terminals.weigh(sentence.words, sentence.candidates)
        best = best_derivation(
            weighed.symbol_scores,
            binary=self._binary,
            unary=self._unary,
            outlook=self._outlook(weighed.tag_probabilities),
            beam=-np.log(beam) if beam else np.inf,
        )
        if best is None:
            return None
        (tree,) = self._restore(best, sentence)
        return tree

    def to_nltk(self) -> nltk.PCFG:
        """The same rules for NLTK, with the treebank's tags as terminals."""
        names = [nltk.Nonterminal(str(symbol)) for symbol in self._symbols]
        productions = []
        for name, symbol in zip(names, self._symbols, strict=True):
            if symbol.kind == "tag":
                productions.append(nltk.ProbabilisticProduction(name, [symbol.label], prob=1.0))
        productions += _productions(self._unary, names, children=1)
        productions += _productions(self._binary, names, children=2)
        return nltk.PCFG(names[START], productions, calculate_leftcorners=False)

    def _count_table(self, counts: TagCounts, numbers: Mapping[Symbol, int]) -> Floats:
        """Counts by tag and symbol. A last row stands for the ends of the sentence."""
        tag_numbers = self._terminals.tag_numbers
        table = np.zeros((len(tag_numbers) + 1, len(numbers)))
        for (tag, symbol), count in counts.items():
            row = -1 if tag is None else tag_numbers[tag]
            table[row, numbers[symbol]] = count
        return table

    def _outlook(self, tag_probabilities: Floats) -> Outlook:
        # A row beyond each end of the sentence, which is certain of a column for "no tag".
        padded = np.pad(tag_probabilities, ((1, 1), (0, 1)))
        padded[[0, -1], -1] = 1
        return Outlook(
            before=np.log(padded[:-2] @ self._before),
            first=np.log(padded[1:-1] @ self._first),
            after=np.log(padded[2:] @ self._after),
        )

    def _restore(self, node: Derivation, sentence: ParserInput) -> list[Tree]:
        """Undo refining and binarising: a node's tree or, for a partial, its children's trees."""
        symbol = self._symbols[node.symbol]
        if symbol.kind == "tag":
            word = sentence.words[node.start]
            tag = self._taggers_name(symbol.label, word, sentence.candidates[node.start])
            return [Tree(tag, [word])]
        children = []
        for child in node.children:
            children += self._restore(child, sentence)
        if symbol.kind == "partial":
            return children
        return [Tree(symbol.label, children)]

    def _taggers_name(self, tag: str, word: str, candidates: Candidates) -> str:
        """The tagger's candidate that most likely meant this tag of the treebank."""

        def likelihood(candidate: str | None) -> float:
            return candidates[candidate] * self._terminals.readings(word, candidate).get(tag, 0)

        return max(candidates, key=likelihood) or tag


def _chart_order(symbol: Symbol) -> tuple[bool, bool, Symbol]:
    """The root first, as START. Partials last: they are never right children, so need no slots."""
    return symbol != ROOT_SYMBOL, symbol.kind == "partial", symbol


def _affinity(counts: Floats) -> Floats:
    """p(tag | symbol) / p(tag), smoothed towards 1, from counts by tag and symbol."""
    tag_prior = (counts.sum(axis=1, keepdims=True) + 1) / (counts.sum() + len(counts))
    return (counts / tag_prior + _SMOOTHING_COUNT) / (counts.sum(axis=0) + _SMOOTHING_COUNT)


def _productions(
    rules: Rules, names: Sequence[nltk.Nonterminal], children: int
) -> list[nltk.ProbabilisticProduction]:
    productions = []
    columns = rules.parent, rules.left, rules.right, np.exp(rules.score).tolist()
    for parent, left, right, probability in zip(*columns, strict=True):
        side = [names[left], names[right]] if children == 2 else [names[left]]
        productions.append(nltk.ProbabilisticProduction(names[parent], side, prob=probability))
    return productions


class Counts:
    """How often things occur in some plain trees.

    Attributes
    ----------
    rules
        Each rule.
    words
        Each word, in lower case, under each symbol for a tag.
    before, first, after
        Each tag just before a symbol, on its first word, and just after it.
    """

    def __init__(self, trees: Iterable[Tree], *, refine: bool) -> None:
        self.rules: Counter[Rule] = Counter()
        self.words: Counter[tuple[str, Symbol]] = Counter()
        self.before: TagCounts = Counter()
        self.first: TagCounts = Counter()
        self.after: TagCounts = Counter()
        for tree in trees:
            self._add(tree, refine)

    def _add(self, tree: Tree, refine: bool) -> None:
        words = tree.leaves()
        tags = [tag for _, tag in tree.pos()]
        waiting = [binarise(tree, refine=refine)]
        while waiting:
            node = waiting.pop()
            tag_before = tags[node.start - 1] if node.start > 0 else None
            tag_after = tags[node.end] if node.end < len(tags) else None
            self.before[tag_before, node.symbol] += 1
            self.first[tags[node.start], node.symbol] += 1
            self.after[tag_after, node.symbol] += 1
            if node.children:
                rule = (node.symbol, *(child.symbol for child in node.children))
                self.rules[rule] += 1
                waiting += node.children
            else:
                self.words[words[node.start].lower(), node.symbol] += 1


def rule_probabilities(counts: Counter[Rule]) -> dict[Rule, float]:
    """Witten-Bell estimates: a symbol borrows the rules that it has under other parents."""
    by_symbol: defaultdict[Symbol, Counter[Rule]] = defaultdict(Counter)
    under_any_parent: defaultdict[Symbol, Counter[Rule]] = defaultdict(Counter)
    for rule, count in counts.items():
        symbol = rule[0]
        by_symbol[symbol][rule] = count
        under_any_parent[symbol._replace(parent="")][rule] = count

    probabilities = {}
    for symbol, own in by_symbol.items():
        pool = under_any_parent[symbol._replace(parent="")]
        weights = _with_borrowed(symbol, own, pool, expandable=by_symbol)
        total = sum(weights.values())
        for rule, weight in weights.items():
            probabilities[rule] = weight / total
    return probabilities


def _with_borrowed(
    symbol: Symbol, own: Counter[Rule], pool: Counter[Rule], expandable: Container[Symbol]
) -> dict[Rule, float]:
    """A symbol's own counts, plus one count for each of its rules, spread as in the pool."""
    share = len(own) / pool.total()
    weights: defaultdict[Rule, float] = defaultdict(float, own)
    for rule, count in pool.items():
        left = rule[1]
        if left.kind == "partial":  # It is part of the same phrase, so it has the same parent.
            left = left._replace(parent=symbol.parent)
        if left.kind == "tag" or left in expandable:
            weights[(symbol, left, *rule[2:])] += share * count
    least = _LEAST_BORROWED * (own.total() + len(own))
    return {rule: weight for rule, weight in weights.items() if weight > least or rule in own}
