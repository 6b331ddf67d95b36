"""From Penn tags to the 17 tags of Universal Dependencies, which depend on the context.

The converter is a small `LinearModel` like any other, so the same trainer and the same kernel serve
it. Its "words" are the sentence's words with their Penn tags in front, such as ``vbz-has``. In its
templates the form ``head`` is therefore the Penn tag, ``tail`` the word, and ``lower`` both.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from nltk_dms.model.linear import LinearModel


@dataclass(frozen=True, eq=False)
class UposConverter:
    """A classifier of tagged words, and the Penn tags from which each UPOS tag usually comes."""

    classifier: LinearModel
    sources: Mapping[str, tuple[str, ...]]

    def __post_init__(self) -> None:
        if not all(self.sources.get(tag) for tag in self.classifier.tags):
            raise ValueError("each UPOS tag must come from some Penn tag")


def joined(tagged: Iterable[tuple[str, str]]) -> list[str]:
    """A tagged sentence as the classifier's words."""
    return [_prefix(tag) + word for word, tag in tagged]


@cache
def _prefix(tag: str) -> str:
    """In lower case, so that the forms `case` and `shape` still tell of the word."""
    return tag.strip("-").lower() + "-"
