"""Tagging a folder of notes, one output for each, so that a stopped run can be taken up again."""

import json
import os
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from tqdm import tqdm

from corpora_readers.atomic import replacing
from corpora_readers.text import data_files
from nltk_dms.cli.tag.formats import FORMATS
from nltk_dms.cli.tag.job import Job
from nltk_dms.cli.tag.stream import tag_files
from nltk_dms.cli.terminal import EXPECTED, describe, say

RECORD = ".nltk-dms.json"

_BATCH_FILES, _BATCH_BYTES = 20, 200_000
_DRAFTS = f".{'[0-9a-f]' * 16}.partial"  # What `replacing` leaves when its process is killed.
_catching_warnings = threading.Lock()  # Python's warning filters are shared by all threads.


class Note(NamedTuple):
    source: str
    target: str


class Outcome(NamedTuple):
    error: str | None = None
    warnings: tuple[str, ...] = ()


# Runs `tag_notes` on each batch, here or elsewhere. A batch that was lost gives its error.
Runner = Callable[[list[list[Note]]], Iterable[tuple[list[Note], list[Outcome] | Exception]]]


def tag_folder(
    job: Job, folder: str, output: str, run: Runner, settings: Mapping[str, Any], overwrite: bool
) -> int:
    """Tag the notes that have no up-to-date output, and return how many failed."""
    source, target = Path(folder).resolve(), Path(output).resolve()
    notes = _notes(source, target, FORMATS[job.format or "word/TAG"].ending)
    started = _start(target, notes, settings, overwrite)
    wanted = [note for note in notes if not _is_done(note, started)]
    folders = {Path(note.target).parent for note in wanted}
    for parent in folders:
        with suppress(OSError):  # Each note in it will be reported.
            parent.mkdir(parents=True, exist_ok=True)
    failed = _report(run(list(_batches(wanted))), len(wanted))
    for parent in folders:
        for draft in parent.glob(_DRAFTS):
            draft.unlink(missing_ok=True)
    skipped = len(notes) - len(wanted)
    say(f"{len(wanted) - failed:,} tagged, {skipped:,} already done, {failed:,} failed")
    return failed


def tag_notes(job: Job, notes: list[Note]) -> list[Outcome]:
    """A worker's task. Whatever goes wrong with one note, the next is still tagged."""
    outcomes = []
    for note in notes:
        problem = None
        with _catching_warnings, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            try:
                if os.path.exists(note.source) and not os.path.isfile(note.source):
                    raise ValueError("not an ordinary file; move it out of the folder")
                tag_files(job, [note.source], note.target)
            except Exception as error:
                # The message of an error that is not ours might quote the note.
                problem = describe(error) if isinstance(error, EXPECTED) else type(error).__name__
        outcomes.append(Outcome(problem, tuple({str(w.message): None for w in caught})))
    return outcomes


def _notes(source: Path, target: Path, ending: str) -> list[Note]:
    if target.exists() and not target.is_dir():
        raise ValueError(f"{target} is a file; name a folder, since each note gets its own output")
    if source.is_relative_to(target):
        raise ValueError(f"{target} holds the notes themselves; name a folder for the output alone")
    files = [path for path in data_files(source) if not path.is_relative_to(target)]
    if not files:
        raise ValueError(f"{source}: found no notes; hidden files, READMEs and .md are left out")
    return [Note(str(path), f"{target / path.relative_to(source)}{ending}") for path in files]


def _start(target: Path, notes: list[Note], settings: Mapping[str, Any], overwrite: bool) -> int:
    """Record how the outputs are made, and return the time since which they have been made so."""
    record, text = target / RECORD, json.dumps(settings, indent=2).encode() + b"\n"
    if record.exists() and not overwrite:
        if record.read_bytes() == text:
            return record.stat().st_mtime_ns
        raise ValueError(
            f"{target} was tagged with another model or other options; "
            "name another folder, or add --overwrite to tag every note again"
        )
    if not overwrite and (taken := next((n for n in notes if os.path.lexists(n.target)), None)):
        raise ValueError(f"{taken.target} exists; name another folder, or add --overwrite")
    target.mkdir(parents=True, exist_ok=True)
    with replacing(record) as stream:
        stream.write(text)
    return record.stat().st_mtime_ns


def _is_done(note: Note, started: int) -> bool:
    try:
        written = os.stat(note.target).st_mtime_ns
        return os.path.isfile(note.target) and written >= max(
            started, os.stat(note.source).st_mtime_ns
        )
    except OSError:
        return False


def _batches(notes: list[Note]) -> Iterator[list[Note]]:
    """A short note is not worth a task of its own."""
    batch, size = [], 0
    for note in notes:
        batch.append(note)
        with suppress(OSError):
            size += os.path.getsize(note.source)
        if len(batch) >= _BATCH_FILES or size >= _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _report(results: Iterable[tuple[list[Note], list[Outcome] | Exception]], total: int) -> int:
    failed = 0
    with tqdm(desc="Tagging", total=total, unit="note", disable=None, leave=False) as bar:
        for batch, outcomes in results:
            if isinstance(outcomes, Exception):
                outcomes = [Outcome(f"its task failed: {describe(outcomes)}")] * len(batch)
            for note, (error, notices) in zip(batch, outcomes, strict=True):
                if error or notices:
                    bar.clear()
                for notice in notices:
                    say(f"Warning: {note.source}: {notice}")
                if error:
                    place = "" if error.startswith(note.source) else f"{note.source}: "
                    say(f"Error: {place}{error}")
                    failed += 1
            bar.update(len(batch))
    return failed
