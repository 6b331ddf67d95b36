"""The column layouts, and how to tell from a file's first rows which one it has."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from ..errors import Malformed
from .records import Request
from .words import BLANK, split_around_placeholders, split_spaces, unquote

T = TypeVar("T")
Rows = Sequence[list[str]]


@dataclass(frozen=True)
class Table:
    """Where things are in a column file. Columns count from 0."""

    layout: str
    word: int
    tag: int
    counter: int | None = None  # the column that numbers a sentence's tokens
    first: int = 1  # the number that it starts at
    document: int | None = None
    sentence: int | None = None  # a column that changes with the sentence
    ragged: bool = False  # whether the width differs from sentence to sentence
    width: int = 0
    tabbed: bool = True
    header: str | None = None
    quoted: bool = False  # whether every text cell is in quotes

    def unquoted(self, word: str) -> str:
        """Spreadsheets quote a word with a comma or a quote in it. CoNLL-U has no quoting."""
        needed = self.tabbed and self.layout != "conllu" and ("," in word or '""' in word)
        return unquote(word) if self.quoted or needed else word

    def cells(self, line: str, width: int) -> list[str]:
        """Cut a row into `width` cells, whatever stray spaces and tabs it has."""
        row = line.strip(BLANK)
        cells = row.split("\t") if self.tabbed else split_spaces(row)
        if len(cells) == width:
            return cells
        if self.tabbed and len(cells) < width <= line.count("\t") + 1 and line[0] != "\t":
            return line.split("\t")[:width]  # the last cells are empty
        # A tabbed row that lacks a cell must not make up for it with a space in a word.
        gaps_only = not re.search(r"[^ \t] [^ \t]", row) or "\t" not in row
        if gaps_only and len(spaced := split_around_placeholders(row)) == width:
            return spaced
        raise Malformed(
            f"expected {width} columns ({self.layout}), found {len(cells)}; "
            "repair the row, or give the layout or columns option"
        )


TABLES = {
    table.layout: table
    for table in [
        Table("conllu", 1, 4, counter=0, width=10),
        Table("conllx", 1, 4, counter=0, width=10),
        Table("conll2009", 1, 4, counter=0, ragged=True),
        Table("conll2012", 3, 4, counter=2, first=0, document=0, ragged=True),
        Table("clearnlp", 1, 3, counter=0),
        Table("ctakes", 1, 3, counter=0, width=6),
        Table("neuroner", 0, 4, document=1),
        Table("conll2003", 0, 1, width=4),
        Table("conll2000", 0, 1, width=3),
        Table("id-word-tag", 1, 2, counter=0, width=3),
        Table("word-lemma-tag", 0, 2, width=3),
        Table("two-column", 0, 1, width=2),
    ]
}

EXTRA_ROW = re.compile(r"\d+[-.]\d+")  # CoNLL-U's multiword tokens and empty nodes
_COMMENT = re.compile(r"#\s*(newdoc\b|newpar\b|(begin|end) document|[\w.:-]+ *=)|##+( |$)")
_TAG = re.compile(r"[A-Z][A-Z0-9$+|*:._-]*|[^\w\s]{1,3}|-[A-Z]+-|_|[\u3040-\u9fff-]+")
_ENTITY = re.compile(r"O|[BIESLU]-.+|_")
_UPOS = re.compile("ADJ|ADP|ADV|AUX|[CS]CONJ|DET|INTJ|NOUN|NUM|PART|PRON|PROPN|PUNCT|VERB|_")
# The headings that we know, best first.
_WORD_HEADINGS = ("form", "word", "token", "words", "tokens", "text")
_TAG_HEADINGS = ("xpos", "xpostag", "postag", "pos", "postags", "tag", "tags", "upos", "label")
_DOCUMENT_HEADINGS = ("noteid", "docid", "documentid", "note", "doc", "document")
_SENTENCE_HEADINGS = ("sentenceid", "sentid", "sentence", "sent")
_NO_POS = (
    "the file has entity labels and no part-of-speech column; "
    "if another column holds the tags, give the columns option"
)


def is_comment(row: str) -> bool:
    """Whether a line that starts with # is a comment, where # may also be a word."""
    if "\t" in row:
        return row.startswith("# ") and bool(_COMMENT.match(row))
    cells = row.split()
    is_row = any(_TAG.fullmatch(cell) for cell in cells[1:3]) or (
        len(cells) > 4 and cells[2].isdigit() and cells[3].isdigit()
    )
    return bool(_COMMENT.match(row)) or (row.startswith("# ") and not is_row)


def most(test: Callable[[T], object], items: Iterable[T]) -> bool:
    """A majority decides, so that a broken row is reported as such and hides no layout."""
    results = [bool(test(item)) for item in items]
    return 2 * sum(results) > len(results)


def find_table(sample: Sequence[str], request: Request) -> Table | None:
    """The table that the first lines fit, after what the user has stated; None if unsure."""
    lines = [row for line in sample if (row := line.strip(BLANK))]
    comments = {line for line in lines if line[0] == "#" and is_comment(line)}
    lines = [line for line in lines if line not in comments and not line.startswith("-DOCSTART-")]
    if not lines:
        return TABLES.get(request.layout or "conllu", TABLES["conllu"])
    tabbed = 2 * sum("\t" in line for line in lines) >= len(lines)
    rows = _cut(lines, tabbed)
    if tabbed and most(lambda row: "" in row, rows):  # columns lined up with several tabs
        spaced = _cut(lines, False)
        if len(set(map(len, spaced))) < len(set(map(len, rows))) or most(_is_gappy, rows):
            tabbed, rows = False, spaced

    quoted = most(lambda line: line.count('"') >= 4, lines) and most(_is_quoted, rows)
    if quoted:
        rows = [list(map(unquote, row)) for row in rows]
    first = rows[0]
    headings = [_plain(cell) for cell in first]
    table = _from_headings(headings)
    header = lines[0] if table else None
    rows = rows[1:] or rows if table else rows
    width = Counter(map(len, rows)).most_common(1)[0][0]
    usual = [row for row in rows if len(row) == width]
    if request.layout in TABLES:
        table = TABLES[request.layout]
    else:
        shaped = _from_shape(usual, marked=bool(comments))
        if table and shaped and shaped.counter is not None:
            table = replace(shaped, word=table.word, tag=table.tag)
        table = table or shaped
    if request.needs_upos and table and table.layout in ("conllu", "conllx"):
        table = replace(table, tag=3)
    if request.columns:
        word, tag = request.columns
        table = replace(table or Table("columns", 0, 0), word=word, tag=tag)
    if table is None:
        if width > 1 and _has_entities(usual, -1) and not _tag_columns(usual)[:-1]:
            raise Malformed(_NO_POS)
        return None

    # A header whose name for the words we do not know. POS alone may be the possessive's tag.
    if table.tag < len(first) and headings[table.tag] in _TAG_HEADINGS:
        header = header or (lines[0] if not _TAG.fullmatch(first[table.tag]) else None)
    key = request.document_key
    if isinstance(key, str):
        key = headings.index(_plain(key)) if header and _plain(key) in headings else None
    if request.document_key is not None:
        table = replace(table, document=key)
    table = replace(table, width=table.width or width, tabbed=tabbed, header=header, quoted=quoted)
    needed = max(table.word, table.tag, table.document or 0)
    if needed >= table.width:
        raise Malformed(
            f"column {needed} is needed, but the rows have only {table.width} columns, "
            "counted from 0; check the layout, columns and document options"
        )
    if table.tag < width and _has_entities(usual, table.tag):
        raise Malformed(_NO_POS)
    return table


def _cut(lines: list[str], tabbed: bool) -> list[list[str]]:
    if tabbed:
        return [[cell.strip(" ") for cell in line.split("\t")] for line in lines]
    return [split_around_placeholders(line) or [line] for line in lines]


def _is_quoted(row: list[str]) -> bool:
    return sum(unquote(cell) != cell for cell in row) > 1


def _is_gappy(row: list[str]) -> bool:
    return not any(row[1::2])


def _plain(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.lower())


def _from_headings(headings: list[str]) -> Table | None:
    def column(names: Iterable[str]) -> int | None:
        return next((headings.index(name) for name in names if name in headings), None)

    word, tag = column(_WORD_HEADINGS), column(_TAG_HEADINGS)
    if word is None or tag is None:
        return None
    document, sentence = column(_DOCUMENT_HEADINGS), column(_SENTENCE_HEADINGS)
    return Table("columns", word, tag, document=document, sentence=sentence)


def _from_shape(rows: Rows, marked: bool) -> Table | None:
    width = len(rows[0])

    def holds(column: int, pattern: str | re.Pattern[str]) -> bool:
        matches = re.compile(pattern).fullmatch
        return column < width and most(matches, (row[column] for row in rows))

    head = r"\d+|_"
    layout = None
    if width >= 12 and holds(1, r"-?\d+") and holds(2, r"\d+") and holds(5, r".*\*.*|-"):
        layout = "conll2012"
    elif width > 2 and holds(0, r"\d+([-.]\d+)?") and any(row[0] == "1" for row in rows):
        if width >= 13 and holds(8, head):
            layout = "conll2009"
        elif width == 10 and holds(6, head):
            extra = any(EXTRA_ROW.fullmatch(row[0]) for row in rows)
            layout = "conllu" if marked or extra or holds(3, _UPOS) else "conllx"
        elif 7 <= width <= 9 and holds(5, head) and not holds(6, r"\d+"):
            layout = "clearnlp"
        elif width == 6 and holds(4, head):
            layout = "ctakes"
        elif width == 3 and holds(2, _TAG):
            layout = "id-word-tag"
    elif width >= 5 and holds(2, r"\d+") and holds(3, r"\d+"):
        if most(lambda row: _offsets_fit(*row[:4]), rows):
            layout = "neuroner"
    elif width in (3, 4) and holds(1, _TAG) and _has_entities(rows, 2):
        layout = "conll2003" if width == 4 else "conll2000"
    elif width == 3 and holds(2, _TAG):
        # A lemma starts like its word; a note id or a second tag does not.
        if most(lambda row: row[1] == "_" or row[0][:1].lower() == row[1][:1].lower(), rows):
            layout = "word-lemma-tag"
    elif width == 2 and holds(1, _TAG):
        layout = "two-column"
    return TABLES[layout] if layout else None


def _offsets_fit(word: str, _file: str, start: str, end: str) -> bool:
    if not re.fullmatch(r"\d{1,12} \d{1,12}", f"{start} {end}"):
        return False
    return int(end) - int(start) == len(word)


def _tag_columns(rows: Rows) -> list[int]:
    return [i for i in range(1, len(rows[0])) if most(_TAG.fullmatch, (row[i] for row in rows))]


def _has_entities(rows: Rows, column: int) -> bool:
    labels = [row[column] for row in rows if row[column] != "_"]
    return most("O".__eq__, labels) or (bool(labels) and all(map(_ENTITY.fullmatch, labels)))
