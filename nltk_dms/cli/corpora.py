"""The readers' options as flags, and opening the corpora that a user names."""

import functools
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import click

import corpora_readers
from corpora_readers.selection import ud_splits
from nltk_dms.cli.options import Callback, Decorator, comma_list
from nltk_dms.cli.terminal import say

if TYPE_CHECKING:  # It imports NLTK, which `tag` does without.
    from corpora_readers.reader import Reader

# Keywords for `open_corpus`.
ReaderOptions = Mapping[str, Any]

_RANGE = re.compile(r"(?P<first>\d{1,4})(?:-(?P<last>\d{1,4}))?")


def _number_list(text: str) -> list[int]:
    numbers: list[int] = []
    for item in comma_list(text):
        match = _RANGE.fullmatch(item)
        if not match:
            raise click.BadParameter("give numbers or ranges, such as 2-21 or 0,1,22-24")
        last = match["last"] or match["first"]
        numbers += range(int(match["first"]), int(last) + 1)
    return numbers


class _Flag(NamedTuple):
    """How click reads one keyword of `open_corpus`. A switch has no placeholder."""

    placeholder: str | None
    help: str
    parse: Callable[[str], object] = str


_FLAGS = {
    "fileids": _Flag("REGEX", "Read only the files whose whole path in the folder matches."),
    "layout": _Flag("NAME", "The layout, such as conllu or two-column. [default: detected]"),
    "columns": _Flag("WORD,TAG", "The word's column and the tag's: headings, or numbers from 0."),
    "encoding": _Flag("NAME", "The encoding, such as cp1250. [default: detected]"),
    "quoting": _Flag(
        "WAY", "How a table quotes cells: double, backslash or none. [default: detected]"
    ),
    "document": _Flag("RULE", "A document is a file, folder, section, column or comment key."),
    "document_size": _Flag("N", "Cut documents into blocks of N sentences.", click.IntRange(1)),
    "genre": _Flag("RULE", "'folder', or a regular expression whose first group is the genre."),
    "drop_edited": _Flag(None, "Leave out speech repairs in trees.", bool),
    "sources": _Flag("NAMES", "OntoNotes: sources, such as wsj,bn/cnn.", comma_list),
    "sections": _Flag("NUMBERS", "OntoNotes: sections, such as 2-21.", _number_list),
    "splits": _Flag("NAMES", "OntoNotes or a UD treebank: any of train,dev,test.", comma_list),
    "language": _Flag("NAME", "OntoNotes: the language. [default: english]"),
}


def reader_flags(*keywords: str) -> Decorator:
    """Add some of the readers' options to a command, each as an argument of its own."""

    def add_flags(command: Callback) -> Callback:
        for keyword in reversed(keywords):
            flag = _FLAGS[keyword]
            name = "--" + keyword.replace("_", "-")
            if flag.placeholder is None:
                add = click.option(name, is_flag=True, help=flag.help)
            else:
                add = click.option(name, type=flag.parse, metavar=flag.placeholder, help=flag.help)
            command = add(command)
        return command

    return add_flags


def all_reader_flags(command: Callback) -> Callback:
    """Add all the readers' options to a command, which gets those given as `reader_options`."""

    @functools.wraps(command)
    def gather(**arguments: object) -> None:
        reader_options = {}
        for keyword in _FLAGS:
            if value := arguments.pop(keyword):
                reader_options[keyword] = value
        command(reader_options=reader_options, **arguments)

    return reader_flags(*_FLAGS)(gather)


def parse_reader_options(pairs: Iterable[str]) -> ReaderOptions:
    """The readers' options for a command's second corpus.

    Examples
    --------
    >>> parse_reader_options(["sections=2-4", "document-size=50"])
    {'sections': [2, 3, 4], 'document_size': 50}
    """
    reader_options = {}
    for pair in pairs:
        name, _, value = pair.partition("=")
        keyword = name.replace("-", "_")
        if keyword not in _FLAGS or not value:
            known = ", ".join(_FLAGS).replace("_", "-")
            raise click.UsageError(f"{pair!r} is not NAME=VALUE with one of {known}")
        reader_options[keyword] = click.types.convert_type(_FLAGS[keyword].parse)(value)
    return reader_options


def open_tagged(
    paths: Sequence[str],
    reader_options: ReaderOptions,
    tagset: str | None = None,
    split: str = "train",
) -> "Reader":
    """Open files and folders as one corpus, which must have some tag.

    Of the folder of a Universal Dependencies treebank only one `split` is read, unless the
    options choose: a model must not learn from the test set, nor be scored on what it learned.
    """
    has_chosen = reader_options.get("splits") or reader_options.get("fileids")
    if not has_chosen and any(map(os.path.isdir, paths)) and len(ud_splits(paths)) > 1:
        say(f"Reading the treebank's {split} split; --splits names others")
        reader_options = {**reader_options, "splits": split}
    reader = corpora_readers.open_corpus(paths, **reader_options)
    if not any(tag for _, tag in reader.tagged_words(tagset=tagset)):
        raise ValueError(
            f"{', '.join(paths)}: the corpus is empty, or no word has a tag; "
            "`nltk-dms info` shows how it is read"
        )
    return reader
