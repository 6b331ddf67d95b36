"""Files with a token on each row: CoNLL-U, CoNLL-X and their many relatives."""

from collections.abc import Iterable, Iterator
from itertools import chain

from conllu.parser import parse_pair_value

from ..document import TaggedSentence
from ..errors import Malformed
from .records import MAX_SENTENCE_LENGTH, Record, Request, Tags, check_length
from .tables import EXTRA_ROW, Table, is_comment
from .words import BLANK, split_around_placeholders, split_spaces, unescape, unquote

_NUMBERS = {str(number): number for number in range(1000)}


def read_columns(table: Table, lines: Iterable[str], request: Request) -> Iterator[Record]:
    records = _sentences(table, lines, request)
    if table.layout == "conll2012":
        return _without_markup(records)
    return records


def _sentences(table: Table, lines: Iterable[str], request: Request) -> Iterator[Record]:
    word_at, tag_at, counter, first = table.word, table.tag, table.counter, table.first
    tabbed, header, width, ragged = table.tabbed, table.header, table.width, table.ragged
    keys = [column for column in (table.document, table.sentence) if column is not None]
    tags, marks = Tags(request), _Marks(table, request)
    watch_coarse = table.layout in ("conllu", "conllx") and not request.columns and tag_at == 4
    coarse_only = 0
    tokens: TaggedSentence = []
    rows: list[int] = []
    opening: list[str] = []
    document: str | int | None = None
    number = limit = 0
    try:
        for number, line in enumerate(chain(lines, [""]), 1):
            row = line.strip(BLANK)
            if not row or row == header or (row[0] in "#-" and marks.read(row, bool(tokens))):
                if tokens and (row[:1] != "#" or marks.document != document):
                    yield Record(rows[0], tokens, document, rows, width)
                    tokens, rows = [], []
                continue
            cells = row.split("\t") if tabbed else split_spaces(row)
            if len(cells) != width:
                if ragged and not tokens:
                    found = len(cells if tabbed else split_around_placeholders(row))
                    width = max(found, 12, word_at + 1, tag_at + 1, *(key + 1 for key in keys))
                cells = table.cells(line, width)

            ended = False
            if counter is not None and _NUMBERS.get(cells[counter]) != len(tokens) + first:
                written = unquote(cells[counter].strip(" "))
                if EXTRA_ROW.fullmatch(written):
                    continue
                ended = written == str(first)  # a blank line is missing
                if not ended and written != str(len(tokens) + first):
                    raise Malformed(
                        f"expected token number {len(tokens) + first} in column {counter} "
                        f"({table.layout}); look for a lost row or a stray blank line"
                    )
            if (ended or keys and _changed(keys, opening, cells)) and tokens:
                yield Record(rows[0], tokens, document, rows, width)
                tokens, rows = [], []
            if not tokens:
                opening, document = cells, marks.start_sentence(cells)
                if watch_coarse and cells[3] != "_":
                    coarse_only, watch_coarse = number, False
                limit = number + MAX_SENTENCE_LENGTH
            elif number > limit:
                check_length(tokens)

            word = cells[word_at].strip(" ")
            if not word:
                raise Malformed(f"the word in column {word_at} is empty; repair the row")
            if word[0] == '"':
                word = table.unquoted(word)
            tokens.append((word, tags[cells[tag_at]]))
            rows.append(number)
    except Malformed as problem:
        raise request.error(number, problem) from None
    if request.needs_tags and coarse_only and not any(tags.values()):
        raise request.error(
            coarse_only,
            "the XPOS column is _ throughout; set the columns option to 1,3 for the coarse "
            "(UPOS) tags, or to 1,4 to read the words as unlabelled",
        )


def _changed(keys: list[int], before: list[str], now: list[str]) -> bool:
    return bool(before) and any(before[key] != now[key] for key in keys)


class _Marks:
    """Follows the lines that are not tokens, to know which document a sentence is in."""

    def __init__(self, table: Table, request: Request) -> None:
        self._table = table
        key = request.document_key
        self._key = key if isinstance(key, str) and table.document is None else None
        self._count = 0
        self.document: str | int | None = None

    def read(self, row: str, inside_sentence: bool) -> bool:
        """Take note of a line, and say whether it was a mark or a comment."""
        if row.startswith("-DOCSTART-"):
            key, value = "newdoc", None
        elif row[0] == "-":
            return False
        elif self._table.counter is not None and (self._key or "newdoc") not in row:
            return True
        elif self._table.counter is not None or is_comment(row):
            key, value = parse_pair_value(row[1:])
            if self._table.counter is None and inside_sentence and not value and key != "newdoc":
                return False
        else:
            return False
        if self._key:
            if key == self._key and value:
                self.document = value
        elif key.split()[:1] == ["newdoc"] or key == "newdoc_id":
            self._count += 1
            self.document = value or self._count
        return True

    def start_sentence(self, cells: list[str]) -> str | int | None:
        if self._table.document is not None:
            self.document = unquote(cells[self._table.document].strip(" "))
        elif self._key and self.document is None:
            raise Malformed(
                f"found no column heading {self._key!r} and no comment '# {self._key} = ...' "
                "before this sentence; check the document option"
            )
        return self.document


def _without_markup(records: Iterable[Record]) -> Iterator[Record]:
    for record in records:
        if record.tokens != [("nullp", "XX")]:  # stands for a sentence that was all repairs
            yield record._replace(tokens=[(unescape(*pair), pair[1]) for pair in record.tokens])
