"""Single keys from a terminal."""

import codecs
import os
import re
import sys
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

import click

END = "\x04"
ENTER = "\n"
ESCAPE = "\x1b"
BACKSPACE = "\x7f"
CTRL_Z = "\x1a"

# An arrow or function key arrives as several characters, and F5's hold digits.
_SEQUENCE = re.compile(r"\x1b(?:\[\[?[0-?]*[ -/]*[@-~]|O.|.)")
_OTHER_SPELLINGS = str.maketrans({"\r": ENTER, "\b": BACKSPACE})


class Keyboard:
    """The keys that the user presses, without those for arrows and functions."""

    def __init__(self) -> None:
        self._waiting: deque[str] = deque()
        self._decoder = codecs.getincrementaldecoder(sys.stdin.encoding)("ignore")

    def key(self) -> str:
        """The next key; END once the terminal has gone."""
        while not self._waiting:
            self._waiting += _SEQUENCE.sub("", self._read()).translate(_OTHER_SPELLINGS)
        return self._waiting.popleft()

    def forget(self) -> None:
        """Drop the keys pressed so far, which would answer a question that nobody has seen."""
        self._waiting.clear()
        if sys.platform == "win32":
            import msvcrt

            while msvcrt.kbhit():
                msvcrt.getwch()
        else:
            import termios

            termios.tcflush(sys.stdin, termios.TCIFLUSH)

    def _read(self) -> str:
        try:
            if sys.platform == "win32":
                key = click.getchar()
                return key if len(key) == 1 else ""
            data = os.read(sys.stdin.fileno(), 4096)
        except (OSError, EOFError):
            return END
        return self._decoder.decode(data) if data else END


@contextmanager
def single_keys() -> Iterator[Keyboard]:
    """A keyboard whose keys need no Enter.

    The terminal stays in this mode throughout: `click.getchar` loses a key between two calls.
    """
    if sys.platform == "win32":
        yield Keyboard()
        return
    import termios
    import tty

    before = termios.tcgetattr(sys.stdin)
    try:
        tty.setcbreak(sys.stdin)
        # Ctrl-Z is a key: people mean undo, and a shell would resume us in line mode.
        mode = termios.tcgetattr(sys.stdin)
        mode[tty.CC][termios.VSUSP] = os.fpathconf(sys.stdin.fileno(), "PC_VDISABLE")
        termios.tcsetattr(sys.stdin, termios.TCSANOW, mode)
        yield Keyboard()
    finally:
        if sys.stdin.isatty():  # Not so once its window has been closed.
            termios.tcsetattr(sys.stdin, termios.TCSAFLUSH, before)
