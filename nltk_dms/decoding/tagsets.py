"""The tag sets in which a model's tags can be shown, and the restrictions that a user can add."""

import sys
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from corpora_readers.tagsets import CLASSIC, CLASSIC_WORDS, UNIVERSAL
from nltk_dms.decoding.naming import Naming, TagNames
from nltk_dms.documents.tokens import describe, quote


def naming(tags: tuple[str, ...], ontonotes: bool, tagset: Any) -> Naming:
    """How a tag set shows a model's tags. Only a model of OntoNotes tags has classic Penn names."""
    offered: list[str | None] = [None, "ontonotes"] if ontonotes else [None]
    if all(tag in UNIVERSAL or tag in UNIVERSAL.values() for tag in tags):
        offered.append("universal")
    if not isinstance(tagset, str | None) or tagset not in offered:
        choices = ", ".join(map(repr, offered))
        raise ValueError(f"unknown tagset {quote(tagset)}; this model offers {choices}")

    def shown(penn_tags: Iterable[str]) -> TagNames:
        table = UNIVERSAL if tagset == "universal" else {}
        # The kernel tells names apart by identity.
        return tuple(sys.intern(table.get(tag, tag)) for tag in penn_tags)

    if not ontonotes or tagset == "ontonotes":
        return Naming(shown(tags), {})
    usual = shown(CLASSIC.get(tag, tag) for tag in tags)
    special = {word: shown([tag] * len(tags)) for word, tag in CLASSIC_WORDS.items()}
    return Naming(usual, special)


all_labels = Naming.all_names


def allowed_tags(given: Any, place: str) -> tuple[str, ...]:
    """A user's one tag, or collection of tags, as a sorted tuple."""
    if isinstance(given, str):
        return (str(given),)
    tags = list(given) if isinstance(given, Iterable) else []
    if not tags or not all(isinstance(tag, str) for tag in tags):
        problem = "empty" if isinstance(given, Collection) and not tags else describe(given)
        raise ValueError(f"{place} is {problem}; give a tag, or a set of tags, as strings")
    return tuple(sorted(set(map(str, tags))))


def restricted(naming: Naming, word: str, tags: Collection[str], place: str) -> TagNames:
    """The names with which a word can get only these tags."""
    rows = {tag: _row_with(tag, naming, word, place) for tag in tags}
    names: list[str | None] = [None] * len(naming.usual)
    # A name that stands for all of the model's tags, as TO does, goes first: it must not hide one
    # that stands for a few.
    for tag in sorted(rows, key=lambda tag: -rows[tag].count(tag)):
        for number, name in enumerate(rows[tag]):
            if name == tag:
                names[number] = name
    return tuple(names)


def _row_with(tag: str, naming: Naming, word: str, place: str) -> TagNames:
    """The names that say which of the model's tags `tag` stands for: the word's own, if they do."""
    for row in (naming.of(word), naming.usual, *naming.special.values()):
        if tag in row:
            return row
    choices = " ".join(naming.all_names())
    raise ValueError(f"{place}: unknown tag {quote(tag)}; this tagger's tags are {choices}")


def with_lexicon(naming: Naming, lexicon: Mapping[str, Collection[str]]) -> Naming:
    """A naming in which each word of the lexicon can get only its tags there."""
    special = dict(naming.special)
    shared_rows = {}  # A large lexicon has few distinct entries.
    for number, (word, tags) in enumerate(lexicon.items()):
        entry = (naming.special.get(word), tags)
        if entry not in shared_rows:
            shared_rows[entry] = restricted(naming, word, tags, f"lexicon entry {number}")
        special[word] = shared_rows[entry]
    return Naming(naming.usual, special)
