"""A PCFG parser on top of a tagger, and the scoring of its trees.

Training runs through `trees` (refined and binarised) and `terminals` (how tags weigh) to `grammar`.
Parsing runs from `parser` through `grammar` to the search in `chart`.
"""

from nltk_dms.parsing.parser import PCFGParser
from nltk_dms.parsing.scoring import score_trees, shuffling_test

__all__ = ["PCFGParser", "score_trees", "shuffling_test"]
