"""What a pointwise tagger knows of single words: their candidate tags and ambiguity classes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from nltk_dms.features.tables import WordTable
from nltk_dms.pointwise.model.features import PointwiseFeatures
from nltk_dms.training.ambiguity import CLASSES

_MOST_TAGS_IN_A_CLASS = 3  # A longer class would seldom be one that training has met.

WordTags = Mapping[str, Iterable[str]]


def tags_by_word(
    features: PointwiseFeatures, pairs: Iterable[tuple[str, str | None]]
) -> dict[str, list[str]]:
    """The tags of each word, spelled as the model spells it, in order of first sight."""
    found: dict[str, list[str]] = defaultdict(list)
    for word, tag in dict.fromkeys(pairs):
        if word and tag is not None:
            tags = found[features.form(word, "word")]
            if tag not in tags:
                tags.append(tag)
    return dict(found)


def with_candidates(table: WordTable, added: WordTags, tags: Sequence[str]) -> WordTable:
    """A table of candidates in which these words may have these tags too."""
    numbers = {tag: str(number) for number, tag in enumerate(tags)}
    lists = {}
    for word, word_tags in added.items():
        old = table[word].split() if table.number(word) else []
        new = [numbers[tag] for tag in word_tags]
        lists[word] = " ".join(sorted({*old, *new}))
    return table.updated(lists)


def has_class(features: PointwiseFeatures, word: str) -> bool:
    """Whether a word has an ambiguity class."""
    classes = features.tables.get(CLASSES)
    return classes is not None and classes.number(features.form(word, "lower")) > 0


def with_classes(features: PointwiseFeatures, words: WordTags) -> PointwiseFeatures:
    """Give an ambiguity class to those of the words that have none."""
    if not any(attribute.table for attribute in features.attributes):
        return features
    classes = features.tables[CLASSES]
    added = {}
    for word, tags in words.items():
        lower = features.form(word, "lower")
        if not classes.number(lower):
            added[lower] = "|".join(list(tags)[:_MOST_TAGS_IN_A_CLASS])
    return replace(features, tables={CLASSES: classes.updated(added)})
