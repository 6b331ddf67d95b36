"""The user's labels in the model's own tags, and what they say of each word."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.decoding import backend, tagsets
from nltk_dms.decoding.engine import Engine
from nltk_dms.decoding.naming import Naming, TagNames
from nltk_dms.decoding.passages import sentence_spans
from nltk_dms.documents.corpus import Sentence
from nltk_dms.features.tables import find, word_keys
from nltk_dms.model.dynamic import Vocabulary
from nltk_dms.model.linear import Beam, LinearModel
from nltk_dms.model.selector import DOMAIN, GENERAL
from nltk_dms.training.ambiguity import CLASSES, class_attribute
from nltk_dms.training.counting import tag_counts
from nltk_dms.training.tokens import UNLABELLED, Ints, Mask, Tokens

_BEAM = Beam(4, 5.0)  # Wide enough for a label to tell of the tags before it.
_FAMILIAR_COUNT = 30  # A word that training saw so often is not redefined by one label.
_COMMON_SHARE = 1e-3  # The share of all text from which a familiar word is like "that".
_LABELLED_SHARE = 0.1  # A common word is redefined only if this share of its tokens has labels.


@dataclass(frozen=True, eq=False)
class Evidence:
    """The labelled sentences. Each mask has an item for each token, and lies within `labelled`."""

    tokens: Tokens  # Those without a label carry the model's tag, as their neighbours' history.
    labelled: Mask
    mistaken: Mask  # The general model gets these wrong.
    defining: Mask  # These speak of their word wherever it stands,
    novel: Mask  # and these among them are outside their word's ambiguity class.

    @classmethod
    def of(cls, engine: Engine, sentences: Sequence[Sentence]) -> Self:
        """From sentences with labels in the engine's tag set."""
        model = engine.model
        if model.cuts_passages:  # Learn each sentence as it will be tagged.
            sentences = [part for sentence in sentences for part in _cut(sentence)]
        labelled = np.array([tag is not None for sentence in sentences for _, tag in sentence])
        completed, is_ruled_out = _completed(engine, sentences)
        tokens = Tokens.of([completed], model.tags, model.domain.features)
        mistaken = labelled & is_ruled_out
        outside_class = labelled & ~_in_class(model.domain, tokens)
        is_defined = _is_defined(model.vocabulary, tokens, labelled, mistaken, outside_class)
        return cls(
            tokens=tokens,
            labelled=labelled,
            mistaken=mistaken,
            defining=labelled & is_defined,
            novel=outside_class & is_defined,
        )


def label_counts(tokens: Tokens, chosen: Mask, form_name: str) -> Ints:
    """How often each form has each tag, among the chosen tokens."""
    form = tokens.form(form_name)
    only_chosen = replace(tokens, tag=np.where(chosen, tokens.tag, UNLABELLED))
    return tag_counts(only_chosen, form.numbers, len(form.texts))


def _cut(passage: Sentence) -> list[Sentence]:
    return [passage[span] for span in sentence_spans([word for word, _ in passage])]


def _completed(engine: Engine, sentences: Sequence[Sentence]) -> tuple[list[Sentence], Mask]:
    """The domain model's best tags under the labels; and where the general one's are ruled out.

    A label may stand for several of the model's tags, as NOUN does, or ":" in classic Penn.
    """
    model = engine.model

    @cache
    def allowed(word: str, label: str | None) -> TagNames:
        """The model's tags that the label, or else the lexicon, leaves open."""
        names = engine.naming.of(word)
        if label is not None:
            names = tagsets.restricted(engine.tagset_naming, word, [label], "a label")
        return tuple(tag if name else None for name, tag in zip(names, model.tags, strict=True))

    decoder = backend.decoder([model.domain, model.general], model.selector, Naming(model.tags, {}))
    completed: list[Sentence] = []
    is_ruled_out = []
    for sentence in sentences:
        words = [word for word, _ in sentence]
        open_tags = [allowed(word, label) for word, label in sentence]
        fixed = {place: tags for place, tags in enumerate(open_tags) if None in tags}
        completed.append(list(decoder.tag(words, DOMAIN, fixed, _BEAM)))
        for (_, tag), tags in zip(decoder.tag(words, GENERAL), open_tags, strict=True):
            is_ruled_out.append(tag not in tags)
    return completed, np.array(is_ruled_out)


def _in_class(model: LinearModel, tokens: Tokens) -> Mask:
    """Whether each token's tag is in its word's ambiguity class."""
    form = tokens.form(class_attribute(model.features).form)
    table = model.features.tables[CLASSES]
    # Not by splitting the name: a tag may itself hold the bar that parts those of a class.
    holds = np.array([[f"|{tag}|" in f"|{name}|" for tag in tokens.tags] for name in table.values])
    class_of_form = np.array([table.number(text) for text in form.texts])
    in_class: Mask = holds[class_of_form[form.numbers], tokens.tag]
    return in_class


def _is_defined(
    vocabulary: Vocabulary, tokens: Tokens, labelled: Mask, mistaken: Mask, outside_class: Mask
) -> Mask:
    """For each token, whether its word's labels speak of the word, and not only of its contexts."""
    lower = tokens.form("lower")
    words = lower.numbers

    def count(chosen: Mask) -> NDArray[np.intp]:
        return np.bincount(words[chosen], minlength=len(lower.texts))

    counts = vocabulary.general + vocabulary.domain
    in_training = np.append(counts, 0)[find(vocabulary.keys, word_keys(lower.texts))]
    is_familiar = in_training >= _FAMILIAR_COUNT
    is_common = is_familiar & (in_training > _COMMON_SHARE * counts.sum())
    labels = count(labelled)

    # "AT" may be a gene once, and "at" stays a preposition.
    with_new_tag = label_counts(tokens, outside_class, "lower").max(axis=1)
    is_mostly_new = (with_new_tag > 1) & (2 * with_new_tag > labels)
    is_redefined = np.where(is_familiar, is_mostly_new, with_new_tag > 0)
    # The two oddest of a thousand full stops say nothing of the others.
    is_redefined &= ~is_common | (labels >= _LABELLED_SHARE * np.bincount(words))

    is_unanimous = label_counts(tokens, labelled, "lower").max(axis=1) == labels
    is_corrected = ~is_common & is_unanimous & (count(mistaken) > 1)
    is_defined: Mask = (is_redefined | is_corrected)[words]
    return is_defined
