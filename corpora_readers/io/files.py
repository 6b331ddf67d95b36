"""Which files make up a corpus or a folder of notes. None is left out in silence."""

import os
import re
from collections.abc import Callable, Hashable, Iterable
from pathlib import Path
from typing import NamedTuple

from corpora_readers.errors import CorpusError, listed, notify, quoted, shortened

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]
#: One name or several. None stands for all.
Names = str | Iterable[str] | None
#: The path of each file id.
Files = dict[str, Path]

_LONGEST_PATH = 300  # characters in a message


class FoundFiles(NamedTuple):
    """The folder that holds all of a corpus's paths, and the files by their paths from it."""

    root: Path
    files: Files
    left_out: list[Path]  # as `list_folder` leaves them out, documentation apart


class FileName(NamedTuple):
    """A file's name in two parts, without any .gz. The ending is in lower case."""

    stem: str
    ending: str


def find_files(paths: Paths, fileids: Names) -> FoundFiles:
    """The files in and among `paths` that `fileids`, a regular expression or a list, selects."""
    named = _existing(paths)
    root = Path(os.path.commonpath([path if path.is_dir() else path.parent for path in named]))
    found = []
    left_out = []
    for path in named:
        if path.is_dir():
            listing = list_folder(path)
            found += listing.files
            left_out += [other for other in listing.left_out if not is_documentation(other.name)]
        else:
            found.append(path)

    files = _selected({file.relative_to(root).as_posix(): file for file in found}, fileids)
    if not files:
        matching = "" if fileids is None else " that match the fileids option"
        raise CorpusError(f"{root}: found no data files{matching}")
    for file in files.values():
        if os.path.exists(file) and not file.is_file():
            raise CorpusError(f"{file}: a corpus is read more than once; save it to a file first")
    return FoundFiles(root, files, left_out if fileids is None else [])


def known(names: str | Iterable[str], choices: Iterable[str], kind: str) -> list[str]:
    """One name or several as a list, each of which must be among the choices."""
    names = [names] if isinstance(names, str) else list(names)
    choices = set(choices)
    for name in names:
        if name not in choices:
            raise CorpusError(
                f"unknown {kind} {quoted(name)}; the corpus has {listed(sorted(choices))}"
            )
    return names


def compile_option(option: str, pattern: str) -> re.Pattern[str]:
    """The regular expression that the user gave as an option."""
    try:
        return re.compile(pattern)
    except re.error as error:
        problem = shortened(str(error), _LONGEST_PATH)
        raise CorpusError(f"the {option} option is not a regular expression: {problem}") from None


def split_ending(name: str) -> FileName:
    """A file's stem and ending.

    Examples
    --------
    >>> split_ending("dev/Notes.TSV.gz")
    FileName(stem='dev/Notes', ending='.tsv')
    """
    stem, ending = os.path.splitext(re.sub(r"(?i)\.gz$", "", name))
    return FileName(stem, ending.lower())


def without_twins(
    files: Files, best_first: list[str], identity: Callable[[str], Hashable]
) -> Files:
    """Of the file ids with one identity, keep the best."""
    best: dict[Hashable, str] = {}
    for fileid in best_first:
        best.setdefault(identity(fileid), fileid)
    return keep(files, set(best.values()), "that repeat the documents of other files")


def keep(files: Files, kept: set[str], reason: str) -> Files:
    """The files that are kept, with a notice about the others."""
    others = [fileid for fileid in files if fileid not in kept]
    if others:
        notify(f"left out files {reason}: {len(others)}, such as {listed(others[:3])}")
    return {fileid: file for fileid, file in files.items() if fileid in kept}


def _existing(paths: Paths) -> list[Path]:
    given = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    if not given:
        raise CorpusError("no path was given; name a file or a folder")
    expanded = [os.path.expanduser(Path(path)) for path in given]
    for path in expanded:
        if not os.path.exists(path):
            raise CorpusError(f"{shortened(path, _LONGEST_PATH)}: no such file or folder")
    return [Path(os.path.abspath(path)) for path in expanded]


def _selected(files: Files, fileids: Names) -> Files:
    if fileids is None:
        return files
    if isinstance(fileids, str):
        pattern = compile_option("fileids", fileids)
        return {fileid: file for fileid, file in files.items() if pattern.fullmatch(fileid)}
    return {fileid: files[fileid] for fileid in known(fileids, files, "file id")}


# What systems and programs keep beside a user's files. None of it can be a note.
_LITTER = re.compile(
    r"\.DS_Store|\._.*|__MACOSX|Thumbs\.db|desktop\.ini|~\$.*|\.~lock\..*|\..*\.sw[op]"
    r"|\.(git\w*|hg|svn|ipynb_checkpoints)|__pycache__"
    r"|\.nltk-dms\.(json|lock)|\.[0-9a-f]{16}\.partial",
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
