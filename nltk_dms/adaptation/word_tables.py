"""Bringing a model's ambiguity classes and sure words into line with the labels."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from nltk_dms.adaptation.evidence import Evidence, label_counts
from nltk_dms.features.tables import WordTable, word_keys
from nltk_dms.model.linear import LinearModel
from nltk_dms.training.ambiguity import CLASSES, class_attribute

_CLASS_SHARE = 0.1  # A tag needs over this share of a word's labels to enter its class.


def with_new_classes(model: LinearModel, evidence: Evidence) -> LinearModel:
    """The labels lead the class of each word that has a novel one, and its old tags follow."""
    form_name = class_attribute(model.features).form
    form = evidence.tokens.form(form_name)
    counts = label_counts(evidence.tokens, evidence.labelled, form_name)
    table = model.features.tables[CLASSES]
    trained = set(table.values)
    classes = {}
    for number in np.unique(form.numbers[evidence.novel]).tolist():
        text = form.texts[number]
        own = counts[number]
        ranked = np.argsort(-own, kind="stable")[: np.sum(own > _CLASS_SHARE * own.sum())]
        tags = [model.tags[tag] for tag in ranked] + table[text].split("|")
        classes[text] = _longest_trained(list(dict.fromkeys(tags)), trained) or table[text]
    tables = {**model.features.tables, CLASSES: table.updated(classes)}
    return replace(model, features=replace(model.features, tables=tables))


def _longest_trained(tags: Sequence[str], trained: Collection[str]) -> str | None:
    """A class that training never saw has no weights, so take the longest start that it saw."""
    for length in range(len(tags), 0, -1):
        name = "|".join(tags[:length])
        if name in trained:
            return name
    return None


def without_doubted_sure_words(model: LinearModel, evidence: Evidence) -> LinearModel:
    """A word that a label contradicts is no longer sure, in any of its usual capitalisations."""
    form = evidence.tokens.form("word")
    numbers = form.numbers[evidence.labelled].tolist()
    tags = evidence.tokens.tag[evidence.labelled].tolist()
    doubted = []
    for number, tag in set(zip(numbers, tags, strict=True)):
        word = form.texts[number]
        for spelling in (word, word.lower(), word.capitalize(), word.upper()):
            if model.sure.number(spelling) not in (0, tag + 1):
                doubted.append(spelling)
    is_doubted = np.isin(model.sure.keys, word_keys(doubted))
    return replace(model, sure=WordTable(model.sure.entries[~is_doubted]))
