"""Teaching a model the labels.

The steps go from the general to the particular: what the labels say of the domain, of each word,
and of each word in its context.
"""

from dataclasses import replace

import numpy as np

from nltk_dms.adaptation.evidence import Evidence
from nltk_dms.adaptation.lesson import Lesson, names_the_word
from nltk_dms.adaptation.word_tables import with_new_classes, without_doubted_sure_words
from nltk_dms.features.templates import MOST_TEMPLATES
from nltk_dms.model.linear import LinearModel
from nltk_dms.training.first_stage import first_guesses
from nltk_dms.training.predicting import plain_decoder, predicted_tags

# A weight has 8 bits, so one feature alone may be unable to overturn what a model is sure of.
_EXACT_WORD = "word[0]"
_WORD_TEMPLATES = (_EXACT_WORD, "simple[0]", "lower[0]")

_DOMAIN_VARIANCE = 0.5  # How freely the features that many words share may change,
_WORD_VARIANCE = 3.0  # and those of one word.
# How firmly a model that already serves a domain holds on to the features that many words share.
# Changing those is what makes it forget: see docs/results/adaptation.md.
_RESISTANCE = 1.0
_WORD_HANDICAP = 3.0  # In log probability: the lead that a word's new tag should have anywhere,
_CONTEXT_HANDICAP = 1.0  # and that a label should have in its own context.
_SETTLED = 0.8  # The probability at which a label needs no more teaching.
_REPETITIONS = 3  # At most so many lessons go to the labels that are not yet settled.
_MARGIN_ROOM = 1.0  # The first stage's margin stays so far above its lead at any wrong guess.


def taught(model: LinearModel, evidence: Evidence, is_shared: bool) -> LinearModel:
    """The model after all the steps. It `is_shared` if it must go on serving an earlier domain."""
    model = without_doubted_sure_words(_with_word_templates(model), evidence)
    # Classes change only after this step: one made from a token's own label would give the answer
    # away, and the token would teach nothing about the words that nobody has labelled.
    model = _taught_the_domain(model, evidence, is_shared)
    model = with_new_classes(model, evidence)
    model = _taught_the_words(model, evidence)
    model = _taught_the_contexts(model, evidence)
    return _with_safe_margin(model, evidence)


def _with_word_templates(model: LinearModel) -> LinearModel:
    present = {template.text for template in model.features.parsed}
    missing = [text for text in _WORD_TEMPLATES if text not in present]
    templates = (*model.features.templates, *missing)[:MOST_TEMPLATES]
    return replace(model, features=replace(model.features, templates=templates))


def _taught_the_domain(model: LinearModel, evidence: Evidence, is_shared: bool) -> LinearModel:
    lesson = Lesson(model, evidence.tokens, evidence.labelled)
    resistance = _RESISTANCE if is_shared else 0.0
    return lesson.learned(model.features.parsed, _DOMAIN_VARIANCE, resistance=resistance)


def _taught_the_words(model: LinearModel, evidence: Evidence) -> LinearModel:
    if not evidence.defining.any():
        return model
    templates = [
        template
        for template in model.features.parsed
        if names_the_word(template) and template.is_single_word
    ]
    lesson = Lesson(model, evidence.tokens, evidence.defining)
    return lesson.learned(templates, _WORD_VARIANCE, handicap=_WORD_HANDICAP)


def _taught_the_contexts(model: LinearModel, evidence: Evidence) -> LinearModel:
    templates = [
        template
        for template in model.features.parsed
        if names_the_word(template)
        and (not template.is_single_word or template.text == _EXACT_WORD)
    ]
    # The unlabelled neighbours get the tags that the model gives them by now.
    predicted = predicted_tags(plain_decoder(model), evidence.tokens)
    history = np.where(evidence.labelled, evidence.tokens.tag, predicted)
    tokens = replace(evidence.tokens, tag=history)

    words = tokens.form("lower").numbers
    chosen = evidence.labelled
    for _ in range(_REPETITIONS):
        lesson = Lesson(model, tokens, chosen)
        unsettled_words = words[chosen][lesson.probabilities() < _SETTLED]
        if not len(unsettled_words):
            break
        model = lesson.learned(templates, _WORD_VARIANCE, handicap=_CONTEXT_HANDICAP)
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
