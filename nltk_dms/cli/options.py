"""What the subcommands share: opening the corpora and the models that a user names."""

import functools
import inspect
import os
import re
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import click

import corpora_readers
import nltk_dms
from nltk_dms.model import file

if TYPE_CHECKING:
    from corpora_readers.reader import Reader

STANDARD_STREAM = "-"

_Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def names(text: str) -> list[str]:
    """The items of a list with commas."""
    return [name.strip() for name in text.split(",")]


def _numbers(text: str) -> list[int]:
    matches = [re.fullmatch(r"(\d{1,4})(?:-(\d{1,4}))?", part) for part in names(text)]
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
    "sources": (names, "NAMES", "OntoNotes: sources, such as wsj,bn/cnn."),
    "sections": (_numbers, "NUMBERS", "OntoNotes: sections, such as 2-21."),
    "splits": (names, "NAMES", "OntoNotes: any of train,dev,test."),
    "language": (str, "NAME", "OntoNotes: the language. [default: english]"),
}


def corpus_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the readers' options to a command, which gets those given as one `reading` dict."""

    @functools.wraps(command)
    def gathering(*args: Any, **options: Any) -> Any:
        given = {name: options.pop(name) for name in _READING}
        return command(*args, reading={n: v for n, v in given.items() if v}, **options)

    return reading_options(*_READING)(gathering)


def reading_options(*wanted: str) -> _Decorator:
    """Add some of the readers' options to a command, each as an argument of its own."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        for name in reversed(wanted):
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
            known = ", ".join(_READING).replace("_", "-")
            raise click.UsageError(f"{text!r} is not NAME=VALUE with one of {known}")
        reading[name] = click.types.convert_type(_READING[name][0])(value)
    return reading


def _processes(context: click.Context, parameter: click.Parameter, jobs: int) -> int:
    if jobs == -1:
        from joblib import cpu_count  # It knows a container's limits.

        return cpu_count()
    if jobs < 1:
        raise click.BadParameter("give 1 or more, or -1 for one on each core")
    return jobs


def tagset_option(text: str = "[default: classic Penn tags, or your model's own]") -> _Decorator:
    return click.option("--tagset", type=click.Choice(["ontonotes", "universal"]), help=text)


model_option = click.option(
    "-m", "--model", metavar="FILE", help="A model file. [default: the English model]"
)
jobs_option = click.option(
    "-j",
    "--jobs",
    default=1,
    metavar="N",
    callback=_processes,
    help="Processes to work in; -1 for one on each core. [default: 1]",
)


def open_tagged(paths: Sequence[str], reading: Mapping[str, Any]) -> "Reader":
    """Open files and folders as one corpus, which must have some tag."""
    reader = corpora_readers.open_corpus(paths, **reading)
    if any(tag for _, tag in reader.tagged_words()):
        return reader
    raise ValueError(
        f"{', '.join(paths)}: the corpus is empty, or no word has a tag; "
        "`nltk-dms info` shows how it is read"
    )


def starts_with(path: str, start: bytes) -> bool:
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as stream:
        return stream.read(len(start)) == start


def is_model_file(path: str) -> bool:
    return starts_with(path, file.MAGIC)


def check_output(path: str, kind: str = "model", start: bytes = file.MAGIC) -> None:
    """Find out before the work if a file cannot be saved, or would replace another kind."""
    if os.path.isdir(path) or not os.path.basename(path):
        raise ValueError(f"{path} is a folder; name a file for the {kind}")
    is_empty = os.path.isfile(path) and not os.path.getsize(path)
    if os.path.exists(path) and not is_empty and not starts_with(path, start):
        raise ValueError(f"{path} exists and is not a {kind}; name another output")
    try:
        tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(path))).close()
    except OSError as error:
        raise ValueError(f"{path} cannot be written: {error.strerror}; check its folder") from None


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


def tagger_and_segmenter(path: str | None, tagset: str | None) -> tuple[Any, Any]:
    """What a model file can do. Either may be None, but not both."""
    model = load_model(path, tagset)
    if hasattr(model, "tag_sents"):
        return model, getattr(model, "segmenter", None)
    if hasattr(model, "tokenize_sents"):
        return None, model
    raise ValueError(f"{path} holds a {type(model).__name__}; name a tagger or a segmenter")
