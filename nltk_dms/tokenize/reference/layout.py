"""Reading a passage's layout: which line breaks end a sentence, and where placeholders stand."""

import re
from itertools import pairwise
from typing import NamedTuple

from nltk_dms.tokenize import alphabet
from nltk_dms.tokenize.reference import gaps, kinds
from nltk_dms.tokenize.reference.kinds import ALPHANUMERICS, CAPITALS, LETTERS, SMALLS, is_at

# Text is usually wrapped between these widths.
_NARROWEST = 50
_WIDEST = 132
# The narrowest width that is believed where the lines around are plainly prose.
_NARROWEST_PROSE = 25

_BULLET = re.compile(rf"(?:[-+{alphabet.SYMBOL}]|[*#]+) |{alphabet.BULLET}|-[{LETTERS}]")
# "Chief complaint:", of up to five words.
_LABEL = re.compile(
    rf"[{CAPITALS}][{ALPHANUMERICS}/&-]*+(?: [{ALPHANUMERICS}/&-]++){{0,4}}:(?: |$)"
)
_SENTENCE_END = re.compile(rf"[.?!][{re.escape(kinds.CLOSERS)}]*+(?: |$)")
_ALPHANUMERIC = re.compile(f"[{ALPHANUMERICS}]")
# What de-identification leaves: "[**Known lastname 12**]" or "**NAME[AAA, BBB]".
_PLACEHOLDER = re.compile(r"\[\*\*[^\]]{0,200}\*\*\]|\*\*[A-Z-]{1,30}\[[^\]]{0,200}\]")
# A terminal's colour code, as logs have them. Its first character, ESC, is a symbol.
_COLOUR_CODE = re.compile(rf"{alphabet.SYMBOL}\[[\d;]*+m")


class Margin(NamedTuple):
    """What a passage's lines say of its right margin."""

    width: int  # That of the longest line.
    is_wrapped: bool  # Most lines reach the margin, and a small letter starts the next.


def mark_breaks(passage: str) -> str:
    """Turn the line breaks after headings and items into `BREAK`. Hard wraps stay as they are.

    Examples
    --------
    >>> mark_breaks("Plan:\\n- rest\\nShe is to\\nreturn soon.")
    'Plan:\\x0c- rest\\x0cShe is to\\nreturn soon.'
    """
    raw_lines = passage.split("\n")
    lines = [line.strip(" ") for line in raw_lines]
    margin = _margin(lines)
    # From the end, so that each break knows whether the line after it runs on in its turn.
    pieces = [raw_lines[-1]]
    runs_on = False
    for number in reversed(range(len(lines) - 1)):
        runs_on = _runs_on(lines[number], lines[number + 1], margin, after_runs_on=runs_on)
        pieces.append("\n" if runs_on else alphabet.BREAK)
        pieces.append(raw_lines[number])
    return "".join(reversed(pieces))


def mask_placeholders(passage: str) -> str:
    """Fill each placeholder and colour code in, so that nothing cuts it."""
    return _PLACEHOLDER.sub(_mask, _COLOUR_CODE.sub(_mask, passage))


def _mask(placeholder: re.Match[str]) -> str:
    return alphabet.PLACEHOLDER + alphabet.FILLING * (len(placeholder[0]) - 1)


def _margin(lines: list[str]) -> Margin:
    width = max(map(len, lines))
    breaks = [(line, after) for line, after in pairwise(lines) if after]
    wraps = sum(
        after[0] in SMALLS and _reaches_margin(_room_needed(line, after), width)
        for line, after in breaks
    )
    return Margin(width, is_wrapped=wraps >= 2 and 2 * wraps >= len(breaks))


def _room_needed(line: str, after: str) -> int:
    """How long a line would be with the first word of the next."""
    return len(line) + 1 + len(after.partition(" ")[0])


def _reaches_margin(needed: int, width: int) -> bool:
    # Writers wrap by eye and typesetters by width, so a full line may be a tenth short.
    return width <= _WIDEST and needed >= _NARROWEST_PROSE and 10 * needed >= 9 * width


def _runs_on(line: str, after: str, margin: Margin, after_runs_on: bool) -> bool:
    """Whether a sentence may run from a line into the one after it."""
    if not _ALPHANUMERIC.search(line) or not _ALPHANUMERIC.search(after):
        return False  # A rule of dashes, say.
    needed = _room_needed(line, after)
    reaches_margin = _reaches_margin(needed, margin.width)
    is_full = reaches_margin and (needed >= _NARROWEST or margin.is_wrapped)
    is_unfinished = _is_unfinished(line)
    if _BULLET.match(after):
        return False
    if kinds.LIST_MARK.match(after) or _LABEL.match(after):
        return is_full and is_unfinished
    if is_unfinished or _ends_in_broken_word(line, after):
        return True
    if after[0] == alphabet.DASH or (margin.is_wrapped and is_full):
        return is_full
    is_prose = after_runs_on or bool(_SENTENCE_END.search(after))
    if after[0] in SMALLS:
        return is_full or (is_prose and not line.endswith(":"))
    if reaches_margin and not is_full:
        is_full = (line[0] in SMALLS and after_runs_on) or bool(_SENTENCE_END.search(line))
    return is_prose and (is_full or line.endswith("."))


def _is_unfinished(line: str) -> bool:
    last_word = line.rpartition(" ")[2]
    if last_word.endswith("."):
        return gaps.is_capitalised(last_word) and kinds.is_listed(last_word[:-1], "titles")
    return line.endswith(",") or (last_word.islower() and kinds.is_listed(last_word, "unfinished"))


def _ends_in_broken_word(line: str, after: str) -> bool:
    if not line.endswith("-"):
        return False
    hyphen = len(line) - 1
    if is_at(line, hyphen - 1, SMALLS):
        return after[0] in ALPHANUMERICS
    if is_at(line, hyphen - 1, CAPITALS) and is_at(after, 0, CAPITALS):
        return is_at(after, 1, CAPITALS)
    return is_at(line, hyphen - 1, ALPHANUMERICS) and after[0] in SMALLS + kinds.DIGITS
