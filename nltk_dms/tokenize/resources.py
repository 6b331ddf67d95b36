"""The word lists and the sentence model, which both twins read from the folder ``data``.

A data file has sections, each under its name in square brackets. A line that starts with ``#`` is
a comment. ``words.txt`` is edited by hand, and `nltk_dms.recipe.splitter` writes the other two.
"""

import os
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from nltk_dms.tokenize import alphabet

DATA = os.path.join(os.path.dirname(__file__), "data")
WORDS_FILE = os.path.join(DATA, "words.txt")
COMMON_WORDS_FILE = os.path.join(DATA, "common_words.txt")
WEIGHTS_FILE = os.path.join(DATA, "sentence_weights.txt")


class WeightedTemplate(NamedTuple):
    """One template of the sentence model, with its weights.

    Attributes
    ----------
    features : list of str
        The names of the features that it reads, from `reference.features.Features`.
    weights : dict
        The weight for the end of a sentence, by those features' values with a space between them.
    """

    features: list[str]
    weights: dict[str, int]


@cache
def word_lists() -> dict[str, frozenset[str]]:
    """The word lists, by name. Their files say what each is for."""
    lists: dict[str, frozenset[str]] = {"user": frozenset()}
    for path in (WORDS_FILE, COMMON_WORDS_FILE):
        for name, lines in _sections(path):
            lists[name] = frozenset(" ".join(lines).split())
    return lists


def word_lists_with(abbreviations: Iterable[str]) -> dict[str, frozenset[str]]:
    """The word lists, with a user's checked abbreviations as the list "user"."""
    forms = set()
    for word in abbreviations:
        # The lists are looked up in lower case, but only ASCII capitals are lowered for that.
        for written in word, word.capitalize(), word.upper():
            classes = "".join(map(alphabet.class_of, written)).replace(alphabet.INVISIBLE, "")
            forms.add(classes.encode("latin-1").lower().decode("latin-1"))
    return word_lists() | {"user": frozenset(forms)}


def sentence_model() -> list[WeightedTemplate]:
    """The templates of the sentence model. A sentence ends where their weights add up to over 0."""
    model = []
    for name, lines in _sections(WEIGHTS_FILE):
        weights = {}
        for line in lines:
            weight, _, values = line.partition(" ")
            weights[values] = int(weight)
        model.append(WeightedTemplate(name.split(), weights))
    return model


def _sections(path: str) -> Iterator[tuple[str, list[str]]]:
    """The name and the lines of each section, without comments and blank lines."""
    with open(path, encoding="utf-8") as file:
        text = file.read()
    for section in text.split("\n[")[1:]:
        heading, *lines = section.split("\n")
        yield heading.removesuffix("]"), [line for line in lines if line and line[0] != "#"]
