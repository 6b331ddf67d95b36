"""The entry point: finds the subcommand, and turns errors and warnings into plain lines."""

import errno
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import NamedTuple

import click

from nltk_dms.cli.terminal import brief, say
from nltk_dms.pipeline.errors import EXPECTED, OptionError, describe
from nltk_dms.version import __version__


class Subcommand(NamedTuple):
    """The module that has a subcommand's `command`, and its line in --help."""

    module: str
    summary: str


# The summaries stand here so that --help imports no subcommand, and so no NLTK.
COMMANDS = {
    "tag": Subcommand("tag", "Tag text, a column file or a folder of notes."),
    "train": Subcommand("train", "Train, tune or adapt a model."),
    "evaluate": Subcommand("evaluate.command", "Score a model on a tagged corpus."),
    "explain": Subcommand("explain", "Show why each word gets its tag."),
    "annotate": Subcommand("annotate.command", "Label the most useful words of your own text."),
    "info": Subcommand("info", "Describe a model or a corpus."),
}


class _Commands(click.Group):
    """A group that imports only the subcommand that runs."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        return import_module(f"nltk_dms.cli.{COMMANDS[cmd_name].module}").command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, command.summary) for name, command in COMMANDS.items()])

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _plain_errors():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        with warnings.catch_warnings(), _plain_errors():
            warnings.showwarning = _show_warning
            super().invoke(ctx)
            sys.stdout.flush()


@contextmanager
def _plain_errors() -> Iterator[None]:
    """Have click show each error that a user can cause, in a short line."""
    try:
        yield
    except click.UsageError as error:
        message = error.format_message()
        if brief(message) == message:
            raise
        raise click.UsageError(brief(message), error.ctx) from error
    except OptionError as error:
        raise click.UsageError(brief(str(error))) from error
    except EXPECTED as error:
        if _is_closed_pipe(error):
            # The reader has seen enough, as with `| head`. Click exits quietly on this.
            raise BrokenPipeError(errno.EPIPE, "the pipe is closed") from error
        raise click.ClickException(brief(describe(error))) from error


def _is_closed_pipe(error: Exception) -> bool:
    if isinstance(error, OSError) and sys.platform == "win32" and error.errno == errno.EINVAL:
        return error.filename is None  # Windows has no better name for it.
    return isinstance(error, BrokenPipeError)


def _show_warning(message: Warning | str, *place: object, **named: object) -> None:
    say(f"Warning: {message}")


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="nltk-dms")
def main() -> None:
    """Part-of-speech tagging, with an English model built in.

    \b
    Try it:  echo "Otters hold hands." | nltk-dms tag
    """
