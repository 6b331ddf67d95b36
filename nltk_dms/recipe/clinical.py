"""Invented clinical notes, drawn from the grammar in ``clinical.txt``."""

import random
import re
from pathlib import Path

from nltk_dms.recipe.conventions import Sentence

_RULE = re.compile(r"^([A-Z]+)(?: (\S+))?:(.*?)(?=^[A-Z]|\Z)", re.MULTILINE | re.DOTALL)


def invented_notes(count: int, lines: int, rng: random.Random) -> list[list[Sentence]]:
    rules = {
        name: [[f"{word}_{tag}"] for word in body.split()]
        if tag
        else [alternative.split() for alternative in body.split("|")]
        for name, tag, body in _RULE.findall(Path(__file__).with_suffix(".txt").read_text("utf-8"))
    }

    def expand(item: str) -> Sentence:
        if not item.startswith("{"):
            word, _, tag = item.rpartition("_")
            return [(re.sub("9", lambda _: str(rng.randrange(10)), word), tag)]
        if item.endswith("?") and rng.random() < 0.5:
            return []
        return [pair for part in rng.choice(rules[item.strip("{}?")]) for pair in expand(part)]

    def line() -> Sentence:
        (word, tag), *rest = expand("{LINE}")
        return [(word[0].upper() + word[1:] if rng.random() < 0.8 else word, tag), *rest]

    return [[line() for _ in range(lines)] for _ in range(count)]
