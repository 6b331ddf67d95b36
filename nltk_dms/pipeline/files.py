"""Tagging inputs into one output."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, groupby
from typing import IO, Any

from corpora_readers.errors import CorpusError
from corpora_readers.filling import fill_tags
from corpora_readers.formats.conllu import conllu_comment
from corpora_readers.io.files import split_ending
from corpora_readers.tables.texts import JsonLines, TextTable
from nltk_dms.display import visible
from nltk_dms.pipeline import pool
from nltk_dms.pipeline.chunks import gathered, read_chunks
from nltk_dms.pipeline.formats import FORMATS, SENTENCE_NUMBER
from nltk_dms.pipeline.inputs import Input, opened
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
from nltk_dms.pipeline.tagging import Batch, Pipeline

_BATCH_SIZE = 500_000  # Characters that are worth sending to another process.


def tag_files(
    inputs: StrPath | Iterable[StrPath], output: StrPath, *, n_jobs: int = 1, **options: Any
) -> None:
    """Tag raw text, tables of texts or column files into one output, as ``nltk-dms tag`` does.

    Parameters
    ----------
    inputs : path, or list of paths
        "-" is standard input.
    output : path
        It appears whole or not at all. "-" is standard output.
    n_jobs : int
        Processes to tag in; -1 for one on each core.
    **options
        The command's options, such as ``model="clinical.dms"`` or ``offsets=True``.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("note.txt").write_text("They swim")
    >>> tag_files("note.txt", "note.jsonl")
    >>> print(Path("note.jsonl").read_text())
    {"text": "They swim", "tokens": ["They", "swim"], "tags": ["PRP", "VBP"]}
    """
    named = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
    paths = [os.fspath(path) for path in named]
    output = os.fspath(output)
    chosen = Options(**options)
    if output != STANDARD_STREAM:
        _check_output_file(output, chosen.lexicon)
        chosen = replace(chosen, to=chosen.to or _format_by_ending(paths, output))
    write_tagged(Pipeline.open(chosen), paths, output, process_count(n_jobs))


def _check_output_file(path: str, lexicon: StrPath | None) -> None:
    if names_folder(path):
        raise ValueError(f"{path} is a folder; name a file, or give a folder as the input")
    is_lexicon = lexicon is not None and os.path.realpath(lexicon) == os.path.realpath(path)
    if is_lexicon or MODEL.matches(path):
        raise ValueError(f"{path} holds a model or the lexicon; name another output")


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


def write_tagged(pipeline: Pipeline, paths: Sequence[str], output: str, processes: int = 1) -> None:
    """Tag the inputs in order."""
    with open_destination(output) as target:
        writer = _Writer(pipeline, target, processes, len(paths) > 1, is_stream(output))
        # Every input is closed by the time the output replaces one, as Windows demands.
        sources = _checked(opened(paths, pipeline.options), pipeline, output, len(paths))
        for is_table, group in groupby(sources, lambda source: _stays_a_table(pipeline, source)):
            if is_table:
                for source in group:
                    writer.copy_table(source)
            else:
                writer.write_sentences(group)


def _stays_a_table(pipeline: Pipeline, source: Input) -> bool:
    """Whether the output is the input itself, with a column filled in or added."""
    contents = source.contents
    if contents.kind == "columns":
        return pipeline.options.to is None or pipeline.options.to == contents.layout == "conllu"
    return pipeline.options.to is None and isinstance(contents.text_field, TextTable)


def _stays_json(pipeline: Pipeline, source: Input) -> bool:
    return pipeline.options.to in (None, "jsonl") and isinstance(
        source.contents.text_field, JsonLines
    )


def _checked(
    sources: Iterable[Input], pipeline: Pipeline, output: str, input_count: int
) -> Iterator[Input]:
    """The inputs, as long as none would be lost and no option ignored."""
    for source in sources:
        loses_nothing = _stays_a_table(pipeline, source) or _stays_json(pipeline, source)
        may_be_replaced = loses_nothing and input_count == 1 and not is_stream(output)
        if not may_be_replaced and is_destination(source.stream, output):
            raise ValueError(
                f"the output is also an input, {source.name}, which would be lost; "
                "name another output"
            )
        if pipeline.options.offsets:
            _check_offsets(pipeline, source)
        yield source


def _check_offsets(pipeline: Pipeline, source: Input) -> None:
    if source.contents.kind == "columns":
        raise ValueError(f"{source.name}: a column file has no text to point into; drop --offsets")
    has_room = pipeline.options.to is not None and FORMATS[pipeline.options.to].detailed
    if not has_room and not _stays_json(pipeline, source):
        raise ValueError("--offsets needs a format with room for them; add --to jsonl or conllu")


@dataclass
class _Writer:
    """Tags inputs into an open stream.

    Attributes
    ----------
    names_files : bool
        Whether the output tells which input a sentence is from.
    is_awaited : bool
        Whether another program may be waiting for each line.
    """

    pipeline: Pipeline
    target: IO[bytes]
    processes: int
    names_files: bool
    is_awaited: bool
    _sentence_numbers: Iterator[int] = field(default_factory=lambda: count(1))
    _document: str | None = None

    def write_sentences(self, sources: Iterable[Input]) -> None:
        """Write the inputs' sentences, or their rows, in one of the formats."""
        for batch, data in self._results(sources):
            self._write(
                self._numbered(batch, data) if self.pipeline.options.to == "conllu" else data
            )

    def copy_table(self, source: Input) -> None:
        """Write a table with its tags, in its own encoding and with every other cell as it was."""
        if source.contents.kind == "columns":
            self._fill(source)
            return
        for number, (_, data) in enumerate(self._results([source])):
            if number == 0:
                self._write(source.text.byte_order_mark)
            try:
                self._write(data.decode().encode(source.text.encoding))
            except UnicodeEncodeError:
                raise CorpusError(
                    f"{source.name}: the tags cannot be written in {source.text.encoding}; "
                    "save it as UTF-8"
                ) from None

    def _fill(self, source: Input) -> None:
        model = self.pipeline.model
        options = self.pipeline.options
        if model.tagger is None:
            raise ValueError(f"{source.name}: a segmenter has no tags to fill in; name a tagger")
        if self.pipeline.options.theta is not None:
            raise ValueError(
                f"{source.name}: a tag column cannot hold probabilities; add --to jsonl"
            )
        penn_tagger = model.before_conversion.tagger or model.tagger
        fill_tags(
            source.stream,
            self.target,
            penn_tagger.tag_sents,
            upos_sents=model.tagger.tag_sents if model.is_upos else None,
            layout=options.layout,
            columns=options.columns,
            encoding=options.encoding,
            quoting=options.quoting,
        )

    def _results(self, sources: Iterable[Input]) -> Iterator[tuple[Batch, bytes]]:
        return pool.results(Pipeline.run, self.pipeline, self._batches(sources), self.processes)

    def _batches(self, sources: Iterable[Input]) -> Iterator[Batch]:
        pipeline = self.pipeline
        by_lines = pipeline.model.segmenter is not None
        for source in sources:
            chunks = read_chunks(
                source, pipeline.options, by_lines=by_lines, offsets=pipeline.options.offsets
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
        if self.is_awaited:
            self.target.flush()
