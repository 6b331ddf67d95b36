"""`nltk-dms tag`: its options, and the choice between one output and a folder of them."""

import os
import sys
from typing import Any

import click

from nltk_dms.cli.corpora import reader_flags
from nltk_dms.cli.options import jobs_option, model_option, tagset_option, text_field_option
from nltk_dms.cli.terminal import say, unwind_on_termination
from nltk_dms.pipeline.files import tag_files
from nltk_dms.pipeline.formats import FORMATS
from nltk_dms.pipeline.options import KINDS
from nltk_dms.pipeline.outputs import STANDARD_STREAM
from nltk_dms.pipeline.tagging import Counts

_THETA = 0.01  # With --probs, a tag is listed if it has this share of the best's probability.
_END_OF_INPUT = "Ctrl-Z and Enter" if sys.platform == "win32" else "Ctrl-D"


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
@click.option("--id-field", metavar="NAME", help="A column to keep in an output named .parquet.")
@click.option(
    "--to",
    type=click.Choice(list(FORMATS)),
    help="The output format. [default: by --output's ending, or word/TAG; a table keeps its own]",
)
@model_option
@tagset_option()
@click.option("--lexicon", metavar="FILE", help="Lines of a word and the tags that it may have.")
@click.option("--abbreviations", metavar="FILE", help="More abbreviations, one on each line.")
@click.option(
    "--offsets", is_flag=True, help="Give each word's start and end, in JSONL or CoNLL-U."
)
@click.option(
    "--lemmas", is_flag=True, help="Add lemmas to JSONL or a table, or fill in blank ones."
)
@click.option("--probs", is_flag=True, help="Give each word's likely tags with probabilities.")
@click.option(
    "--theta",
    type=click.FloatRange(0, 1),
    help=f"As --probs, for tags over this share of the best's probability. [default: {_THETA}]",
)
@reader_flags("encoding", "layout", "columns", "quoting")
@jobs_option
@click.option("--scheduler", metavar="ADDRESS", help="Tag a folder on this Dask cluster.")
@click.option("--overwrite", is_flag=True, help="Tag all of a folder again.")
def command(
    inputs: tuple[str, ...],
    output: str | None,
    probs: bool,
    jobs: int,
    scheduler: str | None,
    overwrite: bool,
    **options: Any,
) -> None:
    """Tag files, standard input or a folder of notes.

    \b
      echo "Otters hold hands." | nltk-dms tag
      nltk-dms tag --from tokens --to jsonl --probs sentences.txt
      nltk-dms tag reviews.csv --text-field body -o tagged.csv
      nltk-dms tag reviews.parquet --id-field review_id -o tokens.parquet
      nltk-dms tag treebank.conllu -o retagged.conllu
      nltk-dms tag notes/ -o tagged/ --jobs 4
    """
    for path in inputs:
        if path != STANDARD_STREAM and not os.path.exists(path):
            raise click.UsageError(f"{path} does not exist; name a file, or pipe the text in")
    if probs and options["theta"] is None:
        options["theta"] = _THETA
    unwind_on_termination()
    if any(map(os.path.isdir, inputs)):
        _tag_folder(
            inputs, output, n_jobs=jobs, scheduler=scheduler, overwrite=overwrite, **options
        )
        return
    if scheduler or overwrite:
        raise click.UsageError("--scheduler and --overwrite are for a folder of notes")
    if not inputs and sys.stdin.isatty():
        say(f"Type or paste text; {_END_OF_INPUT} ends.")
    counts = tag_files(inputs or STANDARD_STREAM, output or STANDARD_STREAM, n_jobs=jobs, **options)
    _report(counts)


def _tag_folder(inputs: tuple[str, ...], output: str | None, **options: Any) -> None:
    from nltk_dms.pipeline.folder import tag_folder  # It brings tqdm, which a file does without.

    if len(inputs) > 1 or not output or output == STANDARD_STREAM:
        raise click.UsageError("name one folder alone, and a folder for the results with --output")
    tagged, already_done, failed, counts = tag_folder(inputs[0], output, report=say, **options)
    say(f"{tagged:,} tagged, {already_done:,} already done, {len(failed):,} failed")
    if counts.tokens or not (already_done or failed):
        _report(counts)
    if failed:
        sys.exit(1)


def _report(counts: Counts) -> None:
    """A run that skipped rows says so, and one that tagged nothing fails."""
    if counts.skipped_rows:
        rows = "1 row" if counts.skipped_rows == 1 else f"{counts.skipped_rows:,} rows"
        say(f"Skipped {rows} without a text, and tagged {counts.tokens:,} tokens.")
    if not counts.tokens:
        raise click.ClickException("0 tokens were tagged: the input has no words")
