"""A text's layout: its blocks, the line breaks that end a sentence, and its placeholders.

A *block* is a group of lines that is tokenised on its own. Whether it ends depends only on its own
characters. So a stream can be cut at the end of any block without waiting for more, and gives the
same tokens as the whole text.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from nltk_dms.tokenize import alphabet
from nltk_dms.tokenize.alphabet import (
    ALPHANUMERICS,
    CAPITALS,
    CLOSERS,
    DIGITS,
    LETTERS,
    SMALLS,
    is_at,
    skip_back,
)
from nltk_dms.tokenize.reference import runs
from nltk_dms.tokenize.reference.runs import WordLists

# A block with no sure end is cut anyway, to bound a stream's memory: after so many lines,
MOST_LINES = 200
# or at the first line break or sure end after so many characters,
LONG = 100_000
# or at the first space after so many.
TOO_LONG = 200_000
# How far back from a gap the word before a stop is looked for.
_REACH = 64

_GAP = re.compile("[ \n]")

# Text is usually wrapped between these widths.
_NARROWEST = 50
_WIDEST = 132
# The narrowest width that is believed where the lines around are plainly prose.
_NARROWEST_PROSE = 25
# The same, where they also end as a sentence does.
_NARROWEST_SENTENCE = 12
_RAGGEDNESS = 12  # How far short of the margin a line that was broken by eye may end.

_BULLET = re.compile(rf"(?:[-+{alphabet.SYMBOL}]|[*#]+) |{alphabet.BULLET}|-[{LETTERS}]")
# "Chief complaint:", of up to five words.
_LABEL = re.compile(
    rf"[{CAPITALS}][{ALPHANUMERICS}/&-]*+(?: [{ALPHANUMERICS}/&-]++){{0,4}}:(?: |$)"
)
_SENTENCE_END = re.compile(rf"[.?!][{re.escape(CLOSERS)}]*+(?: |$)")
_ALPHANUMERIC = re.compile(f"[{ALPHANUMERICS}]")
# What de-identification leaves: "[**Known lastname 12**]" or "**NAME[AAA, BBB]".
_PLACEHOLDER = re.compile(r"\[\*\*[^\]]{0,200}\*\*\]|\*\*[A-Z-]{1,30}\[[^\]]{0,200}\]")
# A terminal's colour code, as logs have them. Its first character, ESC, is a symbol.
_COLOUR_CODE = re.compile(rf"{alphabet.SYMBOL}\[[\d;]*+m")


def block_ends(classes: str, lists: WordLists) -> Iterator[int]:
    """The end of each block that is complete. Text after the last may yet go on.

    Examples
    --------
    >>> from nltk_dms.tokenize.resources import word_lists
    >>> lists = WordLists(word_lists())
    >>> list(block_ends("It rained.\\nWe saw Dr.\\nOak\\n\\nThen", lists))
    [11, 27]
    """
    start = 0
    line_start = 0
    lines = 0
    for gap in _GAP.finditer(classes):
        position = gap.start()
        size = position - start
        if gap[0] == "\n":
            lines += 1
            line = classes[line_start:position].rstrip(" ")
            line_start = position + 1
            ends = (
                not line
                or lines >= MOST_LINES
                or size >= LONG
                or _surely_ends(line[-_REACH:], lists)
            )
        elif size >= LONG:
            before = classes[max(line_start, position - _REACH) : position]
            ends = size >= TOO_LONG or _surely_ends(before, lists)
        else:
            ends = False
        if ends:
            start = position + 1
            line_start = start
            lines = 0
            yield start


def _surely_ends(words: str, lists: WordLists) -> bool:
    """Whether a sentence ends with these words, whatever may follow."""
    if words.endswith(("?", "!")):
        return is_at(words, len(words) - 2, ALPHANUMERICS)
    words = words.rstrip(CLOSERS)
    if not words.endswith("."):
        return False
    stop = len(words) - 1
    word = lists.word_before(words, stop)
    if lists.has(word, "user"):
        return False
    if is_at(words, stop - 1, CLOSERS):
        return True
    if is_at(words, stop - 1, DIGITS):
        # A number that is alone on its line is a list mark.
        return skip_back(words, stop, DIGITS + ". ") > 0
    if not word or word.endswith("."):
        return False
    return not lists.is_abbreviation(word) and not lists.has(word, "numbering")


class Margin(NamedTuple):
    """What a block's lines say of its right margin."""

    width: int  # That of the longest line.
    narrowest: int  # A line that needs less room than this is not full.
    is_wrapped: bool  # Most lines reach the margin, and a small letter starts the next.


def mark_breaks(block: str, lists: WordLists) -> str:
    """Turn the line breaks after headings and items into `BREAK`. Hard wraps stay as they are.

    Examples
    --------
    >>> from nltk_dms.tokenize.resources import word_lists
    >>> lists = WordLists(word_lists())
    >>> mark_breaks("Plan:\\n- rest\\nShe is to\\nreturn soon.", lists)
    'Plan:\\x0c- rest\\x0cShe is to\\nreturn soon.'
    """
    raw_lines = block.split("\n")
    lines = [line.strip(" ") for line in raw_lines]
    margin = _margin(lines)
    # From the end, so that each break knows whether the line after it runs on in its turn.
    pieces = [raw_lines[-1]]
    runs_on = False
    for number in reversed(range(len(lines) - 1)):
        runs_on = _runs_on(lines[number], lines[number + 1], margin, lists, after_runs_on=runs_on)
        pieces.append("\n" if runs_on else alphabet.BREAK)
        pieces.append(raw_lines[number])
    return "".join(reversed(pieces))


def mask_placeholders(block: str) -> str:
    """Fill each placeholder and colour code in, so that nothing cuts it."""
    return _PLACEHOLDER.sub(_mask, _COLOUR_CODE.sub(_mask, block))


def _mask(placeholder: re.Match[str]) -> str:
    return alphabet.PLACEHOLDER + alphabet.FILLING * (len(placeholder[0]) - 1)


def _margin(lines: list[str]) -> Margin:
    width = max(map(len, lines))
    last_line = next(filter(None, reversed(lines)), "")
    narrowest = _NARROWEST_SENTENCE if _SENTENCE_END.search(last_line) else _NARROWEST_PROSE
    breaks = [(line, after) for line, after in pairwise(lines) if after]
    wraps = sum(
        after[0] in SMALLS and _reaches_margin(_room_needed(line, after), width, narrowest)
        for line, after in breaks
    )
    return Margin(width, narrowest, is_wrapped=wraps >= 2 and 2 * wraps >= len(breaks))


def _room_needed(line: str, after: str) -> int:
    """How long a line would be with the first word of the next."""
    return len(line) + 1 + len(after.partition(" ")[0])


def _reaches_margin(needed: int, width: int, narrowest: int) -> bool:
    # Writers wrap by eye and typesetters by width, so a full line may be a tenth short.
    return width <= _WIDEST and needed >= narrowest and 10 * needed >= 9 * width


def _runs_on(line: str, after: str, margin: Margin, lists: WordLists, after_runs_on: bool) -> bool:
    """Whether a sentence may run from a line into the one after it."""
    if not _ALPHANUMERIC.search(line) or not _ALPHANUMERIC.search(after):
        return False  # A rule of dashes, say.
    needed = _room_needed(line, after)
    reaches_margin = _reaches_margin(needed, margin.width, margin.narrowest)
    is_full = reaches_margin and (needed >= _NARROWEST or margin.is_wrapped)
    is_unfinished = _is_unfinished(line, lists)
    if _BULLET.match(after):
        return False
    if runs.LIST_MARK.match(after) or _LABEL.match(after):
        return is_full and is_unfinished
    if is_unfinished or _ends_in_broken_word(line, after):
        return True
    if after[0] == alphabet.DASH or (margin.is_wrapped and is_full):
        return is_full
    is_prose = after_runs_on or bool(_SENTENCE_END.search(after))
    if after[0] in SMALLS:
        return is_full or (is_prose and not line.endswith(":"))
    if _continues_with_name(line, after, margin, lists, is_prose):
        return True
    if reaches_margin and not is_full:
        is_full = (line[0] in SMALLS and after_runs_on) or bool(_SENTENCE_END.search(line))
    return is_prose and (is_full or line.endswith("."))


def _continues_with_name(
    line: str, after: str, margin: Margin, lists: WordLists, is_prose: bool
) -> bool:
    """Whether running text goes on with a word that has a capital wherever it stands."""
    word = runs.first_word(after)
    may_start = lists.has(word, "starters", "common") and not lists.has(word, "titles")
    if line[-1] not in LETTERS or (may_start and word != "I"):
        return False
    words = line.split()
    if words[-1][0] in SMALLS and lists.has(words[-1], "linking"):
        return True
    is_full = margin.width <= min(_WIDEST, _room_needed(line, after) + _RAGGEDNESS)
    if not is_prose or not is_full or len(words) == 1:
        return False
    has_function_word = any(lists.has(word, "starters", "unfinished", "linking") for word in words)
    return line[0] in SMALLS or (has_function_word and any(word[0] in SMALLS for word in words))


def _is_unfinished(line: str, lists: WordLists) -> bool:
    last_word = line.rpartition(" ")[2]
    if last_word.endswith("."):
        return runs.is_capitalised(last_word) and lists.has(last_word[:-1], "titles")
    return line.endswith(",") or (last_word.islower() and lists.has(last_word, "unfinished"))


def _ends_in_broken_word(line: str, after: str) -> bool:
    if not line.endswith("-"):
        return False
    hyphen = len(line) - 1
    if is_at(line, hyphen - 1, SMALLS):
        return after[0] in ALPHANUMERICS
    if is_at(line, hyphen - 1, CAPITALS) and is_at(after, 0, CAPITALS):
        return is_at(after, 1, CAPITALS)
    return is_at(line, hyphen - 1, ALPHANUMERICS) and after[0] in SMALLS + DIGITS
