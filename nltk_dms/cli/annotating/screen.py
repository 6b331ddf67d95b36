"""One question, as lines of a terminal."""

import textwrap
from collections.abc import Mapping

import click

from nltk_dms.annotation.answers import Token
from nltk_dms.display import visible

_CONTEXT = 200  # Characters on each side, so that a screen of 80 by 24 holds all.
_LONGEST_WORD = 60
# Neither can be in the text: `visible` spells them out.
_OPEN, _CLOSE = "\x02", "\x03"


def sentence(token: Token, width: int) -> list[str]:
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
    text = "\n".join(wrapped(f"{before} {_OPEN}[[{word}]]{_CLOSE} {after}".strip(), width))
    start, end = click.style("", bold=True, reverse=True, reset=False), click.style("")
    return text.replace(_OPEN, start).replace(_CLOSE, end).split("\n")


def choices(tags: Mapping[str, float], meanings: Mapping[str, str]) -> list[str]:
    names = [visible(tag) for tag in tags]
    width = max(map(len, names))
    return [
        f"  {click.style(str(key), bold=True)}  {name:{width}}  {tags[tag]:4.0%}  "
        f"{meanings.get(tag, '')}".rstrip()
        for key, (tag, name) in enumerate(zip(tags, names, strict=True), 1)
    ]


def wrapped(text: str, width: int) -> list[str]:
    return textwrap.wrap(
        text, max(20, width), initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False
    )
