"""The entry point: finds the subcommand, and turns errors and warnings into plain lines."""

import sys
import warnings
from importlib import import_module
from typing import Any

import click

from nltk_dms import __version__
from nltk_dms.cli.terminal import EXPECTED, describe, say

# The summaries stand here so that --help imports no subcommand, and so no NLTK.
COMMANDS = {
    "tag": "Tag text, a column file or a folder of notes.",
    "train": "Train, tune or adapt a model.",
    "evaluate": "Score a model on a tagged corpus.",
    "explain": "Show why each word gets its tag.",
    "annotate": "Label the most useful words of your own text.",
    "info": "Describe a model or a corpus.",
}
_FOLDERS = ("tag", "annotate")  # Each of the other commands is one module.


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = f"{cmd_name}.command" if cmd_name in _FOLDERS else cmd_name
        return import_module(f"nltk_dms.cli.{module}").command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *place: say(f"Warning: {message}")
            try:
                result = super().invoke(ctx)
                sys.stdout.flush()
            except BrokenPipeError:
                raise  # The reader has seen enough, as with `| head`. Click exits quietly.
            except EXPECTED as error:
                raise click.ClickException(describe(error)) from error
        return result


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="nltk-dms")
def main() -> None:
    """Part-of-speech tagging, with an English model built in.

    \b
    Try it:  echo "Otters hold hands." | nltk-dms tag
    """
