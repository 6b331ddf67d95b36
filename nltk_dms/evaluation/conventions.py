"""Noticing that a tagger and a gold corpus follow different tag conventions."""

from collections import Counter
from collections.abc import Collection, Iterator

from corpora_readers.tagsets import UNIVERSAL
from nltk_dms.evaluation.gold import Gold
from nltk_dms.evaluation.predictions import NO_TAG

_EXTENDED = frozenset(["HYPH", "NFP", "ADD", "AFX", "GW"])
_BRACKETS = [{"(", "-LRB-"}, {")", "-RRB-"}]
# Fewer cases than these could be a tagger's ordinary mistakes.
_FEWEST_CASES = 5
_FOREIGN_SHARE = 0.2
_TAGS_NAMED = 5


def mismatch(name: str, gold: Gold, found: list[str], offered: Collection[str]) -> str | None:
    """A warning, if there is cause. `offered` has the tagger's tags, as far as they are known."""
    foreign = _foreign(gold.tags, found, offered)
    signs = [foreign] if foreign else list(_penn_differences(gold, found, offered))
    if not signs:
        return None
    remedy = (
        "Map one tag set to the other, or train on the gold corpus's tags."
        if foreign
        else "Compare by word accuracy, or choose the tagger's tagset to match."
    )
    return (
        f"{name} and the gold corpus follow different tag conventions, so accuracy understates "
        f"the tagger: {'; '.join(signs)}. {remedy}"
    )


def _foreign(expected: list[str], found: list[str], offered: Collection[str]) -> str | None:
    """Whether one side's tags are largely unheard of on the other."""
    sides = [("the tagger's", "the gold corpus", found, _tag_set(expected))]
    if offered:
        sides.append(("the gold", "the tagger", expected, _tag_set(offered)))
    for owner, other, tags, known in sides:
        strange = Counter(tag for tag in tags if tag not in known)
        if strange.total() >= max(_FEWEST_CASES, _FOREIGN_SHARE * len(tags)):
            named = " ".join(tag for tag, _ in strange.most_common(_TAGS_NAMED))
            share = strange.total() / len(tags)
            return f"{share:.0%} of {owner} tags are ones that {other} never uses, such as {named}"
    return None


def _tag_set(tags: Collection[str]) -> set[str]:
    """A sample of Penn tags stands for all of them."""
    is_penn = sum(tag in UNIVERSAL for tag in tags) >= (1 - _FOREIGN_SHARE) * len(tags)
    return {NO_TAG, *tags, *(UNIVERSAL if is_penn else ())}


def _penn_differences(gold: Gold, found: list[str], offered: Collection[str]) -> Iterator[str]:
    """Where classic Penn tags and OntoNotes's part ways."""
    extended = Counter(tag for tag in gold.tags if tag in _EXTENDED)
    if extended.total() >= (1 if offered else _FEWEST_CASES) and _EXTENDED.isdisjoint(
        [*offered, *set(found)]
    ):
        yield f"only the gold corpus uses {' '.join(sorted(extended))}"
    if any(set(pair) in _BRACKETS for pair in set(zip(gold.tags, found, strict=True))):
        yield "one tags a bracket -LRB- or -RRB-, the other ( or )"
    to = [i for i, word in enumerate(gold.words) if word.lower() == "to"]
    expected, given = Counter(gold.tags[i] for i in to), Counter(found[i] for i in to)
    for side, one, other in ("gold corpus", expected, given), ("tagger", given, expected):
        if one.keys() == {"TO"} and other["IN"] >= max(_FEWEST_CASES, len(to) / 10):
            yield f"only the {side} always tags 'to' as TO"
