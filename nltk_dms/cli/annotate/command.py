"""`nltk-dms annotate`: its options, and the text that it asks about."""

import os
import random
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path

import click

from corpora_readers.text import data_files
from nltk_dms.active_learning.answers import Answers, Base
from nltk_dms.active_learning.project import ANSWERS, LABELS, MODEL, Project, Text
from nltk_dms.cli.annotate import screen
from nltk_dms.cli.annotate.keyboard import single_keys
from nltk_dms.cli.annotate.session import Session
from nltk_dms.cli.options import load_model, reading_options
from nltk_dms.cli.tag.inputs import KINDS, Reading, line_blocks, opened
from nltk_dms.cli.tag.job import Job
from nltk_dms.cli.terminal import say, unwind_on_termination
from nltk_dms.taggers.dms import DMSTagger

_ROUND, _BATCH = 25, 100
_WORKBOOKS = (".xlsx", ".xls", ".ods")


@click.command()
@click.argument("text", nargs=-1, type=click.Path(exists=True, readable=False))
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="FOLDER",
    type=click.Path(file_okay=False, path_type=Path),
    help=f"Where {ANSWERS}, {LABELS} and {MODEL} go. Name it again to resume.",
)
@click.option(
    "-m",
    "--model",
    metavar="FILE",
    help="The model to adapt. [default: as last time, or the English model]",
)
@click.option(
    "--tagset",
    type=click.Choice(["ontonotes", "universal"]),
    help="[default: as last time, or classic Penn tags, or your model's own]",
)
@click.option("--from", "kind", type=click.Choice(KINDS), help="What TEXT holds, as for `tag`.")
@click.option(
    "-n",
    "--size",
    type=click.IntRange(1),
    metavar="N",
    help=f"Questions in a round, or a batch. [default: {_ROUND}, or {_BATCH}]",
)
@click.option(
    "--pool",
    type=click.IntRange(1),
    metavar="N",
    default=500_000,
    show_default=True,
    help="Choose among at most this many tokens of TEXT.",
)
@click.option("--export", metavar="FILE", help="Write a batch to fill in, as .tsv or .csv.")
@click.option(
    "--import",
    "batch",
    metavar="FILE",
    type=click.Path(exists=True, dir_okay=False),
    help="Learn from a batch that has been filled in.",
)
@click.option("--overwrite", is_flag=True, help="Let --import's labels replace earlier answers.")
@reading_options("encoding", "layout", "columns")
def command(
    text: tuple[str, ...],
    output: Path,
    model: str | None,
    tagset: str | None,
    kind: str | None,
    size: int | None,
    pool: int,
    export: str | None,
    batch: str | None,
    overwrite: bool,
    **stated: str | None,
) -> None:
    """Label the most useful words in the files and folders of TEXT, and adapt a model to them.

    One key answers each question, and is on the disk at once. Without TEXT, the model is only
    brought up to date with the answers.

    \b
      nltk-dms annotate notes/ -o work/
      nltk-dms annotate notes/ -o work/ --export batch.csv
      nltk-dms annotate -o work/ --import batch.csv
      nltk-dms tag -m work/model.dms note.txt
    """
    is_interactive = bool(text) and not export and not batch
    _check(bool(text), output, model, export, is_interactive)
    if overwrite and not batch:
        raise click.UsageError("--overwrite needs --import")
    reading = Reading(kind, **stated)
    sentences = _sample(text, output, reading, pool) if export or is_interactive else []
    if not (output / ANSWERS).exists():
        _tagger(Base(model, tagset))  # A wrong model leaves no folder behind.
    output.mkdir(parents=True, exist_ok=True)
    unwind_on_termination()
    with closing(Answers(output / ANSWERS)) as answers:
        path = os.path.abspath(model) if model else answers.base.model
        if path and not model and not os.path.exists(path):
            raise ValueError(f"{path}, which these answers adapt, is gone; name it with --model")
        base = Base(path, tagset or answers.base.tagset)
        project = Project(answers, _tagger(base))
        answers.set_base(base)
        if batch:
            say(f"New labels in {batch}: {project.take_back(batch, reading.encoding, overwrite):,}")
        if is_interactive:
            _ask(project, sentences, size or _ROUND)
        project.learn()
        if labels := len(project.labels()):
            say(f"Saved {output / MODEL} and {output / LABELS}. Labels: {labels:,}")
        elif not export:
            say("There are no labels yet, and so no model.")
        if export:
            say(f"Questions in {export}: {project.export(export, sentences, size or _BATCH):,}")


def _ask(project: Project, text: Text, size: int) -> None:
    with suppress(KeyboardInterrupt):
        with single_keys() as keyboard, screen.alternate():
            is_exhausted = Session(project, keyboard).run(text, size)
        if is_exhausted:
            say("Every token of the text has been asked.")


def _check(
    has_text: bool, output: Path, model: str | None, export: str | None, is_interactive: bool
) -> None:
    is_new = not (output / ANSWERS).exists()
    if not has_text and (export or is_new):
        reason = "--export chooses from it" if export else f"{output} has no {ANSWERS} yet"
        raise click.UsageError(f"name the TEXT to annotate: {reason}")
    if is_interactive and not sys.stdin.isatty():
        raise click.UsageError("the questions need a terminal; or write them out with --export")
    if export and Path(export).suffix.lower() in _WORKBOOKS:
        raise ValueError(f"{export}: a batch is a text table; name it .csv, which Excel opens")
    if export and os.path.lexists(export):
        raise ValueError(f"{export} exists and may hold labels; name a new file")
    if model and os.path.realpath(model) == os.path.realpath(output / MODEL):
        raise ValueError(f"{model} is this folder's own result; to resume, leave out --model")
    for name in LABELS, MODEL:
        if is_new and (output / name).exists():
            raise ValueError(f"{output / name} would be overwritten; name a new folder")


def _tagger(base: Base) -> DMSTagger:
    tagger = load_model(*base)
    if not isinstance(tagger, DMSTagger):
        raise ValueError(
            f"{base.model} holds a {type(tagger).__name__}; annotate needs a DMSTagger"
        )
    return tagger


def _sample(paths: Sequence[str], output: Path, reading: Reading, most: int) -> Text:
    """Sentences of up to `most` tokens in all, from files in a shuffled but fixed order."""
    own = {(output / name).resolve() for name in (ANSWERS, LABELS, MODEL)}
    files = [
        f for path in paths for f in (data_files(path) if os.path.isdir(path) else [Path(path)])
    ]
    names = [str(file) for file in files if file.resolve() not in own]
    random.Random(0).shuffle(names)
    say("Reading the text...")
    text, count = [], 0
    for words in _sentences(names, reading):
        if count >= most:
            say(f"Choosing among {count:,} tokens of the text; --pool sets how many.")
            break
        text.append(words)
        count += len(words)
    if not text:
        raise ValueError(f"found no words in {', '.join(paths)}; name files or folders of text")
    return text


def _sentences(paths: Sequence[str], reading: Reading) -> Iterator[tuple[str, ...]]:
    job = Job(None, None, reading, None, None)
    for source in opened(paths, reading):
        for lines in line_blocks(source, reading, wrapped=True):
            for sentence in job.split(lines, source.kind)[1]:
                # Joined files have byte-order marks inside, and no corpus file can hold those.
                if words := tuple(filter(None, (word.strip("\ufeff") for word in sentence))):
                    yield words
