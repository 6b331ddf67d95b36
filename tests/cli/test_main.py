"""What every subcommand shares: short messages, and streams in any encoding."""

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


@pytest.mark.parametrize("command", ["tag", "info", "explain", "evaluate"])
def test_a_pipe_gets_utf_8_whatever_the_locale(start, model, command):
    text = "Кот/Сущ спит/Гл\n"
    write("ru.txt", text * 5)
    arguments = {
        "tag": ["-m", model, "--from", "tokens", "ru.txt"],
        "info": ["ru.txt"],
        "explain": ["-m", model, "Сущ"],
        "evaluate": ["-m", model, "ru.txt"],
    }
    process = start(
        command,
        *arguments[command],
        python=["-X", "warn_default_encoding"],
        variables={"PYTHONIOENCODING": "cp1252"},
    )
    output, errors = process.communicate()
    assert process.returncode == 0 and "Сущ" in output.decode()
    assert b"'encoding' argument" not in errors
