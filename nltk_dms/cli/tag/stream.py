"""Tagging inputs into one output."""

import gzip
import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count, groupby
from typing import IO, Any

from corpora_readers.atomic import replacing
from corpora_readers.filling import fill_tags
from nltk_dms.cli.options import STANDARD_STREAM
from nltk_dms.cli.tag import pool
from nltk_dms.cli.tag.formats import SENTENCE_ID
from nltk_dms.cli.tag.inputs import Chunk, Input, gathered, line_blocks, opened
from nltk_dms.cli.tag.job import Job
from nltk_dms.cli.terminal import printable

# Characters that are worth sending to another process. Tokenising makes raw text far slower.
_CHUNK_SIZES = {"tokens": 500_000, "columns": 500_000, "text": 50_000, "lines": 50_000}


def tag_files(job: Job, paths: list[str], output: str, processes: int = 1) -> None:
    """Tag the inputs in order. An output file appears whole or not at all."""
    numbers = count(1)
    with _writing(output) as target:
        for fills, sources in groupby(opened(paths, job.reading), lambda s: _is_filled(job, s)):
            if fills:
                for source in sources:
                    _fill(job, source, target)
                continue
            chunks = _chunks(job, sources, output, len(paths) > 1, processes > 1)
            tagged = pool.results(Job.run, job, chunks, processes)
            for data in _numbered(tagged, numbers) if job.format == "conllu" else _bare(tagged):
                target.write(data)
                if output == STANDARD_STREAM:
                    sys.stdout.flush()  # The next program may be waiting for this line.


def _is_filled(job: Job, source: Input) -> bool:
    same_format = job.format is None or (job.format == "conllu" and source.is_conllu)
    return source.kind == "columns" and same_format


def _fill(job: Job, source: Input, target: IO[bytes]) -> None:
    if job.tagger is None:
        raise ValueError(f"{source.name}: a segmenter has no tags to fill in; name a tagger")
    if job.theta is not None:
        raise ValueError(f"{source.name}: a tag column cannot hold probabilities; add --to jsonl")
    how = job.reading
    fill_tags(
        source.stream,
        target,
        job.tag_sents,
        layout=how.layout,
        columns=how.columns,
        encoding=how.encoding,
    )


def _chunks(
    job: Job, sources: Iterable[Input], output: str, named: bool, shared_out: bool
) -> Iterator[Chunk]:
    for source in sources:
        if all(map(os.path.isfile, (source.name, output))) and os.path.samefile(
            source.name, output
        ):
            raise ValueError(f"{output} is also an input, which would be lost; name another output")
        blocks = line_blocks(source, job.reading, wrapped=job.segmenter is None)
        for text in gathered(blocks, _CHUNK_SIZES[source.kind] if shared_out else 0):
            yield Chunk(text, source.kind, source.name if named else None)


def _bare(tagged: Iterable[tuple[Chunk, bytes]]) -> Iterator[bytes]:
    return (data for _, data in tagged)


def _numbered(tagged: Iterable[tuple[Chunk, bytes]], numbers: Iterator[int]) -> Iterator[bytes]:
    """CoNLL-U with its sentences numbered, and a mark where each named input starts."""
    document = None
    for chunk, data in tagged:
        if data and chunk.document != document:
            document = chunk.document
            yield f"# newdoc id = {' '.join(printable(str(document)).split())}\n".encode()
        sentences = data.split(SENTENCE_ID.encode())[1:]
        yield b"".join([b"# sent_id = %d\n%b" % (next(numbers), rows) for rows in sentences])


@contextmanager
def _writing(path: str) -> Iterator[Any]:
    if path == STANDARD_STREAM:
        yield _Terminal() if sys.stdout.isatty() else sys.stdout.buffer
    elif os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as stream:  # A device or a pipe must not be replaced.
            yield stream
    elif path.lower().endswith(".gz"):
        with replacing(path) as raw, gzip.GzipFile("", "wb", 6, raw, mtime=0) as packed:
            yield packed
    else:
        with replacing(path) as raw:
            yield raw


class _Terminal(io.RawIOBase):
    def write(self, data: Any) -> int:
        text = data.decode(errors="backslashreplace").replace("\r\n", "\n")
        encoding = sys.stdout.encoding
        sys.stdout.write(printable(text).encode(encoding, "backslashreplace").decode(encoding))
        return len(data)
