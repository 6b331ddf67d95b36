"""The kernel where it was built, otherwise the reference, behind one interface."""

from collections.abc import Sequence
from functools import cache
from importlib import import_module
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from nltk_dms.compiled import has_kernel
from nltk_dms.decoding import bidirectional, reference
from nltk_dms.decoding.labels import Labelling
from nltk_dms.documents.tokens import check_tokens
from nltk_dms.features.featureset import FeatureSet
from nltk_dms.features.forms import STYLES
from nltk_dms.features.hashing import BOUNDARY, hash_text
from nltk_dms.features.templates import STYLE, TAG
from nltk_dms.model.bidirectional_patterns import PATTERN_KEYS
from nltk_dms.model.linear import LinearModel
from nltk_dms.model.selector import Selector

_compiled: WeakKeyDictionary[LinearModel, Any] = WeakKeyDictionary()


@cache
def kernel() -> Any:
    """The compiled module, or None if it is missing or NLTK_DMS_DECODER is ``reference``."""
    name = "nltk_dms.decoding._kernel"
    return import_module(name) if has_kernel(name) else None


def description() -> str:
    return f"compiled kernel ({kernel().instructions})" if kernel() else "Python reference"


def decoder(
    models: Sequence[LinearModel], selector: Selector | None, labelling: Labelling
) -> reference.Decoder:
    """A decoder for one model, or for a domain and a general model with their selector."""
    if not kernel():
        scorers = [(bidirectional if m.bidirectional else reference).Scorer(m) for m in models]
        return reference.Decoder(scorers, selector, labelling)
    choice = selector and (
        selector.measure == "cosine",
        selector.words.entries,
        selector.unknown,
        selector.threshold,
    )
    return kernel().Decoder(tuple(map(_scorer, models)), choice, *labelling, check_tokens)


def _scorer(model: LinearModel) -> Any:
    """The kernel's copy of a model, which all taggers of that model share."""
    if model not in _compiled:
        weights = model.weights
        tag_values = np.array([BOUNDARY, *map(hash_text, model.tags)], np.uint64)
        _compiled[model] = kernel().Scorer(
            compile_features(model.features),
            (weights.keys, weights.sizes, weights.columns, weights.values),
            (tag_values, weights.exponentials, weights.scale / reference.FINE),
            model.sure.entries,
            model.beam,
            np.array(PATTERN_KEYS if model.bidirectional else [], np.uint64).tobytes(),
            reference.early_lead(model),
        )
    return _compiled[model]


def compile_features(features: FeatureSet) -> tuple[Any, ...]:
    """A feature set as the kernel takes it: numbers and arrays, and a way back to `forms`."""
    tables, attributes = list(features.tables), features.attributes
    numbers = {TAG: -1, STYLE: -2} | {attribute: i for i, attribute in enumerate(attributes)}
    return (
        tuple((table.entries, _values(table.values)) for table in features.tables.values()),
        tuple(
            (features.form_names.index(form), cut, tables.index(table) if table else -1)
            for form, cut, table in attributes
        ),
        tuple(
            (t.seed, tuple((numbers[attribute], offset) for attribute, offset in t.atoms))
            for t in features.parsed
        ),
        _values(STYLES).tobytes(),
        features.encoded_forms,
        len(features.form_names),
    )


def _values(texts: Sequence[str]) -> Any:
    return np.array([hash_text(text) for text in texts], np.uint64)
