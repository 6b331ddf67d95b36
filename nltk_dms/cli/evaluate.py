"""`nltk-dms evaluate`: score a model, or train one and repeat the paper's experiment."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click
import nltk

from corpora_readers import Document
from corpora_readers.atomic import replacing
from corpora_readers.tagsets import UNIVERSAL
from nltk_dms.cli.options import (
    STANDARD_STREAM,
    check_output,
    corpus_options,
    jobs_option,
    load_model,
    model_option,
    names,
    open_tagged,
    parse_reading,
    tagger_and_segmenter,
    tagset_option,
)
from nltk_dms.cli.settings import parse_settings, settings_option
from nltk_dms.cli.terminal import say
from nltk_dms.documents.corpus import read_sentences
from nltk_dms.evaluation import plots
from nltk_dms.evaluation.baselines import BASELINES, baseline_names, train_baseline
from nltk_dms.evaluation.curve import learning_curve
from nltk_dms.evaluation.experiment import evaluate
from nltk_dms.evaluation.gold import Gold
from nltk_dms.evaluation.unsegmented import evaluate_unsegmented
from nltk_dms.extras import require
from nltk_dms.model.file import MAGIC
from nltk_dms.taggers.dms import DMSTagger
from nltk_dms.training.settings import PRESETS

_TRAINING = ("preset", "settings", "tune", "save_model", "learning_curve")
_NEED_TRAIN = (*_TRAINING, "baselines", "train_options")
_NEED_TOKENS = ("against", "train", "plots")
# What each output is called, and how one starts: nothing else is replaced by it.
_OUTPUTS = {
    "json": ("JSON report", b"{\n"),
    "html": ("web page", b"<!DOCTYPE html>"),
    "save_model": ("model", MAGIC),
}


@click.command()
@click.argument("corpus", nargs=-1, required=True)
@model_option
@tagset_option(
    "The model's tags; universal also maps the corpora's. "
    "[default: classic Penn tags, or your model's own]"
)
@click.option("--predictions", metavar="PATH", help="Score this tagged copy of CORPUS instead.")
@click.option(
    "--against",
    multiple=True,
    metavar="OTHER",
    help="Compare with a .dms model, a tagged copy of CORPUS, or 'nltk' for nltk.pos_tag.",
)
@click.option("--genres", metavar="NAMES", help="Score only these genres, such as email,reviews.")
@click.option(
    "--train",
    multiple=True,
    metavar="PATH",
    help="Train on this corpus; with --model or --predictions, what that was trained on.",
)
@click.option(
    "--train-option",
    "train_options",
    multiple=True,
    metavar="NAME=VALUE",
    help="A reading option for --train, such as sections=2-21. [default: CORPUS's options]",
)
@click.option("--preset", type=click.Choice(list(PRESETS)), help="[default: default]")
@settings_option
@click.option("--tune", is_flag=True, help="Choose c and B by cross-validation.")
@click.option("--save-model", metavar="FILE", help="Keep the model that is trained.")
@click.option(
    "--baselines", metavar="NAMES", help=f"Also train NLTK's taggers: {','.join(BASELINES)}."
)
@click.option("--learning-curve", is_flag=True, help="Also train on a half, a quarter and so on.")
@click.option(
    "--seed",
    type=click.IntRange(0, 2**32 - 1),
    default=0,
    metavar="N",
    help="For training and the intervals.",
)
@jobs_option
@click.option("--json", metavar="FILE", help="Write the figures as JSON; - for standard output.")
@click.option("--html", metavar="FILE", help="Write a report that needs no other file.")
@click.option("--plots", metavar="FOLDER", help="Write the plots as PNG files.")
@click.option("--no-words", is_flag=True, help="Quote no word of CORPUS, for private text.")
@corpus_options
def command(corpus: tuple[str, ...], reading: dict[str, Any], **given: Any) -> None:
    """Score a model on a tagged corpus, by genre and in total.

    CORPUS is one or more files or folders. Write GENRE=PATH to name the genres yourself.

    \b
      nltk-dms evaluate test.conllu --tagset ontonotes --html report.html
      nltk-dms evaluate news=wsj/ notes=clinic/ --train train.conllu --preset paper
    """
    _check(given, [*corpus, *given["train"], *given["against"]])
    universal = given["tagset"] == "universal"
    gold = _gold(corpus, reading, universal)
    genres = given["genres"] and names(given["genres"])
    Gold.read(gold).in_genres(genres)  # A fault in the corpus must not wait for the training.
    tagger = segmenter = None
    if given["predictions"]:
        tagger = _documents([given["predictions"]], reading, universal)
    elif given["model"] or not given["train"]:
        tagger, segmenter = tagger_and_segmenter(given["model"], given["tagset"])
    report: Any
    if segmenter is None:
        report = _experiment(tagger, gold, genres, reading, given)
    else:
        _refuse(given, _NEED_TOKENS, "does not apply to a model that segments text; drop it")
        report = evaluate_unsegmented(segmenter, tagger, gold, genres)
    _write(report, ", ".join(corpus), given)


def _check(given: Mapping[str, Any], inputs: list[str]) -> None:
    if not given["train"]:
        _refuse(given, _NEED_TRAIN, "needs a training corpus; give one with --train")
    if given["predictions"]:
        _refuse(given, ["model", *_TRAINING], "does not go with --predictions; drop one")
    if given["model"]:
        _refuse(given, _TRAINING, "trains a new model; drop it, or drop --model")
    if given["plots"]:
        require("matplotlib", "plot")
        if os.path.isfile(given["plots"]):
            _refuse(given, ["plots"], "takes a folder, and that is a file; name a folder")
        os.makedirs(given["plots"], exist_ok=True)
    named = [*inputs, given["model"], given["predictions"]]
    taken = {os.path.realpath(_named(path)[1]) for path in named if path}
    for option, form in _OUTPUTS.items():
        if not (path := given[option]) or (path == STANDARD_STREAM and option == "json"):
            continue
        if path == STANDARD_STREAM:
            _refuse(given, [option], "writes only to a file; name one")
        if os.path.realpath(path) in taken:
            _refuse(given, [option], f"would overwrite {path}; name another file")
        check_output(path, *form)
        taken.add(os.path.realpath(path))


def _refuse(given: Mapping[str, Any], options: Iterable[str], reason: str) -> None:
    for parameter in command.params:
        if parameter.name in options and given[parameter.name or ""]:
            raise click.UsageError(f"{parameter.opts[-1]} {reason}")


def _named(argument: str) -> tuple[str | None, str]:
    name, sign, path = argument.partition("=")
    return (name, path) if name and sign and not os.path.exists(argument) else (None, argument)


def _documents(paths: list[str], reading: Mapping[str, Any], universal: bool) -> list[Any]:
    documents = list(open_tagged(paths, reading).tagged_docs())
    if not universal:
        return documents
    # Tags that are not Penn's stay, so that a warning names them; the reader would make them X.
    return [
        Document(([(w, UNIVERSAL.get(tag, tag)) for w, tag in s] for s in d), d.id, d.genre)
        for d in documents
    ]


def _gold(arguments: Iterable[str], reading: Mapping[str, Any], universal: bool) -> Any:
    """Documents, in the order given, so that a tagged copy lines up with them."""
    named = list(map(_named, arguments))
    if not any(name for name, _ in named):
        return _documents([path for _, path in named], reading, universal)
    genres: dict[str, list[str]] = {}
    for name, path in named:
        genres.setdefault(name or path, []).append(path)
    return {genre: _documents(paths, reading, universal) for genre, paths in genres.items()}


def _other(path: str, reading: Mapping[str, Any], tagset: str | None) -> Any:
    if path == "nltk":
        try:
            tagger = nltk.PerceptronTagger()
        except LookupError:
            raise ValueError(
                "--against nltk needs NLTK's model; get it with: "
                "python -m nltk.downloader averaged_perceptron_tagger_eng"
            ) from None
        if tagset == "universal":
            raise ValueError("--against nltk compares Penn tags; drop --tagset universal")
        return tagger
    if path.endswith(".dms"):
        # Only the English model needs telling to give its own tags.
        return load_model(path, tagset if tagset == "universal" else None)
    return _documents([path], reading, tagset == "universal")


def _experiment(
    tagger: Any, gold: Any, genres: Any, reading: Mapping[str, Any], given: Mapping[str, Any]
) -> Any:
    baselines = baseline_names(names(given["baselines"]) if given["baselines"] else [])
    against = {
        name or path: _other(path, reading, given["tagset"])
        for name, path in map(_named, given["against"])
    }
    train, seed = None, given["seed"]
    if given["train"]:
        reading = parse_reading(given["train_options"]) or reading
        train = _documents(given["train"], reading, given["tagset"] == "universal")
    settings = parse_settings(given["settings"])
    tune = settings.pop("tune", given["tune"])
    trainer: Any = partial(
        DMSTagger.train,
        preset=given["preset"] or "default",
        seed=seed,
        n_jobs=given["jobs"],
        **settings,
    )
    if tagger is None:
        tagger = trainer(train, tune=tune)
        if given["save_model"]:
            tagger.save(given["save_model"])
    if baselines:
        say(f"Training NLTK's taggers: {', '.join(baselines)}")
    report = evaluate(
        tagger,
        gold,
        against=against,
        train=train,
        baselines=baselines,
        genres=genres,
        examples=0 if given["no_words"] else 3,
        seed=seed,
    )
    if not given["learning_curve"]:
        return report
    trainers = {report.name: partial(trainer, progress=False)}
    trainers |= {name: partial(_baseline, name, seed) for name in baselines}
    curves = learning_curve(trainers, train, gold, genres=genres, seed=seed)
    return replace(report, curves=curves)


def _baseline(name: str, seed: int, documents: Any) -> Any:
    return train_baseline(name, read_sentences(documents), seed)


def _write(report: Any, subject: str, given: Mapping[str, Any]) -> None:
    """The files come first, so that a closed pipe loses none of them."""
    files: dict[Any, bytes] = {}
    if given["json"] not in (None, STANDARD_STREAM):
        files[given["json"]] = f"{report.to_json()}\n".encode()
    if given["html"]:
        files[given["html"]] = report.to_html(f"Evaluation on {subject}").encode()
    if given["plots"]:
        files |= {Path(given["plots"], f"{n}.png"): png for n, png in plots.as_png(report).items()}
    try:
        for path, content in files.items():
            with replacing(path) as stream:
                stream.write(content)
    finally:
        click.echo(report.to_json() if given["json"] == STANDARD_STREAM else repr(report))
