"""Reading a passage's layout: which line breaks end a sentence, and where placeholders stand."""

import re

from nltk_dms.tokenize import alphabet
from nltk_dms.tokenize.reference import kinds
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


def mark_breaks(passage: str) -> str:
    """Turn the line breaks after headings and items into `BREAK`. Hard wraps stay as they are.

    Examples
    --------
    >>> mark_breaks("Plan:\\n- rest\\nShe is to\\nreturn soon.")
    'Plan:\\x0c- rest\\x0cShe is to\\nreturn soon.'
    """
    raw_lines = passage.split("\n")
    lines = [line.strip(" ") for line in raw_lines]
    width = max(map(len, lines))
    # From the end, so that each break knows whether the line after it runs on in its turn.
    pieces = [raw_lines[-1]]
    runs_on = False
    for number in reversed(range(len(lines) - 1)):
        runs_on = _runs_on(lines[number], lines[number + 1], width, after_runs_on=runs_on)
        pieces.append("\n" if runs_on else alphabet.BREAK)
        pieces.append(raw_lines[number])
    return "".join(reversed(pieces))


def mask_placeholders(passage: str) -> str:
    """Fill each placeholder in, so that nothing cuts it."""
    return _PLACEHOLDER.sub(_mask, passage)


def _mask(placeholder: re.Match[str]) -> str:
    return alphabet.PLACEHOLDER + alphabet.FILLING * (len(placeholder[0]) - 1)


def _runs_on(line: str, after: str, width: int, after_runs_on: bool) -> bool:
    """Whether a sentence may run from a line into the one after it."""
    if not _ALPHANUMERIC.search(line) or not _ALPHANUMERIC.search(after):
        return False  # A rule of dashes, say.
    needed = len(line) + 1 + len(after.partition(" ")[0])
    # Writers wrap by eye and typesetters by width, so a full line may be a tenth short.
    reaches_margin = 10 * needed >= 9 * width and width <= _WIDEST
    is_full = reaches_margin and needed >= _NARROWEST
    is_unfinished = _is_unfinished(line)
    if _BULLET.match(after):
        return False
    if kinds.LIST_MARK.match(after) or _LABEL.match(after):
        return is_full and is_unfinished
    if is_unfinished or _ends_in_broken_word(line, after):
        return True
    if after[0] == alphabet.DASH:
        return is_full
    is_prose = after_runs_on or bool(_SENTENCE_END.search(after))
    if after[0] in SMALLS:
        return is_full or (is_prose and not line.endswith(":"))
    if reaches_margin and needed >= _NARROWEST_PROSE:
        is_full = is_full or line[0] in SMALLS and after_runs_on or bool(_SENTENCE_END.search(line))
    return is_prose and (is_full or line.endswith("."))


def _is_unfinished(line: str) -> bool:
    last_word = line.rpartition(" ")[2]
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
