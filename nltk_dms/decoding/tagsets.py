"""The tag sets in which a model's tags can be shown, and the restrictions that a user can add."""

import sys
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from corpora_readers.tagsets import CLASSIC, CLASSIC_WORDS, UNIVERSAL
from nltk_dms.decoding.naming import Naming, NormalisingNaming, TagNames
from nltk_dms.documents.tokens import describe, quote
from nltk_dms.features.spelling import Spelling, normalised
from nltk_dms.model.bidirectional import BidirectionalModel
from nltk_dms.model.dynamic import DynamicModel


def naming(
    model: DynamicModel | BidirectionalModel, tagset: Any, universal_by_word: bool
) -> Naming:
    """How a tag set shows a model's tags."""
    offered = offered_by(model)
    if not isinstance(tagset, str | None) or (tagset or None) not in offered:
        choices = ", ".join(map(repr, offered))
        raise ValueError(f"unknown tagset {quote(tagset)}; this model offers {choices}")
    kind = NormalisingNaming if model.spelling is Spelling.PLAIN else Naming
    if tagset == "upos" and model.upos is not None:
        return kind(_interned(model.upos.classifier.tags), {})

    def shown(penn_tags: Iterable[str]) -> TagNames:
        table = UNIVERSAL if tagset == "universal" else {}
        return _interned(table.get(tag, tag) for tag in penn_tags)

    if model.ontonotes:
        is_classic = tagset != "ontonotes"
    else:
        is_classic = tagset == "universal" and universal_by_word
    if not is_classic:
        return kind(shown(model.tags), {})
    usual = shown(CLASSIC.get(tag, tag) for tag in model.tags)
    special = {word: shown([tag] * len(model.tags)) for word, tag in CLASSIC_WORDS.items()}
    return kind(usual, special)


def offered_by(model: DynamicModel | BidirectionalModel) -> list[str | None]:
    """A model's tag sets. None is the classic Penn tags for the English model, else its own."""
    offered: list[str | None] = [None]
    if model.ontonotes:
        offered.append("ontonotes")
    if all(tag in UNIVERSAL or tag in UNIVERSAL.values() for tag in model.tags):
        offered.append("universal")
    if model.upos is not None:
        offered.append("upos")
    return offered


def maps_otherwise_by_word(tags: Collection[str]) -> bool:
    """Whether these are Penn tags among which *to* may be a preposition or an infinitive's."""
    return all(tag in UNIVERSAL for tag in tags) and {"IN", "TO"} <= set(tags)


def _interned(names: Iterable[str]) -> TagNames:
    """The kernel tells names apart by identity."""
    return tuple(map(sys.intern, names))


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
        if isinstance(naming, NormalisingNaming) and normalised(word) not in lexicon:
            special[normalised(word)] = shared_rows[entry]
    return type(naming)(naming.usual, special)
