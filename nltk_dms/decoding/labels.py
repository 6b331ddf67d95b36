"""How a decoder shows and restricts a model's tags."""

from collections.abc import Mapping
from typing import NamedTuple

# For each of a model's tags, the string to show for it, or None if it is not allowed.
Labels = tuple[str | None, ...]


class Labelling(NamedTuple):
    """The labels of most words, and of the words that have their own."""

    usual: Labels
    special: dict[str, Labels]

    def of(self, word: str) -> Labels:
        return self.special.get(word, self.usual)


# Labels for some positions of one sentence, in place of their words' own.
Fixed = Mapping[int, Labels]
