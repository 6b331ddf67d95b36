"""What the subcommands share: opening the corpora and the models that a user names."""

import functools
import inspect
import os
import re
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import click

import corpora_readers
import nltk_dms
from nltk_dms.cli.terminal import printable
from nltk_dms.model import file

if TYPE_CHECKING:
    from corpora_readers.reader import Reader

__all__ = [
    "corpus_options",
    "is_model_file",
    "jobs_option",
    "load_model",
    "open_corpus_argument",
    "parse_reading",
    "printable",
    "reading_options",
]


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _numbers(text: str) -> list[int]:
    matches = [re.fullmatch(r"(\d{1,4})(?:-(\d{1,4}))?", part) for part in _names(text)]
    if not all(matches):
        raise ValueError("give numbers or ranges, such as 2-21 or 0,1,22-24")
    return [n for m in matches if m for n in range(int(m[1]), int(m[2] or m[1]) + 1)]


# The keywords of `open_corpus`: for each, how click reads it, its placeholder and its help.
_READING: dict[str, tuple[Any, str | None, str]] = {
    "fileids": (str, "REGEX", "Read only the files whose whole path in the folder matches."),
    "layout": (str, "NAME", "The layout, such as conllu or two-column. [default: detected]"),
    "columns": (str, "WORD,TAG", "The word's column and the tag's, counted from 0."),
    "encoding": (str, "NAME", "Needed for anything but UTF-8, UTF-16 and Windows-1252."),
    "document": (str, "RULE", "A document is a file, folder, section, column or comment key."),
    "document_size": (click.IntRange(1), "N", "Cut documents into blocks of N sentences."),
    "genre": (str, "RULE", "'folder', or a regular expression whose first group is the genre."),
    "drop_edited": (bool, None, "Leave out speech repairs in trees."),
    "sources": (_names, "NAMES", "OntoNotes: sources, such as wsj,bn/cnn."),
    "sections": (_numbers, "NUMBERS", "OntoNotes: sections, such as 2-21."),
    "splits": (_names, "NAMES", "OntoNotes: any of train,dev,test."),
    "language": (str, "NAME", "OntoNotes: the language. [default: english]"),
}


def corpus_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the readers' options to a command, which gets those given as one `reading` dict."""

    @functools.wraps(command)
    def gathering(*args: Any, **options: Any) -> Any:
        given = {name: options.pop(name) for name in _READING}
        return command(*args, reading={n: v for n, v in given.items() if v}, **options)

    return reading_options(*_READING)(gathering)


def reading_options(*names: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Add some of the readers' options to a command, each as an argument of its own."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        for name in reversed(names):
            kind, metavar, text = _READING[name]
            flag = "--" + name.replace("_", "-")
            form: dict[str, Any] = {"type": kind} if metavar else {"is_flag": True}
            command = click.option(flag, metavar=metavar, help=text, **form)(command)
        return command

    return decorate


def parse_reading(given: Iterable[str]) -> dict[str, Any]:
    """The readers' options from texts such as "columns=1,2", for a command's second corpus."""
    reading = {}
    for text in given:
        key, _, value = text.partition("=")
        if (name := key.replace("-", "_")) not in _READING or not value:
            raise click.UsageError(f"{text!r} is not NAME=VALUE with one of {', '.join(_READING)}")
        reading[name] = click.types.convert_type(_READING[name][0])(value)
    return reading


def _processes(context: click.Context, parameter: click.Parameter, jobs: int) -> int:
    if jobs == -1:
        from joblib import cpu_count  # It knows a container's limits.

        return cpu_count()
    if jobs < 1:
        raise click.BadParameter("give 1 or more, or -1 for one on each core")
    return jobs


jobs_option = click.option(
    "-j",
    "--jobs",
    default=1,
    metavar="N",
    callback=_processes,
    help="Processes to work in; -1 for one on each core. [default: 1]",
)


def open_corpus_argument(paths: str | Iterable[str], reading: Mapping[str, Any]) -> "Reader":
    """Open the files and folders of a command line as one corpus."""
    return corpora_readers.open_corpus(paths, **reading)


def is_model_file(path: str) -> bool:
    """Whether a file starts as our models do."""
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as stream:
        return stream.read(len(file.MAGIC)) == file.MAGIC


def load_model(path: file.StrPath | None, tagset: str | None = None) -> Any:
    """Open a model file as an object of the class that saved it. None is the shipped tagger."""
    if path is None:
        return nltk_dms.DMSTagger(tagset)
    kind = file.read(path).kind
    load = getattr(getattr(nltk_dms, kind), "load", None) if kind in nltk_dms.__all__ else None
    if load is None:
        raise file.ModelFileError(
            f"{os.fspath(path)} holds a {kind!r}, which this release lacks; upgrade nltk-dms"
        )
    if tagset is None:
        return load(path)
    if "tagset" not in inspect.signature(load).parameters:
        raise ValueError(f"a {kind} gives only the tags it was trained on; drop --tagset")
    return load(path, tagset=tagset)
