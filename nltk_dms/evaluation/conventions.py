"""Telling which tag set a gold corpus uses, and whether a tagger follows other conventions."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from corpora_readers.tagsets import UNIVERSAL, UPOS, classic_tag, is_upos
from nltk_dms.evaluation.gold import Gold
from nltk_dms.evaluation.predictions import NO_TAG

_EXTENDED = frozenset(["HYPH", "NFP", "ADD", "AFX", "GW"])  # OntoNotes's tags, beyond the classic.
_BRACKET_SPELLINGS = [{"(", "-LRB-"}, {")", "-RRB-"}]

_FEWEST_CASES = 5  # Fewer could be a tagger's ordinary mistakes.
_FOREIGN_SHARE = 0.2  # Of one side's tags, so many must be unheard of on the other.
_PREPOSITION_SHARE = 0.1  # Of the word "to", so many must be IN for a side to use that tag.
_TAGS_NAMED = 5  # In a warning.

_Token = tuple[str, str | None]

_LEAST_SHARE = 0.8  # Of a corpus's tags, so many must be in a tag set for it to be the corpus's.
_ONLY_CLASSIC = ("(", ")", "#")
_AFTER_INFINITIVE_TO = ("VB", "RB", None)


def mismatch(name: str, gold: Gold, found: list[str], offered: Collection[str]) -> str | None:
    """A warning, if there is cause. `offered` has the tagger's tags, as far as they are known."""
    signs = _foreign_tags("the tagger's", found, "the gold corpus", gold.tags)
    if not signs and offered:
        signs = _foreign_tags("the gold", gold.tags, "the tagger", offered)
    if signs:
        remedy = "Give both the same tagset, or train on the gold corpus's tags."
    else:
        signs = "; ".join(_penn_differences(gold, found, offered))
        remedy = "Compare by word accuracy, or choose the tagger's tagset to match."
    if not signs:
        return None
    return (
        f"{name} and the gold corpus follow different tag conventions, so accuracy understates "
        f"the tagger: {signs}. {remedy}"
    )


def _foreign_tags(owner: str, tags: list[str], other: str, others_tags: Collection[str]) -> str:
    """A clause that says so, if one side's tags are largely unheard of on the other."""
    known = _whole_tag_set(others_tags)
    foreign = Counter(tag for tag in tags if tag not in known)
    if foreign.total() < max(_FEWEST_CASES, _FOREIGN_SHARE * len(tags)):
        return ""
    named = " ".join(tag for tag, _ in foreign.most_common(_TAGS_NAMED))
    share = foreign.total() / len(tags)
    return f"{share:.0%} of {owner} tags are ones that {other} never uses, such as {named}"


def _whole_tag_set(sample: Collection[str]) -> set[str]:
    """A sample of Penn tags, or of UPOS, stands for all of them."""
    tags = set(sample)
    penn_count = sum(tag in UNIVERSAL for tag in sample)
    if penn_count >= (1 - _FOREIGN_SHARE) * len(sample):
        tags.update(UNIVERSAL)
    elif is_upos(tags):
        tags.update(UPOS)
    return tags | {NO_TAG}


def _penn_differences(gold: Gold, found: list[str], offered: Collection[str]) -> Iterator[str]:
    """Where classic Penn tags and OntoNotes's part ways."""
    extended = Counter(tag for tag in gold.tags if tag in _EXTENDED)
    fewest_extended = 1 if offered else _FEWEST_CASES
    if extended.total() >= fewest_extended and _EXTENDED.isdisjoint([*offered, *found]):
        yield f"only the gold corpus uses {' '.join(sorted(extended))}"

    pairs = set(zip(gold.tags, found, strict=True))
    if any(set(pair) in _BRACKET_SPELLINGS for pair in pairs):
        yield "one tags a bracket -LRB- or -RRB-, the other ( or )"

    places_of_to = [place for place, word in enumerate(gold.words) if word.lower() == "to"]
    gold_for_to = [gold.tags[place] for place in places_of_to]
    found_for_to = [found[place] for place in places_of_to]
    if set(gold_for_to) == {"TO"} and _has_prepositions(found_for_to):
        yield "only the gold corpus always tags 'to' as TO"
    if set(found_for_to) == {"TO"} and _has_prepositions(gold_for_to):
        yield "only the tagger always tags 'to' as TO"


def _has_prepositions(tags_for_to: list[str]) -> bool:
    return tags_for_to.count("IN") >= max(_FEWEST_CASES, _PREPOSITION_SHARE * len(tags_for_to))


def corpus_tagset(sentences: Sequence[Sequence[_Token]]) -> str | None:
    """The name of the corpus's tag set. None is the classic Penn tags, or some unknown set.

    Examples
    --------
    >>> corpus_tagset([[("to", "IN"), ("bed", "NN")]]), corpus_tagset([[("Mara", "PROPN")]])
    ('ontonotes', 'upos')
    >>> corpus_tagset([[("to", "TO"), ("bed", "NN")]])
    """
    counts = Counter(tag for sentence in sentences for _, tag in sentence if tag)
    penn = sum(counts[tag] for tag in UNIVERSAL)
    universal = sum(counts[tag] for tag in set(UNIVERSAL.values()))
    upos = sum(counts[tag] for tag in UPOS)
    most = max(penn, universal, upos)
    if most < _LEAST_SHARE * counts.total():
        return None
    if penn < most:
        return "universal" if universal == most else "upos"
    signs_of_extended = sum(map(_signs_of_extended, sentences))
    signs_of_classic = sum(map(_signs_of_classic, sentences))
    return "ontonotes" if signs_of_extended > signs_of_classic else None


def _signs_of_extended(sentence: Sequence[_Token]) -> int:
    """The tokens whose tags the classic set would never give them."""
    return sum(tag is not None and classic_tag(word, tag) != tag for word, tag in sentence)


def _signs_of_classic(sentence: Sequence[_Token]) -> int:
    """The tokens that the extended set would tag otherwise: brackets, and *to* before a noun."""
    brackets = sum(tag in _ONLY_CLASSIC for _, tag in sentence)
    prepositions = sum(
        tag == "TO" and following not in _AFTER_INFINITIVE_TO
        for (_, tag), (_, following) in pairwise(sentence)
    )
    return brackets + prepositions
