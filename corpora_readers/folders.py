"""Listing a folder, so that no note is left out in silence."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from corpora_readers.errors import CorpusError, listed, notify

# What systems and programs keep beside a user's files. None of it can be a note.
_LITTER = re.compile(
    r"\.DS_Store|\._.*|__MACOSX|Thumbs\.db|desktop\.ini|~\$.*|\.~lock\..*|\..*\.sw[op]"
    r"|\.(git\w*|hg|svn|ipynb_checkpoints)|__pycache__|\.nltk-dms\.json|\.[0-9a-f]{16}\.partial",
    re.IGNORECASE | re.DOTALL,
)
_DOCUMENTATION = re.compile(
    r"(README|LICEN[CS]E|COPYING|CHANGELOG|CITATION|CONTRIBUTING)(\.(txt|md|rst|cff|bib))?",
    re.IGNORECASE,
)
_HIDDEN_BACKUP_OR_MARKDOWN = re.compile(r"\..*|.*~|.*\.(bak|md)", re.IGNORECASE | re.DOTALL)


class Listing(NamedTuple):
    """What a folder holds, in sorted order.

    Attributes
    ----------
    files : list of Path
    left_out : list of Path
        Documentation, Markdown, backups, and hidden files and folders. Any of them might be a
        note, so the user should hear of them.
    """

    files: list[Path]
    left_out: list[Path]


def list_folder(folder: str | os.PathLike[str]) -> Listing:
    """The files under a folder, following links.

    Examples
    --------
    >>> for name in ["license-renewal.txt", "README", ".DS_Store"]:
    ...     Path(name).touch()
    >>> [[path.name for path in paths] for paths in list_folder(".")]
    [['license-renewal.txt'], ['README']]
    """
    files: list[Path] = []
    left_out: list[Path] = []
    visited = set()
    for parent, folders, names in os.walk(folder, onerror=_refuse, followlinks=True):
        real_parent = os.path.realpath(parent)
        if real_parent in visited:  # a link back to a folder already listed
            folders.clear()
            continue
        visited.add(real_parent)

        inner = sorted(name for name in folders if not _LITTER.fullmatch(name))
        left_out += [Path(parent, name) for name in inner if name.startswith(".")]
        folders[:] = [name for name in inner if not name.startswith(".")]
        for name in names:
            if _LITTER.fullmatch(name):
                continue
            if is_documentation(name) or _HIDDEN_BACKUP_OR_MARKDOWN.fullmatch(name):
                left_out.append(Path(parent, name))
            else:
                files.append(Path(parent, name))
    return Listing(sorted(files), sorted(left_out))


def data_files(folder: str | os.PathLike[str]) -> list[Path]:
    """The files of `list_folder`, with a `CorpusWarning` that names those left out."""
    listing = list_folder(folder)
    announce_left_out(folder, listing.left_out)
    return listing.files


def announce_left_out(folder: str | os.PathLike[str], paths: list[Path]) -> None:
    """Name in a `CorpusWarning` what was left out of a folder, if anything was."""
    if paths:
        names = listed(path.relative_to(folder).as_posix() for path in paths)
        notify(f"{folder}: left out as documentation, backups or hidden: {names}")


def is_documentation(name: str) -> bool:
    """Whether a file is called README, LICENSE or the like, and nothing more."""
    return bool(_DOCUMENTATION.fullmatch(name))


def _refuse(error: OSError) -> None:
    raise CorpusError(f"{error.filename}: cannot list the folder: {error.strerror}")
