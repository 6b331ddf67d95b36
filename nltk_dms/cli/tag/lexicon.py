"""The lexicon file: on each line a word, then the tags that it may have."""

import re
from collections.abc import Collection

from corpora_readers.errors import CorpusError
from corpora_readers.layouts.words import BLANK, split_spaces, unquote
from corpora_readers.text import read_lines

_NO_ENTRY = re.compile(r'#+(\s.*)?|"?(word|token|form)"?\s+"?(tags?|pos|xpos)"?', re.IGNORECASE)


def read_lexicon(path: str, known: Collection[str]) -> dict[str, set[str]]:
    """The tags of each word. A word on several lines gets the tags of them all."""
    lexicon: dict[str, set[str]] = {}
    allowed = set(known)
    for number, line in enumerate(read_lines(path), 1):
        if not (row := line.strip(BLANK)):
            continue
        word, _, rest = row.partition("\t" if "\t" in row else " ")
        word = unquote(word.strip(BLANK))
        tags = {tag for cell in rest.split("\t") for tag in split_spaces(unquote(cell.strip()))}
        if tags and tags <= allowed:
            lexicon.setdefault(word, set()).update(tags)
        elif not _NO_ENTRY.fullmatch(row):  # With tags after it, # is a word and not a comment.
            problem = "a tag is unknown" if tags else "found no tag"
            raise CorpusError.at(
                path,
                number,
                f"{problem}; write the word, a tab or a space, and any of: {' '.join(known)}",
            )
    return lexicon
