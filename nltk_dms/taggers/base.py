"""What every tagger here adds to `nltk.TaggerI`."""

from collections.abc import Callable, Iterable, Sequence
from functools import update_wrapper
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

from nltk.metrics import ConfusionMatrix, accuracy
from nltk.tag.api import TaggerI

from nltk_dms.documents.corpus import read_sentences

P = ParamSpec("P")
T = TypeVar("T")


class constructor(Generic[P, T]):
    """A class method that returns a new object, and so refuses to be called on an old one.

    NLTK's perceptron trains and loads in place. Called that way, ours would do nothing, silently.
    """

    def __init__(self, function: Callable[Concatenate[Any, P], T]) -> None:
        self._function = function
        update_wrapper(self, function)  # type: ignore[arg-type]

    def __get__(self, instance: Any, owner: type) -> Callable[P, T]:
        if instance is None:
            return self._function.__get__(owner)
        name = self._function.__name__

        def refuse(*args: P.args, **kwargs: P.kwargs) -> T:
            raise TypeError(
                f"{name}() returns a new object and would leave this one unchanged; "
                f"write tagger = {owner.__name__}.{name}(...)"
            )

        return refuse


class Tagger(TaggerI):
    """Adds checked evaluation, and what NLTK asks of a `backoff=` tagger."""

    backoff = None
    _last: tuple[list[str], list[str]] = ([], [])

    def accuracy(self, gold: Iterable[Any]) -> float:
        """The share of the labelled tokens of `gold` that get their tag."""
        return accuracy(*self._compared(gold))

    def confusion(self, gold: Iterable[Any]) -> ConfusionMatrix:
        """Gold tags against ours. `precision`, `recall` and the like all build on this."""
        return ConfusionMatrix(*self._compared(gold))

    def _compared(self, gold: Iterable[Any]) -> tuple[Sequence[str], Sequence[str]]:
        sentences = read_sentences(gold, "gold")
        tagged = self.tag_sents([[word for word, _ in sentence] for sentence in sentences])
        pairs = [
            (expected, found)
            for sentence, ours in zip(sentences, tagged, strict=True)
            for (_, expected), (_, found) in zip(sentence, ours, strict=True)
            if expected is not None
        ]
        return [expected for expected, _ in pairs], [found for _, found in pairs]

    @property
    def _taggers(self) -> list[TaggerI]:
        return [self]

    def choose_tag(self, tokens: Sequence[str], index: int, history: Sequence[str]) -> str:
        """One token's tag. NLTK asks token by token, so the last sentence's tags are kept."""
        tokens = tokens if type(tokens) is list else list(tokens)
        last = self._last  # Read and written whole, so threads cannot mix two sentences.
        if last[0] != tokens:
            last = self._last = (list(tokens), [tag for _, tag in self.tag(tokens)])
        return last[1][index]

    tag_one = choose_tag

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds no one's last sentence."""
        return {name: value for name, value in vars(self).items() if name != "_last"}
