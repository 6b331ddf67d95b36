"""Text and tables for a terminal and for a browser. In both, a user's text stays text."""

import re
import textwrap
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from html import escape

_PARAGRAPH_WIDTH = 100

# Controls, line separators, the marks that reorder a line, and undecodable file names.
_UNSAFE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def visible(text: str, keep: str = "") -> str:
    r"""Escape the characters that would steer a terminal or reorder a line, but for `keep`.

    They are written as JSON writes them, so that JSON on a terminal is still JSON.

    Examples
    --------
    >>> print(visible("café\x1b[2J"))
    café\u001b[2J
    """

    def escaped(match: re.Match[str]) -> str:
        return match[0] if match[0] in keep else f"\\u{ord(match[0]):04x}"

    return _UNSAFE.sub(escaped, text)


def as_html(text: str) -> str:
    """Text for an HTML element. Jupyter reads $...$ as TeX unless a tag parts the two signs.

    Examples
    --------
    >>> as_html("<b> PRP$")
    '&lt;b&gt; PRP<span>$</span>'
    """
    return escape(visible(text)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def paragraph(text: str) -> str:
    r"""Text for a terminal, wrapped at spaces.

    Examples
    --------
    >>> paragraph("word " * 30).count("\n")
    1
    """
    return textwrap.fill(visible(text), _PARAGRAPH_WIDTH, break_on_hyphens=False)


@dataclass(frozen=True)
class Table:
    """Rows of cells under a header, with a title above and a note below.

    Attributes
    ----------
    title, note : str
        Either may be empty.
    header : sequence of str
    rows : sequence of sequences of str
    words : collection of int
        The columns that hold words and are set flush left. The others are set flush right.

    Examples
    --------
    >>> print(Table("Tokens", ["Genre", "Count"], [["news", "12"]]).text())
    Tokens
    Genre  Count
    -----  -----
    news      12
    """

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    words: Collection[int] = (0,)

    def text(self) -> str:
        """The table for a terminal."""
        header = [visible(cell) for cell in self.header]
        body = [[visible(cell) for cell in row] for row in self.rows]
        widths = [max(map(_width, column)) for column in zip(header, *body, strict=True)]
        rule = ["-" * width for width in widths]
        lines = [self._text_row(row, widths) for row in (header, rule, *body)]
        parts = [visible(self.title), *lines, paragraph(self.note)]
        return "\n".join(part for part in parts if part)

    def html(self) -> str:
        """The table for a browser.

        Examples
        --------
        >>> ">a&lt;b</td>" in Table("", ["Word"], [["a<b"]]).html()
        True
        """
        title = f"<h3>{as_html(self.title)}</h3>\n" if self.title else ""
        note = f"<p><small>{as_html(self.note)}</small></p>\n" if self.note else ""
        head = self._html_row(self.header, "th")
        body = "".join(self._html_row(row, "td") for row in self.rows)
        return f"{title}<table>\n<thead>{head}</thead>\n<tbody>{body}</tbody>\n</table>\n{note}"

    def _text_row(self, row: Sequence[str], widths: Sequence[int]) -> str:
        cells = []
        for column, cell in enumerate(row):
            padding = " " * (widths[column] - _width(cell))
            cells.append(cell + padding if column in self.words else padding + cell)
        return "  ".join(cells).rstrip()

    def _html_row(self, row: Sequence[str], element: str) -> str:
        cells = []
        for column, cell in enumerate(row):
            side = "left" if column in self.words else "right"
            cells.append(f'<{element} style="text-align:{side}">{as_html(cell)}</{element}>')
        return f"<tr>{''.join(cells)}</tr>\n"


def _width(text: str) -> int:
    """How many columns of a terminal the text fills."""
    return sum(map(_character_width, text))


def _character_width(character: str) -> int:
    if unicodedata.combining(character) or unicodedata.category(character) == "Cf":
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1
