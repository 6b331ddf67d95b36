"""One parser for each layout. Each turns lines into records, a sentence at a time."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from ..errors import CorpusError, Malformed
from .columns import read_columns
from .detection import detect_text_layout, has_japanese_tags
from .huggingface import TAG_NAMES, read_huggingface
from .kytea import UNKNOWN_MARKS, read_kytea
from .records import Record, Request, consistent
from .tables import TABLES, Table, find_table
from .trees import read_onf, read_trees
from .word_tag import read_genia, read_lines, read_medpost, read_treebank_pos
from .words import BLANK

_KYTEA = ["kytea", "kytea-dictionary", *UNKNOWN_MARKS]
_PARSERS: dict[str, Callable[[Iterable[str], Request], Iterator[Record]]] = {
    "trees": read_trees,
    "onf": read_onf,
    "treebank-pos": read_treebank_pos,
    "genia": read_genia,
    "medpost": read_medpost,
    "word/TAG": partial(read_lines, "/"),
    "word_TAG": partial(read_lines, "_"),
    **{layout: partial(read_kytea, layout) for layout in _KYTEA},
    **{layout: partial(read_huggingface, layout) for layout in TAG_NAMES},
}
LAYOUTS = (*TABLES, "columns", *_PARSERS)

Fallback = Callable[[], str] | None

_SAMPLE_LINES = 100
_SAMPLE_LIMIT = 10_000  # with comments and blank lines


class Parsed(NamedTuple):
    """A file whose layout is known, and whose sentences are still to be read."""

    layout: str | None  # None if the file is empty
    table: Table | None
    records: Iterator[Record]


def parse(lines: Iterable[str], request: Request, fallback: Fallback = None) -> Parsed:
    """Detect the layout unless it is stated; `fallback` names one for lines that are unclear."""
    lines = iter(lines)
    sample = _sample(lines)
    first = next((n for n, line in enumerate(sample, 1) if line.strip(BLANK)), 0)
    if not first and len(sample) < _SAMPLE_LIMIT:
        return Parsed(None, None, iter(()))
    try:
        found = _identify(sample, request)
        # KyTea's format is never assumed, since any text at all would pass for it.
        if not found and fallback and (assumed := fallback()) not in _KYTEA:
            found = _identify(sample, replace(request, layout=assumed))
        if not found:
            raise Malformed(
                "cannot tell the layout; give the columns option (the word's and the tag's, "
                f"from 0) or the layout option ({', '.join(LAYOUTS)}), or leave the file out "
                "with the fileids option if it is not tagged text"
            )
    except Malformed as problem:
        raise request.error(first, problem) from None

    lines = chain(sample, lines)
    if isinstance(found, Table):
        layout, table, records = found.layout, found, read_columns(found, lines, request)
    else:
        layout, table, records = found, None, _PARSERS[found](lines, request)
        if request.document_key is not None:
            raise request.error(
                first, f"{layout} has no columns or comments; check the document option"
            )
    if request.needs_trees and layout not in ("trees", "onf"):
        raise request.error(first, f"the layout is {layout}; parsed_sents needs Penn trees")
    if request.needs_tags and (table or layout in _KYTEA) and layout != "kytea-dictionary":
        records = consistent(records, request)
    return Parsed(layout, table, records)


def check_layout(layout: str | None) -> str | None:
    """The layout's own name, however the user wrote its hyphens and capitals."""
    names = {name.lower().replace("-", ""): name for name in LAYOUTS}
    name = names.get(str(layout).lower().replace("-", ""))
    if layout is not None and name is None:
        raise CorpusError(f"unknown layout {layout!r}; choose from {', '.join(LAYOUTS)}")
    return name


def check_columns(columns: Iterable[int] | str | None) -> tuple[int, int] | None:
    """The word's and the tag's column, from a pair or from text such as "1,3"."""
    if columns is None:
        return None
    try:
        word, tag = map(int, columns.split(",") if isinstance(columns, str) else columns)
    except (TypeError, ValueError):
        word = tag = -1
    if min(word, tag) < 0 or word == tag:
        raise CorpusError(
            f"columns is {columns!r}; give two different numbers, the word's column and the "
            "tag's, counted from 0"
        )
    return word, tag


def _sample(lines: Iterator[str]) -> list[str]:
    sample, wanted, size = [], _SAMPLE_LINES, 0
    for line in islice(lines, _SAMPLE_LIMIT):
        sample.append(line)
        wanted -= line.lstrip(BLANK)[:1] not in ("", "#")
        size += len(line)
        if not wanted or size > 1_000_000:
            break
    return sample


def _identify(sample: list[str], request: Request) -> Table | str | None:
    if request.layout in _PARSERS:
        if request.columns:
            raise Malformed(f"{request.layout} has no columns; drop the columns option")
        return request.layout
    if request.layout or request.columns:
        return find_table(sample, request)
    return (
        detect_text_layout(sample)
        or find_table(sample, request)
        or ("kytea" if has_japanese_tags(sample) else None)
    )
