import csv
from pathlib import Path

import pytest

from tests.adaptation.conftest import base, base_path  # noqa: F401 - Fixtures.
from tests.cli.conftest import _in_an_empty_folder, run, start, write  # noqa: F401 - Fixtures.

NOTES = """\
the nurse gives zorbex stat .
every ward stocks quillon .
2 patients can take zorbex .
a rash follows the quillon .
"""


@pytest.fixture
def arguments(base_path):  # noqa: F811
    """The start of a command that asks about `NOTES`."""
    write("notes.txt", NOTES)
    return ["annotate", "notes.txt", "--from", "tokens", "-o", "work", "-m", base_path]


@pytest.fixture
def batch(arguments):
    """The rows of an exported batch, below its headings."""
    run(*arguments, "--export", "out.csv", "-n", "4")
    return read_table("out.csv")[1:]


def read_table(path, delimiter=","):
    with Path(path).open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream, delimiter=delimiter))


def saved_labels():
    """The labelled words of the folder's labels.conllu, sorted."""
    rows = [line.split("\t") for line in Path("work/labels.conllu").read_text("utf-8").splitlines()]
    return sorted((row[1], row[4]) for row in rows if row[4:] and row[4] != "_")
