"""Telling which of the English model's tag sets a gold corpus uses, from the corpus alone."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from corpora_readers.tagsets import UNIVERSAL, UPOS, classic_tag

_Token = tuple[str, str | None]

_LEAST_SHARE = 0.8  # Of a corpus's tags, so many must be in a tag set for it to be the corpus's.
_ONLY_CLASSIC = ("(", ")", "#")
_AFTER_INFINITIVE_TO = ("VB", "RB", None)


def corpus_tagset(sentences: Sequence[Sequence[_Token]]) -> str | None:
    """The name of the corpus's tag set. None is the classic Penn tags, or some unknown set.

    Examples
    --------
    >>> corpus_tagset([[("to", "IN"), ("bed", "NN")]]), corpus_tagset([[("Mara", "PROPN")]])
    ('ontonotes', 'upos')
    >>> corpus_tagset([[("to", "TO"), ("bed", "NN")]])
    """
    counts = Counter(tag for sentence in sentences for _, tag in sentence if tag)
    penn = sum(counts[tag] for tag in UNIVERSAL)
    universal = sum(counts[tag] for tag in set(UNIVERSAL.values()))
    upos = sum(counts[tag] for tag in UPOS)
    most = max(penn, universal, upos)
    if most < _LEAST_SHARE * counts.total():
        return None
    if penn < most:
        return "universal" if universal == most else "upos"
    signs_of_extended = sum(map(_signs_of_extended, sentences))
    signs_of_classic = sum(map(_signs_of_classic, sentences))
    return "ontonotes" if signs_of_extended > signs_of_classic else None


def _signs_of_extended(sentence: Sequence[_Token]) -> int:
    """The tokens whose tags the classic set would never give them."""
    return sum(tag is not None and classic_tag(word, tag) != tag for word, tag in sentence)


def _signs_of_classic(sentence: Sequence[_Token]) -> int:
    """The tokens that the extended set would tag otherwise: brackets, and *to* before a noun."""
    brackets = sum(tag in _ONLY_CLASSIC for _, tag in sentence)
    prepositions = sum(
        tag == "TO" and following not in _AFTER_INFINITIVE_TO
        for (_, tag), (_, following) in pairwise(sentence)
    )
    return brackets + prepositions
