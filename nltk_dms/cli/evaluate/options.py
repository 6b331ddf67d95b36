"""What the user gave to `evaluate`, and the checks that come before any work."""

import os
from dataclasses import dataclass
from typing import NamedTuple

from nltk_dms.cli.corpora import ReaderOptions
from nltk_dms.cli.options import refuse
from nltk_dms.extras import require
from nltk_dms.pipeline.outputs import JSON_REPORT, MODEL, STANDARD_STREAM, WEB_PAGE, check_output

_FOR_A_NEW_MODEL = ("preset", "settings", "tune", "save_model", "learning_curve")


@dataclass(frozen=True)
class Options:
    """The command's arguments. Its help says what each means."""

    corpus: tuple[str, ...]
    model: str | None
    tagset: str | None
    predictions: str | None
    against: tuple[str, ...]
    genres: str | None
    train: tuple[str, ...]
    train_options: tuple[str, ...]
    preset: str | None
    settings: tuple[str, ...]
    tune: bool
    save_model: str | None
    baselines: str | None
    learning_curve: bool
    seed: int
    jobs: int
    json: str | None
    html: str | None
    plots: str | None
    no_words: bool
    reader_options: ReaderOptions


class NamedPath(NamedTuple):
    """An argument of the form PATH or NAME=PATH."""

    name: str | None
    path: str


def named_path(argument: str) -> NamedPath:
    """Split an argument at its first "=", unless the whole of it is a path that exists.

    Examples
    --------
    >>> named_path("news=wsj/")
    NamedPath(name='news', path='wsj/')
    """
    name, equals, path = argument.partition("=")
    if name and equals and not os.path.exists(argument):
        return NamedPath(name, path)
    return NamedPath(None, argument)


def check_options(options: Options) -> None:
    """Stop if an option would be ignored, or an output could not be saved."""
    if not options.train:
        needing_corpus = [*_FOR_A_NEW_MODEL, "baselines", "train_options"]
        refuse(needing_corpus, "needs a training corpus; give one with --train")
    if options.predictions:
        refuse(["model", *_FOR_A_NEW_MODEL], "does not go with --predictions; drop one")
    if options.model:
        refuse(_FOR_A_NEW_MODEL, "trains a new model; drop it, or drop --model")
    if options.plots:
        _prepare_plots(options.plots)
    _check_output_files(options)


def _prepare_plots(folder: str) -> None:
    require("matplotlib", "plot")
    if os.path.isfile(folder):
        refuse(["plots"], "takes a folder, and that is a file; name a folder")
    os.makedirs(folder, exist_ok=True)


def _check_output_files(options: Options) -> None:
    inputs = [*options.corpus, *options.train, *options.against, options.model, options.predictions]
    taken = {os.path.realpath(named_path(argument).path) for argument in inputs if argument}
    json_file = None if options.json == STANDARD_STREAM else options.json
    outputs = [
        ("json", json_file, JSON_REPORT),
        ("html", options.html, WEB_PAGE),
        ("save_model", options.save_model, MODEL),
    ]
    for option, path, kind in outputs:
        if not path:
            continue
        if path == STANDARD_STREAM:
            refuse([option], "writes only to a file; name one")
        if os.path.realpath(path) in taken:
            refuse([option], f"would overwrite {path}; name another file")
        check_output(path, kind)
        taken.add(os.path.realpath(path))
