"""Cutting a sentence into the very words of NLTK's `NLTKWordTokenizer`.

NLTK rewrites a sentence some thirty times, padding marks with spaces. This scanner finds the same
words in one pass. It reads the text itself, not a text. *Marks* are tokens of their own, and what
lies between marks and white space is a *piece*, from which clitics and fused words are then cut.
The order of NLTK's rewrites shows in a few quirks, and each is named where it is reproduced.
"""

from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from nltk_dms.tokenize.alphabet import is_word_character


class Ending(Enum):
    """What ends a piece, which decides how much is cut from its end."""

    EARLY = auto()  # A space, or a mark that NLTK pads early: a closing quote, then clitics.
    LATE = auto()  # Other white space and marks: a closing quote counts as a clitic.
    SEPARATOR = auto()  # One of _SEPARATORS: nothing.


class Mark(NamedTuple):
    """A token that ends the piece before it. White space is a mark with no word."""

    word: str
    size: int
    ending: Ending


_EARLY_MARKS = "«“‘„;@#$%&?!‒–—―"
_LATE_MARKS = "»”’*()[]{}<>"
_SEPARATORS = "\x1c\x1d\x1e\x1f"  # White space to str.split, but not to NLTK's patterns.
_BEFORE_OPENING_QUOTE = " ([{<«“‘„`"
_AFTER_FINAL_STOP = " )]}>\"'»”’"
_SHORT_CLITICS = ("'s", "'S", "'m", "'M", "'d", "'D", "'")
_LONG_CLITICS = ("'ll", "'LL", "'re", "'RE", "'ve", "'VE", "n't", "N'T")
_CLITIC_LETTERS = ("s", "m", "d", "t", "n", "ll", "re", "ve")
_FUSED = (
    ("can", "not"),
    ("d", "'ye"),
    ("gim", "me"),
    ("gon", "na"),
    ("got", "ta"),
    ("lem", "me"),
    ("more", "'n"),
    ("wan", "na"),
)
_FUSED_AFTER_FUSED = (("'t", "is"), ("'t", "was"))
# The letters beyond ASCII that match one within it when case is ignored.
_LOOKALIKES = str.maketrans("İıſ", "iis")


def treebank_words(sentence: str) -> list[str]:
    """NLTK's words for one sentence.

    Examples
    --------
    >>> treebank_words('"I cannot," Dr. Oak said.')
    ['``', 'I', 'can', 'not', ',', "''", 'Dr.', 'Oak', 'said', '.']
    """
    words: list[str] = []
    final_stop = _final_stop(sentence)
    start = 0
    position = 0
    while position < len(sentence):
        mark = _mark_at(sentence, position, final_stop)
        if mark is None:
            position += 1
            if _is_leading_apostrophe(sentence, position - 1):
                words += _piece_words(sentence[start:position], Ending.EARLY)
                start = position
            continue
        words += _piece_words(sentence[start:position], mark.ending)
        if mark.word:
            words.append(mark.word)
        position += mark.size
        start = position
        if mark.word in (",", ":") and sentence.startswith((",", ":"), position):
            position += 1  # Quirk: the second of two commas or colons starts the next piece.
    return words + _piece_words(sentence[start:], Ending.LATE)


def _final_stop(sentence: str) -> int:
    """The position of the full stop that only closing marks follow, or -1."""
    end = len(sentence)
    while end and sentence[end - 1].isspace() and sentence[end - 1] not in _SEPARATORS:
        end -= 1
    body = sentence[:end].rstrip(_AFTER_FINAL_STOP)
    tail = sentence[len(body) : end]
    # Quirk: a straight quote after a space opens, even at the very end.
    if not body.endswith(".") or ' "' in tail or " ''" in tail:
        return -1
    return len(body) - 1


def _mark_at(sentence: str, position: int, final_stop: int) -> Mark | None:
    character = sentence[position]
    following = sentence[position + 1 : position + 2]
    if character.isspace():
        if character in _SEPARATORS:
            return Mark("", 1, Ending.SEPARATOR)
        return Mark("", 1, Ending.EARLY if character == " " else Ending.LATE)
    if character in _EARLY_MARKS or (character in ",:" and not following.isdecimal()):
        return Mark(character, 1, Ending.EARLY)
    if character in _LATE_MARKS:
        return Mark(character, 1, Ending.LATE)
    if character == "`":
        size = 2 if following == "`" else 1
        return Mark("`" * size, size, Ending.EARLY)
    if character == '"' or character == following == "'":
        size = 1 if character == '"' else 2
        return Mark("``" if _opens(sentence, position) else "''", size, Ending.LATE)
    if character == following == "-":
        return Mark("--", 2, Ending.LATE)
    if character == following == "." or position == final_stop:
        end = position
        while sentence.startswith(".", end):
            end += 1
        return Mark(sentence[position:end], end - position, Ending.EARLY)
    return None


def _opens(sentence: str, position: int) -> bool:
    """Whether the straight double quote, or the two apostrophes, at this position open."""
    if position == 0:
        return sentence[0] == '"'
    if position == 1 and sentence[0] == '"':
        return True
    return sentence[position - 1] in _BEFORE_OPENING_QUOTE


def _is_leading_apostrophe(sentence: str, position: int) -> bool:
    """Whether an apostrophe stands here before a word, and is not the start of a clitic."""

    def is_in_word(place: int) -> bool:
        return 0 <= place < len(sentence) and is_word_character(sentence[place])

    if sentence[position] != "'" or is_in_word(position - 1) or not is_in_word(position + 1):
        return False
    for letters in _CLITIC_LETTERS:
        if _matches(sentence, position + 1, letters):
            return is_in_word(position + 1 + len(letters))
    return True


def _piece_words(piece: str, ending: Ending) -> list[str]:
    suffixes: list[tuple[str, ...]] = []
    if ending is Ending.EARLY:
        suffixes.append(("'",))
    if ending is not Ending.SEPARATOR:
        suffixes += [_SHORT_CLITICS, _LONG_CLITICS]
    clitics: list[str] = []
    for choices in suffixes:
        for clitic in choices:
            stem = piece.removesuffix(clitic)
            if stem and stem != piece and not stem.endswith("'"):
                clitics.insert(0, clitic)
                piece = stem
                break
    return _stem_words(piece) + clitics


def _stem_words(stem: str) -> list[str]:
    """Cut fused words such as "cannot" in two, wherever they stand in a stem."""
    cuts = [0]
    position = 0
    while position < len(stem):
        found: list[int] = []
        if not _is_alphanumeric(stem, position - 1):
            for halves in _FUSED:
                found = found or _fused_cuts(stem, position, halves)
        if not found:
            position += 1
            continue
        cuts += found
        # Quirk: "'tis" and "'twas" are cut in two only straight after another fused word.
        for halves in _FUSED_AFTER_FUSED:
            cuts += _fused_cuts(stem, cuts[-1], halves)
        position = cuts[-1]
    cuts.append(len(stem))
    return [stem[start:end] for start, end in pairwise(cuts) if start < end]


def _fused_cuts(stem: str, start: int, halves: tuple[str, str]) -> list[int]:
    """The start, middle and end of this fused word if it stands here, or else nothing."""
    first, second = halves
    middle = start + len(first)
    end = middle + len(second)
    if not _matches(stem, start, first + second) or _is_alphanumeric(stem, end):
        return []
    if first == "wan" and end < len(stem):
        return []  # Quirk: "wanna" must end its stem.
    return [start, middle, end]


def _matches(text: str, start: int, letters: str) -> bool:
    """Whether these small letters stand here, in any case."""
    return text[start : start + len(letters)].translate(_LOOKALIKES).lower() == letters


def _is_alphanumeric(stem: str, position: int) -> bool:
    return 0 <= position < len(stem) and (stem[position].isalnum() or stem[position] == "_")
