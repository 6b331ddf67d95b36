"""Deciding whether a column may be overwritten with tags. It never is on a guess."""

from corpora_readers.errors import CorpusError
from corpora_readers.formats.records import Record
from corpora_readers.formats.request import Request
from corpora_readers.formats.tables.table import Table, TagColumn
from corpora_readers.formats.tags import is_familiar_tag, looks_like_tag

# The share of a column's filled cells that must be tags that we know. Treebanks have odd ones.
_LEAST_FAMILIAR_SHARE = 0.75
_PLACEHOLDERS = ("-", "?")
# Tags that are also everyday labels: a column of nothing else may mean "positive", or be ticked.
_AMBIGUOUS_TAGS = ("POS", "X", "XX")


class OverwriteGuard:
    """Watches the old values of a table's tag column, and refuses if they may be anything else."""

    def __init__(self, table: Table, request: Request) -> None:
        self._table = table
        self._request = request
        self._tagger_tags: set[str] = set()
        self._filled = 0
        self._familiar = 0
        self._has_sure_tag = False
        if table.tag_column is TagColumn.UNKNOWN:
            line = table.header.line if table.header else 1
            raise self._refusal(line, "no column is known to hold tags")

    def check(self, batch: list[Record], new_tags: list[str]) -> None:
        """Raise `CorpusError` unless these sentences' old tags may give way to the new."""
        table = self._table
        if table.tag_column is TagColumn.CERTAIN:
            return
        self._tagger_tags.update(new_tags)
        for record in batch:
            for (word, old), line in zip(record.tokens, record.token_lines, strict=True):
                if old is not None:
                    self._count(word, old, line)
        is_mostly_familiar = self._familiar >= _LEAST_FAMILIAR_SHARE * self._filled
        if self._filled and not (is_mostly_familiar and self._has_sure_tag):
            raise self._refusal(batch[0].line, f"column {table.tag} holds no tags that we know")

    def _count(self, word: str, old: str, line: int) -> None:
        column = self._table.tag
        if self._table.tag_column is TagColumn.NEW:
            raise self._refusal(line, f"this row has something in the new column {column}")
        if old in _PLACEHOLDERS or (old == word and not word[0].isalnum()):
            return
        self._filled += 1
        is_taggers_own = old in self._tagger_tags
        if is_taggers_own or is_familiar_tag(old):
            self._familiar += 1
            if is_taggers_own or (old[0].isalpha() and old not in _AMBIGUOUS_TAGS):
                self._has_sure_tag = True
        elif not looks_like_tag(old):
            raise self._refusal(line, f"column {column} holds something other than a tag here")

    def _refusal(self, line: int, problem: str) -> CorpusError:
        table = self._table
        overwrite = f"{table.word},{table.tag} overwrites it"
        if table.tag_column in (TagColumn.NEW, TagColumn.UNKNOWN):
            remedy = f"give the word's and the tag's column; {table.word},{table.tag} adds one"
        elif table.is_ragged or table.counter is not None:
            remedy = overwrite
        else:
            remedy = f"{overwrite}, and {table.word},{table.width} adds one"
        return self._request.error(
            line,
            f"{problem}, so it was not filled in; {table.description}; "
            f"the columns option (--columns) settles it: {remedy}",
        )
