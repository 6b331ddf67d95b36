"""One parser for each layout. Each turns lines into records, a sentence at a time.

To add a layout with a token on each row, list it in `columns.table.NAMED_TABLES` and teach
`columns.shapes` to know it. To add any other, write a function from lines to records, list it in
`PARSERS`, and teach `detection` to know it.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from corpora_readers.errors import CorpusError, quoted
from corpora_readers.formats.columns.table import NAMED_TABLES
from corpora_readers.formats.json_lines import HUGGINGFACE_TAGS, read_huggingface, read_jsonl
from corpora_readers.formats.kytea import KYTEA_LAYOUTS, read_kytea
from corpora_readers.formats.records import ColumnsOption, Record, Request, check_columns
from corpora_readers.formats.trees import read_onf, read_trees
from corpora_readers.formats.word_tag import (
    read_genia,
    read_medpost,
    read_treebank_pos,
    read_word_tag,
    read_word_tag_rows,
)
from corpora_readers.tables.rows import check_quoting

Parser = Callable[[Iterable[str], Request], Iterator[Record]]

PARSERS: dict[str, Parser] = {
    "trees": read_trees,
    "onf": read_onf,
    "treebank-pos": read_treebank_pos,
    "genia": read_genia,
    "medpost": read_medpost,
    "word/TAG": partial(read_word_tag, "/"),
    "word_TAG": partial(read_word_tag, "_"),
    "word/TAG-rows": partial(read_word_tag_rows, "/"),
    "word_TAG-rows": partial(read_word_tag_rows, "_"),
    "jsonl": read_jsonl,
    **{layout: partial(read_huggingface, layout) for layout in HUGGINGFACE_TAGS},
    **{layout: partial(read_kytea, layout) for layout in KYTEA_LAYOUTS},
}
LAYOUTS = (*NAMED_TABLES, "columns", *PARSERS)


def make_request(
    name: str, layout: str | None, columns: ColumnsOption, quoting: str | None
) -> Request:
    """The request for a user's options, which are checked."""
    return Request(name, check_layout(layout), check_columns(columns), check_quoting(quoting))


def check_layout(layout: str | None) -> str | None:
    """The layout's own name, however the user wrote its hyphens and capitals.

    Examples
    --------
    >>> check_layout("CoNLL-U")
    'conllu'
    """
    if layout is None:
        return None
    for name in LAYOUTS:
        if _folded(name) == _folded(str(layout)):
            return name
    raise CorpusError(f"unknown layout {quoted(layout)}; choose from {', '.join(LAYOUTS)}")


def _folded(name: str) -> str:
    return name.lower().replace("-", "")
