"""An exclusive lock on an open file. The system lets go of it if the process dies."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from io import FileIO


class InUseError(ValueError):
    """Another process, or another open file of this one, holds the lock."""

    def __init__(self, file: FileIO) -> None:
        super().__init__(f"{file.name} is in use by another nltk-dms annotate; end that one first")


if sys.platform == "win32":
    import msvcrt

    # Windows lets nobody else read a locked byte, so we lock one far past the end of the file.
    _LOCKED_BYTE = 2**31 - 2

    @contextmanager
    def locked(file: FileIO) -> Iterator[None]:
        """Hold the lock, or raise `InUseError` at once."""
        file.seek(_LOCKED_BYTE)
        try:
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        except PermissionError:
            raise InUseError(file) from None
        try:
            yield
        finally:  # Left to itself, Windows may keep the lock for a while.
            file.seek(_LOCKED_BYTE)
            msvcrt.locking(file.fileno(), msvcrt.LK_UNLCK, 1)

else:
    import fcntl

    @contextmanager
    def locked(file: FileIO) -> Iterator[None]:
        """Hold the lock, or raise `InUseError` at once."""
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InUseError(file) from None
        try:
            yield
        finally:
            fcntl.flock(file, fcntl.LOCK_UN)
