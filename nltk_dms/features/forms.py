"""The forms of a word, and the style of a sentence.

The kernel has a twin of `forms` for short ASCII words, and calls this one for the rest.
"""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

# Choi and Palmer's five substitutions, applied in this order.
_NUMERIC = [re.compile(p, re.ASCII) for p in (r"\d%", r"\$\d", r"^\.\d", r"\d[,:\-/.]\d", r"\d+")]
_DIGIT = re.compile("[0-9]")
_LONG_RUN = re.compile(r"(.)\1\1+", re.DOTALL)
_SHAPE_LENGTH = 8

BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_TYPEWRITER = str.maketrans(
    {"’": "'", "‘": "`", "ʼ": "'", "´": "'", "“": "``", "„": "``", "«": "``", "”": "''", "»": "''"}
    | {"…": "...", "‐": "-", "‑": "-", "\ufe0f": "", "\u200b": "", "\ufeff": "", "\xad": ""}
)

CASES = ("none", "lower", "title", "upper", "mixed")
STYLES = ("", "lower", "title", "upper")


class Forms(NamedTuple):
    """What templates can ask of a word. An empty form is absent, and a flag is "1" or absent."""

    word: str
    simple: str  # The paper's simplified word-form: numbers become 0.
    lower: str  # The same in lower case.
    shape: str  # "Xxx-0" for "Apollo-9".
    case: str  # One of CASES.
    head: str  # Of `lower`, what stands before the first hyphen,
    tail: str  # and after the last.
    initial_upper: str
    all_upper: str
    all_lower: str
    one_inner_capital: str
    inner_capitals: str
    has_period: str
    has_digit: str
    has_hyphen: str


def simplify(word: str) -> str:
    """Replace each numerical expression with 0."""
    if _DIGIT.search(word):
        for pattern in _NUMERIC:
            word = pattern.sub("0", word)
    return word


def respell(word: str) -> str:
    """One spelling for brackets, quotes and apostrophes, however they were typeset or escaped."""
    return BRACKETS.get(word.upper()) or word.translate(_TYPEWRITER) or word


def forms(word: str, respelled: bool) -> Forms:
    if respelled:
        word = respell(word)
    simple = simplify(word)
    lower = simple.lower()
    classes = "".join(map(_character_class, word))
    capitals, small, initial = classes.count("X"), classes.count("x"), classes.startswith("X")
    inner = capitals - initial
    if not capitals:
        case = "lower" if small else "none"
    else:
        case = "upper" if not small else "title" if initial else "mixed"
    hyphen = "-" in lower
    flags = (
        initial,
        0 < capitals == len(word),
        0 < small == len(word),
        inner == 1,
        inner > 1,
        "." in word,
        "0" in classes,
        "-" in word,
    )
    return Forms(
        word,
        simple,
        lower,
        _LONG_RUN.sub(r"\1\1", classes)[:_SHAPE_LENGTH],
        case,
        lower.partition("-")[0] if hyphen else "",
        lower.rpartition("-")[2] if hyphen else "",
        *["1" if flag else "" for flag in flags],
    )


@lru_cache(maxsize=8192)
def _character_class(character: str) -> str:
    """X, x or 0; ASCII punctuation itself; otherwise a letter for the Unicode category."""
    if character.isupper():
        return "X"
    if character.islower():
        return "x"
    if character.isdecimal():
        return "0"
    if character.isascii():
        return character
    category = unicodedata.category(character)
    if category == "Lo":  # Scripts without case still differ: kana from kanji, say.
        return unicodedata.name(character, "L")[0].replace("X", "L")
    return {"Sc": "$", "Sm": "=", "Pd": "-", "Cn": "s", "So": "s"}.get(
        category, category[0].lower()
    )


def style(cases: Sequence[str]) -> str:
    """How a sentence is capitalised, from its words' cases; absent for ordinary text."""
    lower, title, upper, mixed = (cases.count(case) for case in CASES[1:])
    if title + upper + mixed == 0:
        return "lower" if lower else ""
    if upper > 2 * (lower + title + mixed):
        return "upper"
    return "title" if title > 1 and title + upper > lower else ""
