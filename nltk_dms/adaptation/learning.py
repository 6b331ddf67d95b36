"""Teaching a trained model from a few labels, without the data that it was trained on.

Each step learns a change to the weights under a Gaussian prior, so the old model is the prior's
mean, and a feature that no label touches stays as it was. The steps go from the general to the
particular: what the labels say of the domain, of each word, and of each word in its context.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from nltk_dms.adaptation.rerouting import rerouted
from nltk_dms.decoding import backend
from nltk_dms.decoding.labels import Labelling
from nltk_dms.features.tables import Keys, WordTable, find, word_keys
from nltk_dms.features.templates import MOST_TEMPLATES, Template
from nltk_dms.model.dynamic import DynamicModel
from nltk_dms.model.linear import LinearModel
from nltk_dms.model.weights import Weights
from nltk_dms.training.ambiguity import CLASSES, class_attribute
from nltk_dms.training.counting import tag_counts
from nltk_dms.training.examples import Examples, Mask, feature_keys, scores, token_values
from nltk_dms.training.filtering import WHOLE_WORD
from nltk_dms.training.loglinear import Floats, fit_loglinear, softmax
from nltk_dms.training.tokens import UNLABELLED, Ints, Tokens

# A weight has 8 bits, so one feature alone may be unable to overturn what a model is sure of.
_WORD_TEMPLATES = ("word[0]", "simple[0]", "lower[0]")
_DOMAIN_VARIANCE = 0.5
_WORD_VARIANCE = 3.0
_FEWEST_WORDS = 3  # With fewer, a label for one word would change the tags of others.
_WORD_HANDICAP = 3.0
_CONTEXT_HANDICAP = 1.0
_FAMILIAR = 30  # A word that training saw so often is not redefined by one label.
_COMMON = 1e-3  # The share of all text from which a familiar word is like "that".
_SAMPLE = 0.1
_CLASS_SHARE = 0.1
_SETTLED = 0.8  # The probability at which a label needs no more teaching.
_REPETITIONS = 3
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
        domain=_taught(model.domain, tokens, _Labels.of(model, tokens, labelled, mistaken)),
        about={**model.about, "adaptations": records},
    )


class _Labels(NamedTuple):
    """The tokens to learn from, by what they say."""

    given: Mask
    of_word: Mask  # Those that speak of their word wherever it stands.
    novel: Mask  # Those of them that are outside the word's ambiguity class.

    @classmethod
    def of(cls, model: DynamicModel, tokens: Tokens, given: Mask, mistaken: Mask) -> Self:
        words, texts = tokens.form("lower")

        def count(chosen: Mask) -> NDArray[np.intp]:
            return np.bincount(words[chosen], minlength=len(texts))[words]

        counts = model.vocabulary.general + model.vocabulary.domain
        seen = np.append(counts, 0)[find(model.vocabulary.keys, word_keys(texts))][words]
        familiar, novel = seen >= _FAMILIAR, given & ~_in_class(model.domain, tokens)
        common = familiar & (seen > _COMMON * counts.sum())
        labels = count(given)
        agreeing, new = (
            _label_counts(tokens, part, "lower").max(axis=1)[words] for part in (given, novel)
        )
        # "AT" may be a gene once, and "at" stays a preposition.
        redefined = np.where(familiar, (new > 1) & (2 * new > labels), new > 0)
        # The two oddest of a thousand full stops say nothing of the others.
        redefined &= ~common | (labels >= _SAMPLE * np.bincount(words)[words])
        whole = redefined | (~common & (agreeing == labels) & (count(mistaken) > 1))
        return cls(given, given & whole, novel & whole)


def _taught(model: LinearModel, tokens: Tokens, labels: _Labels) -> LinearModel:
    present = {template.text for template in model.features.parsed}
    texts = (*model.features.templates, *(t for t in _WORD_TEMPLATES if t not in present))
    features = replace(model.features, templates=texts[:MOST_TEMPLATES])
    model = replace(model, features=features, sure=_still_sure(model.sure, tokens, labels.given))
    # Classes change only afterwards: one made from a token's own label would give the answer
    # away, and the token would teach nothing about the words that nobody has labelled.
    model = _Lesson(model, tokens, labels.given).learned(features.parsed, _DOMAIN_VARIANCE)

    model = _with_classes(model, tokens, labels)
    own = [template for template in features.parsed if _names_the_word(template)]
    if labels.of_word.any():
        alone = [template for template in own if len(template.atoms) == 1]
        lesson = _Lesson(model, tokens, labels.of_word)
        model = lesson.learned(alone, _WORD_VARIANCE, _WORD_HANDICAP)

    narrow = [t for t in own if len(t.atoms) > 1 or t.text == _WORD_TEMPLATES[0]]
    tokens, chosen = _retagged(model, tokens, labels.given), labels.given
    words = tokens.form("lower")[0]
    for _ in range(_REPETITIONS):
        lesson = _Lesson(model, tokens, chosen)
        unsettled = words[chosen][lesson.probabilities() < _SETTLED]
        if not len(unsettled):
            break
        model = lesson.learned(narrow, _WORD_VARIANCE, _CONTEXT_HANDICAP)
        chosen = chosen & np.isin(words, unsettled)
    return model


def _retagged(model: LinearModel, tokens: Tokens, given: Mask) -> Tokens:
    """The tokens, with the tags that the model now gives the unlabelled ones."""
    decoder = backend.decoder([model], None, Labelling(model.tags, {}))
    numbers = {tag: number for number, tag in enumerate(model.tags)}
    tagged = decoder.tag_sents(tokens.sentences(), 0)
    found = np.array([numbers[tag] for sentence in tagged for _, tag in sentence], np.int32)
    return replace(tokens, tag=np.where(given, tokens.tag, found))


def _label_counts(tokens: Tokens, labelled: Mask, form: str) -> Ints:
    numbers, texts = tokens.form(form)
    labels = replace(tokens, tag=np.where(labelled, tokens.tag, UNLABELLED))
    return tag_counts(labels, numbers, len(texts))


class _Lesson:
    """Some labelled tokens, with their features and the scores that a model gives them now."""

    def __init__(self, model: LinearModel, tokens: Tokens, chosen: Mask) -> None:
        templates = model.features.parsed
        columns = feature_keys(tokens, templates, token_values(tokens, model.features), chosen)
        self._model, self._gold = model, tokens.tag[chosen]
        self._words = tokens.form("lower")[0][chosen]
        self._keys = dict(zip(templates, columns, strict=True))
        self._scores = scores(model.weights, iter(self._keys.values()))

    def probabilities(self) -> Floats:
        return softmax(self._scores)[np.arange(len(self._gold)), self._gold]

    def learned(
        self, templates: Sequence[Template], variance: float, handicap: float = 0.0
    ) -> LinearModel:
        """The model, with the weights of these templates fitted to the labels.

        A label must win despite the `handicap`, which leaves room for less helpful contexts.
        """
        model, columns = self._model, (self._keys[template] for template in templates)
        examples = Examples.of(columns, self._gold, len(model.tags), 1)
        size = len(examples.keys)
        pairs = np.unique(self._words.astype(np.int64)[:, None] * size + examples.features)
        kept = np.bincount(pairs % size, minlength=size) >= _FEWEST_WORDS
        kept[0] = kept[examples.features[:, list(map(_names_the_word, templates))]] = True
        examples = examples.restricted(kept)
        epochs = max(_EPOCHS, _FEWEST_STEPS // len(self._gold))
        offsets = self._scores.copy()
        offsets[np.arange(len(offsets)), self._gold] -= handicap
        changes = fit_loglinear(examples, variance, epochs, 0, offsets)
        return replace(model, weights=_changed(model.weights, examples.keys, changes))


def _names_the_word(template: Template) -> bool:
    return any(attribute in WHOLE_WORD and not offset for attribute, offset in template.atoms)


def _changed(weights: Weights, keys: Keys, changes: Floats) -> Weights:
    """The scale stays, so that no other weight is rounded again. A later step makes up a clip."""
    # As in `Weights.dense`, a last row of zeros serves the keys that are new.
    starts = np.cumsum(np.concatenate([[0], weights.sizes, [0]]), dtype=np.int64)
    shape = len(weights.keys) + 1, weights.width
    old = sparse.csr_matrix((weights.values, weights.columns, starts), shape)
    rows = old[find(weights.keys, keys)].toarray() + np.rint(changes / weights.scale)
    both = sparse.vstack([sparse.csr_matrix(rows.clip(-127, 127).astype(np.int8)), old[:-1]], "csr")
    keys, first = np.unique(np.concatenate([keys, weights.keys]), return_index=True)
    used = np.diff(both.indptr)[first] > 0
    new, index = both[first[used]], weights.sizes.dtype
    sizes, columns = np.diff(new.indptr).astype(index), new.indices.astype(index)
    return replace(weights, keys=keys[used], sizes=sizes, columns=columns, values=new.data)


def _in_class(model: LinearModel, tokens: Tokens) -> Mask:
    """Whether each token's tag is in its word's ambiguity class."""
    numbers, texts = tokens.form(class_attribute(model.features).form)
    table = model.features.tables[CLASSES]
    # A tag may itself hold the bar that parts those of a class.
    holds = [[f"|{tag}|" in f"|{name}|" for tag in tokens.tags] for name in table.values]
    return np.array(holds)[np.array([table.number(text) for text in texts])[numbers], tokens.tag]


def _with_classes(model: LinearModel, tokens: Tokens, labels: _Labels) -> LinearModel:
    """The labels lead the class of each word that has a novel one, and its old tags follow."""
    form = class_attribute(model.features).form
    numbers, texts = tokens.form(form)
    table, counts = model.features.tables[CLASSES], _label_counts(tokens, labels.given, form)
    trained, classes = set(table.values), {}
    for number in np.unique(numbers[labels.novel]).tolist():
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
