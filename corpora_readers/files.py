"""Which files make up a corpus, and what they are called."""

import os
import re
import warnings
from collections.abc import Callable, Hashable, Iterable
from pathlib import Path
from typing import Any

from .errors import CorpusError, CorpusWarning
from .folders import list_folder

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]
Files = dict[str, Path]


def find_files(paths: Paths, fileids: str | Iterable[str] | None) -> tuple[Path, Files]:
    """The folder that holds all the paths, and the data files by their path inside it."""
    named = [Path(p) for p in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
    named = [Path(os.path.expanduser(path)) for path in named]
    if not named:
        raise CorpusError("no path was given; name a file or a folder")
    for path in named:
        if not os.path.exists(path):
            raise CorpusError(f"{path}: no such file or folder")
    named = [Path(os.path.abspath(path)) for path in named]
    root = Path(os.path.commonpath([p if p.is_dir() else p.parent for p in named]))
    found = (
        file for path in named for file in (list_folder(path).files if path.is_dir() else [path])
    )
    files = {file.relative_to(root).as_posix(): file for file in found}
    if isinstance(fileids, str):
        pattern = compile_option("fileids", fileids)
        files = {name: file for name, file in files.items() if pattern.fullmatch(name)}
    elif fileids is not None:
        files = {name: files[name] for name in known(fileids, files, "file id")}
    if not files:
        matching = "" if fileids is None else " that match the fileids option"
        raise CorpusError(f"{root}: found no data files{matching}")
    for file in files.values():
        if os.path.exists(file) and not file.is_file():
            raise CorpusError(f"{file}: a corpus is read more than once; save it to a file first")
    return root, files


def known(names: str | Iterable[str], choices: Iterable[str], kind: str) -> list[str]:
    """One name or several as a list, each of which must be among the choices."""
    names = [names] if isinstance(names, str) else list(names)
    choices = set(choices)
    for name in names:
        if name not in choices:
            shown = ", ".join(map(repr, sorted(choices)[:20])) + ", ..." * (len(choices) > 20)
            raise CorpusError(f"unknown {kind} {name!r}; the corpus has {shown or 'none'}")
    return names


def compile_option(option: str, pattern: str | re.Pattern[str]) -> re.Pattern[str]:
    try:
        return re.compile(pattern)
    except re.error as error:
        raise CorpusError(f"the {option} option is not a regular expression: {error}") from None


def split_ending(name: str) -> tuple[str, str]:
    """A file's name and its ending in lower case, both without any .gz."""
    stem, ending = os.path.splitext(re.sub(r"(?i)\.gz$", "", name))
    return stem, ending.lower()


def without_twins(
    files: Files, identity: Callable[[str], Hashable], rank: Callable[[str], Any]
) -> Files:
    """Of the file ids with one identity, keep the one of lowest rank."""
    best = {identity(name): name for name in sorted(files, key=rank)[::-1]}
    return keep(files, set(best.values()), "that repeat the documents of other files")


def keep(files: Files, kept: set[str], reason: str) -> Files:
    """The files that are kept, with a notice about the others."""
    if others := [name for name in files if name not in kept]:
        warnings.warn(
            f"left out files {reason}: {len(others)}, such as {others[0]!r}",
            CorpusWarning,
            stacklevel=1,
        )
    return {name: file for name, file in files.items() if name in kept}
