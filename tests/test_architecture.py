"""Code imports only from the stages before its own."""

import ast
from pathlib import Path

import pytest

import corpora_readers
import nltk_dms

STAGES = (
    "documents features model decoding training taggers parsing evaluation annotation recipe cli"
)


def imported(folder):
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)


@pytest.mark.parametrize("stage", STAGES.split())
def test_a_stage_imports_nothing_from_a_later_one(stage):
    later = tuple(f"nltk_dms.{name}" for name in STAGES.partition(stage)[2].split())
    names = list(imported(Path(nltk_dms.__file__).parent / stage))
    assert names and not [name for name in names if name.startswith(later)]


def test_the_readers_import_nothing_from_the_tagger():
    names = list(imported(Path(corpora_readers.__file__).parent))
    assert names and not [name for name in names if name.startswith("nltk_dms")]
