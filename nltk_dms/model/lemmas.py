"""What a lemmatiser has learned. Its tables are text, so that reading them needs no NumPy.

A table has a line for each key: the key, then its values, with tabs between.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

# Which words keep their capitals: all; those whose lemma the word list lacks in lower case; or,
# of those, only the names that it has and the words with a capital after the first letter.
Capitals = Literal["all", "unlisted", "names"]


@dataclass(frozen=True)
class TagLemmas:
    """How the words of one tag get their lemmas.

    Attributes
    ----------
    words : str
        A table of the words for which the endings fail, each with its lemma.
    endings : str
        A table of lower-case endings, each with what may replace it, the likeliest first.
    word_list : str
        The name of the word list that the results of the endings are checked against.
    keeps_capitals : {"all", "unlisted", "names"}
    """

    words: str
    endings: str
    word_list: str
    keeps_capitals: Capitals


@dataclass(frozen=True, eq=False)
class LemmaModel:
    """The tables of each tag, and the word lists that the tags share.

    A word list has a lower-case lemma on each line. One that is only written with capitals has
    the value ``name``.
    """

    tags: Mapping[str, TagLemmas]
    word_lists: Mapping[str, str]

    def __post_init__(self) -> None:
        if any(tables.word_list not in self.word_lists for tables in self.tags.values()):
            raise ValueError("a tag's lemmas need a word list that is missing")

    def check_tags(self, tags: Iterable[str]) -> None:
        """Raise `ValueError` unless there are tables for all of a tagger's tags."""
        if not self.tags.keys() >= set(tags):
            raise ValueError("the lemmas lack one of the model's tags")


def table_text(table: Mapping[str, list[str]]) -> str:
    r"""A table as a model holds it.

    Examples
    --------
    >>> table_text({"s": ["", "s"], "ies": ["y"]})
    'ies\ty\ns\t\ts\n'
    """
    return "".join("\t".join([key, *table[key]]) + "\n" for key in sorted(table))


def parse_table(text: str) -> dict[str, list[str]]:
    """The inverse of `table_text`."""
    rows = (line.split("\t") for line in text.split("\n")[:-1])
    return {row[0]: row[1:] for row in rows}
