"""Fine-tuning a model on the labels.

The steps go from the general to the particular: what the labels say of the domain, of each word,
and of each word in its context. Each step fits a change to some templates' weights. The change has
a Gaussian prior, so the old model is the prior's mean, and a feature that no label touches stays
as it was.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from nltk_dms.adaptation.labels import Evidence, label_counts
from nltk_dms.features.tables import Keys, WordTable, find, word_keys
from nltk_dms.features.templates import MOST_TEMPLATES, Template
from nltk_dms.model.linear import LinearModel, Weights
from nltk_dms.model.network import Network
from nltk_dms.training.calibration import THE_MODEL, first_guesses, plain_decoder, predicted_tags
from nltk_dms.training.examples import NO_FEATURE, Examples, feature_keys, scores, token_values
from nltk_dms.training.linear import fit_loglinear, softmax
from nltk_dms.training.tokens import Floats, Mask, Tokens
from nltk_dms.training.word_tables import CLASSES, WHOLE_WORD, class_attribute

# A weight has 8 bits, so one feature alone may be unable to overturn what a model is sure of.
_EXACT_WORD = "word[0]"
_WORD_TEMPLATES = (_EXACT_WORD, "simple[0]", "lower[0]")

_DOMAIN_VARIANCE = 0.5  # How freely the features that many words share may change,
_WORD_VARIANCE = 3.0  # and those of one word.
# How firmly a model that already serves a domain holds on to the features that many words share.
# Changing those is what makes it forget: see docs/results/adaptation.md.
_STIFFNESS = 1.0
_WORD_MARGIN = 3.0  # In log probability: the lead that a word's new tag should have anywhere,
_CONTEXT_MARGIN = 1.0  # and that a label should have in its own context.
_SETTLED = 0.8  # The probability at which a label needs no more fitting.
_REPETITIONS = 3  # The labels that are not yet settled are fitted at most so many times.
_MARGIN_ROOM = 1.0  # The first stage's margin stays so far above its lead at any wrong guess.

# A feature that does not name the word must fire at so many labelled words to be learned. With
# fewer, a label for one word would change the tags of others.
_FEWEST_WORDS = 3
_EPOCHS = 6  # Passes over the labels,
_FEWEST_STEPS = 120  # or more, so that even a single label gets about so many steps.

_CLASS_SHARE = 0.1  # A tag needs over this share of a word's labels to enter its class.


def fine_tune(model: LinearModel, evidence: Evidence, is_shared: bool) -> LinearModel:
    """The model after all the steps. It `is_shared` if it must go on serving an earlier domain."""
    network = model.network
    model = replace(model, network=None)
    model = _without_doubted_sure_words(_with_word_templates(model), evidence)
    # Classes change only after this step: one made from a token's own label would give the answer
    # away, and the token would teach nothing about the words that nobody has labelled.
    model = _fit_domain(model, evidence, is_shared)
    model = _with_new_classes(model, evidence)
    model = _fit_words(model, evidence)
    model = _fit_contexts(model, evidence)
    model = _with_safe_margin(model, evidence)
    return model if network is None else _with_safe_network(model, network, evidence)


def _with_word_templates(model: LinearModel) -> LinearModel:
    present = {template.text for template in model.features.parsed}
    missing = [text for text in _WORD_TEMPLATES if text not in present]
    templates = (*model.features.templates, *missing)[:MOST_TEMPLATES]
    return replace(model, features=replace(model.features, templates=templates))


def _fit_domain(model: LinearModel, evidence: Evidence, is_shared: bool) -> LinearModel:
    batch = _Batch(model, evidence.tokens, evidence.labelled)
    stiffness = _STIFFNESS if is_shared else 0.0
    return batch.fit(model.features.parsed, _DOMAIN_VARIANCE, stiffness=stiffness)


def _fit_words(model: LinearModel, evidence: Evidence) -> LinearModel:
    if not evidence.defining.any():
        return model
    templates = [
        template
        for template in model.features.parsed
        if _names_the_word(template) and template.is_single_word
    ]
    batch = _Batch(model, evidence.tokens, evidence.defining)
    return batch.fit(templates, _WORD_VARIANCE, margin=_WORD_MARGIN)


def _fit_contexts(model: LinearModel, evidence: Evidence) -> LinearModel:
    templates = [
        template
        for template in model.features.parsed
        if _names_the_word(template)
        and (not template.is_single_word or template.text == _EXACT_WORD)
    ]
    # The unlabelled neighbours get the tags that the model gives them by now.
    predicted = predicted_tags(plain_decoder(model), evidence.tokens)
    history = np.where(evidence.labelled, evidence.tokens.tag, predicted)
    tokens = replace(evidence.tokens, tag=history)

    words = tokens.form("lower").numbers
    chosen = evidence.labelled
    for _ in range(_REPETITIONS):
        batch = _Batch(model, tokens, chosen)
        unsettled_words = words[chosen][batch.probabilities() < _SETTLED]
        if not len(unsettled_words):
            break
        model = batch.fit(templates, _WORD_VARIANCE, margin=_CONTEXT_MARGIN)
        chosen = chosen & np.isin(words, unsettled_words)
    return model


def _with_safe_margin(model: LinearModel, evidence: Evidence) -> LinearModel:
    """The first stage sees no context, so it must not decide against what a context has learned."""
    if model.early_margin is None:
        return model
    guesses = first_guesses(model, evidence.tokens, evidence.labelled)
    is_wrong = guesses.tags != evidence.tokens.tag[evidence.labelled]
    needed = float(guesses.leads[is_wrong].max(initial=0)) + _MARGIN_ROOM
    return replace(model, early_margin=max(model.early_margin, needed))


def _with_safe_network(model: LinearModel, network: Network, evidence: Evidence) -> LinearModel:
    """The network has not seen the labels, so its margin narrows until it overrules none."""
    tokens = evidence.tokens
    decoder = plain_decoder(model)
    is_learned = predicted_tags(decoder, tokens) == tokens.tag
    second_opinions = predicted_tags(plain_decoder(replace(model, network=network)), tokens)
    is_overruled = is_learned & (second_opinions != tokens.tag)
    leads = np.concatenate([decoder.margins(words, THE_MODEL) for words in tokens.sentences()])
    margin = leads[is_overruled].min(initial=np.inf) - model.weights.scale / 2
    if margin <= 0:
        return model
    return replace(model, network=replace(network, margin=min(network.margin, float(margin))))


def _names_the_word(template: Template) -> bool:
    """Whether a template's features each belong to one word, the one being tagged."""
    return any(attribute in WHOLE_WORD and not offset for attribute, offset in template.atoms)


class _Batch:
    """Some labelled tokens, with their features and the scores that a model gives them now."""

    def __init__(self, model: LinearModel, tokens: Tokens, chosen: Mask) -> None:
        templates = model.features.parsed
        columns = feature_keys(tokens, templates, token_values(tokens, model.features), chosen)
        self._model = model
        self._gold = tokens.tag[chosen]
        self._words = tokens.form("lower").numbers[chosen]
        self._columns = dict(zip(templates, columns, strict=True))
        self._scores = scores(model.weights, self._columns.values())

    def probabilities(self) -> Floats:
        """The probability that the model gives each label."""
        return softmax(self._scores)[np.arange(len(self._gold)), self._gold]

    def fit(
        self,
        templates: Sequence[Template],
        variance: float,
        margin: float = 0.0,
        stiffness: float = 0.0,
    ) -> LinearModel:
        """The model, with the weights of these templates fitted to the labels.

        A label must win by the `margin`, which leaves room for less helpful contexts.
        For a feature that the model has, each label adds `stiffness` to the prior's precision.
        However many labels there are, such a feature then moves only so far.
        """
        weights = self._model.weights
        examples = self._examples(templates)
        is_old = find(weights.keys, examples.keys) >= 0
        variances = variance / (1 + variance * stiffness * examples.counts() * is_old)
        offsets = self._scores.copy()
        offsets[np.arange(len(offsets)), self._gold] -= margin
        epochs = max(_EPOCHS, _FEWEST_STEPS // len(self._gold))
        changes = fit_loglinear(examples, variances, epochs, seed=0, offsets=offsets)
        return replace(self._model, weights=_changed(weights, examples.keys, changes))

    def _examples(self, templates: Sequence[Template]) -> Examples:
        columns = (self._columns[template] for template in templates)
        examples = Examples.of(columns, self._gold, len(self._model.tags), min_count=1)
        size = len(examples.keys)
        # A word and a feature as one number, so that each such pair is counted once.
        pairs = np.unique(self._words.astype(np.int64)[:, None] * size + examples.features)
        kept = np.bincount(pairs % size, minlength=size) >= _FEWEST_WORDS
        kept[examples.features[:, [_names_the_word(template) for template in templates]]] = True
        kept[NO_FEATURE] = True
        return examples.restricted(kept)


def _changed(weights: Weights, keys: Keys, changes: Floats) -> Weights:
    """The weights with a row of changes added for each key.

    The scale stays, so that no other weight is rounded again. A later step makes up for a clip.
    """
    # As in `Weights.dense`, a last row of zeros serves the keys that are new.
    starts = np.cumsum(np.concatenate([[0], weights.sizes, [0]]), dtype=np.int64)
    shape = (len(weights.keys) + 1, weights.width)
    old_rows = sparse.csr_matrix((weights.values, weights.columns, starts), shape)
    sums = old_rows[find(weights.keys, keys)].toarray() + np.rint(changes / weights.scale)
    changed_rows = sparse.csr_matrix(sums.clip(-127, 127).astype(np.int8))

    # Where a key has both, its changed row comes first and is the one kept.
    all_rows = sparse.vstack([changed_rows, old_rows[:-1]], "csr")
    all_keys, first = np.unique(np.concatenate([keys, weights.keys]), return_index=True)
    has_weights = np.diff(all_rows.indptr)[first] > 0
    rows = all_rows[first[has_weights]]
    return replace(
        weights,
        keys=all_keys[has_weights],
        sizes=np.diff(rows.indptr).astype(weights.sizes.dtype),
        columns=rows.indices.astype(weights.columns.dtype),
        values=rows.data,
    )


def _with_new_classes(model: LinearModel, evidence: Evidence) -> LinearModel:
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


def _without_doubted_sure_words(model: LinearModel, evidence: Evidence) -> LinearModel:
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
