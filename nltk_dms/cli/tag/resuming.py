"""Which notes of a folder are done, so that a stopped run can be taken up again."""

import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from corpora_readers.io.atomic import replacing

SETTINGS_FILE = ".nltk-dms.json"


class Note(NamedTuple):
    """The path of one input in a folder, and that of its output."""

    source: str
    target: str


def unfinished(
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
