"""Tagging a folder of notes, with one output for each. A stopped run can be taken up again."""

import hashlib
import json
import os
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from tqdm.auto import tqdm

from corpora_readers.errors import notify
from corpora_readers.io.atomic import replacing
from corpora_readers.io.files import list_folder
from nltk_dms.english.model import SHIPPED
from nltk_dms.pipeline import cluster, pool
from nltk_dms.pipeline.errors import EXPECTED, describe
from nltk_dms.pipeline.files import write_tagged
from nltk_dms.pipeline.formats import FORMATS
from nltk_dms.pipeline.options import Options, StrPath
from nltk_dms.pipeline.tagging import Pipeline
from nltk_dms.version import __version__

# A short note is not worth a task of its own. A batch ends at either of these sizes.
_BATCH_FILES = 20
_BATCH_BYTES = 200_000

_DRAFTS = f".{'[0-9a-f]' * 16}.partial"  # What `replacing` leaves when its process is killed.
_catching_warnings = threading.Lock()  # Python's warning filters are shared by all threads.

SETTINGS_FILE = ".nltk-dms.json"


class Note(NamedTuple):
    """The path of one input in a folder, and that of its output."""

    source: str
    target: str


class Outcome(NamedTuple):
    """How the tagging of one note went."""

    error: str | None = None
    warnings: tuple[str, ...] = ()


class FolderResult(NamedTuple):
    """How many notes were `tagged`, how many were `already_done`, and why the others `failed`."""

    tagged: int
    already_done: int
    failed: dict[str, str]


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
    >>> tag_folder("ward", "ward-tagged", to="conllu")
    FolderResult(tagged=1, already_done=0, failed={})
    """
    chosen = Options(**options)
    processes = pool.process_count(n_jobs)
    pipeline = Pipeline.open(chosen)
    output = Path(output).resolve()
    ending = FORMATS[chosen.to].ending if chosen.to else ""
    notes = _find_notes(Path(folder).resolve(), output, ending, report)
    wanted = _unfinished(notes, output, _settings(chosen), overwrite)

    folders = {Path(note.target).parent for note in wanted}
    _make_folders(folders)
    results: _Results
    if scheduler:
        uses_english = chosen.model is None
        results = cluster.results(_tag_batch, pipeline, _batches(wanted), scheduler, uses_english)
    else:
        results = pool.results(_tag_batch, pipeline, _batches(wanted), processes)
    failed = _follow(results, len(wanted), report)
    _remove_drafts(folders)
    return FolderResult(len(wanted) - len(failed), len(notes) - len(wanted), failed)


def _make_folders(folders: Iterable[Path]) -> None:
    for folder in folders:
        with suppress(OSError):  # Each note in it will be reported.
            folder.mkdir(parents=True, exist_ok=True)


def _remove_drafts(folders: Iterable[Path]) -> None:
    for folder in folders:
        for draft in folder.glob(_DRAFTS):
            with suppress(OSError):  # Windows keeps a file that some process still has open.
                draft.unlink()


def _follow(results: _Results, total: int, report: Callable[[str], None]) -> dict[str, str]:
    """Show the progress and the problems as the results come in, and return the failures."""
    failed = {}
    with tqdm(desc="Tagging", total=total, unit="note", disable=None, leave=False) as bar:
        for batch, outcomes in results:
            if isinstance(outcomes, Exception):
                outcomes = [Outcome(f"its task failed: {describe(outcomes)}")] * len(batch)
            for note, outcome in zip(batch, outcomes, strict=True):
                if outcome.error or outcome.warnings:
                    bar.clear()
                for warning in outcome.warnings:
                    report(f"Warning: {_placed(warning, note)}")
                if outcome.error:
                    report(f"Error: {_placed(outcome.error, note)}")
                    failed[note.source] = outcome.error
            bar.update(len(batch))
    return failed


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
            error = _tag_note(pipeline, note)
        distinct = dict.fromkeys(str(warning.message) for warning in caught)
        outcomes.append(Outcome(error, tuple(distinct)))
    return outcomes


def _tag_note(pipeline: Pipeline, note: Note) -> str | None:
    """What went wrong, if anything."""
    if os.path.exists(note.source) and not os.path.isfile(note.source):
        return "not an ordinary file; move it out of the folder"
    try:
        write_tagged(pipeline, [note.source], note.target)
    except EXPECTED as error:
        return describe(error)
    except Exception as error:
        # The message of an error that is not ours might quote the note.
        return type(error).__name__
    return None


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


def _settings(options: Options) -> dict[str, object]:
    """All that decides what a note's output holds."""
    settings: dict[str, object] = {
        "version": __version__,
        "model": _digest(options.model or SHIPPED),
        "tagset": options.tagset,
        "lexicon": _digest(options.lexicon) if options.lexicon else None,
        "to": options.to,
        "kind": options.kind,
        "encoding": options.encoding,
        "layout": options.layout,
        "columns": options.columns,
        "theta": options.theta,
    }
    # Only when given, so that a folder begun by a release without them can be finished.
    if options.quoting is not None:
        settings["quoting"] = options.quoting
    if options.text_field is not None:
        settings["text_field"] = options.text_field
    if options.offsets:
        settings["offsets"] = True
    return settings


def _digest(path: StrPath) -> str:
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()


def _unfinished(
    notes: Sequence[Note], output: Path, settings: Mapping[str, object], overwrite: bool
) -> list[Note]:
    """Record in `output` how it is made, and return the notes that have no such output yet.

    Outputs of other settings, and files that are not ours, are replaced only with `overwrite`.
    """
    path = output / SETTINGS_FILE
    content = json.dumps(settings, indent=2).encode() + b"\n"
    if not overwrite:
        _check_nothing_is_lost(notes, path, content)
    if overwrite or not path.exists():
        output.mkdir(parents=True, exist_ok=True)
        with replacing(path) as stream:
            stream.write(content)
    settled = path.stat().st_mtime_ns
    return [note for note in notes if not _is_done(note, settled)]


def _check_nothing_is_lost(notes: Sequence[Note], settings_file: Path, content: bytes) -> None:
    if not settings_file.exists():
        for note in notes:
            if os.path.lexists(note.target):
                raise ValueError(f"{note.target} exists; name another folder, or add --overwrite")
    elif settings_file.read_bytes() != content:
        raise ValueError(
            f"{settings_file.parent} was tagged with another model or other options; "
            "name another folder, or add --overwrite to tag every note again"
        )


def _is_done(note: Note, settled: int) -> bool:
    """Whether its output is newer than the note, and than the time when the settings were."""
    try:
        written = os.stat(note.target).st_mtime_ns
        changed = os.stat(note.source).st_mtime_ns
    except OSError:
        return False
    return os.path.isfile(note.target) and written >= max(settled, changed)
