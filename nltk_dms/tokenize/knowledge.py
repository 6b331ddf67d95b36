"""The word lists and the sentence model, which both twins read from the folder ``data``."""

import os
from functools import cache

DATA = os.path.join(os.path.dirname(__file__), "data")
WEIGHTS_FILE = os.path.join(DATA, "sentence_weights.txt")


@cache
def word_lists() -> dict[str, frozenset[str]]:
    """The lists of ``words.txt``, by name. That file says what each is for."""
    lists: dict[str, list[str]] = {}
    words: list[str] = []
    for line in _lines(os.path.join(DATA, "words.txt")):
        if line.startswith("["):
            words = lists.setdefault(line.strip("[]"), [])
        else:
            words += line.split()
    return {name: frozenset(words) for name, words in lists.items()}


def sentence_weights() -> dict[str, int]:
    """Each feature's vote for the end of a sentence."""
    weights = {}
    for line in _lines(WEIGHTS_FILE):
        weight, _, feature = line.partition(" ")
        weights[feature] = int(weight)
    return weights


def _lines(path: str) -> list[str]:
    """A data file's lines, without its comments and blank lines."""
    with open(path, encoding="utf-8") as file:
        lines = file.read().split("\n")
    return [line for line in lines if line and not line.startswith("#")]
