"""What the manual says of the code's names. Its examples run as doctests."""

import re
from pathlib import Path

import corpora_readers
import nltk_dms

ROOT = Path(__file__).parents[1]


def read(path):
    return (ROOT / path).read_text("utf-8")


def test_each_rule_of_the_paper_leads_to_its_function_and_its_test():
    rows = re.findall(r"\| `(\S+\.py)`, `(\w+)`.* \| `(test_\w+)` \|", read("docs/how-it-works.md"))
    tests = re.findall(r"^def (test_\w+)", read("tests/training/test_paper_rules.py"), re.MULTILINE)
    assert rows
    assert {test for _, _, test in rows} <= set(tests)
    for path, function, _ in rows:
        assert re.search(rf"def {function}\(|^{function} =", read(f"nltk_dms/{path}"), re.MULTILINE)


def test_the_api_page_lists_every_exported_name():
    listed = set(re.findall(r"`(\w+)", read("docs/api.md")))
    assert {*nltk_dms.__all__, *corpora_readers.__all__} <= listed


def test_the_paths_on_the_architecture_page_exist():
    paths = re.findall(r"`([\w/]+(?:/|\.py))`", read("docs/architecture.md"))
    assert paths
    missing = [p for p in paths if not (ROOT / p).exists() and not (ROOT / "nltk_dms" / p).exists()]
    assert missing == []
