"""What may follow a stop before the sentence ends, and stops that lack their space.

Citation marks and emoji after a stop are its *suffix*. They stay with it, and the gap after them is
judged as if it followed the stop. In each function, `rest` starts where the sentence does.
"""

import re

from nltk_dms.tokenize import alphabet
from nltk_dms.tokenize.alphabet import (
    ALPHANUMERICS,
    CAPITALS,
    CLOSERS,
    DIGITS,
    LETTERS,
    OPENERS,
    SMALLS,
    SPACES,
    STOPS,
    is_at,
    skip,
)
from nltk_dms.tokenize.reference import runs
from nltk_dms.tokenize.reference.runs import WordLists

# "12" or "3-5, 8".
_NUMBERS = rf"\d{{1,3}}+(?:(?:[-{alphabet.DASH}]|,\ ?)\d{{1,3}}+)*+"
_CITATION = re.compile(
    rf"""(?: \[[^][{STOPS}{alphabet.BREAK}]{{1,24}}\]
    | \({_NUMBERS}\)
    | \^?{_NUMBERS}
    | {alphabet.SYMBOL}[{alphabet.SYMBOL},]*+  # Superscripts and daggers.
    )++""",
    re.VERBOSE,
)
_SPACED_CITATION = re.compile(rf"(?:[-,{alphabet.DASH}]? ?\[{_NUMBERS}\])++")
_SPACED_NUMBERS = re.compile(rf" {_NUMBERS}(?= )")
_EMOJI = re.compile(
    rf"""(?: (?:{alphabet.EMOJI} | {alphabet.BULLET}{alphabet.ACCENT})
        [{alphabet.EMOJI}{alphabet.ACCENT}]*+
    | (?:[:;]-?[()DP]|<3)(?![{ALPHANUMERICS}])
    )++[{re.escape(CLOSERS)}]*+""",
    re.VERBOSE,
)
_YEAR = re.compile(r" (?:19|20)\d\d")
# The words on the two sides of a missing space. Addresses and longer dotted names match neither.
_WORD_BEFORE_STOP = re.compile(
    rf"[$\d][\d.,:]*+%?|[{ALPHANUMERICS}'-]++|{runs.DOTTED.pattern}",
)
_WORD_AFTER_STOP = re.compile(
    rf"""["({alphabet.OPENING_QUOTE}]?+[{CAPITALS}][{LETTERS}]*+
    (?:[,;:'"{alphabet.CLOSING_QUOTE}-] | [{STOPS}](?![{SMALLS}{DIGITS}]) | (?![^{SPACES}]))""",
    re.VERBOSE,
)


def stop_end(rest: str, stop: int) -> int:
    """The end of the stops that start here, and of the quotes and brackets after them."""
    end = skip(rest, skip(rest, stop, STOPS), CLOSERS)
    if rest[end - 1] == '"' and is_at(rest, end, LETTERS):
        # With no space on either side, it opens a quotation if the next one closes it.
        following = rest.find('"', end)
        if following >= 0 and rest[following - 1] not in SPACES:
            return end - 1
    return end


def suffix_end(rest: str, stop: int, start: int, lists: WordLists) -> int:
    """The end of a stop's suffix, which may be empty. `start` is the `stop_end`."""
    end = _emoji_end(rest, start)
    if end > start:
        return end
    if is_at(rest, start, DIGITS) and not _may_precede_citation(rest, stop, start):
        return start
    end = _match_end(_CITATION, rest, start)
    # In a list of references, "[2]" starts an entry.
    if rest[0] != "[" and not is_at(rest, start, ","):
        end = _match_end(_SPACED_CITATION, rest, end)
    if end > start:
        following = skip(rest, end, SPACES)
        may_end = following == len(rest) or rest[following] in CAPITALS + DIGITS + OPENERS
        return end if may_end else start
    numbers = _SPACED_NUMBERS.match(rest, start)
    if numbers and rest[0] not in DIGITS:  # In numbered verses, the number starts the next.
        run = rest[numbers.end() + 1 : runs.run_end(rest, numbers.end() + 1)]
        return numbers.end() if runs.is_starter(run, lists) else start
    return start


def _match_end(pattern: re.Pattern[str], rest: str, start: int) -> int:
    match = pattern.match(rest, start)
    return match.end() if match else start


def _emoji_end(rest: str, start: int) -> int:
    end = _match_end(_EMOJI, rest, start)
    while is_at(rest, end, " ") and (emoji := _EMOJI.match(rest, skip(rest, end, " "))):
        if emoji.end() < len(rest) and rest[emoji.end()] not in SPACES:
            break  # It is the bullet of the word after it.
        end = emoji.end()
    return end


def _may_precede_citation(rest: str, stop: int, digits: int) -> bool:
    """Whether the digits after a stop may be a citation mark, and need not be decimals."""
    if digits > stop + 1 or is_at(rest, stop - 1, LETTERS + "\"')]%" + alphabet.CLOSING_QUOTE):
        return True
    return stop >= 5 and bool(_YEAR.match(rest, stop - 5))


def word_after_missing_space(rest: str, stop: int, start: int) -> str:
    """The capitalised word at `start`, if the stop before it follows a plain word; or nothing."""
    following = _WORD_AFTER_STOP.match(rest, start)
    if not following or rest.startswith("..", stop):
        return ""
    run = runs.nearby_run(rest, stop)
    if len(run) == runs.LONGEST_WORD or run.startswith("`"):
        return ""
    word = run.lstrip(OPENERS).rstrip(CLOSERS)
    return following[0] if _WORD_BEFORE_STOP.fullmatch(word) else ""
