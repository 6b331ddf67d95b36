"""`nltk-dms evaluate`: score a model, or train one and repeat the paper's experiment."""

import os
from typing import Any

import click

from corpora_readers.io.atomic import replacing
from nltk_dms.cli.corpora import all_reader_flags
from nltk_dms.cli.evaluate.experiment import run_experiment
from nltk_dms.cli.evaluate.options import Options, check_options
from nltk_dms.cli.options import jobs_option, model_option, settings_option, tagset_option
from nltk_dms.cli.terminal import show
from nltk_dms.evaluation import plots
from nltk_dms.evaluation.baselines import BASELINES
from nltk_dms.evaluation.report import Report
from nltk_dms.evaluation.unsegmented import UnsegmentedReport
from nltk_dms.pipeline.outputs import STANDARD_STREAM
from nltk_dms.training.settings import PRESETS


@click.command()
@click.argument("corpus", nargs=-1, required=True)
@model_option
@tagset_option(
    "The tags to score; universal maps the corpora's, and upos reads their UPOS column. "
    "[default: the corpus's, or your model's own]"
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
@all_reader_flags
def command(**given: Any) -> None:
    """Score a model on a tagged corpus, by genre and in total.

    CORPUS is one or more files or folders. Write GENRE=PATH to name the genres yourself.

    \b
      nltk-dms evaluate test.conllu --html report.html
      nltk-dms evaluate news=wsj/ notes=clinic/ --train train.conllu --preset paper
    """
    options = Options(**given)
    check_options(options)
    _write_reports(run_experiment(options), options)


def _write_reports(report: Report | UnsegmentedReport, options: Options) -> None:
    """The files come first, so that a closed pipe loses none of them."""
    files = _files(report, options)
    try:
        for path, content in files.items():
            with replacing(path) as stream:
                stream.write(content)
    finally:  # A full disk must not lose the figures too.
        show(report.to_json() if options.json == STANDARD_STREAM else repr(report))


def _files(report: Report | UnsegmentedReport, options: Options) -> dict[str, bytes]:
    files = {}
    if options.json and options.json != STANDARD_STREAM:
        files[options.json] = f"{report.to_json()}\n".encode()
    if options.html:
        title = f"Evaluation on {', '.join(options.corpus)}"
        files[options.html] = report.to_html(title).encode()
    if options.plots and isinstance(report, Report):
        for name, png in plots.as_png(report).items():
            files[os.path.join(options.plots, f"{name}.png")] = png
    return files
