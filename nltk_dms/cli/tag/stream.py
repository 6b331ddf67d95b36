"""Tagging inputs into one output."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, groupby
from typing import IO

from corpora_readers.filling import fill_tags
from nltk_dms.cli.options import STANDARD_STREAM
from nltk_dms.cli.tag import pool
from nltk_dms.cli.tag.destination import open_destination
from nltk_dms.cli.tag.formats import SENTENCE_NUMBER
from nltk_dms.cli.tag.inputs import Chunk, Input, gathered, line_blocks, opened
from nltk_dms.cli.tag.job import Job
from nltk_dms.cli.terminal import printable

# Characters that are worth sending to another process. Tokenising makes raw text far slower.
_CHUNK_SIZES = {"tokens": 500_000, "columns": 500_000, "text": 50_000, "lines": 50_000}


def tag_files(job: Job, paths: Sequence[str], output: str, processes: int = 1) -> None:
    """Tag the inputs in order. An output file appears whole or not at all."""
    numbers = count(1)
    with open_destination(output) as target:
        for fills, sources in groupby(opened(paths, job.stated), lambda s: _is_filled(job, s)):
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
    if job.model.tagger is None:
        raise ValueError(f"{source.name}: a segmenter has no tags to fill in; name a tagger")
    if job.theta is not None:
        raise ValueError(f"{source.name}: a tag column cannot hold probabilities; add --to jsonl")
    how = job.stated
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
        blocks = line_blocks(source, job.stated, wrapped=job.model.segmenter is None)
        for text in gathered(blocks, _CHUNK_SIZES[source.kind] if shared_out else 0):
            yield Chunk(text, source.kind, source.name if named else None)


def _bare(tagged: Iterable[tuple[Chunk, bytes]]) -> Iterator[bytes]:
    return (data for _, data in tagged)


def _numbered(tagged: Iterable[tuple[Chunk, bytes]], numbers: Iterator[int]) -> Iterator[bytes]:
    """CoNLL-U with its sentences numbered, and a mark where each named input starts."""
    document = None
    for chunk, data in tagged:
        if data and chunk.file != document:
            document = chunk.file
            yield f"# newdoc id = {' '.join(printable(str(document)).split())}\n".encode()
        first, *others = data.split(SENTENCE_NUMBER.encode())
        yield first + b"".join([b"%d%b" % (next(numbers), part) for part in others])
