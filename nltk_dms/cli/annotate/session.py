"""The loop at the terminal: ask a round of questions, learn from the answers, and go on."""

from collections.abc import Iterable
from itertools import islice

from nltk_dms.active_learning.answers import Token
from nltk_dms.active_learning.batch import matching
from nltk_dms.active_learning.project import Project, Text
from nltk_dms.cli.annotate import screen
from nltk_dms.cli.annotate.glossary import glossary
from nltk_dms.cli.annotate.keyboard import BACKSPACE, CTRL_Z, END, ENTER, ESCAPE, Keyboard
from nltk_dms.display import visible

_CHOICES = 9
_NEIGHBOURS = 40
_UNDO, _QUIT = ("u", CTRL_Z), ("q", END)


class Session:
    def __init__(self, project: Project, keyboard: Keyboard) -> None:
        self._project, self._keyboard = project, keyboard
        self._tags = project.tagger.tags
        self._meanings = glossary(self._tags)
        self._note = ""  # What the last key did.

    def run(self, text: Text, size: int) -> bool:
        """Ask until the user quits, or else return True once the text has nothing left."""
        number = 1
        while waiting := self._next_round(text, size):
            while waiting:
                labels = len(self._project.labels())
                heading = f"Round {number}, {len(waiting)} to go. Labels so far: {labels:,}"
                if not self._ask(waiting, heading):
                    return False
            number += 1
        return True

    def _next_round(self, text: Text, size: int) -> list[Token]:
        screen.show(["Learning, and choosing the next words..."])
        self._project.learn()
        questions = self._project.choose(text, size)
        self._keyboard.forget()
        return [token for token, _ in questions]

    def _ask(self, waiting: list[Token], heading: str) -> bool:
        """Show the first question and act on one key. False means quit."""
        token, answers = waiting[0], self._project.answers
        likely = self._likely(token)
        question = [heading, "", *screen.sentence(token), ""]
        notes = {tag: f"{p:4.0%}  {self._meanings.get(tag, '')}" for tag, p in likely.items()}
        digits = "1" if len(likely) == 1 else f"1-{len(likely)}"
        keys = f"{digits} choose   Enter the first   t another tag   s skip   u undo   q quit"
        screen.show([*question, *screen.choices(notes), "", self._note, keys, "> "])
        tags = _by_key(likely)
        tags[ENTER] = tags["1"]
        while (key := self._keyboard.key().lower()) not in (*tags, "t", "s", *_UNDO, *_QUIT):
            pass
        tag = self._typed(question) if key == "t" else tags.get(key)
        if tag or key == "s":
            answers.add([(waiting.pop(0), tag)])
            self._note = f"Last answer: {_word(token)}, {visible(tag or 'skipped')}"
        elif key in _UNDO:
            undone = answers.undo()
            if undone and undone not in waiting:
                waiting.insert(0, undone)
            self._note = f"Taken back: {_word(undone)}" if undone else "Nothing to undo."
        return key not in _QUIT

    def _likely(self, token: Token) -> dict[str, float]:
        start = max(0, token.place - _NEIGHBOURS)
        near = token.words[start : token.place + _NEIGHBOURS]
        _, tags = self._project.tagger.tag_probs(near, 0)[token.place - start]
        return dict(islice(tags.items(), _CHOICES))

    def _typed(self, question: list[str]) -> str | None:
        """Any tag of the tag set, by its name or its meaning; None if the user goes back."""
        typed, problem = "", ""
        while True:
            fitting = self._fitting(typed)
            # Only in a tag set that we know is a digit sure to be no part of a tag.
            numbered = _by_key(fitting) if self._meanings and len(fitting) <= _CHOICES else {}
            if numbered:
                listed = screen.choices({tag: self._meanings[tag] for tag in fitting})
            else:
                listed = screen.wrapped(visible("  ".join(fitting or self._tags)))[:_CHOICES]
            search = " Or search, as with 'verb'." if self._meanings else ""
            keys = f"Type a tag, then Enter.{search} Esc goes back."
            screen.show([*question, *listed, "", problem, keys, f"Tag: {typed}"])
            key, problem = self._keyboard.key(), ""
            if key in (ESCAPE, END) or (key == ENTER and not typed):
                return None
            if tag := matching(typed.strip(), self._tags) if key == ENTER else numbered.get(key):
                return tag
            if key == ENTER and numbered:
                problem = "Press the number of a tag."
            elif key == ENTER:
                typed, problem = "", f"{typed} is not in the tag set."
            elif key == BACKSPACE:
                typed = typed[:-1]
            elif key.isprintable():
                typed += key

    def _fitting(self, typed: str) -> list[str]:
        """The tags whose name, or a word of whose meaning, starts so."""
        return [
            tag
            for tag in self._tags
            if f" {typed}".casefold() in f" {tag} {self._meanings.get(tag, '')}".casefold()
        ]


def _by_key(tags: Iterable[str]) -> dict[str, str]:
    return {str(key): tag for key, tag in enumerate(tags, 1)}


def _word(token: Token) -> str:
    return visible(token.words[token.place][:40])
