"""A PCFG parser on top of a tagger, and the scoring of its trees.

Training runs through `trees` (one plain form), `symbols` (refined and binarised), `estimation`
(rule probabilities) and `terminals` (how tags weigh), which `grammar` puts together. Parsing runs
from `parser` through `grammar` to the search in `chart`.
"""

from nltk_dms.parsing.parser import PCFGParser
from nltk_dms.parsing.scoring import score_trees, shuffling_test

__all__ = ["PCFGParser", "score_trees", "shuffling_test"]
