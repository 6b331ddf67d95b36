"""The options that several subcommands take."""

from collections.abc import Callable, Collection

import click
from click.core import ParameterSource

STANDARD_STREAM = "-"

# A command's function, and what adds an option to one.
Callback = Callable[..., None]
Decorator = Callable[[Callback], Callback]

# Whoever opens the path gives a better reason than click would, if it cannot be read.
EXISTING_PATH = click.Path(exists=True, readable=False)


def comma_list(text: str) -> list[str]:
    """The items of a list with commas.

    Examples
    --------
    >>> comma_list("email, reviews")
    ['email', 'reviews']
    """
    return [item.strip() for item in text.split(",")]


def given_flag(names: Collection[str]) -> str | None:
    """The flag of the first of these options that the user gave to the running command."""
    context = click.get_current_context()
    for option in context.command.params:
        name = str(option.name)
        if name in names and context.get_parameter_source(name) != ParameterSource.DEFAULT:
            return option.opts[-1]
    return None


def refuse(names: Collection[str], reason: str) -> None:
    """Stop if the user gave one of these options, which would otherwise be ignored."""
    if flag := given_flag(names):
        raise click.UsageError(f"{flag} {reason}")


def tagset_option(
    text: str = "[default: classic Penn tags, or your model's own]", for_adapting: bool = False
) -> Decorator:
    """The --tagset option, with this help. UPOS tags come from a converter, which cannot adapt."""
    choices = ["ontonotes", "universal"] if for_adapting else ["ontonotes", "universal", "upos"]
    return click.option("--tagset", type=click.Choice(choices), help=text)


def _count_processes(context: click.Context, option: click.Parameter, jobs: int) -> int:
    if jobs == -1:
        from joblib import cpu_count  # It knows a container's limits.

        return cpu_count()
    if jobs < 1:
        raise click.BadParameter("give 1 or more, or -1 for one on each core")
    return jobs


model_option = click.option(
    "-m", "--model", metavar="FILE", help="A model file. [default: the English model]"
)
text_field_option = click.option(
    "--text-field",
    metavar="NAME",
    help="The field that holds the texts of a CSV, TSV or JSONL file. [default: text]",
)
jobs_option = click.option(
    "-j",
    "--jobs",
    default=1,
    metavar="N",
    callback=_count_processes,
    help="Processes to work in; -1 for one on each core. [default: 1]",
)
