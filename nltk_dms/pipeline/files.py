"""Tagging inputs into one output."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count, groupby
from typing import IO, Any

from corpora_readers.errors import CorpusError, notify
from corpora_readers.filling import fill_tags
from corpora_readers.formats.conllu import conllu_comment
from corpora_readers.io.files import split_ending
from corpora_readers.tables.rows import Dialect, as_text
from corpora_readers.tables.texts import JsonLines, TextTable
from nltk_dms.display import visible
from nltk_dms.extras import require
from nltk_dms.pipeline import pool
from nltk_dms.pipeline.chunks import gathered, read_chunks
from nltk_dms.pipeline.errors import OptionError
from nltk_dms.pipeline.formats import FORMATS, SENTENCE_NUMBER
from nltk_dms.pipeline.inputs import PARQUET, Input, opened
from nltk_dms.pipeline.options import Options, StrPath
from nltk_dms.pipeline.outputs import (
    MODEL,
    STANDARD_STREAM,
    is_destination,
    is_stream,
    names_folder,
    open_destination,
)
from nltk_dms.pipeline.pool import process_count
from nltk_dms.pipeline.tagging import Batch, Counts, Pipeline

_BATCH_SIZE = 500_000  # Characters that are worth sending to another process.
_SEPARATORS = {".csv": ",", ".tsv": "\t"}


def tag_files(
    inputs: StrPath | Iterable[StrPath], output: StrPath, *, n_jobs: int = 1, **options: Any
) -> Counts:
    """Tag raw text, tables of texts or column files into one output, as ``nltk-dms tag`` does.

    Parameters
    ----------
    inputs : path, or list of paths
        "-" is standard input.
    output : path
        It appears whole or not at all. "-" is standard output.
    n_jobs : int
        Processes to tag in, or threads for Parquet; -1 for one on each core.
    **options
        The command's options, such as ``model="clinical.dms"`` or ``offsets=True``.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("note.txt").write_text("They swim")
    >>> tag_files("note.txt", "note.jsonl")
    Counts(tokens=2, skipped_rows=0)
    >>> print(Path("note.jsonl").read_text())
    {"text": "They swim", "tokens": ["They", "swim"], "tags": ["PRP", "VBP"]}
    """
    named = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
    paths = [os.fspath(path) for path in named]
    output = os.fspath(output)
    chosen = Options(**options)
    if output != STANDARD_STREAM:
        _check_output_file(output, chosen)
        chosen = replace(chosen, to=chosen.to or _format_by_ending(paths, output))
    return write_tagged(Pipeline.open(chosen), paths, output, process_count(n_jobs), progress=True)


def _check_output_file(path: str, options: Options) -> None:
    if names_folder(path):
        raise ValueError(f"{path} is a folder; name a file, or give a folder as the input")
    word_lists = filter(None, [options.lexicon, options.abbreviations])
    if MODEL.matches(path) or any(is_destination(os.fspath(used), path) for used in word_lists):
        raise ValueError(f"{path} holds a model, the lexicon or abbreviations; name another output")


def _format_by_ending(inputs: Iterable[str], output: str) -> str | None:
    ending = _ending(output)
    if ending == ".conllu" and any(_ending(path).startswith(".conll") for path in inputs):
        return None  # A column file that is written under its own ending keeps its columns.
    for name, format in FORMATS.items():
        if ending and format.ending == ending:
            return name
    return None


def _ending(path: str) -> str:
    _, ending = split_ending(path)
    return ending


def write_tagged(
    pipeline: Pipeline, paths: Sequence[str], output: str, jobs: int = 1, progress: bool = False
) -> Counts:
    """Tag the inputs in order."""
    options = pipeline.options
    is_parquet = _ending(output) == ".parquet"
    if options.id_field and not is_parquet:
        raise OptionError("--id-field is for an output named .parquet; others keep every field")
    replaced = [path for path in paths if is_destination(path, output)]
    may_replace = len(paths) == 1 and not is_stream(output) and not is_parquet
    if replaced and not may_replace:
        raise _would_be_lost(replaced[0])

    # Every input is closed by the time the output replaces one, as Windows demands.
    with open_destination(output, is_also_input=bool(replaced)) as target:
        sources = _warning_of_english_rules(opened(paths, options), pipeline)
        if is_parquet:
            _check_parquet_options(options)
            require("pyarrow.parquet", "table")
            from nltk_dms.pipeline.parquet import ParquetWriter

            return ParquetWriter(pipeline, target, jobs, len(paths) > 1, progress).write(sources)
        writer = _Writer(pipeline, target, jobs, len(paths) > 1, output)
        return writer.write(_checked(sources, options, is_replaced=bool(replaced)))


def _would_be_lost(name: str) -> ValueError:
    return ValueError(
        f"the output is also an input, {name}, which would be lost; name another output"
    )


def _check_parquet_options(options: Options) -> None:
    if options.to or options.theta is not None or options.kind not in (None, "text"):
        raise OptionError(
            "a Parquet file has the tokens of raw texts; drop --to, --from or --probs"
        )


def _warning_of_english_rules(sources: Iterable[Input], pipeline: Pipeline) -> Iterator[Input]:
    """A model without Penn tags is probably for another language."""
    model = pipeline.model
    is_foreign = model.segmenter is None and not model.is_english
    for source in sources:
        if is_foreign and source.contents.kind in ("text", PARQUET) and not pipeline.options.kind:
            notify(
                "raw text is cut into sentences and words by English rules; for another language, "
                "tokenise it yourself and add --from tokens, or accept them with --from text"
            )
        yield source


def _stays_a_table(source: Input, options: Options) -> bool:
    """Whether the output is the input itself, with a column filled in or added."""
    contents = source.contents
    if contents.kind == "columns":
        return options.to is None or options.to == contents.layout == "conllu"
    return options.to is None and isinstance(contents.text_field, TextTable)


def _stays_json(source: Input, options: Options) -> bool:
    return options.to in (None, "jsonl") and isinstance(source.contents.text_field, JsonLines)


def _checked(sources: Iterable[Input], options: Options, is_replaced: bool) -> Iterator[Input]:
    """The inputs, as long as none would be lost and no option ignored."""
    for source in sources:
        is_json = _stays_json(source, options)
        is_table = _stays_a_table(source, options)
        is_detailed = is_json or (options.to is not None and FORMATS[options.to].detailed)
        if is_replaced and not is_table and not is_json:
            raise _would_be_lost(source.name)
        if options.offsets and source.contents.kind == "columns":
            raise ValueError(
                f"{source.name}: a column file has no text to point into; drop --offsets"
            )
        if options.offsets and not is_detailed:
            raise ValueError(
                "--offsets needs a format with room for them; add --to jsonl or conllu"
            )
        if options.lemmas and not is_detailed and not is_table:
            raise ValueError("--lemmas needs a format with room for them; add --to jsonl or conllu")
        yield source


@dataclass
class _Writer:
    """Tags inputs into the open stream of `output`. It `names_files` if there are several."""

    pipeline: Pipeline
    target: IO[bytes]
    processes: int
    names_files: bool
    output: str

    def __post_init__(self) -> None:
        self._is_awaited = is_stream(self.output)  # Another program may wait for each line.
        self._counts = Counts()
        self._sentence_numbers = count(1)
        self._document: str | None = None
        self._first: Input | None = None
        self._is_line_open = False

    def write(self, sources: Iterable[Input]) -> Counts:
        """Tag the inputs in order."""
        stays_a_table = partial(_stays_a_table, options=self.pipeline.options)
        for is_table, group in groupby(map(self._fitting, sources), stays_a_table):
            if not is_table:
                self._write_sentences(group)
                continue
            for source in group:
                if source.contents.kind == "columns":
                    self._fill(source)
                else:
                    self._copy_table(source)
        return self._counts

    def _fitting(self, source: Input) -> Input:
        """The input, unless its rows would stand under the headings of a different table."""
        self._first = self._first or source
        if self.pipeline.options.to is None and _table_shape(source) != _table_shape(self._first):
            raise ValueError(
                f"{self._first.name} and {source.name} do not have the same columns and separator, "
                "and so make no one table; tag them apart, or add --to jsonl"
            )
        return source

    def _write_sentences(self, sources: Iterable[Input]) -> None:
        """Write the inputs' sentences, or their rows, in one of the formats."""
        to = self.pipeline.options.to
        separator = _SEPARATORS.get(_ending(self.output))
        for batch, data in self._results(self._batches(sources)):
            if to == "conllu":
                data = self._numbered(batch, data)
            elif separator and to != "jsonl" and (to or batch.text_field is None):
                data = _as_cells(data, Dialect(separator))
            self._write(data)

    def _copy_table(self, source: Input) -> None:
        """Write a table with its tags, and with every other cell as it was.

        The first table's encoding and header serve for all.
        """
        first = self._first or source
        batches = self._batches([source])
        if source is not first:
            batches = map(_without_header, batches)
        for number, (_, data) in enumerate(self._results(batches)):
            text = data.decode()
            if number == 0 and source is first:
                self._write(first.text.byte_order_mark)
            elif number == 0 and self._is_line_open:
                text = "\n" + text
            if text:
                self._is_line_open = not text.endswith(("\n", "\r"))
            try:
                self._write(text.encode(first.text.encoding))
            except UnicodeEncodeError:
                raise CorpusError(
                    f"{source.name}: the result cannot be written in {first.text.encoding}; "
                    f"save {first.name} as UTF-8"
                ) from None

    def _fill(self, source: Input) -> None:
        model = self.pipeline.model
        options = self.pipeline.options
        if model.tagger is None:
            raise ValueError(f"{source.name}: a segmenter has no tags to fill in; name a tagger")
        if options.theta is not None:
            raise ValueError(
                f"{source.name}: a tag column cannot hold probabilities; add --to jsonl"
            )
        xpos_tagger = model.for_xpos.tagger
        tokens = fill_tags(
            source.stream,
            self.target,
            xpos_tagger.tag_sents if xpos_tagger else None,
            upos_sents=model.tagger.tag_sents if model.is_upos else None,
            lemma_sents=self.pipeline.lemma_sents if options.lemmas else None,
            layout=options.layout,
            columns=options.columns,
            encoding=options.encoding,
            quoting=options.quoting,
        )
        self._counts += Counts(tokens)

    def _results(self, batches: Iterable[Batch]) -> Iterator[tuple[Batch, bytes]]:
        for batch, output in pool.results(Pipeline.run, self.pipeline, batches, self.processes):
            self._counts += output.counts
            yield batch, output.data

    def _batches(self, sources: Iterable[Input]) -> Iterator[Batch]:
        options = self.pipeline.options
        by_lines = self.pipeline.model.segmenter is not None
        for source in sources:
            chunks = read_chunks(
                source,
                options,
                by_lines=by_lines,
                offsets=options.offsets,
                abbreviations=self.pipeline.abbreviations,
            )
            file = source.name if self.names_files else None
            for some in gathered(chunks, _BATCH_SIZE if self.processes > 1 else 0):
                yield Batch(some, file, source.contents.text_field)

    def _numbered(self, batch: Batch, data: bytes) -> bytes:
        """CoNLL-U with its sentences numbered, and a mark where each named input starts."""
        first, *others = data.split(SENTENCE_NUMBER.encode())
        parts = [first, *(b"%d%b" % (next(self._sentence_numbers), part) for part in others)]
        if data and batch.file != self._document:
            self._document = batch.file
            if batch.text_field is None:  # Otherwise each row is a document.
                parts.insert(0, conllu_comment("newdoc id", visible(str(batch.file))).encode())
        return b"".join(parts)

    def _write(self, data: bytes) -> None:
        self.target.write(data)
        if self._is_awaited:
            self.target.flush()


def _table_shape(source: Input) -> tuple[str, ...] | None:
    table = source.contents.text_field
    return (table.delimiter, *table.names) if isinstance(table, TextTable) else None


def _without_header(batch: Batch) -> Batch:
    """Only the rows with fields: no title, header or blank line."""
    return batch._replace(
        chunks=[chunk for chunk in batch.chunks if chunk.row and chunk.row.fields]
    )


def _as_cells(data: bytes, dialect: Dialect) -> bytes:
    """Each line as one cell, which a spreadsheet takes for text."""
    lines = data.decode().split("\n")
    return "\n".join(dialect.cell(as_text(line)) for line in lines).encode()
