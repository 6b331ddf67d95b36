"""A treebank's grammar as the arrays that the chart reads, and the way back to trees."""

from collections import Counter
from collections.abc import Mapping, Sequence

import nltk
import numpy as np
from nltk import Tree

from nltk_dms.parsing.annotation import TOP, Symbol
from nltk_dms.parsing.chart import START, Derivation, Floats, Guesses, Rules, best_derivation
from nltk_dms.parsing.estimation import Counts, rule_probabilities
from nltk_dms.parsing.lexicon import Lexicon

Candidates = Mapping[str | None, float]
"""One word's tags, as the tagger names them, with their probabilities."""


class Grammar:
    """The PCFG of some plain trees. Nothing changes it after it is built."""

    def __init__(self, trees: Sequence[Tree], annotate: bool) -> None:
        counts = Counts(trees, annotate)
        # TOP is the chart's START. Partials come last: never a right child, they need no slots.
        self._symbols = sorted(
            {symbol for _, symbol in counts.before},
            key=lambda s: (s != TOP, s.kind == "partial", s),
        )
        index = {symbol: i for i, symbol in enumerate(self._symbols)}
        self._lexicon = Lexicon(counts.words, index)
        rules = {
            tuple(index[symbol] for symbol in rule): probability
            for rule, probability in rule_probabilities(counts.rules).items()
        }
        self._binary = Rules.build({r: p for r, p in rules.items() if len(r) == 3}, len(index))
        self._unary = Rules.build({r: p for r, p in rules.items() if len(r) == 2}, len(index))
        # The beam guesses at an item's outside: p(A) * p(t | A) / p(t) for the tag t on each side.
        before = self._table(counts.before, index)
        self._before = _lift(before) * before.sum(axis=0) / before.sum()
        self._first = _lift(self._table(counts.first, index))
        self._after = _lift(self._table(counts.after, index))

    def parse(
        self, words: Sequence[str], candidates: Sequence[Candidates], beam: float
    ) -> Tree | None:
        """The best tree, if the search finds one. `beam` is a ratio of probabilities."""
        tags, scores = self._lexicon.weigh(words, candidates)
        neighbours = np.pad(tags, ((1, 1), (0, 1)))
        neighbours[[0, -1], -1] = 1
        guesses = Guesses(
            before=np.log(neighbours[:-2] @ self._before),
            first=np.log(neighbours[1:-1] @ self._first),
            after=np.log(neighbours[2:] @ self._after),
        )
        margin = -np.log(beam) if beam else np.inf
        best = best_derivation(self._binary, self._unary, scores, guesses, margin)
        return self._restore(best, words, candidates)[0] if best else None

    def to_nltk(self) -> nltk.PCFG:
        """The same rules for NLTK, with the treebank's tags as terminals."""
        names = [nltk.Nonterminal(str(symbol)) for symbol in self._symbols]
        rules = [
            nltk.ProbabilisticProduction(name, [symbol.label], prob=1.0)
            for name, symbol in zip(names, self._symbols, strict=True)
            if symbol.kind == "tag"
        ]
        for table, size in (self._unary, 1), (self._binary, 2):
            lefts, _ = table.starting_with(np.arange(len(names)))
            rows = zip(table.parent, lefts, table.right, np.exp(table.score).tolist(), strict=True)
            rules += [
                nltk.ProbabilisticProduction(names[a], [names[b], names[c]][:size], prob=p)
                for a, b, c, p in rows
            ]
        return nltk.PCFG(names[START], rules, calculate_leftcorners=False)

    def _table(
        self, counts: Counter[tuple[str | None, Symbol]], index: Mapping[Symbol, int]
    ) -> Floats:
        """Counts by tag and symbol; the last row is for the end of the sentence."""
        table = np.zeros((len(self._lexicon.tags) + 1, len(index)))
        for (tag, symbol), count in counts.items():
            table[-1 if tag is None else self._lexicon.tags[tag], index[symbol]] = count
        return table

    def _restore(
        self, node: Derivation, words: Sequence[str], candidates: Sequence[Candidates]
    ) -> list[Tree]:
        """Undo annotation and binarisation. Each word gets its tag as the tagger names it."""
        symbol = self._symbols[node.symbol]
        if symbol.kind == "tag":
            word, given = words[node.start], candidates[node.start]
            tag = max(
                given, key=lambda t: given[t] * self._lexicon.readings(word, t).get(symbol.label, 0)
            )
            return [Tree(tag or symbol.label, [word])]
        children = []
        for child in node.children:
            children += self._restore(child, words, candidates)
        return children if symbol.kind == "partial" else [Tree(symbol.label, children)]


def _lift(counts: Floats) -> Floats:
    """p(tag | symbol) / p(tag), smoothed towards 1."""
    prior = (counts.sum(axis=1, keepdims=True) + 1) / (counts.sum() + len(counts))
    return (counts / prior + 2) / (counts.sum(axis=0) + 2)
