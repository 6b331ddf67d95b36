"""The --lexicon file: on each line a word, then the tags that it may have."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple
from unicodedata import normalize

from corpora_readers.errors import CorpusError
from corpora_readers.io.text import read_lines
from corpora_readers.tables.rows import BLANK, split_spaces, unquote
from nltk_dms.cli.models import Model
from nltk_dms.documents.protocols import TakesLexicon
from nltk_dms.tokenize.spelling import respell

_QUOTES = ["``", "''"]  # What the tokeniser makes of a straight double quote.
_COMMENT = re.compile(r"#+(\s.*)?")
_HEADER = re.compile(r'"?(word|token|form)"?\s+"?(tags?|pos|xpos)"?', re.IGNORECASE)


class _Entry(NamedTuple):
    word: str
    tags: set[str]


def with_lexicon_file(model: Model, path: str) -> Model:
    """The model, giving each word of the file one of its tags there."""
    if not isinstance(model.tagger, TakesLexicon):
        raise ValueError("this kind of model takes no lexicon; drop --lexicon")
    listed = _read_lexicon(path, model.tags)
    respelled = {other: tags for word, tags in listed.items() for other in _other_spellings(word)}
    return replace(model, tagger=model.tagger.with_lexicon(respelled | listed))


def _other_spellings(word: str) -> list[str]:
    """How the word may reach the tagger: from another editor's accents, or from the tokeniser."""
    if word.isascii():
        return _QUOTES if word == '"' else []
    spellings = (word, respell(word))
    return [normalize(form, spelling) for spelling in spellings for form in ("NFC", "NFD")]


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
