"""The --lexicon file: on each line a word, then the tags that it may have."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from corpora_readers.errors import CorpusError
from corpora_readers.layouts.words import BLANK, split_spaces, unquote
from corpora_readers.text import read_lines
from nltk_dms.cli.models import Model
from nltk_dms.documents.protocols import TakesLexicon

_COMMENT = re.compile(r"#+(\s.*)?")
_HEADER = re.compile(r'"?(word|token|form)"?\s+"?(tags?|pos|xpos)"?', re.IGNORECASE)


class _Entry(NamedTuple):
    word: str
    tags: set[str]


def with_lexicon_file(model: Model, path: str) -> Model:
    """The model, giving each word of the file one of its tags there."""
    if not isinstance(model.tagger, TakesLexicon):
        raise ValueError("this kind of model takes no lexicon; drop --lexicon")
    return replace(model, tagger=model.tagger.with_lexicon(_read_lexicon(path, model.tags)))


def _read_lexicon(path: str, known_tags: Collection[str]) -> dict[str, set[str]]:
    """The tags of each word. A word on several lines gets the tags of them all."""
    lexicon: dict[str, set[str]] = {}
    allowed = set(known_tags)
    for number, line in enumerate(read_lines(path), 1):
        row = line.strip(BLANK)
        entry = _entry(row)
        # This test comes first: with tags after it, # is a word and not a comment.
        if entry.tags and entry.tags <= allowed:
            lexicon.setdefault(entry.word, set()).update(entry.tags)
        elif row and not _COMMENT.fullmatch(row) and not _HEADER.fullmatch(row):
            problem = "a tag is unknown" if entry.tags else "found no tag"
            remedy = f"write the word, a tab or a space, and any of: {' '.join(known_tags)}"
            raise CorpusError.at(path, number, f"{problem}; {remedy}")
    return lexicon


def _entry(row: str) -> _Entry:
    word, _, rest = row.partition("\t" if "\t" in row else " ")
    tags = set()
    for cell in rest.split("\t"):
        tags.update(split_spaces(unquote(cell.strip())))
    return _Entry(unquote(word.strip(BLANK)), tags)
