"""`nltk-dms annotate`: its options, and the order of its steps."""

import os
import random
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from corpora_readers.io.files import data_files
from nltk_dms.active_learning.answers import Answers, Base
from nltk_dms.active_learning.project import ANSWERS, LABELS, MODEL, Project, Text
from nltk_dms.cli.annotate import screen
from nltk_dms.cli.annotate.keyboard import single_keys
from nltk_dms.cli.annotate.session import Session
from nltk_dms.cli.corpora import reader_flags
from nltk_dms.cli.options import EXISTING_PATH, refuse, tagset_option, text_field_option
from nltk_dms.cli.terminal import say, unwind_on_termination
from nltk_dms.pipeline.chunks import cut, read_chunks
from nltk_dms.pipeline.inputs import opened
from nltk_dms.pipeline.models import open_model
from nltk_dms.pipeline.options import KINDS, Options
from nltk_dms.taggers.dms import DMSTagger

_ROUND = 25  # Questions at the terminal before the model learns from their answers.
_BATCH = 100  # Questions in an exported table.
_WORKBOOKS = (".xlsx", ".xls", ".ods")


@dataclass(frozen=True)
class _Options:
    """What the user gave. The help below says what each means."""

    text: tuple[str, ...]
    output: Path
    model: str | None
    tagset: str | None
    kind: str | None
    text_field: str | None
    size: int | None
    pool: int
    export: str | None
    batch: str | None
    overwrite: bool
    encoding: str | None
    layout: str | None
    columns: str | None
    quoting: str | None

    @property
    def is_interactive(self) -> bool:
        return bool(self.text) and not self.export and not self.batch

    @property
    def is_new(self) -> bool:
        return not (self.output / ANSWERS).exists()


@click.command()
@click.argument("text", nargs=-1, type=EXISTING_PATH)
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
@tagset_option(
    "[default: as last time, or classic Penn tags, or your model's own]", for_adapting=True
)
@click.option("--from", "kind", type=click.Choice(KINDS), help="What TEXT holds, as for `tag`.")
@text_field_option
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
@reader_flags("encoding", "layout", "columns", "quoting")
def command(**given: Any) -> None:
    """Label the most useful words in the files and folders of TEXT, and adapt a model to them.

    One key answers each question, and is on the disk at once. Without TEXT, the model is only
    brought up to date with the answers.

    \b
      nltk-dms annotate notes/ -o work/
      nltk-dms annotate notes/ -o work/ --export batch.csv
      nltk-dms annotate -o work/ --import batch.csv
      nltk-dms tag -m work/model.dms note.txt
    """
    options = _Options(**given)
    _check_usage(options)
    _check_files(options)
    text = _text_to_ask_about(options)
    if options.is_new:
        _open_tagger(Base(options.model, options.tagset))  # A wrong model leaves no folder behind.
    options.output.mkdir(parents=True, exist_ok=True)
    unwind_on_termination()
    with closing(Answers(options.output / ANSWERS)) as answers:
        base = _base(options, earlier=answers.base)
        project = Project(answers, _open_tagger(base))
        answers.set_base(base)
        _work_on(project, text, options)


def _check_usage(options: _Options) -> None:
    if not options.text and options.export:
        raise click.UsageError("name the TEXT to annotate: --export chooses from it")
    if not options.text and options.is_new:
        raise click.UsageError(f"name the TEXT to annotate: {options.output} has no {ANSWERS} yet")
    if options.is_interactive and not sys.stdin.isatty():
        raise click.UsageError("the questions need a terminal; or write them out with --export")
    if not options.batch:
        refuse(["overwrite"], "needs --import")


def _check_files(options: _Options) -> None:
    export = options.export
    model = options.model
    if export and Path(export).suffix.lower() in _WORKBOOKS:
        raise ValueError(f"{export}: a batch is a text table; name it .csv, which Excel opens")
    if export and os.path.lexists(export):
        raise ValueError(f"{export} exists and may hold labels; name a new file")
    if model and os.path.realpath(model) == os.path.realpath(options.output / MODEL):
        raise ValueError(f"{model} is this folder's own result; to resume, leave out --model")
    for path in options.output / LABELS, options.output / MODEL:
        if options.is_new and path.exists():
            raise ValueError(f"{path} would be overwritten; name a new folder")


def _text_to_ask_about(options: _Options) -> Text:
    reading = Options(
        kind=options.kind,
        text_field=options.text_field,
        encoding=options.encoding,
        layout=options.layout,
        columns=options.columns,
        quoting=options.quoting,
    )
    if not options.export and not options.is_interactive:
        return []
    own_files = [options.output / name for name in (ANSWERS, LABELS, MODEL)]
    return _sample_text(options.text, reading, left_out=own_files, most_tokens=options.pool)


def _base(options: _Options, earlier: Base) -> Base:
    """The model and the tag set that the user names, or else those of the last session."""
    tagset = options.tagset or earlier.tagset
    if options.model:
        return Base(os.path.abspath(options.model), tagset)
    if earlier.model and not os.path.exists(earlier.model):
        raise ValueError(
            f"{earlier.model}, which these answers adapt, is gone; name it with --model"
        )
    return Base(earlier.model, tagset)


def _open_tagger(base: Base) -> DMSTagger:
    model = open_model(base.model, base.tagset)
    tagger = model.nltk_tagger()
    if not isinstance(tagger, DMSTagger):
        raise ValueError(f"{base.model} holds a {model.kind}; annotate needs a DMSTagger")
    return tagger


def _work_on(project: Project, text: Text, options: _Options) -> None:
    """Take in answers, learn from them, and send out new questions."""
    if options.batch:
        added = project.take_back(
            options.batch, options.encoding, options.quoting, options.overwrite
        )
        say(f"New labels in {options.batch}: {added:,}")
    if options.is_interactive:
        _ask(project, text, options.size or _ROUND)
    project.learn()
    if labels := len(project.labels()):
        say(f"Saved {options.output / MODEL} and {options.output / LABELS}. Labels: {labels:,}")
    elif not options.export:
        say("There are no labels yet, and so no model.")
    if options.export:
        questions = project.export(options.export, text, options.size or _BATCH)
        say(f"Questions in {options.export}: {questions:,}")


def _ask(project: Project, text: Text, size: int) -> None:
    with suppress(KeyboardInterrupt):
        with single_keys() as keyboard, screen.alternate():
            is_exhausted = Session(project, keyboard).run(text, size)
        if is_exhausted:
            say("Every token of the text has been asked.")


def _sample_text(
    paths: Sequence[str], reading: Options, left_out: Iterable[Path], most_tokens: int
) -> Text:
    """Sentences of about `most_tokens` in all, from the files in a shuffled but fixed order."""
    unwanted = {path.resolve() for path in left_out}
    files = [str(file) for file in _files(paths) if file.resolve() not in unwanted]
    random.Random(0).shuffle(files)
    say("Reading the text...")
    text = []
    token_count = 0
    for words in _sentences(files, reading):
        if token_count >= most_tokens:
            say(f"Choosing among {token_count:,} tokens of the text; --pool sets how many.")
            break
        text.append(words)
        token_count += len(words)
    if not text:
        raise ValueError(f"found no words in {', '.join(paths)}; name files or folders of text")
    return text


def _files(paths: Iterable[str]) -> Iterator[Path]:
    for path in paths:
        if os.path.isdir(path):
            yield from data_files(path)
        else:
            yield Path(path)


def _sentences(files: Iterable[str], reading: Options) -> Iterator[tuple[str, ...]]:
    for source in opened(files, reading):
        for chunk in read_chunks(source, reading):
            for sentence in cut(chunk).norms:
                if words := _without_marks(sentence):
                    yield words


def _without_marks(sentence: Iterable[str]) -> tuple[str, ...]:
    """Joined files have byte-order marks inside, and no corpus file can hold those."""
    words = (word.strip("\ufeff") for word in sentence)
    return tuple(word for word in words if word)
