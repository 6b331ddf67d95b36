"""The loop at the terminal: ask a round of questions, learn from the answers, and go on."""

import os
import shutil
from itertools import count, islice

import click

from nltk_dms.annotation.answers import Token
from nltk_dms.annotation.batch import matching
from nltk_dms.annotation.project import Project, Text
from nltk_dms.cli.annotating import screen
from nltk_dms.cli.annotating.glossary import glossary
from nltk_dms.cli.annotating.keyboard import BACKSPACE, END, ENTER, ESCAPE, Keyboard
from nltk_dms.cli.terminal import say
from nltk_dms.display import visible

_CHOICES = 9
_WIDEST = 100
_NEIGHBOURS = 40
_CLEAR = "\x1b[H\x1b[J"


class Session:
    def __init__(self, project: Project, keyboard: Keyboard) -> None:
        self._project, self._keyboard = project, keyboard
        self._tags = project.tagger.tags
        self._meanings = glossary(self._tags)
        self._note = ""  # What the last key did.

    def run(self, text: Text, size: int) -> None:
        """Until the user quits, or the text has nothing left to ask."""
        for number in count(1):
            say("\nLearning, and choosing the next words...")
            self._project.learn()
            waiting = [token for token, _ in self._project.choose(text, size)]
            if not waiting:
                return say("Every token of the text has been asked.")
            self._keyboard.forget()
            while waiting:
                labels = len(self._project.labels())
                heading = f"Round {number}, {len(waiting)} to go. Labels so far: {labels:,}"
                if not self._ask(waiting, heading):
                    return say("")
        return None

    def _ask(self, waiting: list[Token], heading: str) -> bool:
        """Show the first question and act on one key. False means quit."""
        token, answers = waiting[0], self._project.answers
        likely = self._likely(token)
        question = [heading, "", *screen.sentence(token, _width()), ""]
        digits = "1" if len(likely) == 1 else f"1-{len(likely)}"
        keys = f"{digits} choose   Enter the first   t type a tag   s skip   u undo   q quit"
        _show([*question, *screen.choices(likely, self._meanings), "", self._note, keys, "> "])
        tags = {str(key): tag for key, tag in enumerate(likely, 1)}
        tags[ENTER] = tags["1"]
        while (key := self._keyboard.key().lower()) not in (*tags, *"tsuq", END):
            pass
        tag = self._typed(question) if key == "t" else tags.get(key)
        if tag or key == "s":
            answers.add([(waiting.pop(0), tag)])
            self._note = f"{_word(token)}: {visible(tag or 'skipped')}"
        elif key == "u":
            undone = answers.undo()
            if undone and undone not in waiting:
                waiting.insert(0, undone)
            self._note = f"{_word(undone)}: taken back" if undone else "Nothing to undo."
        return key not in ("q", END)

    def _likely(self, token: Token) -> dict[str, float]:
        start = max(0, token.place - _NEIGHBOURS)
        near = token.words[start : token.place + _NEIGHBOURS]
        _, tags = self._project.tagger.tag_probs(near, 0)[token.place - start]
        return dict(islice(tags.items(), _CHOICES))

    def _typed(self, question: list[str]) -> str | None:
        """Any tag of the tag set; None if the user goes back."""
        typed, problem = "", ""
        while True:
            fitting = [tag for tag in self._tags if tag.casefold().startswith(typed.casefold())]
            listed = screen.wrapped(visible("  ".join(fitting or self._tags)), _width())
            keys = "Type a tag, then Enter. Esc goes back."
            _show([*question, *listed[:_CHOICES], "", problem, keys, f"Tag: {visible(typed)}"])
            key, problem = self._keyboard.key(), ""
            if key in (ESCAPE, END) or (key == ENTER and not typed):
                return None
            if key == ENTER:
                if tag := matching(typed.strip(), self._tags):
                    return tag
                typed, problem = "", f"{visible(typed)} is not in the tag set."
            else:
                typed = typed[:-1] if key == BACKSPACE else typed + key


def _word(token: Token) -> str:
    return visible(token.words[token.place][:40])


def _width() -> int:
    return min(_WIDEST, shutil.get_terminal_size().columns - 1)


def _show(lines: list[str]) -> None:
    plain = os.environ.get("TERM") == "dumb"
    text = "\n".join(lines)
    click.echo("\n" + click.unstyle(text) if plain else _CLEAR + text, nl=False, err=True)
