"""Results and messages that are safe to show, and people's way of stopping a command."""

import re
import signal
import sys

import click

from corpora_readers.errors import shortened
from nltk_dms.display import visible
from nltk_dms.pipeline.outputs import standard_output

# A message may quote an argument of any length. These leave room for a long path, and for a
# list of tags or of layouts.
_LONGEST_WORD = 240
_LONGEST_MESSAGE = 800
_LONG_WORD = re.compile(rf"\S{{{_LONGEST_WORD},}}")


def brief(message: str) -> str:
    """A message that is printable and short. It keeps its start, and the remedy at its end.

    Examples
    --------
    >>> message = brief(f"unknown tag {'x' * 100_000}; give a Penn tag")
    >>> len(message) < 300, message[-20:]
    (True, 'xxx; give a Penn tag')
    """
    safe = visible(message, keep="\t\n")
    cut = _LONG_WORD.sub(lambda match: shortened(match[0], _LONGEST_WORD), safe)
    return shortened(cut, _LONGEST_MESSAGE)


def say(message: str) -> None:
    """Write a line to standard error."""
    click.echo(brief(message), err=True)


def show(result: str) -> None:
    """Write some lines to standard output: in UTF-8, unless that is a terminal."""
    standard_output().write(visible(f"{result}\n", keep="\t\n").encode())


def unwind_on_termination() -> None:
    """Make `kill` remove the unfinished output and end the workers, as Ctrl-C does."""
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    click.get_current_context().call_on_close(lambda: signal.signal(signal.SIGTERM, before))
