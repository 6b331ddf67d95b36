"""Tagging a folder of notes, with one output for each."""

import os
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from corpora_readers.io.files import list_folder
from nltk_dms.cli.tag.plan import Plan
from nltk_dms.cli.tag.resuming import Note
from nltk_dms.cli.tag.stream import tag_files
from nltk_dms.cli.terminal import EXPECTED, describe, say

# A short note is not worth a task of its own. A batch ends at either of these sizes.
_BATCH_FILES = 20
_BATCH_BYTES = 200_000

_DRAFTS = f".{'[0-9a-f]' * 16}.partial"  # What `replacing` leaves when its process is killed.
_catching_warnings = threading.Lock()  # Python's warning filters are shared by all threads.


class Outcome(NamedTuple):
    """How the tagging of one note went."""

    error: str | None = None
    warnings: tuple[str, ...] = ()


Batch = list[Note]
# Each batch with what `tag_batch` made of it, or with the error in which it was lost.
Results = Iterable[tuple[Batch, list[Outcome] | Exception]]


def find_notes(folder: Path, output: Path, ending: str) -> list[Note]:
    """The notes under `folder`. Each output has its note's path under `output`, plus `ending`."""
    if output.exists() and not output.is_dir():
        raise ValueError(f"{output} is a file; name a folder, since each note gets its own output")
    if folder.is_relative_to(output):
        raise ValueError(f"{output} holds the notes themselves; name a folder for the output alone")
    listing = list_folder(folder)
    left_out = [path for path in listing.left_out if not path.is_relative_to(output)]
    for path in left_out:
        say(f"Left out as documentation, a backup or hidden: {path}; name it alone to tag it")
    files = [path for path in listing.files if not path.is_relative_to(output)]
    if not files:
        raise ValueError(f"{folder}: found no notes")
    return [Note(str(path), f"{output / path.relative_to(folder)}{ending}") for path in files]


def tag_notes(notes: list[Note], run: Callable[[list[Batch]], Results]) -> int:
    """Have `run` tag the notes, here or elsewhere. Report those that fail, and count them."""
    folders = {Path(note.target).parent for note in notes}
    for folder in folders:
        with suppress(OSError):  # Each note in it will be reported.
            folder.mkdir(parents=True, exist_ok=True)
    failures = _follow(run(list(_batches(notes))), total=len(notes))
    for folder in folders:
        for draft in folder.glob(_DRAFTS):
            with suppress(OSError):  # Windows keeps a file that some process still has open.
                draft.unlink()
    return failures


def tag_batch(plan: Plan, batch: Batch) -> list[Outcome]:
    """A worker's task. Whatever goes wrong with one note, the next is still tagged."""
    outcomes = []
    for note in batch:
        with _catching_warnings, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            error = _tag_note(plan, note)
        distinct = dict.fromkeys(str(warning.message) for warning in caught)
        outcomes.append(Outcome(error, tuple(distinct)))
    return outcomes


def _tag_note(plan: Plan, note: Note) -> str | None:
    """What went wrong, if anything."""
    if os.path.exists(note.source) and not os.path.isfile(note.source):
        return "not an ordinary file; move it out of the folder"
    try:
        tag_files(plan, [note.source], note.target)
    except EXPECTED as error:
        return describe(error)
    except Exception as error:
        # The message of an error that is not ours might quote the note.
        return type(error).__name__
    return None


def _batches(notes: list[Note]) -> Iterator[Batch]:
    batch = []
    size = 0
    for note in notes:
        batch.append(note)
        with suppress(OSError):
            size += os.path.getsize(note.source)
        if len(batch) >= _BATCH_FILES or size >= _BATCH_BYTES:
            yield batch
            batch = []
            size = 0
    if batch:
        yield batch


def _follow(results: Results, total: int) -> int:
    """Show the progress and the problems as the results come in, and count the failures."""
    failures = 0
    with tqdm(desc="Tagging", total=total, unit="note", disable=None, leave=False) as bar:
        for batch, outcomes in results:
            if isinstance(outcomes, Exception):
                outcomes = [Outcome(f"its task failed: {describe(outcomes)}")] * len(batch)
            for note, outcome in zip(batch, outcomes, strict=True):
                if outcome.error or outcome.warnings:
                    bar.clear()
                    _report(note, outcome)
                if outcome.error:
                    failures += 1
            bar.update(len(batch))
    return failures


def _report(note: Note, outcome: Outcome) -> None:
    for warning in outcome.warnings:
        say(f"Warning: {_placed(warning, note)}")
    if outcome.error:
        say(f"Error: {_placed(outcome.error, note)}")


def _placed(message: str, note: Note) -> str:
    return message if message.startswith(note.source) else f"{note.source}: {message}"
