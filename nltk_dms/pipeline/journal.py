"""What an output folder records about itself, so that a stopped run can be taken up again."""

import hashlib
import json
import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import TextIO

from filelock import FileLock, Timeout

from corpora_readers.io.atomic import replacing
from nltk_dms.english.model import SHIPPED
from nltk_dms.pipeline.options import Options, StrPath
from nltk_dms.version import __version__

SETTINGS_FILE = ".nltk-dms.json"
JOURNAL_FILE = ".nltk-dms.done"
LOCK_FILE = ".nltk-dms.lock"


class Journal:
    """For each output, the digest of the note that it was made from, as JSON lines.

    Dates would not do: a note may be replaced by an older file, or saved while it is being tagged.
    """

    def __init__(self, folder: Path, stream: TextIO) -> None:
        self._folder = folder
        self._stream = stream
        self._digests: dict[str, str] = {}
        stream.seek(0)
        for line in stream:
            with suppress(ValueError, TypeError):  # A killed run may leave half a line.
                name, digest = json.loads(line)
                self._digests[name] = digest

    def is_done(self, source: str, target: str) -> bool:
        """Whether `target` was made from what `source` holds now."""
        digest = self._digests.get(self._name(target))
        if digest is None or not os.path.isfile(target) or not os.path.isfile(source):
            return False
        with suppress(OSError):  # Tagging it will report the fault.
            if digest == digest_of(source):
                return True
        self.record(target, "")  # The note may change back, after its output has been replaced.
        return False

    def record(self, target: str, digest: str) -> None:
        self._stream.write("\n" + json.dumps([self._name(target), digest]))
        self._stream.flush()

    def _name(self, target: str) -> str:
        return Path(target).relative_to(self._folder).as_posix()


@contextmanager
def open_journal(
    folder: Path, options: Options, targets: Iterable[str], overwrite: bool
) -> Iterator[Journal]:
    """Take an output folder for this run alone, and record in it how its outputs are made.

    Outputs of other settings, and files that are not ours, are replaced only with `overwrite`.
    """
    settings_file = folder / SETTINGS_FILE
    settings = json.dumps(_settings(options), indent=2).encode() + b"\n"
    if not overwrite and not settings_file.exists():
        _check_unused(targets)
    folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as opened:
        try:
            opened.enter_context(FileLock(folder / LOCK_FILE, blocking=False))
        except Timeout:
            raise ValueError(
                f"another run is writing to {folder}; wait for it to end, or name another folder"
            ) from None
        if overwrite or not settings_file.exists():
            (folder / JOURNAL_FILE).unlink(missing_ok=True)
            with replacing(settings_file) as stream:
                stream.write(settings)
        elif settings_file.read_bytes() != settings:
            raise ValueError(
                f"{folder} was tagged with another model or other options; "
                "name another folder, or add --overwrite to tag every note again"
            )
        lines = opened.enter_context(open(folder / JOURNAL_FILE, "a+", encoding="latin-1"))
        yield Journal(folder, lines)


def digest_of(path: StrPath) -> str:
    with open(path, "rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _check_unused(targets: Iterable[str]) -> None:
    for target in targets:
        if os.path.lexists(target):
            raise ValueError(f"{target} exists; name another folder, or add --overwrite")


def _settings(options: Options) -> dict[str, object]:
    """All that decides what a note's output holds. A file counts by its contents."""
    given = asdict(options) | {"model": options.model or SHIPPED}
    for name in "model", "lexicon", "abbreviations":
        given[name] = given[name] and digest_of(given[name])
    return {"version": __version__, **given}
