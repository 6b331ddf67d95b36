"""Texts with the right ends of their sentences, by kind. The tests and the benchmark share them."""

from pathlib import Path


def read_cases(name):
    """The texts of a file in ``cases/`` by their kind, with "|" at each sentence's end."""
    content = (Path(__file__).with_name("cases") / f"{name}.txt").read_text("utf-8")
    cases = {}
    for section in content.split("\n\n[")[1:]:
        heading, *lines = section.splitlines()
        cases[heading.removesuffix("]")] = [line.replace("⏎", "\n") for line in lines]
    return cases


def is_cut_at_the_marks(split, marked):
    found = split(marked.replace("|", ""))
    return [part.split() for part in found] == [part.split() for part in marked.split("|")]
