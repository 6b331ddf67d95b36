"""Invented sentences, drawn from the grammars in ``grammars/``. Their tags are model-labelled.

In a grammar, "NAME:" opens a rule, and "|" parts its alternatives. An item is ``word_TAG``,
``{RULE}``, or ``{RULE}?``, which is there half of the time. "NAME TAG:" lists single words that all
have that tag, and "NAME TAG TAG:" makes a rule NAME_TAG for each. In a word, each 9 becomes a
random digit. A rule that the grammar lacks, such as ``{NNS}``, is a tag, and gives any word that
has it in real text.
"""

import math
import random
import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from pathlib import Path

from nltk_dms.recipe.conventions import Documents, Sentence, capitalised

Rules = Mapping[str, list[list[str]]]  # The alternatives of each rule, as lists of items.

_GRAMMARS = Path(__file__).with_name("grammars")
_RULE = re.compile(r"^([A-Z]+)((?: [^\s:]+)*):(.*?)(?=^[A-Z]|\Z)", re.MULTILINE | re.DOTALL)
_COMMENT = re.compile(r"^#.*\n", re.MULTILINE)
_CAPITAL_SHARE = 0.7  # The share of lines that start with a capital.
_LINES_IN_DOCUMENT = 100
_FEWEST_TOKENS = 4  # A word that had a tag less often may have had it by mistake.


def word_rules(documents: Documents) -> Rules:
    """For each tag, a rule of the words that have it. Common words come more often, but gently."""
    pairs = Counter(pair for document in documents for sentence in document for pair in sentence)
    rules: defaultdict[str, list[list[str]]] = defaultdict(list)
    for (word, tag), count in pairs.items():
        is_plain = word.istitle() if tag == "NNP" else word.islower()
        if count >= _FEWEST_TOKENS and is_plain and word.isalpha() and len(word) > 2:
            rules[tag] += [[f"{word}_{tag}"]] * int(math.log2(count) - 1)
    return dict(rules)


class Grammar:
    """One of the grammars. `words` are the rules from `word_rules`."""

    def __init__(self, name: str, words: Rules) -> None:
        text = _COMMENT.sub("", (_GRAMMARS / f"{name}.txt").read_text("utf-8"))
        self._rules = dict(words)
        for rule, tags, body in _RULE.findall(text):
            self._rules |= _parsed(rule, tags.split(), body)

    def documents(self, rule: str, lines: int, rng: random.Random) -> Documents:
        """So many lines that follow a rule, in documents."""
        count = lines // _LINES_IN_DOCUMENT
        return [[self._line(rule, rng) for _ in range(_LINES_IN_DOCUMENT)] for _ in range(count)]

    def _line(self, rule: str, rng: random.Random) -> Sentence:
        line = self._expanded(f"{{{rule}}}", rng)
        return capitalised(line) if rng.random() < _CAPITAL_SHARE else line

    def _expanded(self, item: str, rng: random.Random) -> Sentence:
        if not item.startswith("{"):
            word, _, tag = item.rpartition("_")
            return [(re.sub("9", lambda _: str(rng.randrange(10)), word), tag)]
        if item.endswith("?") and rng.random() < 0.5:
            return []
        alternative = rng.choice(self._rules[item.strip("{}?")])
        return [pair for part in alternative for pair in self._expanded(part, rng)]


def _parsed(rule: str, tags: list[str], body: str) -> Rules:
    if not tags:
        return {rule: [alternative.split() for alternative in body.split("|")]}
    names = [rule] if len(tags) == 1 else [f"{rule}_{tag}" for tag in tags]
    return {
        name: [[f"{word}_{tag}"] for word in body.split()]
        for name, tag in zip(names, tags, strict=True)
    }
