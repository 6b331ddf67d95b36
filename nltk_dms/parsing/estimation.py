"""What a treebank says about its symbols: counts, and rule probabilities from them."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from nltk import Tree

from nltk_dms.parsing.annotation import Symbol, binarise

Rule = tuple[Symbol, ...]
"""A parent and its one or two children."""

# A borrowed rule less probable than this costs time and is almost never used.
_FLOOR = 3e-4


class Counts:
    """Rules, lower-cased words, and the tags around each symbol (None past the ends)."""

    def __init__(self, trees: Iterable[Tree], annotate: bool) -> None:
        self.rules: Counter[Rule] = Counter()
        self.words: Counter[tuple[str, Symbol]] = Counter()
        self.before: Counter[tuple[str | None, Symbol]] = Counter()
        self.first: Counter[tuple[str | None, Symbol]] = Counter()
        self.after: Counter[tuple[str | None, Symbol]] = Counter()
        for tree in trees:
            words, tags = zip(*tree.pos(), strict=True)
            padded = None, *tags, None
            nodes = [binarise(tree, annotate)]
            while nodes:
                symbol, start, end, children, *_ = nodes.pop()
                self.before[padded[start], symbol] += 1
                self.first[tags[start], symbol] += 1
                self.after[padded[end + 1], symbol] += 1
                if children:
                    self.rules[symbol, *(child.symbol for child in children)] += 1
                    nodes += children
                else:
                    self.words[words[start].lower(), symbol] += 1


def rule_probabilities(counts: Counter[Rule]) -> dict[Rule, float]:
    """Witten-Bell estimates: a symbol borrows the rules that it has under other parents."""
    own: defaultdict[Symbol, Counter[Rule]] = defaultdict(Counter)
    pooled: defaultdict[Symbol, Counter[Rule]] = defaultdict(Counter)
    for rule, count in counts.items():
        own[rule[0]][rule] = count
        pooled[rule[0]._replace(parent="")][rule] = count
    probabilities = {}
    for symbol, rules in own.items():
        pool = pooled[symbol._replace(parent="")]
        share = len(rules) / pool.total()
        weights: defaultdict[Rule, float] = defaultdict(float, rules)
        for (_, left, *right), count in pool.items():
            if left.kind == "partial":
                left = left._replace(parent=symbol.parent)
            if left.kind == "tag" or left in own:
                weights[symbol, left, *right] += share * count
        floor = _FLOOR * (rules.total() + len(rules))
        kept = {rule: w for rule, w in weights.items() if w > floor or rule in rules}
        total = sum(kept.values())
        probabilities.update({rule: weight / total for rule, weight in kept.items()})
    return probabilities
