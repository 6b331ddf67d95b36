"""What a treebank says about its symbols: counts, and rule probabilities from them."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable

from nltk import Tree

from nltk_dms.parsing.symbols import Symbol, binarise

Rule = tuple[Symbol, ...]  # A parent and its one or two children.
TagCounts = Counter[tuple[str | None, Symbol]]  # None is the tag beyond an end of the sentence.

# A borrowed rule less probable than this costs time and is almost never used.
_LEAST_BORROWED = 3e-4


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
