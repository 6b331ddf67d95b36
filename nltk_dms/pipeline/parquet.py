"""Tagging tables of texts into a Parquet file with a row for each token. This needs pyarrow."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import IO, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from tqdm.auto import tqdm

from corpora_readers.errors import CorpusError, quoted
from corpora_readers.tables.header import listed_names
from corpora_readers.tables.texts import (
    USUAL_FIELD,
    Row,
    free_prefix,
    matching_names,
)
from nltk_dms.decoding.engine import Engine
from nltk_dms.english.table import COLUMNS, table_tagger
from nltk_dms.pipeline.chunks import gathered, read_chunks
from nltk_dms.pipeline.inputs import PARQUET, Input
from nltk_dms.pipeline.options import Options
from nltk_dms.pipeline.tagging import Counts, Pipeline

_GROUP_SIZE = 2_000_000  # Bytes of input that are tagged at once, and become one row group.
_ROWS_READ = 256  # From a Parquet file at once. Its texts may be long.
_READ_BUFFER = 1 << 20
_FILE_COLUMN = "file"


class _Rows(NamedTuple):
    """Some rows of an input: their texts, their ids if those are kept, and how many lack a text."""

    texts: pa.ChunkedArray | list[str]
    ids: pa.ChunkedArray | pa.Array | None
    skipped: int = 0


@dataclass
class ParquetWriter:
    """Tags inputs into an open file. It `names_files` if there are several."""

    pipeline: Pipeline
    target: IO[bytes]
    threads: int
    names_files: bool
    progress: bool

    def __post_init__(self) -> None:
        engine = self.pipeline.model.tagger
        if not isinstance(engine, Engine):
            raise ValueError(f"a {self.pipeline.model.kind} cannot write Parquet; write JSON lines")
        self._tagger = table_tagger(engine, None, self.pipeline.abbreviations)
        self._writer: pq.ParquetWriter | None = None

    def write(self, sources: Iterable[Input]) -> Counts:
        """Tag the inputs in order, and finish the file."""
        counts = Counts()
        try:
            for source in sources:
                counts += self._write_input(source)
            if self._writer is None:
                pq.write_table(self._tagger.schema.empty_table(), self.target)
        finally:
            if self._writer is not None:
                self._writer.close()
        return counts

    def _write_input(self, source: Input) -> Counts:
        options = self.pipeline.options
        counts = Counts()
        first_row = 0
        is_hidden = None if self.progress else True  # None hides it unless there is a terminal.
        with tqdm(
            desc="Tagging", unit="row", unit_scale=True, disable=is_hidden, leave=False
        ) as bar:
            if source.contents.kind == PARQUET:
                groups = _parquet_rows(source, options, bar)
            else:
                groups = _text_rows(source, options)
            for rows in groups:
                try:
                    tokens = self._tagger.tag(rows.texts, self.threads, first_row)
                except TypeError as error:
                    remedy = "name a column of texts with --text-field"
                    problem = str(error).partition(";")[0]
                    raise CorpusError(f"{source.name}: {problem}; {remedy}") from None
                self._write_group(self._with_origin(tokens, rows, first_row, source.name), source)
                first_row += len(rows.texts)
                counts += Counts(tokens.num_rows, rows.skipped)
                bar.update(len(rows.texts))
        return counts

    def _with_origin(self, tokens: pa.Table, rows: _Rows, first_row: int, file: str) -> pa.Table:
        """The tokens, after their rows' ids and their file's name."""
        if rows.ids is not None:
            name = str(self.pipeline.options.id_field)
            places = pc.subtract(tokens["row"], first_row)
            heading = free_prefix([name], [*COLUMNS, _FILE_COLUMN]) + name
            tokens = tokens.add_column(0, heading, rows.ids.take(places))
        if self.names_files:
            shown = file.encode(errors="backslashreplace").decode()
            tokens = tokens.add_column(0, _FILE_COLUMN, pa.repeat(shown, tokens.num_rows))
        return tokens

    def _write_group(self, tokens: pa.Table, source: Input) -> None:
        if self._writer is None:
            self._writer = pq.ParquetWriter(self.target, tokens.schema)
        if tokens.schema != self._writer.schema:
            raise CorpusError(
                f"{source.name}: the ids change their type; make them all numbers or all strings"
            )
        self._writer.write_table(tokens)


def _parquet_rows(source: Input, options: Options, bar: tqdm) -> Iterator[_Rows]:
    try:
        file = pq.ParquetFile(source.stream, pre_buffer=False, buffer_size=_READ_BUFFER)
        bar.total = file.metadata.num_rows
        names = file.schema_arrow.names
        text_name = _field(options.text_field or USUAL_FIELD, names, source.name, "--text-field")
        id_name = options.id_field and _field(options.id_field, names, source.name, "--id-field")
        wanted = list({text_name, id_name or text_name})
        for table in _grouped(file.iter_batches(_ROWS_READ, columns=wanted, use_threads=False)):
            yield _Rows(table[text_name], table[id_name] if id_name else None)
    except (pa.ArrowException, OSError) as error:
        raise CorpusError(
            f"{source.name}: cannot read this as Parquet ({error}); name a whole file, not a pipe"
        ) from None


def _grouped(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.Table]:
    held = []
    size = 0
    for batch in batches:
        held.append(batch)
        size += batch.nbytes
        if size >= _GROUP_SIZE:
            yield pa.Table.from_batches(held)
            held = []
            size = 0
    if held:
        yield pa.Table.from_batches(held)


def _text_rows(source: Input, options: Options) -> Iterator[_Rows]:
    """The rows of a CSV, TSV or JSON lines file."""
    if source.contents.text_field is None:
        raise CorpusError(
            f"{source.name}: Parquet is written from a table of texts; name its column with "
            "--text-field, or write JSON lines"
        )
    id_type = None
    for chunks in gathered(read_chunks(source, options), _GROUP_SIZE):
        rows = [chunk.row for chunk in chunks if chunk.row and chunk.row.fields]
        ids = None
        if options.id_field:
            ids = _ids(rows, options.id_field, id_type, source.name)
            id_type = ids.type
        skipped = sum(row.text is None for row in rows)
        yield _Rows([row.text or "" for row in rows], ids, skipped)


def _ids(rows: list[Row], wanted: str, id_type: pa.DataType | None, file_name: str) -> pa.Array:
    """The ids of some rows. Those of the file's first rows decide the type."""
    if id_type is None and rows:
        all_names = dict.fromkeys(name for row in rows for name in row.fields)
        _field(wanted, list(all_names), file_name, "--id-field")
    values = []
    for row in rows:
        names = matching_names(wanted, row.fields)
        values.append(row.fields[names[0]] if names else None)
    try:
        ids = pa.array(values)
    except (pa.ArrowException, OverflowError, UnicodeEncodeError):
        raise CorpusError(
            f"{file_name}: the ids from line {rows[0].line} on are not of one type; "
            "make them all 64-bit numbers or all strings"
        ) from None
    return ids.cast(id_type or pa.string()) if ids.type == pa.null() else ids


def _field(wanted: str, names: list[str], file_name: str, flag: str) -> str:
    found = matching_names(wanted, names)
    if len(found) != 1:
        problem = "several columns" if found else "no column"
        raise CorpusError(
            f"{file_name}: found {problem} {quoted(wanted)} among {listed_names(names)}; "
            f"name one with {flag}"
        )
    return found[0]
