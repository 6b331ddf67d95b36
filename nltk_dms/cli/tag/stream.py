"""Tagging inputs into one output."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, groupby
from typing import IO

from corpora_readers.errors import CorpusError
from corpora_readers.filling import fill_tags
from corpora_readers.formats.conllu import conllu_comment
from corpora_readers.tables.texts import JsonLines, TextTable
from nltk_dms.cli.tag import pool
from nltk_dms.cli.tag.chunking import gathered, read_chunks
from nltk_dms.cli.tag.destination import is_destination, is_stream, open_destination
from nltk_dms.cli.tag.formats import FORMATS, SENTENCE_NUMBER
from nltk_dms.cli.tag.inputs import Input, opened
from nltk_dms.cli.tag.plan import Parcel, Plan
from nltk_dms.cli.terminal import printable

_PARCEL_SIZE = 500_000  # Characters that are worth sending to another process.


def tag_files(plan: Plan, paths: Sequence[str], output: str, processes: int = 1) -> None:
    """Tag the inputs in order. An output file appears whole or not at all."""
    with open_destination(output) as target:
        writer = _Writer(plan, target, processes, len(paths) > 1, is_stream(output))
        # Every input is closed by the time the output replaces one, as Windows demands.
        sources = _checked(opened(paths, plan.stated), plan, output, len(paths))
        for is_table, group in groupby(sources, lambda source: _stays_a_table(plan, source)):
            if is_table:
                for source in group:
                    writer.copy_table(source)
            else:
                writer.write_sentences(group)


def _stays_a_table(plan: Plan, source: Input) -> bool:
    """Whether the output is the input itself, with a column filled in or added."""
    contents = source.contents
    if contents.kind == "columns":
        return plan.format is None or plan.format == contents.layout == "conllu"
    return plan.format is None and isinstance(contents.text_field, TextTable)


def _stays_json(plan: Plan, source: Input) -> bool:
    return plan.format in (None, "jsonl") and isinstance(source.contents.text_field, JsonLines)


def _checked(
    sources: Iterable[Input], plan: Plan, output: str, input_count: int
) -> Iterator[Input]:
    """The inputs, as long as none would be lost and no option ignored."""
    for source in sources:
        loses_nothing = _stays_a_table(plan, source) or _stays_json(plan, source)
        may_be_replaced = loses_nothing and input_count == 1 and not is_stream(output)
        if not may_be_replaced and is_destination(source.stream, output):
            raise ValueError(
                f"the output is also an input, {source.name}, which would be lost; "
                "name another output"
            )
        if plan.offsets:
            _check_offsets(plan, source)
        yield source


def _check_offsets(plan: Plan, source: Input) -> None:
    if source.contents.kind == "columns":
        raise ValueError(f"{source.name}: a column file has no text to point into; drop --offsets")
    has_room = plan.format is not None and FORMATS[plan.format].detailed
    if not has_room and not _stays_json(plan, source):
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

    plan: Plan
    target: IO[bytes]
    processes: int
    names_files: bool
    is_awaited: bool
    _sentence_numbers: Iterator[int] = field(default_factory=lambda: count(1))
    _document: str | None = None

    def write_sentences(self, sources: Iterable[Input]) -> None:
        """Write the inputs' sentences, or their rows, in one of the formats."""
        for parcel, data in self._results(sources):
            self._write(self._numbered(parcel, data) if self.plan.format == "conllu" else data)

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
        model = self.plan.model
        stated = self.plan.stated
        if model.tagger is None:
            raise ValueError(f"{source.name}: a segmenter has no tags to fill in; name a tagger")
        if self.plan.theta is not None:
            raise ValueError(
                f"{source.name}: a tag column cannot hold probabilities; add --to jsonl"
            )
        penn_tagger = model.before_conversion.tagger or model.tagger
        fill_tags(
            source.stream,
            self.target,
            penn_tagger.tag_sents,
            upos_sents=model.tagger.tag_sents if model.is_upos else None,
            layout=stated.layout,
            columns=stated.columns,
            encoding=stated.encoding,
        )

    def _results(self, sources: Iterable[Input]) -> Iterator[tuple[Parcel, bytes]]:
        return pool.results(Plan.run, self.plan, self._parcels(sources), self.processes)

    def _parcels(self, sources: Iterable[Input]) -> Iterator[Parcel]:
        plan = self.plan
        by_lines = plan.model.segmenter is not None
        for source in sources:
            chunks = read_chunks(source, plan.stated, by_lines=by_lines, offsets=plan.offsets)
            file = source.name if self.names_files else None
            for batch in gathered(chunks, _PARCEL_SIZE if self.processes > 1 else 0):
                yield Parcel(batch, file, source.contents.text_field)

    def _numbered(self, parcel: Parcel, data: bytes) -> bytes:
        """CoNLL-U with its sentences numbered, and a mark where each named input starts."""
        first, *others = data.split(SENTENCE_NUMBER.encode())
        parts = [first, *(b"%d%b" % (next(self._sentence_numbers), part) for part in others)]
        if data and parcel.file != self._document:
            self._document = parcel.file
            if parcel.text_field is None:  # Otherwise each row is a document.
                parts.insert(0, conllu_comment("newdoc id", printable(str(parcel.file))).encode())
        return b"".join(parts)

    def _write(self, data: bytes) -> None:
        self.target.write(data)
        if self.is_awaited:
            self.target.flush()
