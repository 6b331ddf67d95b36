"""Models as the kernel takes them, and the answers to its questions.

A spec is a named tuple of numbers and arrays, which the binding reads by name. kernel/tag/tag.h
describes the fields.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple, get_args

from nltk_dms.decoding.tagsets import Names, NormalisingTagNames, TagNames
from nltk_dms.documents.tokens import check_tokens
from nltk_dms.features.arrays import stored
from nltk_dms.features.forms import character_forms, normalised
from nltk_dms.features.hashing import encode
from nltk_dms.features.templates import STYLE, TAG, Attribute, FeatureSet, Template
from nltk_dms.model.dynamic import STAND_INS, Selector, UposConverter, prefix_of
from nltk_dms.model.lemmas import Capitals, LemmaModel
from nltk_dms.model.linear import FINE, Beam, LinearModel
from nltk_dms.model.network import ARRAYS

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


class WeightsSpec(NamedTuple):
    keys: memoryview
    sizes: memoryview
    columns: memoryview
    values: memoryview


class NetworkSpec(NamedTuple):
    templates: tuple[TemplateSpec, ...]
    arrays: tuple[memoryview, ...]  # In the order of `network.ARRAYS`.
    linear_weight: int
    doubt_lead: int
    scale: float


class ModelSpec(NamedTuple):
    tags: tuple[str, ...]
    features: FeaturesSpec
    weights: WeightsSpec
    exponentials: memoryview
    unit: float
    sure: memoryview
    beam: Beam
    early_lead: int
    is_bidirectional: bool
    network: NetworkSpec | None


class SelectorSpec(NamedTuple):
    is_cosine: bool
    words: memoryview
    unknown: int
    threshold: float


class LexiconSpec(NamedTuple):
    words: tuple[str, ...]
    classes: tuple[int, ...]  # For each word.
    names: tuple[Names, ...]  # For each class. The first is that of all other words.


class ConverterSpec(NamedTuple):
    scorer: object  # The kernel's Scorer.
    prefixes: tuple[str, ...]
    words: tuple[str, ...]
    stand_ins: tuple[str, ...]  # None at all, if it sees every word as it is.
    names: tuple[Names, ...]  # For each class of the lexicon.


class TagLemmasSpec(NamedTuple):
    words: bytes
    endings: bytes
    word_list: int
    capitals: int


class CallbacksSpec(NamedTuple):
    """What the kernel leaves to Python. An ordinary word in a list of strings needs none of it."""

    check_tokens: Callable[..., list[str]]
    character_forms: Callable[[str, int], bytes]
    word_forms: Callable[[str, int], bytes]
    lower_case: Callable[[str], str] = str.lower


def model_spec(model: LinearModel, tables: Mapping[str, object]) -> ModelSpec:
    """A model, given the kernel's copy of each of its word tables."""
    weights = model.weights
    return ModelSpec(
        tags=tuple(model.tags),
        features=_features_spec(model.features, tables),
        weights=WeightsSpec(*(stored(weights, name) for name in WeightsSpec._fields)),
        exponentials=memoryview(weights.exponentials),
        unit=weights.scale / FINE,
        sure=stored(model.sure, "entries"),
        beam=model.beam,
        early_lead=model.early_lead,
        is_bidirectional=model.bidirectional,
        network=_network_spec(model),
    )


def _network_spec(model: LinearModel) -> NetworkSpec | None:
    network = model.network
    if network is None:
        return None
    numbers = {attribute: number for number, attribute in enumerate(model.features.attributes)}
    return NetworkSpec(
        templates=tuple(template_spec(template, numbers) for template in network.parsed),
        arrays=tuple(stored(network, name) for name in ARRAYS),
        linear_weight=network.linear_weight,
        doubt_lead=model.doubt_lead,
        scale=network.scale,
    )


def template_spec(template: Template, numbers: Mapping[Attribute, int]) -> TemplateSpec:
    """A template, given the number of each attribute."""
    atoms = [AtomSpec(numbers[attribute], offset) for attribute, offset in template.atoms]
    return TemplateSpec(template.seed, tuple(atoms))


def _features_spec(features: FeatureSet, tables: Mapping[str, object]) -> FeaturesSpec:
    numbers = {attribute: number for number, attribute in enumerate(features.attributes)}
    numbers[TAG] = TAG_ATOM
    numbers[STYLE] = STYLE_ATOM
    attributes = [
        AttributeSpec(features.form_names.index(form), cut, tables[table] if table else None)
        for form, cut, table in features.attributes
    ]
    return FeaturesSpec(
        form_count=len(features.form_names),
        attributes=tuple(attributes),
        templates=tuple(template_spec(template, numbers) for template in features.parsed),
    )


def selector_spec(selector: Selector) -> SelectorSpec:
    return SelectorSpec(
        is_cosine=selector.measure == "cosine",
        words=stored(selector.words, "entries"),
        unknown=selector.unknown,
        threshold=selector.threshold,
    )


def lexicon_specs(tag_names: TagNames, *others: TagNames) -> list[LexiconSpec]:
    """A spec for each, with the same classes. The first must have all the others' words."""
    layers = (tag_names, *others)
    numbers: dict[tuple[Names, ...], int] = {}
    classes = []
    for word in tag_names.special:
        names = tuple(layer.of(word) for layer in layers)
        classes.append(numbers.setdefault(names, 1 + len(numbers)))
    names_by_class = [tuple(layer.usual for layer in layers), *numbers]
    return [
        LexiconSpec(tuple(tag_names.special), tuple(classes), layer_names)
        for layer_names in zip(*names_by_class, strict=True)
    ]


def converter_spec(
    converter: UposConverter, scorer: object, penn_tags: Sequence[str], upos: LexiconSpec
) -> ConverterSpec:
    """A converter, given the kernel's copy of its classifier."""
    return ConverterSpec(
        scorer=scorer,
        prefixes=tuple(map(prefix_of, penn_tags)),
        words=converter.words or (),
        stand_ins=() if converter.words is None else STAND_INS,
        names=upos.names,
    )


def lemma_specs(
    lemmas: LemmaModel, tags: Sequence[str]
) -> tuple[tuple[TagLemmasSpec, ...], tuple[str, ...]]:
    """The tables of each tag, and the word lists that those use."""
    by_tag = [lemmas.tags[tag] for tag in tags]
    list_names = sorted({tables.word_list for tables in by_tag})
    tag_specs = [
        TagLemmasSpec(
            words=encode(tables.words),
            endings=encode(tables.endings),
            word_list=list_names.index(tables.word_list),
            capitals=get_args(Capitals).index(tables.keeps_capitals),
        )
        for tables in by_tag
    ]
    return tuple(tag_specs), tuple(lemmas.word_lists[name] for name in list_names)


def callbacks_spec(feature_sets: Mapping[int, FeatureSet], tag_names: TagNames) -> CallbacksSpec:
    """The answers for the models with these numbers. kernel/tag/forms.h has their format."""
    normalise = normalised if isinstance(tag_names, NormalisingTagNames) else str
    return CallbacksSpec(
        check_tokens=check_tokens,
        character_forms=partial(_character_answer, feature_sets, normalise),
        word_forms=partial(_word_answer, feature_sets, normalise),
    )


def _character_answer(
    feature_sets: Mapping[int, FeatureSet],
    normalise: Callable[[str], str],
    character: str,
    model: int,
) -> bytes:
    forms = character_forms(character, feature_sets[model].spelling)
    return b"" if forms is None else _packed(normalise(character), *forms)


def _word_answer(
    feature_sets: Mapping[int, FeatureSet], normalise: Callable[[str], str], word: str, model: int
) -> bytes:
    return _packed(normalise(word), *feature_sets[model].forms(word))


def _packed(*texts: str) -> bytes:
    """Each text in UTF-8, and after it a byte that UTF-8 never has."""
    return b"".join([encode(text) + b"\xff" for text in texts])
