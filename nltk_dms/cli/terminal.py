"""Messages for people, text that is safe to show them, and their way of stopping a command."""

import re
import signal
import sys

import click

# What bad input, a bad option or a missing extra raises. Anything else is a fault of ours.
EXPECTED = (ValueError, TypeError, OSError, ImportError)

# Controls but tab and line feed, the marks that reorder a line, and undecodable file names.
_UNSAFE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    r"""Escape the characters that a terminal would obey. Tabs and line feeds stay.

    Examples
    --------
    >>> print(printable("café\x1b[2J"))
    café\u001b[2J
    """
    # Written as JSON writes them, so that JSON on a terminal is still JSON.
    return _UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def say(message: str) -> None:
    """Write a line to standard error."""
    click.echo(printable(message), err=True)


def describe(error: BaseException) -> str:
    """An error as a line for the user, without Python's `[Errno 2]`."""
    if isinstance(error, OSError) and error.strerror:
        place = "" if error.filename is None else f"{error.filename}: "
        return printable(place + error.strerror)
    return printable(str(error) or type(error).__name__)


def unwind_on_termination() -> None:
    """Make `kill` remove the unfinished output and end the workers, as Ctrl-C does."""
    before = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    click.get_current_context().call_on_close(lambda: signal.signal(signal.SIGTERM, before))
