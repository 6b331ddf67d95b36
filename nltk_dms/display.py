"""Tables for a terminal and for a browser. In both, a user's text stays text."""

import textwrap
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from html import escape

_PARAGRAPH_WIDTH = 100


def visible(text: str) -> str:
    """Spell out the characters that would steer a terminal, reorder a line or not show at all."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def as_html(text: str) -> str:
    """Text for an HTML element. Jupyter reads $...$ as TeX unless a tag parts the two signs."""
    return escape(visible(text)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def paragraph(text: str) -> str:
    return textwrap.fill(visible(text), _PARAGRAPH_WIDTH, break_on_hyphens=False)


@dataclass(frozen=True)
class Table:
    """Rows of cells. The columns numbered in `words` are set flush left, the others flush right."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    words: Collection[int] = (0,)

    def text(self) -> str:
        rows = [[visible(cell) for cell in row] for row in (self.header, *self.rows)]
        widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
        rows.insert(1, ["-" * width for width in widths])

        def padded(cell: str, i: int) -> str:
            space = " " * (widths[i] - _width(cell))
            return cell + space if i in self.words else space + cell

        lines = ["  ".join(padded(cell, i) for i, cell in enumerate(row)).rstrip() for row in rows]
        return "\n".join(filter(None, [visible(self.title), *lines, paragraph(self.note)]))

    def html(self) -> str:
        def row(cells: Sequence[str], element: str) -> str:
            inner = "".join(
                f'<{element} style="text-align:{"left" if i in self.words else "right"}">'
                f"{as_html(cell)}</{element}>"
                for i, cell in enumerate(cells)
            )
            return f"<tr>{inner}</tr>\n"

        title = self.title and f"<h3>{as_html(self.title)}</h3>\n"
        note = self.note and f"<p><small>{as_html(self.note)}</small></p>\n"
        head, body = row(self.header, "th"), "".join(row(cells, "td") for cells in self.rows)
        return f"{title}<table>\n<thead>{head}</thead>\n<tbody>{body}</tbody>\n</table>\n{note}"


def _width(text: str) -> int:
    """How many columns of a terminal the text fills."""
    return sum(
        0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF")
        for c in text
    )
