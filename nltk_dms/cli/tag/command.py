"""`nltk-dms tag`: its options, and the choice between one output and a folder of them."""

import hashlib
import os
import sys
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

import click

from corpora_readers.files import split_ending
from nltk_dms import __version__
from nltk_dms.cli import cluster
from nltk_dms.cli.options import (
    STANDARD_STREAM,
    is_model_file,
    jobs_option,
    model_option,
    reading_options,
    tagset_option,
)
from nltk_dms.cli.tag import pool
from nltk_dms.cli.tag.formats import FORMATS
from nltk_dms.cli.tag.inputs import KINDS, Reading
from nltk_dms.cli.tag.job import Job, open_tagger, with_lexicon
from nltk_dms.cli.tag.stream import tag_files
from nltk_dms.cli.terminal import say, unwind_on_termination
from nltk_dms.decoding.engine import SHIPPED

_THETA = 0.01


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
@click.option(
    "--to",
    type=click.Choice(list(FORMATS)),
    help="The output format. [default: by --output's ending, or word/TAG; "
    "a column file keeps its own]",
)
@model_option
@tagset_option()
@click.option("--lexicon", metavar="FILE", help="Lines of a word and the tags that it may have.")
@click.option("--probs", is_flag=True, help="Give each word's likely tags with probabilities.")
@click.option(
    "--theta",
    type=click.FloatRange(0, 1),
    help=f"As --probs, for tags over this share of the best's probability. [default: {_THETA}]",
)
@reading_options("encoding", "layout", "columns")
@jobs_option
@click.option("--scheduler", metavar="ADDRESS", help="Tag a folder on this Dask cluster.")
@click.option("--overwrite", is_flag=True, help="Tag all of a folder again.")
def command(
    inputs: tuple[str, ...],
    output: str | None,
    kind: str | None,
    to: str | None,
    model: str | None,
    tagset: str | None,
    lexicon: str | None,
    probs: bool,
    theta: float | None,
    jobs: int,
    scheduler: str | None,
    overwrite: bool,
    **stated: str | None,
) -> None:
    """Tag files, standard input or a folder of notes.

    \b
      echo "Otters hold hands." | nltk-dms tag
      nltk-dms tag --from tokens --to jsonl --probs sentences.txt
      nltk-dms tag treebank.conllu -o retagged.conllu
      nltk-dms tag notes/ -o tagged/ --jobs 4
    """
    paths, output = list(inputs) or [STANDARD_STREAM], output or STANDARD_STREAM
    for path in inputs:
        if path != STANDARD_STREAM and not os.path.exists(path):
            raise click.UsageError(f"{path} does not exist; name a file, or pipe the text in")
    is_folder = any(map(os.path.isdir, inputs))
    if is_folder and (len(inputs) > 1 or output == STANDARD_STREAM):
        raise click.UsageError("name one folder alone, and a folder for the results with --output")
    if not is_folder and (scheduler or overwrite):
        raise click.UsageError("--scheduler and --overwrite are for a folder of notes")
    if kind not in (None, "columns") and (stated["layout"] or stated["columns"]):
        raise click.UsageError(f"--layout and --columns are for column files, not --from {kind}")

    if not is_folder and output != STANDARD_STREAM:
        _check_output(output, lexicon)
        to = to or _format_named_by(output, paths)

    reading = Reading(kind, **stated)
    tagger, segmenter = open_tagger(model, tagset)
    if lexicon is not None:
        tagger = with_lexicon(tagger, lexicon)
    theta = _THETA if probs and theta is None else theta
    if theta is not None and not hasattr(tagger, "tag_probs"):
        raise ValueError("this kind of model gives no probabilities; drop --probs and --theta")
    job = Job(tagger, segmenter, reading, to, theta)

    unwind_on_termination()
    if not is_folder:
        if not inputs and sys.stdin.isatty():
            say("Type or paste text; Ctrl-D ends.")
        tag_files(job, paths, output, jobs)
        return

    from nltk_dms.cli.tag.folder import tag_folder, tag_notes  # It brings tqdm.

    run: Any = partial(pool.results, tag_notes, job, processes=jobs)
    if scheduler:
        run = partial(cluster.results, tag_notes, job, address=scheduler)
    settings = {"version": __version__, "model": _digest(model or SHIPPED), "tagset": tagset}
    settings |= {"lexicon": lexicon and _digest(lexicon), "to": to, **asdict(reading)}
    if tag_folder(job, paths[0], output, run, {**settings, "theta": theta}, overwrite):
        sys.exit(1)


def _check_output(path: str, lexicon: str | None) -> None:
    if os.path.isdir(path) or not os.path.basename(path):
        raise ValueError(f"{path} is a folder; name a file, or give a folder as the input")
    if is_model_file(path) or (lexicon and os.path.realpath(lexicon) == os.path.realpath(path)):
        raise ValueError(f"{path} holds a model or the lexicon; name another output")


def _format_named_by(output: str, inputs: list[str]) -> str | None:
    """A column file that is written under its own ending keeps its columns."""
    ending = split_ending(output)[1]
    if ending == ".conllu" and any(split_ending(path)[1].startswith(".conll") for path in inputs):
        return None
    return next((name for name, form in FORMATS.items() if form.ending == ending != ""), None)


def _digest(path: str) -> str:
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()
