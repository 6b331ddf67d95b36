"""A word's spelling and forms, and the style of a sentence."""

import re
import unicodedata
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}

_QUOTES = {"’": "'", "‘": "`", "ʼ": "'", "´": "'"}
_QUOTES |= {"“": "``", "„": "``", "«": "``", "”": "''", "»": "''"}
_MARKS = {"…": "...", "‐": "-", "‑": "-"}
_INVISIBLE = dict.fromkeys("\ufe0f\u200b\ufeff\xad", "")
_TYPEWRITER = str.maketrans(_QUOTES | _MARKS | _INVISIBLE)

# What NFKC leaves behind: the slash that it puts into "½", joiners, and marks of direction.
_AFTER_NFKC = _TYPEWRITER | str.maketrans("⁄−", "/-", "\u200c\u200d\u200e\u200f\u2060")


class Spelling(IntEnum):
    """How far a model respells a word before it takes its forms. The user's word never changes."""

    AS_WRITTEN = 0
    TYPEWRITER = 1  # Brackets, quotes and apostrophes as the Penn Treebank's text has them.
    PLAIN = 2  # Also ligatures, full-width letters and decomposed accents, by Unicode's NFKC.


def respell(word: str, spelling: Spelling) -> str:
    """The word in this spelling. One that would vanish stays as it is."""
    if spelling is Spelling.AS_WRITTEN:
        return word
    respelled = BRACKETS.get(word.upper()) or word.translate(_TYPEWRITER)
    if spelling is Spelling.PLAIN and not respelled.isascii():
        respelled = normalised(respelled).translate(_AFTER_NFKC)
    return respelled or word


def normalised(word: str) -> str:
    """The word without ligatures, full-width letters or decomposed accents."""
    return unicodedata.normalize("NFKC", word)


# Choi and Palmer's five substitutions, applied in this order.
_NUMERIC = [re.compile(p, re.ASCII) for p in (r"\d%", r"\$\d", r"^\.\d", r"\d[,:\-/.]\d", r"\d+")]
_DIGIT = re.compile("[0-9]")
_BEFORE_ITS_DOUBLE = re.compile(r"(.)(?=\1\1)", re.DOTALL)  # Without these, runs stop at two.
_SHAPE_LENGTH = 8  # Longer shapes are too rare to learn from.

# Unicode categories that share a class: currency signs, mathematics, dashes, and other symbols.
_CATEGORY_CLASSES = {"Sc": "$", "Sm": "=", "Pd": "-", "Cn": "s", "So": "s"}

# Hangul and Kirat Rai have letters that NFKC joins to the one before them, as it does marks.
_COMBINING = (range(0x1160, 0x1200), range(0x16D40, 0x16D80))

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


def forms(word: str, spelling: Spelling) -> Forms:
    """All the forms of a word, after it has been respelled as a model wants it."""
    word = respell(word, spelling)
    simple = simplify(word)
    lower = simple.lower()
    classes = "".join(map(_character_class, word))
    capitals = classes.count("X")
    small_letters = classes.count("x")
    starts_with_capital = classes.startswith("X")
    inner_capitals = capitals - starts_with_capital
    has_hyphen = "-" in lower
    return Forms(
        word=word,
        simple=simple,
        lower=lower,
        shape=_BEFORE_ITS_DOUBLE.sub("", classes)[:_SHAPE_LENGTH],
        case=_case(capitals, small_letters, starts_with_capital),
        head=lower.partition("-")[0] if has_hyphen else "",
        tail=lower.rpartition("-")[2] if has_hyphen else "",
        initial_upper=_flag(starts_with_capital),
        all_upper=_flag(0 < capitals == len(word)),
        all_lower=_flag(0 < small_letters == len(word)),
        one_inner_capital=_flag(inner_capitals == 1),
        inner_capitals=_flag(inner_capitals > 1),
        has_period=_flag("." in word),
        has_digit=_flag("0" in classes),
        has_hyphen=_flag("-" in word),
    )


class CharacterForms(NamedTuple):
    """What one character adds to a word's forms."""

    respelled: str
    lower: str
    classes: str


@lru_cache(maxsize=8192)  # Each model and each thread asks.
def character_forms(character: str, spelling: Spelling) -> CharacterForms | None:
    """The parts from which the kernel composes `forms`; None if the neighbours matter."""
    respelled = respell(character, spelling)
    vanishes_in_a_word = respell("a" + character, spelling) == "a"
    if vanishes_in_a_word or any(map(_depends_on_neighbours, character + normalised(character))):
        return None
    return CharacterForms(respelled, respelled.lower(), "".join(map(_character_class, respelled)))


def _depends_on_neighbours(character: str) -> bool:
    """Whether it may combine with the one before it, or has another lower case at a word's end."""
    is_mark = unicodedata.category(character).startswith("M")
    return is_mark or character == "Σ" or any(ord(character) in block for block in _COMBINING)


def _flag(holds: bool) -> str:
    return "1" if holds else ""


def _case(capitals: int, small_letters: int, starts_with_capital: bool) -> str:
    if not capitals:
        return "lower" if small_letters else "none"
    if not small_letters:
        return "upper"
    return "title" if starts_with_capital else "mixed"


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
    return _CATEGORY_CLASSES.get(category, category[0].lower())


def style(cases: Sequence[str]) -> str:
    """How a sentence is capitalised, from its words' cases; absent for ordinary text."""
    lower, title, upper, mixed = (cases.count(case) for case in CASES[1:])
    if title + upper + mixed == 0:
        return "lower" if lower else ""
    if upper > 2 * (lower + title + mixed):
        return "upper"
    if title > 1 and title + upper > lower:
        return "title"
    return ""
