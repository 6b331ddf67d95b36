"""Finding out before the work whether its result can be saved."""

import os
import tempfile
from typing import NamedTuple

from nltk_dms.model import file


class FileKind(NamedTuple):
    """A kind of file that we write: what messages call it, and the bytes that it starts with."""

    name: str
    start: bytes

    def matches(self, path: str) -> bool:
        """Whether there is a file of this kind at `path`."""
        if not os.path.isfile(path):
            return False
        with open(path, "rb") as stream:
            return stream.read(len(self.start)) == self.start


MODEL = FileKind("model", file.MAGIC)
JSON_REPORT = FileKind("JSON report", b"{\n")
WEB_PAGE = FileKind("web page", b"<!DOCTYPE html>")


def names_folder(path: str) -> bool:
    """Whether `path` is a folder, or is spelled as one with a final slash."""
    return os.path.isdir(path) or not os.path.basename(path)


def check_output(path: str, kind: FileKind) -> None:
    """Stop if a file cannot be saved at `path`, or would replace one of another kind."""
    if names_folder(path):
        raise ValueError(f"{path} is a folder; name a file for the {kind.name}")
    is_empty = os.path.isfile(path) and not os.path.getsize(path)
    if os.path.exists(path) and not is_empty and not kind.matches(path):
        raise ValueError(f"{path} exists and is not a {kind.name}; name another output")
    try:
        tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(path))).close()
    except OSError as error:
        raise ValueError(f"{path} cannot be written: {error.strerror}; check its folder") from None
