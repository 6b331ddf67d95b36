"""The tag sets in which a model's tags can be shown."""

import sys
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from corpora_readers.tagsets import UNIVERSAL
from nltk_dms.decoding.labels import Labelling, Labels
from nltk_dms.documents.tokens import describe
from nltk_dms.features.forms import BRACKETS

_CLASSIC = {"HYPH": ":", "NFP": "SYM", "ADD": "NN", "AFX": "JJ", "GW": "NN", "XX": "NN"}
_CLASSIC |= {"-LRB-": "(", "-RRB-": ")"}
# Words that have one classic tag, whatever the model makes of them.
_CLASSIC_WORDS = dict.fromkeys(["to", "To", "TO", "tO"], "TO") | {"#": "#"}
_CLASSIC_WORDS |= dict.fromkeys(["...", "…", "--", ";", ":"], ":")
for _spelled, _bracket in BRACKETS.items():
    _CLASSIC_WORDS[_bracket] = "(" if _bracket in "([{" else ")"
    _CLASSIC_WORDS[_spelled] = _CLASSIC_WORDS[_spelled.lower()] = f"-{_spelled[1]}RB-"


def labelling(tags: tuple[str, ...], ontonotes: bool, tagset: Any) -> Labelling:
    """How to show a model's tags. Only a model of OntoNotes tags is shown as classic Penn."""
    offered: list[str | None] = [None, "ontonotes"] if ontonotes else [None]
    if all(tag in UNIVERSAL or tag in UNIVERSAL.values() for tag in tags):
        offered.append("universal")
    if not isinstance(tagset, str | None) or tagset not in offered:
        choices = ", ".join(map(repr, offered))
        raise ValueError(f"unknown tagset {tagset!r}; this model offers {choices}")

    def shown(labels: Iterable[str]) -> Labels:
        table = UNIVERSAL if tagset == "universal" else {}
        # The kernel tells labels apart by identity.
        return tuple(sys.intern(table.get(label, label)) for label in labels)

    if not ontonotes or tagset == "ontonotes":
        return Labelling(shown(tags), {})
    special = {word: shown([tag] * len(tags)) for word, tag in _CLASSIC_WORDS.items()}
    return Labelling(shown(_CLASSIC.get(tag, tag) for tag in tags), special)


def all_labels(labelling: Labelling) -> list[str]:
    rows = (labelling.usual, *labelling.special.values())
    return sorted({label for row in rows for label in row if label})


def allowed_tags(given: Any, place: str) -> tuple[str, ...]:
    """A user's one tag, or collection of tags, as a sorted tuple."""
    tags = [given] if isinstance(given, str) else list(given) if isinstance(given, Iterable) else []
    if not tags or not all(isinstance(tag, str) for tag in tags):
        problem = "empty" if isinstance(given, Collection) and not tags else describe(given)
        raise ValueError(f"{place} is {problem}; give a tag, or a set of tags, as strings")
    return tuple(sorted(set(map(str, tags))))


def restricted(labelling: Labelling, word: str, tags: Collection[str], place: str) -> Labels:
    """The labels with which a word can get only these tags."""
    labels: list[str | None] = [None] * len(labelling.usual)
    rows = (labelling.of(word), labelling.usual, *labelling.special.values())
    found = []
    for tag in tags:
        row = next((row for row in rows if tag in row), None)
        if row is None:
            choices = " ".join(all_labels(labelling))
            raise ValueError(f"{place}: unknown tag {tag!r}; this tagger's tags are {choices}")
        found.append((tag, row))
    # A label that stands for all of the model's tags must not hide one that stands for a few.
    for tag, row in sorted(found, key=lambda item: -item[1].count(item[0])):
        labels = [label if label == tag else old for label, old in zip(row, labels, strict=True)]
    return tuple(labels)


def with_lexicon(labelling: Labelling, lexicon: Mapping[str, Collection[str]]) -> Labelling:
    special, shared = dict(labelling.special), {}
    for i, (word, tags) in enumerate(lexicon.items()):
        kind = (labelling.special.get(word), tags)
        if kind not in shared:
            shared[kind] = restricted(labelling, word, tags, f"lexicon entry {i}")
        special[word] = shared[kind]
    return Labelling(labelling.usual, special)
