import pytest
from nltk import Tree

from nltk_dms.parsing import PCFGParser

TREES = """
(S (NP (NNS Otters)) (VP (VBP swim)) (. .))
(S (NP (DT The) (NNS otters)) (VP (VBP eat) (NP (NN fish))) (. .))
(S (NP (NNS Seals)) (VP (VBP swim) (PP (IN to) (NP (DT the) (NN shore)))) (. .))
(S (NP (NNS Seals)) (VP (VBP like) (S (VP (TO to) (VP (VB dive))))) (. .))
(S (NP (NNS Gulls)) (VP (VBP eat) (NP (NP (NN fish)) (PP (IN from) (NP (NNS boats))))) (. .))
(S (NP (NNS Gulls)) (VP (VBP drop) (NP (NNS shells)) (PP (IN on) (NP (NNS rocks)))) (. .))
(S (NP (ADJP (JJ long) (HYPH -) (VBN lived)) (NNS crabs)) (VP (VBP hide)) (. .))
(NP (NP (NNS Otters)) (PRN (-LRB- [) (NP (NNS pups)) (-RRB- ])))
(NP (DT The) (JJ cold) (JJ grey) (NN sea) (NNS birds))
(NP (NN Sea) (NNS birds) (. .))
"""


@pytest.fixture(scope="session")
def trees():
    return [Tree.fromstring(line) for line in TREES.strip().splitlines()]


@pytest.fixture(scope="session")
def parser(trees):
    return PCFGParser.train(trees)
