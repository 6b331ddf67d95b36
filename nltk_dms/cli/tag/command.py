"""`nltk-dms tag`: its options, and the choice between one output and a folder of them."""

import hashlib
import os
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import click

from corpora_readers.io.files import split_ending
from nltk_dms.cli import cluster
from nltk_dms.cli.corpora import reader_flags
from nltk_dms.cli.models import open_model
from nltk_dms.cli.options import (
    STANDARD_STREAM,
    jobs_option,
    model_option,
    tagset_option,
    text_field_option,
)
from nltk_dms.cli.outputs import MODEL, names_folder
from nltk_dms.cli.tag import pool
from nltk_dms.cli.tag.formats import FORMATS
from nltk_dms.cli.tag.inputs import KINDS, InputOptions
from nltk_dms.cli.tag.lexicon import with_lexicon_file
from nltk_dms.cli.tag.plan import Plan
from nltk_dms.cli.tag.resuming import unfinished
from nltk_dms.cli.tag.stream import tag_files
from nltk_dms.cli.terminal import say, unwind_on_termination
from nltk_dms.decoding.engine import SHIPPED
from nltk_dms.documents.protocols import GivesProbabilities
from nltk_dms.version import __version__

_THETA = 0.01  # With --probs, a tag is listed if it has this share of the best's probability.
_END_OF_INPUT = "Ctrl-Z and Enter" if sys.platform == "win32" else "Ctrl-D"


@dataclass(frozen=True)
class _Options:
    """What the user gave. The help below says what each means."""

    inputs: tuple[str, ...]
    output: str | None
    kind: str | None
    text_field: str | None
    to: str | None
    model: str | None
    tagset: str | None
    lexicon: str | None
    offsets: bool
    probs: bool
    theta: float | None
    encoding: str | None
    layout: str | None
    columns: str | None
    jobs: int
    scheduler: str | None
    overwrite: bool

    @property
    def is_folder(self) -> bool:
        return any(map(os.path.isdir, self.inputs))

    @property
    def destination(self) -> str:
        return self.output or STANDARD_STREAM


@click.command()
@click.argument("inputs", nargs=-1, type=click.Path(allow_dash=True, readable=False))
@click.option("-o", "--output", metavar="PATH", help="A file, or a folder for a folder's outputs.")
@click.option(
    "--from",
    "kind",
    type=click.Choice(KINDS),
    help="Raw text; raw text or spaced tokens with a sentence on each line; or a column file. "
    "[default: text, or columns if it looks so]",
)
@text_field_option
@click.option(
    "--to",
    type=click.Choice(list(FORMATS)),
    help="The output format. [default: by --output's ending, or word/TAG; a table keeps its own]",
)
@model_option
@tagset_option()
@click.option("--lexicon", metavar="FILE", help="Lines of a word and the tags that it may have.")
@click.option(
    "--offsets", is_flag=True, help="Give each word's start and end, in JSONL or CoNLL-U."
)
@click.option("--probs", is_flag=True, help="Give each word's likely tags with probabilities.")
@click.option(
    "--theta",
    type=click.FloatRange(0, 1),
    help=f"As --probs, for tags over this share of the best's probability. [default: {_THETA}]",
)
@reader_flags("encoding", "layout", "columns")
@jobs_option
@click.option("--scheduler", metavar="ADDRESS", help="Tag a folder on this Dask cluster.")
@click.option("--overwrite", is_flag=True, help="Tag all of a folder again.")
def command(**given: Any) -> None:
    """Tag files, standard input or a folder of notes.

    \b
      echo "Otters hold hands." | nltk-dms tag
      nltk-dms tag --from tokens --to jsonl --probs sentences.txt
      nltk-dms tag reviews.csv --text-field body -o tagged.csv
      nltk-dms tag treebank.conllu -o retagged.conllu
      nltk-dms tag notes/ -o tagged/ --jobs 4
    """
    options = _Options(**given)
    _check_usage(options)
    if not options.is_folder and options.destination != STANDARD_STREAM:
        _check_output_file(options.destination, options.lexicon)
        options = replace(options, to=options.to or _format_by_ending(options))
    plan = _plan(options)
    unwind_on_termination()
    if options.is_folder:
        _tag_folder(plan, options)
        return
    if not options.inputs and sys.stdin.isatty():
        say(f"Type or paste text; {_END_OF_INPUT} ends.")
    tag_files(plan, options.inputs or [STANDARD_STREAM], options.destination, options.jobs)


def _check_usage(options: _Options) -> None:
    for path in options.inputs:
        if path != STANDARD_STREAM and not os.path.exists(path):
            raise click.UsageError(f"{path} does not exist; name a file, or pipe the text in")
    if options.is_folder and (len(options.inputs) > 1 or options.destination == STANDARD_STREAM):
        raise click.UsageError("name one folder alone, and a folder for the results with --output")
    if not options.is_folder and (options.scheduler or options.overwrite):
        raise click.UsageError("--scheduler and --overwrite are for a folder of notes")
    if options.kind not in (None, "columns") and (options.layout or options.columns):
        raise click.UsageError(
            f"--layout and --columns are for column files, not --from {options.kind}"
        )
    is_columns = options.kind == "columns" or options.layout or options.columns
    if is_columns and options.text_field is not None:
        raise click.UsageError("--text-field is for rows of texts, not for a token on each row")


def _check_output_file(path: str, lexicon: str | None) -> None:
    if names_folder(path):
        raise ValueError(f"{path} is a folder; name a file, or give a folder as the input")
    is_lexicon = lexicon is not None and os.path.realpath(lexicon) == os.path.realpath(path)
    if is_lexicon or MODEL.matches(path):
        raise ValueError(f"{path} holds a model or the lexicon; name another output")


def _format_by_ending(options: _Options) -> str | None:
    ending = _ending(options.destination)
    if ending == ".conllu" and any(_ending(path).startswith(".conll") for path in options.inputs):
        return None  # A column file that is written under its own ending keeps its columns.
    for name, format in FORMATS.items():
        if ending and format.ending == ending:
            return name
    return None


def _ending(path: str) -> str:
    _, ending = split_ending(path)
    return ending


def _plan(options: _Options) -> Plan:
    stated = InputOptions(
        kind=options.kind,
        text_field=options.text_field,
        encoding=options.encoding,
        layout=options.layout,
        columns=options.columns,
    )
    model = open_model(options.model, options.tagset)
    if options.lexicon is not None:
        model = with_lexicon_file(model, options.lexicon)
    theta = _THETA if options.probs and options.theta is None else options.theta
    if theta is not None and not isinstance(model.tagger, GivesProbabilities):
        raise ValueError("this kind of model gives no probabilities; drop --probs and --theta")
    return Plan(model, stated, format=options.to, theta=theta, offsets=options.offsets)


def _tag_folder(plan: Plan, options: _Options) -> None:
    from nltk_dms.cli.tag import folder  # It brings tqdm, which a single file does without.

    def run(batches: list[folder.Batch]) -> folder.Results:
        if options.scheduler:
            uses_english = options.model is None
            return cluster.results(folder.tag_batch, plan, batches, options.scheduler, uses_english)
        return pool.results(folder.tag_batch, plan, batches, options.jobs)

    output = Path(options.destination).resolve()
    ending = FORMATS[options.to].ending if options.to else ""
    notes = folder.find_notes(Path(options.inputs[0]).resolve(), output, ending)
    wanted = unfinished(notes, output, _settings(plan, options), options.overwrite)
    failures = folder.tag_notes(wanted, run)
    tagged = len(wanted) - failures
    say(f"{tagged:,} tagged, {len(notes) - len(wanted):,} already done, {failures:,} failed")
    if failures:
        sys.exit(1)


def _settings(plan: Plan, options: _Options) -> dict[str, object]:
    """All that decides what a note's output holds."""
    settings: dict[str, object] = {
        "version": __version__,
        "model": _digest(options.model or SHIPPED),
        "tagset": options.tagset,
        "lexicon": _digest(options.lexicon) if options.lexicon else None,
        "to": options.to,
        "kind": options.kind,
        "encoding": options.encoding,
        "layout": options.layout,
        "columns": options.columns,
        "theta": plan.theta,
    }
    # Only when given, so that a folder begun by a release without them can be finished.
    if options.text_field is not None:
        settings["text_field"] = options.text_field
    if options.offsets:
        settings["offsets"] = True
    return settings


def _digest(path: str) -> str:
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()
