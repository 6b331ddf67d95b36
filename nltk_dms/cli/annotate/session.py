"""The loop at the terminal: ask a round of questions, learn from the answers, and go on."""

from collections.abc import Collection, Iterable, Mapping
from itertools import count, islice

from nltk_dms.active_learning.answers import Token
from nltk_dms.active_learning.batch import matching
from nltk_dms.active_learning.project import Project, Text
from nltk_dms.cli.annotate import screen
from nltk_dms.cli.annotate.keyboard import BACKSPACE, CTRL_Z, END, ENTER, ESCAPE, Keyboard
from nltk_dms.cli.annotate.meanings import meanings_of
from nltk_dms.display import visible

_CHOICES = 9  # One for each digit.
_NEIGHBOURS = 40  # Words on each side that are tagged with the one asked, so that no key waits.
_LONGEST_QUOTE = 40  # Characters of a word, in the line about the last answer.

_TYPE = "t"
_SKIP = "s"
_UNDO = ("u", CTRL_Z)
_QUIT = ("q", END)


class Session:
    """One sitting at the terminal. Each answer goes straight to the project."""

    def __init__(self, project: Project, keyboard: Keyboard) -> None:
        self._project = project
        self._keyboard = keyboard
        self._tags = project.tagger.tags
        self._meanings = meanings_of(self._tags)
        self._waiting: list[Token] = []  # This round's questions that have no answer yet.
        self._last_action = ""

    def run(self, text: Text, size: int) -> bool:
        """Ask in rounds of `size`. Return whether the text ran out before the user quit."""
        for round_number in count(1):
            self._start_round(text, size)
            if not self._waiting:
                break
            while self._waiting:
                if self._ask(round_number) in _QUIT:
                    return False
        return True

    def _start_round(self, text: Text, size: int) -> None:
        screen.show(["Learning, and choosing the next words..."])
        self._project.learn()
        self._waiting = list(self._project.choose(text, size))
        self._keyboard.forget()

    def _ask(self, round_number: int) -> str:
        """Show the first question, act on one key, and return that key."""
        question = self._question(round_number)
        likely = self._likely_tags(self._waiting[0])
        screen.show([*question, *self._menu(likely)])
        tag_for_key = _by_digit(likely)
        tag_for_key[ENTER] = tag_for_key["1"]
        key = self._wait_for([*tag_for_key, _TYPE, _SKIP, *_UNDO, *_QUIT])
        if key in tag_for_key:
            self._answer(tag_for_key[key])
        elif key == _TYPE:
            if tag := self._typed_tag(question):
                self._answer(tag)
        elif key == _SKIP:
            self._answer(None)
        elif key in _UNDO:
            self._undo()
        return key

    def _question(self, round_number: int) -> list[str]:
        labels = len(self._project.labels())
        heading = f"Round {round_number}, {len(self._waiting)} to go. Labels so far: {labels:,}"
        return [heading, "", *screen.sentence(self._waiting[0]), ""]

    def _likely_tags(self, token: Token) -> dict[str, float]:
        start = max(0, token.place - _NEIGHBOURS)
        near = token.words[start : token.place + _NEIGHBOURS]
        _, probabilities = self._project.tagger.tag_probs(near, 0)[token.place - start]
        return dict(islice(probabilities.items(), _CHOICES))

    def _menu(self, likely: Mapping[str, float]) -> list[str]:
        notes = {tag: f"{p:4.0%}  {self._meanings.get(tag, '')}" for tag, p in likely.items()}
        digits = "1" if len(likely) == 1 else f"1-{len(likely)}"
        keys = f"{digits} choose   Enter the first   t another tag   s skip   u undo   q quit"
        return [*screen.choices(notes), "", self._last_action, keys, "> "]

    def _wait_for(self, keys: Collection[str]) -> str:
        while True:
            key = self._keyboard.key().lower()
            if key in keys:
                return key

    def _answer(self, tag: str | None) -> None:
        token = self._waiting.pop(0)
        self._project.answers.add([(token, tag)])
        self._last_action = f"Last answer: {_quoted(token)}, {visible(tag or 'skipped')}"

    def _undo(self) -> None:
        token = self._project.answers.undo()
        if token is None:
            self._last_action = "Nothing to undo."
            return
        if token not in self._waiting:
            self._waiting.insert(0, token)
        self._last_action = f"Taken back: {_quoted(token)}"

    def _typed_tag(self, question: list[str]) -> str | None:
        """Any tag of the tag set, by its name or its meaning; None if the user goes back."""
        typed = ""
        problem = ""
        while True:
            tag_for_digit = self._show_search(question, typed, problem)
            key = self._keyboard.key()
            problem = ""
            if key in (ESCAPE, END) or (key == ENTER and not typed):
                return None
            if key in tag_for_digit:
                return tag_for_digit[key]
            if key == ENTER:
                if tag := matching(typed.strip(), self._tags):
                    return tag
                if tag_for_digit:
                    problem = "Press the number of a tag."
                else:
                    problem = f"{typed} is not in the tag set."
                    typed = ""
            elif key == BACKSPACE:
                typed = typed[:-1]
            elif key.isprintable():
                typed += key

    def _show_search(self, question: list[str], typed: str, problem: str) -> dict[str, str]:
        """Show the tags that fit what is typed, and return those that a digit now chooses."""
        fitting = [tag for tag in self._tags if self._fits(tag, typed)]
        # Only in a tag set that we know is a digit sure to be no part of a tag.
        is_numbered = bool(self._meanings) and 0 < len(fitting) <= _CHOICES
        if is_numbered:
            listed = screen.choices({tag: self._meanings[tag] for tag in fitting})
        else:
            listed = screen.wrapped(visible("  ".join(fitting or self._tags)))[:_CHOICES]
        hint = " Or search, as with 'verb'." if self._meanings else ""
        keys = f"Type a tag, then Enter.{hint} Esc goes back."
        screen.show([*question, *listed, "", problem, keys, f"Tag: {typed}"])
        return _by_digit(fitting) if is_numbered else {}

    def _fits(self, tag: str, typed: str) -> bool:
        """Whether the tag's name, or a word of its meaning, starts so."""
        words = f" {tag} {self._meanings.get(tag, '')}"
        return f" {typed}".casefold() in words.casefold()


def _by_digit(tags: Iterable[str]) -> dict[str, str]:
    return {str(digit): tag for digit, tag in enumerate(tags, 1)}


def _quoted(token: Token) -> str:
    return visible(token.words[token.place][:_LONGEST_QUOTE])
