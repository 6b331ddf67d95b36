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
_CLEAR, _ENTER, _LEAVE = "\x1b[H\x1b[J", "\x1b[?1049h", "\x1b[?1049l"
# Neither can be in the text: `visible` spells them out.
_OPEN, _CLOSE = "\x02", "\x03"


@contextmanager
def alternate() -> Iterator[None]:
    """A screen of our own, so that earlier messages stay and the private text does not."""
    click.echo("" if _is_dumb() else _ENTER, nl=False, err=True)
    try:
        yield
    finally:
        with suppress(OSError):  # Its window may have been closed.
            click.echo("\n" if _is_dumb() else _LEAVE, nl=False, err=True)


def show(lines: list[str]) -> None:
    text = "\n".join(lines)
    click.echo("\n" + click.unstyle(text) if _is_dumb() else _CLEAR + text, nl=False, err=True)


def _is_dumb() -> bool:
    return os.environ.get("TERM") == "dumb"


def sentence(token: Token) -> list[str]:
    """The word in its context, marked by brackets as well for a screen without colours."""
    words, i = token
    before, after = (visible(" ".join(part)) for part in (words[:i], words[i + 1 :]))
    word = visible(words[i])
    if len(before) > _CONTEXT:
        before = "... " + before[-_CONTEXT:].split(" ", 1)[-1]
    if len(after) > _CONTEXT:
        after = after[:_CONTEXT].rsplit(" ", 1)[0] + " ..."
    if len(word) > _LONGEST_WORD:
        word = word[:_LONGEST_WORD] + "..."
    text = "\n".join(wrapped(f"{before} {_OPEN}[[{word}]]{_CLOSE} {after}".strip()))
    start, end = click.style("", bold=True, reverse=True, reset=False), click.style("")
    return text.replace(_OPEN, start).replace(_CLOSE, end).split("\n")


def choices(notes: Mapping[str, str]) -> list[str]:
    """Tags, each between its key and a note."""
    width = max(len(visible(tag)) for tag in notes)
    return [
        f"  {click.style(str(key), bold=True)}  {visible(tag):{width}}  {note}".rstrip()
        for key, (tag, note) in enumerate(notes.items(), 1)
    ]


def wrapped(text: str) -> list[str]:
    width = min(_WIDEST, shutil.get_terminal_size().columns - 1)
    return textwrap.wrap(
        text, max(20, width), initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False
    )
