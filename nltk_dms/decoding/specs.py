"""Models as the kernel takes them: named tuples of numbers and arrays, which it reads by name."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.forms import STYLES
from nltk_dms.features.hashing import BOUNDARY, hash_text
from nltk_dms.features.patterns import PATTERN_KEYS
from nltk_dms.features.tables import Keys
from nltk_dms.features.templates import STYLE, TAG, FeatureSet
from nltk_dms.model.dynamic import Selector
from nltk_dms.model.linear import FINE, Beam, LinearModel

# In place of an attribute's number.
TAG_ATOM = -1
STYLE_ATOM = -2


class AttributeSpec(NamedTuple):
    form: int  # Its place in `FeatureSet.form_names`.
    cut: int
    table: object  # The kernel's WordTable, or None.


class AtomSpec(NamedTuple):
    attribute: int  # Its place among the attributes, TAG_ATOM or STYLE_ATOM.
    offset: int


class TemplateSpec(NamedTuple):
    seed: int
    atoms: tuple[AtomSpec, ...]


class FeaturesSpec(NamedTuple):
    form_count: int
    attributes: tuple[AttributeSpec, ...]
    templates: tuple[TemplateSpec, ...]
    style_values: bytes  # 64 bits for each of STYLES.


class WeightsSpec(NamedTuple):
    """The arrays of `Weights`."""

    tag_count: int
    keys: Keys
    sizes: NDArray[np.unsignedinteger]
    columns: NDArray[np.unsignedinteger]
    values: NDArray[np.int8]


class ModelSpec(NamedTuple):
    features: FeaturesSpec
    weights: WeightsSpec
    tag_values: Keys  # BOUNDARY, then the value of each tag.
    exponentials: NDArray[np.uint32]
    unit: float  # The log probability that one unit of a step stands for.
    sure: Keys
    beam: Beam
    early_lead: int
    pattern_keys: bytes  # 64 bits for each pattern; empty unless the model is bidirectional.


class SelectorSpec(NamedTuple):
    is_cosine: bool
    words: Keys
    unknown: int
    threshold: float


class CallbacksSpec(NamedTuple):
    """What the kernel leaves to Python. An ordinary word in a list of strings needs none of it."""

    check_tokens: Callable[..., list[str]]
    forms_of: Callable[[str], tuple[tuple[bytes, ...], ...]]  # A word's forms for each model.
    mark_of: Callable[[str], int]


def model_spec(model: LinearModel, tables: Mapping[str, object]) -> ModelSpec:
    """A model, given the kernel's copy of each of its word tables."""
    weights = model.weights
    pattern_keys = PATTERN_KEYS if model.bidirectional else ()
    return ModelSpec(
        features=_features_spec(model.features, tables),
        weights=WeightsSpec(
            tag_count=weights.width,
            keys=weights.keys,
            sizes=weights.sizes,
            columns=weights.columns,
            values=weights.values,
        ),
        tag_values=np.array([BOUNDARY, *map(hash_text, model.tags)], np.uint64),
        exponentials=weights.exponentials,
        unit=weights.scale / FINE,
        sure=model.sure.entries,
        beam=model.beam,
        early_lead=model.early_lead,
        pattern_keys=np.array(pattern_keys, np.uint64).tobytes(),
    )


def selector_spec(selector: Selector) -> SelectorSpec:
    return SelectorSpec(
        is_cosine=selector.measure == "cosine",
        words=selector.words.entries,
        unknown=selector.unknown,
        threshold=selector.threshold,
    )


def _features_spec(features: FeatureSet, tables: Mapping[str, object]) -> FeaturesSpec:
    numbers = {attribute: number for number, attribute in enumerate(features.attributes)}
    numbers[TAG] = TAG_ATOM
    numbers[STYLE] = STYLE_ATOM
    attributes = [
        AttributeSpec(features.form_names.index(form), cut, tables[table] if table else None)
        for form, cut, table in features.attributes
    ]
    templates = []
    for template in features.parsed:
        atoms = [AtomSpec(numbers[attribute], offset) for attribute, offset in template.atoms]
        templates.append(TemplateSpec(template.seed, tuple(atoms)))
    return FeaturesSpec(
        form_count=len(features.form_names),
        attributes=tuple(attributes),
        templates=tuple(templates),
        style_values=np.array([hash_text(style) for style in STYLES], np.uint64).tobytes(),
    )
