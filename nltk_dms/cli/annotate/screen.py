"""One question, as lines of a terminal."""

import os
import shutil
import textwrap
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress

import click

from nltk_dms.active_learning.answers import Token
from nltk_dms.display import visible

_CONTEXT = 200  # Characters on each side, so that a screen of 80 by 24 holds all.
_LONGEST_WORD = 60
_WIDEST = 100
_NARROWEST = 20

_CLEAR = "\x1b[H\x1b[J"
_ENTER_ALTERNATE = "\x1b[?1049h"
_LEAVE_ALTERNATE = "\x1b[?1049l"

# These mark the word while the lines are wrapped. `visible` keeps both out of the text.
_WORD_START = "\x02"
_WORD_END = "\x03"


@contextmanager
def alternate() -> Iterator[None]:
    """A screen of our own, so that earlier messages stay and the private text does not."""
    click.echo("" if _is_dumb() else _ENTER_ALTERNATE, nl=False, err=True)
    try:
        yield
    finally:
        with suppress(OSError):  # Its window may have been closed.
            click.echo("\n" if _is_dumb() else _LEAVE_ALTERNATE, nl=False, err=True)


def show(lines: list[str]) -> None:
    """Replace what is on the screen. The cursor stays at the end of the last line."""
    text = "\n".join(lines)
    if _is_dumb():
        click.echo("\n" + click.unstyle(text), nl=False, err=True)
    else:
        click.echo(_CLEAR + text, nl=False, err=True)


def sentence(token: Token) -> list[str]:
    """The word in its context, marked by brackets as well for a screen without colours."""
    before = visible(" ".join(token.words[: token.place]))
    word = visible(token.words[token.place])
    after = visible(" ".join(token.words[token.place + 1 :]))
    if len(before) > _CONTEXT:
        before = "... " + before[-_CONTEXT:].split(" ", 1)[-1]
    if len(after) > _CONTEXT:
        after = after[:_CONTEXT].rsplit(" ", 1)[0] + " ..."
    if len(word) > _LONGEST_WORD:
        word = word[:_LONGEST_WORD] + "..."
    lines = wrapped(f"{before} {_WORD_START}[[{word}]]{_WORD_END} {after}".strip())
    highlight = click.style("", bold=True, reverse=True, reset=False)
    reset = click.style("")
    return [line.replace(_WORD_START, highlight).replace(_WORD_END, reset) for line in lines]


def choices(notes: Mapping[str, str]) -> list[str]:
    """Tags, each between its key and a note."""
    width = max(len(visible(tag)) for tag in notes)
    lines = []
    for key, (tag, note) in enumerate(notes.items(), 1):
        bold_key = click.style(str(key), bold=True)
        lines.append(f"  {bold_key}  {visible(tag):{width}}  {note}".rstrip())
    return lines


def wrapped(text: str) -> list[str]:
    """Indented lines that fit the terminal."""
    width = min(_WIDEST, shutil.get_terminal_size().columns - 1)
    return textwrap.wrap(
        text,
        max(_NARROWEST, width),
        initial_indent="  ",
        subsequent_indent="  ",
        break_on_hyphens=False,
    )


def _is_dumb() -> bool:
    return os.environ.get("TERM") == "dumb"
