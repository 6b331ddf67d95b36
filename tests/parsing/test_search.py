"""The chart against NLTK's Viterbi parser, which shares no code with it."""

import math

import nltk
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nltk_dms.parsing.chart import Outlook, Rules, best_derivation


def random_rules(rng, phrases, tags):
    """Binary and unary rules, unary cycles among them. Symbols from `phrases` on are tags."""
    rules = {}
    for parent in range(phrases):
        sides = {tuple(rng.integers(phrases + tags, size=n).tolist()) for n in [1, 1, 2, 2, 2, 2]}
        shares = rng.dirichlet(np.ones(len(sides)))
        rules |= {(parent, *side): p for side, p in zip(sorted(sides), shares, strict=True)}
    return rules


def log_probability(node, rules, words):
    if not node.children:
        return words[node.start, node.symbol]
    rule = node.symbol, *(child.symbol for child in node.children)
    return math.log(rules[rule]) + sum(log_probability(c, rules, words) for c in node.children)


def positions(node):
    return [i for child in node.children for i in positions(child)] or [node.start]


@pytest.mark.parametrize("length", [1, 2, 3, 5, 7])
def test_exact_search_finds_what_nltk_finds_with_random_grammars(length):
    phrases, tags, parsed = 3, 2, 0
    names = [nltk.Nonterminal(str(i)) for i in range(phrases + tags)]
    for seed in range(30):
        rng = np.random.default_rng(seed)
        rules = random_rules(rng, phrases, tags)
        emits = rng.dirichlet(np.ones(2), size=tags)
        sentence = rng.integers(2, size=length)
        productions = [
            nltk.ProbabilisticProduction(names[a], [names[b] for b in side], prob=p)
            for (a, *side), p in rules.items()
        ] + [
            nltk.ProbabilisticProduction(names[phrases + tag], [str(word)], prob=p)
            for (tag, word), p in np.ndenumerate(emits)
        ]
        theirs = nltk.ViterbiParser(nltk.PCFG(names[0], productions))
        expected = theirs.parse_one([str(word) for word in sentence])

        words = np.full((length, len(names)), -np.inf)
        words[:, phrases:] = np.log(emits.T[sentence])
        misleading = Outlook(*rng.normal(scale=50, size=(3, *words.shape)))
        found = best_derivation(
            words,
            binary=Rules.build(rules, children=2, symbols=len(names)),
            unary=Rules.build(rules, children=1, symbols=len(names)),
            outlook=misleading,
            beam=np.inf,
        )

        assert (found is None) == (expected is None)
        if found:
            parsed += 1
            assert found.score == pytest.approx(math.log(expected.prob()))
            assert found.score == pytest.approx(log_probability(found, rules, words))
            assert positions(found) == list(range(length))
    assert parsed >= 10


def unrefined(tree):
    """Labels and tags of a tree over the symbols of `PCFGParser.grammar`."""
    name = tree.label()
    if name.startswith("["):
        return [nltk.Tree(tree[0], ["new"])]
    children = [node for child in tree for node in unrefined(child)]
    return children if "|" in name else [nltk.Tree(name.split("^")[0], children)]


@pytest.mark.parametrize("beam", [0, 5e-5])
@pytest.mark.parametrize(
    "tags",
    [
        "NNS VBP .",
        "DT NNS VBP NN IN NNS .",
        "NNS VBP NNS IN DT NN .",
        "NNS VBP TO VB .",
        "DT JJ JJ JJ JJ NN NNS",
        "JJ HYPH VBN NNS VBP NN IN NNS .",
    ],
)
def test_parser_agrees_with_nltk_on_its_own_grammar(parser, tags, beam):
    expected = nltk.ViterbiParser(parser.grammar()).parse_one(tags.split())
    found = parser.with_settings(beam=beam).parse_tagged([("new", tag) for tag in tags.split()])
    assert found == unrefined(expected)[0]


def test_rules_of_each_symbol_sum_to_one(parser):
    grammar = parser.grammar()
    for symbol in {rule.lhs() for rule in grammar.productions()}:
        assert sum(rule.prob() for rule in grammar.productions(symbol)) == pytest.approx(1)


@given(
    tagged=st.lists(
        st.tuples(st.text(max_size=3), st.sampled_from(["NNS", "VBP", "IN", "NN", ".", "??"])),
        max_size=8,
    ),
    beam=st.sampled_from([0, 0.01, 1]),
)
def test_every_sentence_gets_a_tree_over_its_own_words_and_tags(parser, tagged, beam):
    assert parser.with_settings(beam=beam).parse_tagged(tagged).pos() == tagged
