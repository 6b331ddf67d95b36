"""Telling the line breaks of hard-wrapped prose from those that end an item or a heading."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from nltk_dms.tokenize import abbreviations

LIST_MARK = r"(?:\d{1,2}|[a-z])[.)]|\((?:\d{1,2}|[a-z])\)"

_ITEM = re.compile(rf"(?:[-+·]|[*#]+|{LIST_MARK}) |[•‣◦▪●]|[A-Z][\w/&-]*(?: [\w/&-]+){{0,4}}:( |$)")
_SENTENCE_END = re.compile(r"[.?!][\"'”’)\]]*( |$)")
_LAST_WORD = re.compile(r"(?<![\w.])(\w\w+)(?:\.[\"'”’)\]]*|[?!])$")
_UNFINISHED = re.compile(
    r"(,|(?<!\S)(a|an|the|of|and|or|to|for|with|from|at|by|in|on|that|is|was|were|are))$"
)
_NARROWEST, _WIDEST = 50, 132  # The widths at which text is usually wrapped.
# Text with no sentence end in so many lines or characters is cut there, to bound the memory.
_MOST_LINES, _MOST_CHARACTERS = 200, 100_000


def unwrap(blocks: Iterable[list[str]]) -> Iterator[list[str]]:
    """Join the lines that a sentence may run across. How lines fall into blocks is immaterial.

    Examples
    --------
    >>> list(unwrap([["Plan:", "- rest", "", "She is to", "return soon."]]))[0]
    ['Plan:', '- rest', 'She is to return soon.']
    """
    held: list[str] = []
    size = 0
    for block in blocks:
        passages: list[str] = []
        for line in block:
            if line := " ".join(line.split()):
                held.append(line)
                size += len(line)
            if not line or _closes(line) or len(held) >= _MOST_LINES or size >= _MOST_CHARACTERS:
                passages += _joined(held)
                held, size = [], 0
        yield passages
    yield _joined(held)


def _closes(line: str) -> bool:
    """Whether a sentence surely ends with the line, which then need not wait for the next."""
    match = _LAST_WORD.search(line, max(0, len(line) - 60))
    word = match[1].lower() if match else None
    return bool(match) and word not in abbreviations.ALL and word not in abbreviations.NUMBERING


def _joined(lines: list[str]) -> list[str]:
    if len(lines) < 2:
        return lines
    width = max(map(len, lines))
    # From the end, so that each break knows whether what follows it reads as prose.
    passages = [[lines[-1]]]
    for after, line in pairwise(reversed(lines)):
        is_prose = len(passages[-1]) > 1 or bool(_SENTENCE_END.search(after))
        if not _runs_on(line, after, width, is_prose):
            passages.append([])
        passages[-1].append(line)
    return [" ".join(reversed(passage)) for passage in reversed(passages)]


def _runs_on(line: str, after: str, width: int, is_prose: bool) -> bool:
    if not any(map(str.isalnum, line)) or not any(map(str.isalnum, after)):
        return False  # A rule of dashes, say.
    needed = len(line) + 1 + len(after.partition(" ")[0])
    # Writers wrap by eye and typesetters by width, so a full line may be a little short.
    is_full = needed >= max(_NARROWEST, 0.9 * width) and width <= _WIDEST
    is_unfinished = bool(_UNFINISHED.search(line, max(0, len(line) - 10)))
    if _ITEM.match(after):
        return is_full and is_unfinished and after[0].isalnum()
    if is_unfinished:
        return True
    if after[0].islower():
        return is_full or (is_prose and not line.endswith(":"))
    return is_prose and (is_full or line.endswith("."))
