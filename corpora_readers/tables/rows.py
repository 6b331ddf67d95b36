"""Cutting a line at its spaces, and undoing quotes and the treebanks' escapes."""

import re

BLANK = " \t\f\v\x1a"  # the last is the end-of-file mark of DOS

_FIELD = re.compile(r"[^ \t]+")
# De-identification placeholders hold spaces: [**Known lastname 12**], **NAME[AAA BBB].
_FIELD_WITH_PLACEHOLDERS = re.compile(
    r"(?:\[\*\*[^\t\]]{0,200}\*\*\]|\*\*[A-Z-]{1,30}\[[^\t\]]{0,200}\]|[^ \t])+"
)
_QUOTED = re.compile(r'"((?:[^"]|"")+)"')
_ESCAPES = {
    "-LRB-": "(",
    "-LCB-": "{",
    "-LSB-": "[",
    "-LAB-": "<",
    "-AMP-": "&",
    "\\/": "/",
    "-RRB-": ")",
    "-RCB-": "}",
    "-RSB-": "]",
    "-RAB-": ">",
    "\\*": "*",
}
_ESCAPE = re.compile("|".join(map(re.escape, _ESCAPES)))


def split_spaces(line: str) -> list[str]:
    """Split at spaces and tabs only: a no-break or ideographic space belongs to its word."""
    return line.split() if line.isascii() else _FIELD.findall(line)


def split_around_placeholders(line: str) -> list[str]:
    """As `split_spaces`, but a de-identification placeholder stays whole.

    Examples
    --------
    >>> split_around_placeholders("Dr [**Known lastname 12**]")
    ['Dr', '[**Known lastname 12**]']
    """
    return _FIELD_WITH_PLACEHOLDERS.findall(line) if "**" in line else split_spaces(line)


def unquote(cell: str) -> str:
    """A cell without the quotes that a spreadsheet put around it."""
    match = _QUOTED.fullmatch(cell)
    return match[1].replace('""', '"') if match else cell


def unescape(word: str, tag: str | None) -> str:
    """The word as it stood in the text, without Penn's and OntoNotes's markup."""
    if word in ("/.", "/?", "/-") or (tag == "UH" and word[0] == "%" and word != "%"):
        return word[1:]
    if "-" in word or "\\" in word:
        return _ESCAPE.sub(lambda match: _ESCAPES[match[0]], word)
    return word
