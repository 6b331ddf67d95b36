"""How a decoder names and restricts a model's tags.

A decoder works with tag numbers. A tag set, a lexicon and `fixed` tags all come down to one thing:
for each word, the name to show for each number, with gaps for the tags that it may not have.
"""

from collections.abc import Mapping
from typing import NamedTuple

from nltk_dms.features.spelling import normalised

# For each of a model's tags, the string to show for it, or None if it is not allowed.
TagNames = tuple[str | None, ...]

# The names for some positions of one sentence, in place of their words' own.
Fixed = Mapping[int, TagNames]


class Naming(NamedTuple):
    """The tag names of most words, and of the words that have their own."""

    usual: TagNames
    special: dict[str, TagNames]

    def of(self, word: str) -> TagNames:
        """The names of the tags that this word may have."""
        return self.special.get(word, self.usual)

    def all_names(self) -> list[str]:
        """Every tag that some word can get, sorted."""
        rows = (self.usual, *self.special.values())
        return sorted({name for row in rows for name in row if name})


class NormalisingNaming(Naming):
    """A naming in which a word without names of its own gets those of its plain spelling."""

    def of(self, word: str) -> TagNames:
        if word in self.special:
            return self.special[word]
        return super().of(normalised(word))
