"""Cutting a sentence into words as they were written.

The cuts follow the Penn Treebank, as NLTK's do. But addresses, placeholders, emoji and list marks
stay whole, and so does a word that is broken over two lines.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from nltk_dms.tokenize import alphabet
from nltk_dms.tokenize.alphabet import (
    ALPHANUMERICS,
    CLOSERS,
    DIGITS,
    LETTERS,
    SMALLS,
    SPACES,
    is_at,
    skip,
)
from nltk_dms.tokenize.reference import runs
from nltk_dms.tokenize.reference.runs import WordLists
from nltk_dms.tokenize.results import Span

_QUOTES = '"`' + alphabet.OPENING_QUOTE + alphabet.CLOSING_QUOTE
# No word holds one of these.
_MARKS = (
    "?!;@#$%&*()[]{}<>"
    + _QUOTES
    + alphabet.ELLIPSIS
    + alphabet.DASH
    + alphabet.BULLET
    + alphabet.EMOJI
    + alphabet.PLACEHOLDER
)
_CLITICS = ("n't", "'ll", "'re", "'ve", "'s", "'m", "'d")
_MOST_CLITICS = 3  # As in "y'all'd've".
_LONGEST_MAILBOX = 64
# Inside a sentence, a hyphen before fewer letters is more likely an option or a suffix: "-rf".
_SHORTEST_ITEM = 4

_WHOLE = re.compile(
    rf"""{alphabet.PLACEHOLDER}{alphabet.FILLING}*
    | {alphabet.EMOJI}[{alphabet.EMOJI}{alphabet.ACCENT}]*
    | {alphabet.ELLIPSIS}+ | {alphabet.DASH}+ | \.{{2,}} | -{{2,}} | \*{{2,}} | `` | ''
    | [?!,;:]_++(?![{ALPHANUMERICS}])  # The end of italics.
    """,
    re.VERBOSE,
)
_EMOTICON = re.compile(rf"[:;]-?[()DP](?![{ALPHANUMERICS}])")
_WEB_ADDRESS = re.compile(
    rf"(?ai:https?://|ftp://|www\.)[^{SPACES}<>{_QUOTES}{alphabet.PLACEHOLDER}]*[{ALPHANUMERICS}/=]"
)
_MAIL_DOMAIN = re.compile(rf"@[{ALPHANUMERICS}][{ALPHANUMERICS}._-]*[{ALPHANUMERICS}]")
_INITIALS_WITH_AMPERSAND = re.compile(rf"[A-Z]{{1,2}}&[A-Z]{{1,2}}(?![{ALPHANUMERICS}])")
_DECADE = re.compile(rf"\d\d(?:s|(?![{ALPHANUMERICS}'])(?![.,:]\d))")
_WORD_BREAK = re.compile(rf"- *\n *(?=[{ALPHANUMERICS}])")


def word_spans(sentence: str, lists: WordLists) -> Iterator[Span]:
    """The span of each word of a sentence, given as classes.

    Examples
    --------
    >>> from nltk_dms.tokenize.resources import word_lists
    >>> lists = WordLists(word_lists())
    >>> sentence = "2) Don't mail a.b@example.org."
    >>> [sentence[start:end] for start, end in word_spans(sentence, lists)]
    ['2)', 'Do', "n't", 'mail', 'a.b@example.org', '.']
    """
    first = skip(sentence, 0, SPACES)
    start = first
    while start < len(sentence):
        end = _mark_end(sentence, start, is_first=start == first, lists=lists)
        if end:
            yield start, end
        else:
            end = _word_end(sentence, start, lists)
            end = _joined_end(sentence, start, end)
            yield from pairwise(_cuts(sentence, start, end, lists))
        start = skip(sentence, end, SPACES)


def opens_quotation(sentence: str, start: int, end: int) -> bool:
    """Whether the straight quotation mark at this span opens a quotation."""
    if is_at(sentence, end, ALPHANUMERICS):
        return not is_at(sentence, start - 1, ALPHANUMERICS)
    if skip(sentence, end, SPACES) == len(sentence):
        return False
    return start == 0 or is_at(sentence, start - 1, SPACES + "([{<")


def _mark_end(sentence: str, start: int, is_first: bool, lists: WordLists) -> int | None:
    """The end of the token that starts here, if it is not an ordinary word."""
    match = _WHOLE.match(sentence, start) or _WEB_ADDRESS.match(sentence, start)
    if not match and is_first:
        match = runs.LIST_MARK.match(sentence, start)
    if not match and (is_first or is_at(sentence, start - 1, SPACES)):
        match = _EMOTICON.match(sentence, start)
    if match:
        return match.end()
    character = sentence[start]
    if character == "'":
        is_alone = not _is_elision(sentence, start + 1, lists)
    elif character == "-":
        letters = skip(sentence, start + 1, LETTERS) - start - 1
        is_alone = letters >= (1 if is_first else _SHORTEST_ITEM)
    elif character == alphabet.SYMBOL:  # A bullet that the alphabet does not know.
        is_alone = is_first and skip(sentence, start + 1, LETTERS) - start - 1 >= _SHORTEST_ITEM
    elif character == ".":
        is_alone = not is_at(sentence, start + 1, ALPHANUMERICS)
    else:
        is_alone = character in _MARKS or character in ",:"
    return start + 1 if is_alone else None


def _is_elision(sentence: str, start: int, lists: WordLists) -> bool:
    """Whether the word that starts here owns the apostrophe before it: "'em", "'90s"."""
    if _DECADE.match(sentence, start):
        return True
    end = skip(sentence, start, ALPHANUMERICS)
    word = sentence[start:end]
    if is_at(sentence, end, "'") and word != "n":
        return False  # A quoted word, as in "the letter 's'".
    return lists.has(word, "elisions")


def _word_end(sentence: str, start: int, lists: WordLists) -> int:
    """The end of the ordinary word that starts here, with any clitics and full stop."""
    position = start + 1
    while position < len(sentence):
        character = sentence[position]
        if character in SPACES or character in _MARKS:
            break
        if character in ".-'" and is_at(sentence, position + 1, character):
            break
        if character in ",:" and not _is_inside_number(sentence, position):
            break
        position = _after_word_break(sentence, position, lists) or position + 1
    return position


def _is_inside_number(sentence: str, position: int) -> bool:
    return is_at(sentence, position - 1, DIGITS) and is_at(sentence, position + 1, DIGITS)


def _after_word_break(sentence: str, hyphen: int, lists: WordLists) -> int | None:
    """Where a word goes on, if it is broken over two lines at this position."""
    match = _WORD_BREAK.match(sentence, hyphen)
    if not match or not is_at(sentence, hyphen - 1, ALPHANUMERICS):
        return None
    end = skip(sentence, match.end(), ALPHANUMERICS + "-")
    if lists.has(sentence[match.end() : end], "conjunctions") and is_at(sentence, end, SPACES):
        return None
    return match.end()


def _joined_end(sentence: str, start: int, end: int) -> int:
    """The end of a word that goes on past a mark: a mail address, or "AT&T"."""
    match = None
    if is_at(sentence, end, "@") and end - start <= _LONGEST_MAILBOX:
        match = _MAIL_DOMAIN.match(sentence, end)
    elif is_at(sentence, end, "&"):
        match = _INITIALS_WITH_AMPERSAND.match(sentence, start)
    return match.end() if match else end


def _cuts(sentence: str, start: int, end: int, lists: WordLists) -> list[int]:
    """The edges of a word's tokens. From the end come off: a quote, a stop, a quote, clitics."""
    cuts = [end]
    end = _without_quote(sentence, start, end)
    cuts.append(end)
    stop = end - 1
    while stop > start and sentence[stop] == "_":
        stop -= 1
    if (
        stop > start
        and sentence[stop] == "."
        and not _keeps_full_stop(sentence, start, stop, lists)
    ):
        cuts.append(stop)
        end = _without_quote(sentence, start, stop)
        cuts.append(end)
    for _ in range(_MOST_CLITICS):
        end = _without_clitic(sentence, start, end)
        cuts.append(end)
    if lists.has(sentence[start:end], "fused"):
        cuts.append(start + 3)
    cuts.append(start)
    return sorted(set(cuts))


def _without_quote(sentence: str, start: int, end: int) -> int:
    return end - 1 if end - start > 1 and sentence[end - 1] == "'" else end


def _without_clitic(sentence: str, start: int, end: int) -> int:
    word = sentence[start:end].rstrip("_").lower()
    for clitic in _CLITICS:
        if word.endswith(clitic) and len(word) > len(clitic):
            return start + len(word) - len(clitic)
    return end


def _keeps_full_stop(sentence: str, start: int, stop: int, lists: WordLists) -> bool:
    """Whether the full stop after a word is part of it."""
    word = lists.word_before(sentence[start:stop], stop - start)
    if runs.DOTTED.fullmatch(word):
        return True  # "b.i.d." is spelled alike at the end of a sentence.
    following = skip(sentence, stop + 1, CLOSERS + SPACES)
    if following == len(sentence):
        return False
    if lists.is_abbreviation(word):
        return True
    if not word or is_at(sentence, stop + 1, CLOSERS):
        return False
    # The sentence goes on, so an unknown word is an abbreviation unless a capital follows.
    return is_at(sentence, following, SMALLS + DIGITS + ",;:")
