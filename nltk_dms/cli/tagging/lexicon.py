"""The lexicon file: on each line a word, then the tags that it may have."""

from collections.abc import Collection

from corpora_readers.errors import CorpusError
from corpora_readers.layouts.words import BLANK, split_spaces
from corpora_readers.text import read_lines


def read_lexicon(path: str, known: Collection[str]) -> dict[str, set[str]]:
    """The tags of each word. A word on several lines gets the tags of them all."""
    lexicon: dict[str, set[str]] = {}
    allowed = set(known)
    for number, line in enumerate(read_lines(path), 1):
        if not (row := line.strip(BLANK)):
            continue
        word, _, rest = row.partition("\t" if "\t" in row else " ")
        tags = set(split_spaces(rest))
        if tags and tags <= allowed:
            lexicon.setdefault(word.strip(BLANK), set()).update(tags)
        elif row.split()[:1] != ["#"]:  # With tags after it, # is a word and not a comment.
            problem = "a tag is unknown" if tags else "found no tag"
            raise CorpusError.at(
                path,
                number,
                f"{problem}; write the word, a tab or a space, and any of: {' '.join(known)}",
            )
    return lexicon
