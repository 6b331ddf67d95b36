"""`nltk-dms annotate` as a process of its own, on a pseudo-terminal."""

import os
import re
import select
import signal
from contextlib import suppress
from pathlib import Path

import pytest

from corpora_readers import open_corpus
from nltk_dms import DMSTagger
from tests.cli.conftest import run, write

termios = pytest.importorskip("termios")
CLEAR, LEAVE, F5 = "\x1b[H\x1b[J", "\x1b[?1049l", "\x1b[15~"
NOTES = """\
the nurse gives zorbex stat .
every ward stocks quillon .
2 patients can take zorbex .
a rash follows the quillon .
"""


@pytest.fixture
def arguments(tagger):
    """The start of a command that asks about `NOTES`."""
    write("notes.txt", NOTES)
    tagger.save("base.dms")
    return ["annotate", "notes.txt", "--from", "tokens", "-o", "work", "-m", "base.dms"]


def saved_labels():
    """The labelled words of the folder's labels.conllu, sorted."""
    tagged = open_corpus("work/labels.conllu").tagged_words()
    return sorted((word, tag) for word, tag in tagged if tag)


class Terminal:
    def __init__(self, start, *args):
        self.master, self.slave = os.openpty()
        self.mode, self.output = termios.tcgetattr(self.slave), b""
        self.process = start(*args, **dict.fromkeys(["stdin", "stdout", "stderr"], self.slave))
        self.wait_for("Round 1")

    def wait_for(self, text):
        """Read until a new screen with this text awaits a key, or the text follows the last."""
        seen = len(self.output)
        while True:
            self.screen = self.output[seen:].decode(errors="replace").split(CLEAR)[-1]
            if text in self.screen and re.search(r"\n(> |Tag: .*)\Z|1049l(?s:.*)\n\Z", self.screen):
                return
            assert select.select([self.master], [], [], 120)[0], self.screen
            self.output += os.read(self.master, 4096)

    def press(self, keys, expected):
        os.write(self.master, keys.encode())
        self.wait_for(expected)

    def choose(self, key, expected):
        """Answer with a digit, and return the word and the tag that the screen had for it."""
        tag = re.search(rf"m{key}\x1b\[0m  (\S+)", self.screen)[1]
        word = self.word
        self.press(key, expected)
        return word, tag

    @property
    def word(self):
        return re.search(r"\[\[(.*)\]\]", self.screen)[1]

    def ended(self):
        """The exit status. The terminal must be as it was found."""
        status = self.process.wait(120)
        assert termios.tcgetattr(self.slave) == self.mode
        return status

    def close(self):
        for descriptor in self.master, self.slave:
            with suppress(OSError):
                os.close(descriptor)


@pytest.fixture
def terminal(start, arguments, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    opened = []
    yield lambda *options: opened.append(Terminal(start, *arguments, *options)) or opened[-1]
    for each in opened:
        each.close()


def test_choosing_typing_skipping_and_undoing(terminal):
    user = terminal("-n", "4")
    user.press("u", "Nothing to undo")
    first = user.word
    user.choose("3", "3 to go. Labels so far: 1")
    user.press("\x1a", "4 to go. Labels so far: 0")  # Ctrl-Z
    assert user.word == first
    os.write(user.master, f"x{F5}".encode())  # Neither is an answer, though F5 sends digits.
    labels = [user.choose("2", "3 to go")]
    user.press("s", "2 to go. Labels so far: 1")

    user.press("tzz\r", "zz is not in the tag set")
    user.press("\x1b", "2 to go")
    labels.append((typed := user.word, "MD"))
    sentence = re.search(r"  (.*\[\[.*)\r", re.sub(r"\x1b\[\dm", "", user.screen))[1]
    user.press("tmx\x7fd\r", "1 to go")

    last = user.word
    user.press("\r", "Round 2, 4 to go. Labels so far: 3")
    assert len(saved_labels()) == 3
    tagger = DMSTagger.load("work/model.dms")
    words = re.sub(r"\[\[|\]\]", "", sentence).split()
    assert (typed, "MD") in tagger.tag(words)

    user.press("u", "Labels so far: 2")  # Into the round before.
    assert user.word == last
    user.press("tplural", "Tag: plural")
    labels.append(user.choose("1", "Labels so far: 3"))
    user.press("q", "Saved")
    assert user.ended() == 0 and saved_labels() == sorted(labels) and labels[-1] == (last, "NNS")


def test_a_kill_in_mid_round_loses_nothing(terminal):
    user = terminal("-n", "6")
    labels = [user.choose("2", "5 to go"), user.choose("1", "4 to go")]
    skipped = user.screen.splitlines()[2]
    user.press("s", "3 to go")
    user.choose("1", "2 to go")
    user.press("u", "3 to go")
    assert "in use" in run("annotate", "-o", "work", status=1).stderr
    user.process.kill()
    assert user.process.wait() == -signal.SIGKILL and not Path("work/model.dms").exists()

    user = terminal("-n", "100")
    assert "Labels so far: 2" in user.screen and saved_labels() == sorted(labels)
    asked = []
    while LEAVE not in user.screen:
        asked.append(user.screen.splitlines()[2])
        user.press("s", "")
    assert len(set(asked)) == len(asked) == len(Path("notes.txt").read_text().split()) - 3
    assert skipped not in asked and user.ended() == 0 and saved_labels() == sorted(labels)
    assert b"Every token" in user.output


def test_escapes_in_the_text_stay_text_and_an_interrupt_saves(terminal):
    word = "\x1b]0;title\x07\x1b[31m\x9b\u202ered"
    write("notes.txt", f"{word} {word}\n")
    user = terminal()
    assert user.word == r"\u001b]0;title\u0007\u001b[31m\u009b\u202ered"
    _, tag = user.choose("1", "Round 2")
    user.process.send_signal(signal.SIGINT)
    user.wait_for("Saved")
    ours = re.sub(r"\x1b\[([HJ]|[017]m|\?1049[hl])|\r\n", "", user.output.decode())
    assert ours.isprintable() and user.ended() == 0 and saved_labels() == [(word, tag)]


def test_a_long_sentence_fits_the_screen(terminal, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    write("notes.txt", " ".join(["the otter sees"] * 200 + ["z" * 500] + ["the otter"] * 200))
    user = terminal()
    for _ in range(4):
        lines = re.sub(r"\x1b\[\dm", "", user.screen).splitlines()
        assert len(lines) <= 24 and max(map(len, lines)) < 80
        user.press("s", "to go")
