"""Tag sets, lexicons and fixed tags: how a model's tags are shown, and which a word may get.

A decoder works with tag numbers. For each word it is given the name to show for each number, or
None for a tag that the word may not get.
"""

import sys
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from corpora_readers.tagsets import CLASSIC, CLASSIC_WORDS, UNIVERSAL, UPOS
from nltk_dms.documents.tokens import describe, quote
from nltk_dms.features.forms import Spelling, normalised
from nltk_dms.model.bidirectional import BidirectionalModel
from nltk_dms.model.dynamic import DynamicModel

# For each of a model's tags, the string to show for it, or None if it is not allowed.
Names = tuple[str | None, ...]

# The names for some positions of one sentence, in place of their words' own.
Fixed = Mapping[int, Names]


class TagNames(NamedTuple):
    """The tag names of most words, and of the words that have their own."""

    usual: Names
    special: dict[str, Names]

    def of(self, word: str) -> Names:
        """The names of the tags that this word may have."""
        return self.special.get(word, self.usual)

    def all_names(self) -> list[str]:
        """Every tag that some word can get, sorted."""
        rows = (self.usual, *self.special.values())
        return sorted({name for row in rows for name in row if name})


class NormalisingTagNames(TagNames):
    """A word without tag names of its own gets those of its plain spelling."""

    def of(self, word: str) -> Names:
        if word in self.special:
            return self.special[word]
        return super().of(normalised(word))


def names_in(
    model: DynamicModel | BidirectionalModel, tagset: Any, universal_by_word: bool
) -> TagNames:
    """How a tag set shows a model's tags."""
    offered = offered_by(model)
    if not isinstance(tagset, str | None) or (tagset or None) not in offered:
        choices = ", ".join(map(repr, offered))
        raise ValueError(f"unknown tagset {quote(tagset)}; this model offers {choices}")
    kind = NormalisingTagNames if model.spelling is Spelling.PLAIN else TagNames
    if tagset == "upos" and model.upos is not None:
        return kind(_interned(model.upos.classifier.tags), {})

    def shown(penn_tags: Iterable[str]) -> Names:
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
    if model.upos is not None or UPOS.issuperset(model.tags):
        offered.append("upos")
    return offered


def maps_otherwise_by_word(tags: Collection[str]) -> bool:
    """Whether these are Penn tags among which *to* may be a preposition or an infinitive's."""
    return all(tag in UNIVERSAL for tag in tags) and {"IN", "TO"} <= set(tags)


def with_own_names(tag_names: TagNames, tags: Sequence[str]) -> TagNames:
    """The same restrictions, under the names that a model gives its tags itself."""
    special = {
        word: tuple(name and tag for name, tag in zip(names, tags, strict=True))
        for word, names in tag_names.special.items()
    }
    return type(tag_names)(tuple(tags), special)


def _interned(names: Iterable[str]) -> Names:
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


def restricted(tag_names: TagNames, word: str, tags: Collection[str], place: str) -> Names:
    """The names with which a word can get only these tags."""
    rows = {tag: _row_with(tag, tag_names, word, place) for tag in tags}
    names: list[str | None] = [None] * len(tag_names.usual)
    # A name that stands for all of the model's tags, as TO does, goes first: it must not hide one
    # that stands for a few.
    for tag in sorted(rows, key=lambda tag: -rows[tag].count(tag)):
        for number, name in enumerate(rows[tag]):
            if name == tag:
                names[number] = name
    return tuple(names)


def _row_with(tag: str, tag_names: TagNames, word: str, place: str) -> Names:
    """The names that say which of the model's tags `tag` stands for: the word's own, if they do."""
    for row in (tag_names.of(word), tag_names.usual, *tag_names.special.values()):
        if tag in row:
            return row
    choices = " ".join(tag_names.all_names())
    raise ValueError(f"{place}: unknown tag {quote(tag)}; this tagger's tags are {choices}")


def with_lexicon(tag_names: TagNames, lexicon: Mapping[str, Collection[str]]) -> TagNames:
    """Tag names under which each word of the lexicon can get only its tags there."""
    special = dict(tag_names.special)
    shared_rows = {}  # A large lexicon has few distinct entries.
    for number, (word, tags) in enumerate(lexicon.items()):
        entry = (tag_names.special.get(word), tags)
        if entry not in shared_rows:
            shared_rows[entry] = restricted(tag_names, word, tags, f"lexicon entry {number}")
        special[word] = shared_rows[entry]
        if isinstance(tag_names, NormalisingTagNames) and normalised(word) not in lexicon:
            special[normalised(word)] = shared_rows[entry]
    return type(tag_names)(tag_names.usual, special)
