"""A PCFG parser on top of a tagger, and the scoring of its trees."""

from nltk_dms.parsing.parser import PCFGParser
from nltk_dms.parsing.scoring import score_trees, shuffling_test

__all__ = ["PCFGParser", "score_trees", "shuffling_test"]
