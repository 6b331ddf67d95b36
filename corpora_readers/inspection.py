"""What a file that is given to be tagged holds: raw text, or a token on each row."""

import re
import warnings
from collections.abc import Iterator, Sequence

from corpora_readers.errors import CorpusError, CorpusWarning, Malformed, notify
from corpora_readers.formats import check_layout
from corpora_readers.formats.parsing import identify, parse
from corpora_readers.formats.request import ColumnsOption, Request, check_columns
from corpora_readers.formats.stops import STOPS
from corpora_readers.formats.tables.dialect import SPACES, TAB
from corpora_readers.formats.tables.finding import find_one_column
from corpora_readers.formats.tables.sample import Head, Sample, sort_lines
from corpora_readers.formats.tables.table import Table, TagColumn
from corpora_readers.formats.tags import is_familiar_tag
from corpora_readers.formats.voting import most
from corpora_readers.io.files import split_ending
from corpora_readers.io.text import Source, check_encoding, name_of, read_lines
from corpora_readers.tables.rows import split_spaces

_TABLE_ENDING = re.compile(r"\.(tsv|csv|vrt|.*conll.*)")
_COMMON_TAGS = "NN|VB|VV|JJ|RB|DT|PRP|UH|NOUN|VERB|PRON|PROPN|DET|ADJ"
_COMMON_TAG = re.compile(rf"{_COMMON_TAGS}|.*詞")
_COMMON_LEAF = re.compile(rf"\( ?({_COMMON_TAGS})\w? ")
# Every table has one of these, and most prose has none: a tab, a tag, a blank tag, a lone full
# stop, a mark of structure, an entity label, or a separator with no space after it.
_SIGN_OF_A_TABLE = re.compile(
    rf"\t|{_COMMON_TAGS}|詞| _|\n\s*[.!?。！？<]| O *\n| [BI]-|[,;|][^\s\d]"
)
_JOINED_TAG = re.compile(r".+[/_](?P<tag>[^/_]+)")


def check_options(layout: str | None, columns: ColumnsOption, encoding: str | None) -> None:
    """Raise `CorpusError` for a wrong option, before any file is read."""
    check_layout(layout)
    check_columns(columns)
    check_encoding(encoding)


def column_layout(first_lines: Sequence[str], name: str) -> str | None:
    r"""The layout of a file with a token on each row, or None for raw text.

    A table that cannot be read counts as ``"columns"``, so that reading it gives the cause.
    Text that already has tags joined to its words gives None and a `CorpusWarning`.

    Examples
    --------
    >>> column_layout(["Mara\tNNP", "slept\tVBD"], "note.txt")
    'two-column'
    >>> column_layout(["Vitamin D", "Hepatitis B"], "note.txt") is None
    True
    """
    if not _is_named_as_table(name) and not _SIGN_OF_A_TABLE.search(
        "\n".join(["", *first_lines, ""])
    ):
        return None  # Detection costs more than tagging a short note.
    head = sort_lines(first_lines)
    if not head.lines:
        return "columns" if _is_named_as_table(name) else None
    request = Request(name, needs_tags=False)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", CorpusWarning)  # Reading the file will give them.
            found = identify(list(first_lines), request)
            found = found or find_one_column(head, request)
    except (Malformed, CorpusError):
        is_table = _is_named_as_table(name) or _has_entity_labels(head)
        return "columns" if is_table else None

    if isinstance(found, Table) and (_is_named_as_table(name) or _is_no_prose(found, head)):
        return found.layout
    if _is_named_as_table(name):
        return "columns"
    if isinstance(found, str) and _is_tagged(head):
        notify(f"{name} seems to be tagged already ({found}), and its tags were taken for text")
    return None


def read_words(
    source: Source,
    *,
    layout: str | None = None,
    columns: ColumnsOption = None,
    encoding: str | None = None,
) -> Iterator[list[str]]:
    r"""Stream the sentences of a corpus file as lists of words, whatever its tags are.

    Examples
    --------
    >>> import io
    >>> list(read_words(io.BytesIO(b"token,pos\nPain,\neased,\n")))
    [['Pain', 'eased']]
    """
    name = name_of(source)
    request = Request(name, check_layout(layout), check_columns(columns), needs_tags=False)
    for record in parse(read_lines(source, encoding), request).records:
        yield [word for word, _ in record.tokens]


def _is_named_as_table(name: str) -> bool:
    return bool(_TABLE_ENDING.fullmatch(split_ending(name).ending))


def _is_no_prose(table: Table, head: Head) -> bool:
    """Whether a table is more than a list that happens to line up, such as one of vitamins."""
    if table.layout == "one-column":
        has_lone_stop = any(line.text.strip() in STOPS for line in head.lines[1:])
        return head.is_vertical or has_lone_stop
    if table.layout in ("conllu", "conllx", "conll2012", "vertical"):
        return True
    lines = [
        line for line in head.lines if line.number > (table.header.line if table.header else 0)
    ]
    sample = Sample(lines, table.dialect, table.width if table.header else None)
    if sample.holds(table.tag, "_"):
        return True
    has_spaces = table.dialect.separator == SPACES
    has_tag_heading = table.tag_column is TagColumn.CERTAIN and not has_spaces
    if table.header and (has_tag_heading or table.dialect.separator == TAB):
        return True
    # MD and IN are also a degree and a state.
    if sample.holds_familiar_tags(table.tag) and any(
        map(_COMMON_TAG.match, sample.column(table.tag))
    ):
        return True
    is_loose = has_spaces and table.width == 2
    return not is_loose and not STOPS.isdisjoint(sample.column(table.word))


def _has_entity_labels(head: Head) -> bool:
    rows = [split_spaces(line.text) for line in head.lines]
    labelled = [row for row in rows if 1 < len(row) < 8 and re.fullmatch(r"O|[BI]-\S+", row[-1])]
    return len(labelled) > 2 and 10 * len(labelled) >= 9 * (len(rows) - 1)


def _is_tagged(head: Head) -> bool:
    lines = [line.text for line in head.lines]
    if lines[0].lstrip().startswith("("):
        return any(map(_COMMON_LEAF.search, lines))
    matches = [_JOINED_TAG.fullmatch(field) for line in lines for field in split_spaces(line)[:20]]
    return most(lambda match: match and is_familiar_tag(match["tag"]), matches)
