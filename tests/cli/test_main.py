"""What every subcommand shares: short messages, and help that any console can show."""

import pytest
from click.testing import CliRunner

from nltk_dms.cli.main import COMMANDS, main
from tests.cli.conftest import run, write

HUGE = "@"  # Stands for an argument of 100,000 characters.


@pytest.mark.parametrize("argument", ["x" * 100_000, "x y\x1b" * 25_000], ids=["word", "words"])
@pytest.mark.parametrize(
    "line",
    [
        "@",
        "--@",
        "tag @",
        "tag --@",
        "tag --to @",
        "tag --jobs @",
        "tag --model @",
        "tag --encoding @",
        "tag --layout @",
        "tag --text-field @ a.txt",
        "tag a.txt -o @",
        "info @",
        "info a.txt --sections @",
        "train a.txt -o a.dms --set @",
        "evaluate a.txt --genres @",
        "explain fish --features @",
        "annotate a.txt -o @",
    ],
)
def test_a_message_stays_short_whatever_the_argument(line, argument):
    write("a.txt", "Pain/NN eased/VBD\n")
    arguments = [part.replace(HUGE, argument) for part in line.split()]
    result = CliRunner().invoke(main, arguments, "", catch_exceptions=False)
    assert result.exit_code and "Error" in result.stderr
    assert len(result.output) < 1200 and "\x1b" not in result.output


@pytest.mark.parametrize("name", COMMANDS)
def test_help_can_be_shown_in_any_encoding(name):
    assert run(name, "--help").stdout.isascii()
