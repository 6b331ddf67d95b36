"""Tagging a folder of notes, with one output for each."""

import os
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from tqdm.auto import tqdm

from corpora_readers.errors import notify
from corpora_readers.io.files import list_folder
from nltk_dms.pipeline import cluster, pool
from nltk_dms.pipeline.errors import EXPECTED, describe
from nltk_dms.pipeline.files import write_tagged
from nltk_dms.pipeline.formats import FORMATS
from nltk_dms.pipeline.journal import Journal, digest_of, open_journal
from nltk_dms.pipeline.options import Options, StrPath
from nltk_dms.pipeline.tagging import Counts, Pipeline

# A short note is not worth a task of its own. A batch ends at either of these sizes.
_BATCH_FILES = 20
_BATCH_BYTES = 200_000

_DRAFTS = f".{'[0-9a-f]' * 16}.partial"  # What `replacing` leaves when its process is killed.
_catching_warnings = threading.Lock()  # Python's warning filters are shared by all threads.


class Note(NamedTuple):
    """The path of one input in a folder, and that of its output."""

    source: str
    target: str


class Outcome(NamedTuple):
    """How the tagging of one note went. The `digest` is of the note as it was before."""

    error: str | None = None
    digest: str = ""
    counts: Counts = Counts()
    warnings: tuple[str, ...] = ()


class FolderResult(NamedTuple):
    """How many notes were `tagged`, how many were `already_done`, and why the others `failed`."""

    tagged: int
    already_done: int
    failed: dict[str, str]
    counts: Counts


# Each batch of notes with its outcomes, or with the error in which it was lost.
_Results = Iterable[tuple[list[Note], list[Outcome] | Exception]]


def tag_folder(
    folder: StrPath,
    output: StrPath,
    *,
    n_jobs: int = 1,
    scheduler: str | None = None,
    overwrite: bool = False,
    report: Callable[[str], None] = notify,
    **options: Any,
) -> FolderResult:
    """Tag each file under a folder, as ``nltk-dms tag`` does. A bad file does not stop the rest.

    Parameters
    ----------
    folder, output : path
        Each result has its note's path under `output`.
    n_jobs : int
        Processes to tag in; -1 for one on each core.
    scheduler : str, optional
        The address of a Dask cluster to tag on.
    overwrite : bool
        Whether to tag the notes that are done already.
    report : function, optional
        It gets a line for each file that is left out, or has a fault. By default that is a warning.
    **options
        The command's options, such as ``model="clinical.dms"`` or ``to="jsonl"``.

    Examples
    --------
    >>> Path("ward").mkdir()
    >>> _ = Path("ward/monday.txt").write_text("Pain eased.")
    >>> tag_folder("ward", "ward-tagged", to="conllu").tagged
    1
    """
    chosen = Options(**options)
    processes = pool.process_count(n_jobs)
    pipeline = Pipeline.open(chosen)
    output = Path(output).resolve()
    ending = FORMATS[chosen.to].ending if chosen.to else ""
    notes = _find_notes(Path(folder).resolve(), output, ending, report)
    with open_journal(output, chosen, [note.target for note in notes], overwrite) as journal:
        wanted = [note for note in notes if not journal.is_done(note.source, note.target)]
        folders = {Path(note.target).parent for note in wanted}
        _make_folders(folders)
        batches = _batches(wanted)
        results: _Results
        if scheduler:
            results = cluster.results(
                _tag_batch, pipeline, batches, scheduler, chosen.model is None
            )
        else:
            results = pool.results(_tag_batch, pipeline, batches, processes)
        outcomes = _follow(results, len(wanted), journal, report)
        _remove_drafts(folders)
    failed = {source: outcome.error for source, outcome in outcomes.items() if outcome.error}
    return FolderResult(
        tagged=len(wanted) - len(failed),
        already_done=len(notes) - len(wanted),
        failed=failed,
        counts=sum((outcome.counts for outcome in outcomes.values()), Counts()),
    )


def _make_folders(folders: Iterable[Path]) -> None:
    for folder in folders:
        with suppress(OSError):  # Each note in it will be reported.
            folder.mkdir(parents=True, exist_ok=True)


def _remove_drafts(folders: Iterable[Path]) -> None:
    for folder in folders:
        for draft in folder.glob(_DRAFTS):
            with suppress(OSError):  # Windows keeps a file that some process still has open.
                draft.unlink()


def _find_notes(
    folder: Path, output: Path, ending: str, report: Callable[[str], None]
) -> list[Note]:
    """The notes under `folder`. Each output has its note's path under `output`, plus `ending`."""
    if output.exists() and not output.is_dir():
        raise ValueError(f"{output} is a file; name a folder, since each note gets its own output")
    if folder.is_relative_to(output):
        raise ValueError(f"{output} holds the notes themselves; name a folder for the output alone")
    listing = list_folder(folder)
    left_out = [path for path in listing.left_out if not path.is_relative_to(output)]
    for path in left_out:
        report(f"Left out as documentation, a backup or hidden: {path}; name it alone to tag it")
    files = [path for path in listing.files if not path.is_relative_to(output)]
    if not files:
        raise ValueError(f"{folder}: found no notes")
    return [Note(str(path), f"{output / path.relative_to(folder)}{ending}") for path in files]


def _tag_batch(pipeline: Pipeline, batch: list[Note]) -> list[Outcome]:
    """A worker's task. Whatever goes wrong with one note, the next is still tagged."""
    outcomes = []
    for note in batch:
        with _catching_warnings, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            outcome = _tag_note(pipeline, note)
        distinct = dict.fromkeys(str(warning.message) for warning in caught)
        outcomes.append(outcome._replace(warnings=tuple(distinct)))
    return outcomes


def _tag_note(pipeline: Pipeline, note: Note) -> Outcome:
    if os.path.exists(note.source) and not os.path.isfile(note.source):
        return Outcome("not an ordinary file; move it out of the folder")
    try:
        digest = digest_of(note.source)
        return Outcome(None, digest, write_tagged(pipeline, [note.source], note.target))
    except EXPECTED as error:
        return Outcome(describe(error))
    except Exception as error:
        # The message of an error that is not ours might quote the note.
        return Outcome(type(error).__name__)


def _follow(
    results: _Results, total: int, journal: Journal, report: Callable[[str], None]
) -> dict[str, Outcome]:
    """Record the results as they come in, and show the progress and the problems."""
    by_source = {}
    with tqdm(desc="Tagging", total=total, unit="note", disable=None, leave=False) as bar:
        for batch, outcomes in results:
            if isinstance(outcomes, Exception):
                outcomes = [Outcome(f"its task failed: {describe(outcomes)}")] * len(batch)
            for note, outcome in zip(batch, outcomes, strict=True):
                by_source[note.source] = outcome
                if not outcome.error:
                    journal.record(note.target, outcome.digest)
                if outcome.error or outcome.warnings:
                    bar.clear()
                    _report_problems(note, outcome, report)
            bar.update(len(batch))
    return by_source


def _report_problems(note: Note, outcome: Outcome, report: Callable[[str], None]) -> None:
    for warning in outcome.warnings:
        report(f"Warning: {_placed(warning, note)}")
    if outcome.error:
        report(f"Error: {_placed(outcome.error, note)}")
    if outcome.error and os.path.isfile(note.target):
        report(f"Warning: {note.target} is from an earlier run, and is out of date")


def _batches(notes: list[Note]) -> Iterator[list[Note]]:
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


def _placed(message: str, note: Note) -> str:
    return message if message.startswith(note.source) else f"{note.source}: {message}"
