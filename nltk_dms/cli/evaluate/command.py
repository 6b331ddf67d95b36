"""`nltk-dms evaluate`: score a model, or train one and repeat the paper's experiment."""

from typing import Any

import click

from nltk_dms.cli.corpora import all_reader_flags
from nltk_dms.cli.evaluate.experiment import run_experiment
from nltk_dms.cli.evaluate.options import Options, check_options
from nltk_dms.cli.evaluate.reports import write_reports
from nltk_dms.cli.options import jobs_option, model_option, tagset_option
from nltk_dms.cli.settings import settings_option
from nltk_dms.evaluation.baselines import BASELINES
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
    write_reports(run_experiment(options), options)
