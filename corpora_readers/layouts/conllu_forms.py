"""Words with blanks that CoNLL-U's FORM column cannot hold, such as the ideographic space.

Such blanks are written as ``_``, and the word itself goes in the MISC column, percent-encoded.
"""

import re
from urllib.parse import quote, unquote

_FORBIDDEN_BLANKS = re.compile(r"\A\s|\s\Z|(?<=\s)\s|[\t\n\r\v\f\x1c-\x1e\x85\u2028\u2029]")
_NOTE = re.compile(r"(?:\A|\|)ExactForm=([^|]+)")


def form_of(word: str) -> str:
    r"""What stands for a word in the FORM column.

    Examples
    --------
    >>> form_of("5 000"), form_of("\u3000")
    ('5 000', '_')
    """
    return _FORBIDDEN_BLANKS.sub("_", word) or "_"


def exact_form_note(word: str) -> str:
    """The item of the MISC column that keeps a word."""
    return f"ExactForm={quote(word, errors='replace')}"


def word_of(form: str, misc: str) -> str:
    r"""The word that a FORM and a MISC column stand for.

    Examples
    --------
    >>> word_of("_", "SpaceAfter=No|" + exact_form_note("\u3000"))
    '\u3000'
    """
    note = _NOTE.search(misc)
    return unquote(note[1]) if note else form
