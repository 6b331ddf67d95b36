"""Cutting a passage into sentences."""

import re
from collections.abc import Iterator, Mapping

from nltk_dms.tokenize import alphabet
from nltk_dms.tokenize.reference import kinds
from nltk_dms.tokenize.results import Span

_RUN = re.compile(f"[^{kinds.SPACES}]+")


def sentence_spans(passage: str, weights: Mapping[str, int]) -> Iterator[Span]:
    """The span of each sentence of a passage whose layout has been marked."""
    runs = list(_RUN.finditer(passage))
    start = None
    for left, right in zip(runs, runs[1:], strict=False):
        if start is None:
            start = left.start()
        is_first = start == left.start()
        if alphabet.BREAK in passage[left.end() : right.start()] or _ends(
            left[0], right[0], is_first
        ):
            yield start, left.end()
            start = right.start()
    if runs:
        yield runs[0].start() if start is None else start, runs[-1].end()


def _ends(left: str, right: str, is_first: bool) -> bool:
    core = left.rstrip(kinds.CLOSERS)
    if not core.endswith(tuple(kinds.STOPS)) or (is_first and kinds.LIST_MARK.match(left + " ")):
        return False
    right = right.lstrip(kinds.OPENERS)
    following = right[: kinds.skip(right, 0, kinds.LETTERS)]
    starts = following[:1].isupper() and kinds.is_listed(following, "starters")
    if core.endswith(("..", alphabet.ELLIPSIS)):
        return starts
    if not core.endswith("."):
        return core == left or not right[:1].islower()
    word = kinds.word_before(core, len(core) - 1)
    if kinds.is_listed(word, "leading") or (
        kinds.is_listed(word, "numbering") and right[:1].isdigit()
    ):
        return False
    if kinds.is_listed(word, "trailing"):
        return starts or following.istitle()
    return starts or not kinds.is_abbreviation(word)
