"""Teaching a trained model from a few labels, without the data that it was trained on.

Each step learns a change to the weights under a Gaussian prior, so the old model is the prior's
mean, and a feature that no label touches stays as it was. The steps go from the general to the
particular: what the labels say of the domain, of each word, and of each word in its context.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nltk_dms.features.tables import WordTable, find, word_keys
from nltk_dms.features.templates import MOST_TEMPLATES, Template
from nltk_dms.model.dynamic import DynamicModel
from nltk_dms.model.linear import LinearModel
from nltk_dms.model.weights import Weights
from nltk_dms.training.examples import Examples, Mask, feature_keys, scores, token_values
from nltk_dms.training.lexicon import tag_counts
from nltk_dms.training.linear import CLASSES, LEXICAL, class_attribute
from nltk_dms.training.loglinear import Floats, fit_loglinear, softmax
from nltk_dms.training.rerouting import rerouted
from nltk_dms.training.tokens import UNLABELLED, Tokens

# A weight has 8 bits, so one feature alone may be unable to overturn what a model is sure of.
_WORD_TEMPLATES = ("word[0]", "simple[0]", "lower[0]")
_DOMAIN_VARIANCE = 0.3
_WORD_VARIANCE = 3.0
_FEWEST_WORDS = 3  # With fewer, a label for one word would change the tags of others.
_CLASS_SHARE = 0.1
_SETTLED = 0.9  # The probability at which a label needs no more teaching.
_REPETITIONS = 4
_EPOCHS = 6
_FEWEST_STEPS = 120


def adapt_dynamic(
    model: DynamicModel, tokens: Tokens, labelled: Mask, mistaken: Mask
) -> DynamicModel:
    """A model whose domain model has learned the labels, and gets sentences like these.

    The tokens that are not `labelled` carry the model's own tags, as history. `mistaken` marks
    the labels that the general model gets wrong.
    """
    record = {
        "sentences": int(np.sum(tokens.before == 0)),
        "labels": int(labelled.sum()),
        "corrected_words": len(np.unique(tokens.form("lower")[0][mistaken])),
    }
    records = [*model.about.get("adaptations", ()), record]
    corrected = sum(record["corrected_words"] for record in records)
    return replace(
        rerouted(model, tokens, labelled, mistaken, corrected),
        domain=_adapt_linear(model.domain, tokens, labelled),
        about={**model.about, "adaptations": records},
    )


def _adapt_linear(model: LinearModel, tokens: Tokens, labelled: Mask) -> LinearModel:
    present = {template.text for template in model.features.parsed}
    texts = (*model.features.templates, *(t for t in _WORD_TEMPLATES if t not in present))
    model = replace(model, features=replace(model.features, templates=texts[:MOST_TEMPLATES]))
    # Classes change only afterwards: one made from a token's own label would give the answer
    # away, and the token would teach nothing about the words that nobody has labelled.
    model = _Lesson(model, tokens, labelled).learned(model.features.parsed, _DOMAIN_VARIANCE)

    novel = labelled & ~_in_class(model, tokens)
    model = _with_classes(model, tokens, labelled, novel)
    model = replace(model, sure=_still_sure(model.sure, tokens, labelled))
    own = [template for template in model.features.parsed if _names_the_word(template)]
    if novel.any():
        words = tokens.form("lower")[0]
        lesson = _Lesson(model, tokens, labelled & np.isin(words, words[novel]))
        model = lesson.learned([t for t in own if len(t.atoms) == 1], _WORD_VARIANCE)

    for _ in range(_REPETITIONS):
        lesson = _Lesson(model, tokens, labelled)
        if lesson.is_settled():
            break
        model = lesson.learned(own, _WORD_VARIANCE)
    return model


class _Lesson:
    """Some labelled tokens, with their features and the scores that a model gives them now."""

    def __init__(self, model: LinearModel, tokens: Tokens, chosen: Mask) -> None:
        templates = model.features.parsed
        columns = feature_keys(tokens, templates, token_values(tokens, model.features), chosen)
        self._model, self._gold = model, tokens.tag[chosen]
        self._words = tokens.form("lower")[0][chosen]
        self._keys = dict(zip(templates, columns, strict=True))
        self._scores = scores(model.weights, iter(self._keys.values()))

    def is_settled(self) -> bool:
        shares = softmax(self._scores)[np.arange(len(self._gold)), self._gold]
        return bool(shares.min() >= _SETTLED)

    def learned(self, templates: Sequence[Template], variance: float) -> LinearModel:
        """The model, with the weights of these templates fitted to the labels."""
        model, columns = self._model, (self._keys[template] for template in templates)
        examples = Examples.of(columns, self._gold, len(model.tags), 1)
        size = len(examples.keys)
        pairs = np.unique(self._words.astype(np.int64)[:, None] * size + examples.features)
        kept = np.bincount(pairs % size, minlength=size) >= _FEWEST_WORDS
        kept[0] = kept[examples.features[:, list(map(_names_the_word, templates))]] = True
        examples = examples.restricted(kept)
        epochs = max(_EPOCHS, _FEWEST_STEPS // len(self._gold))
        changes = fit_loglinear(examples, variance, epochs, 0, self._scores)
        return replace(model, weights=_changed(model.weights, examples, changes))


def _names_the_word(template: Template) -> bool:
    return any(attribute in LEXICAL and not offset for attribute, offset in template.atoms)


def _changed(weights: Weights, examples: Examples, changes: Floats) -> Weights:
    """The scale stays, so that no other weight is rounded again. A later step makes up a clip."""
    old = weights.dense()
    rows = old[find(weights.keys, examples.keys)] + np.rint(changes / weights.scale)
    rows = np.concatenate([rows.clip(-127, 127).astype(np.int8), old[:-1]])
    return Weights.of_rows(np.concatenate([examples.keys, weights.keys]), rows, weights.scale)


def _in_class(model: LinearModel, tokens: Tokens) -> Mask:
    """Whether each token's tag is in its word's ambiguity class."""
    numbers, texts = tokens.form(class_attribute(model.features).form)
    table = model.features.tables[CLASSES]
    # A tag may itself hold the bar that parts those of a class.
    holds = [[f"|{tag}|" in f"|{name}|" for tag in tokens.tags] for name in table.values]
    return np.array(holds)[np.array([table.number(text) for text in texts])[numbers], tokens.tag]


def _with_classes(model: LinearModel, tokens: Tokens, labelled: Mask, novel: Mask) -> LinearModel:
    """The labels lead the class of each word that has a `novel` one, and its old tags follow."""
    numbers, texts = tokens.form(class_attribute(model.features).form)
    labels = replace(tokens, tag=np.where(labelled, tokens.tag, UNLABELLED))
    table, counts = model.features.tables[CLASSES], tag_counts(labels, numbers, len(texts))
    trained, classes = set(table.values), {}
    for number in np.unique(numbers[novel]).tolist():
        row, old = counts[number], table[texts[number]]
        ranked = np.argsort(-row, kind="stable")[: np.sum(row > _CLASS_SHARE * row.sum())]
        tags = list(dict.fromkeys([*(tokens.tags[tag] for tag in ranked), *old.split("|")]))
        # A class that training never saw has no weights, so take the longest start that it saw.
        starts = ("|".join(tags[:length]) for length in range(len(tags), 0, -1))
        classes[texts[number]] = next((name for name in starts if name in trained), old)
    tables = {**model.features.tables, CLASSES: table.updated(classes)}
    return replace(model, features=replace(model.features, tables=tables))


def _still_sure(sure: WordTable, tokens: Tokens, labelled: Mask) -> WordTable:
    """Without the words that a label contradicts, in any of their usual capitalisations."""
    numbers, texts = tokens.form("word")
    doubted = [
        spelling
        for number, tag in np.unique([numbers[labelled], tokens.tag[labelled]], axis=1).T.tolist()
        for word in [texts[number]]
        for spelling in (word, word.lower(), word.capitalize(), word.upper())
        if sure.number(spelling) not in (0, tag + 1)
    ]
    return WordTable(sure.entries[~np.isin(sure.keys, word_keys(doubted))])
