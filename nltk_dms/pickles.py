"""Pickles are stored data. This module has the one name that they hold, and those that they held.

A pickle calls `restore` with a kind and a model file's bytes, so every other module may move.
Those of release 0.1.0 name its classes instead, in two layouts. Where such a module is gone,
`OldModules` stands in for it. Where it is not, it must keep the name: ``tests/pickles`` checks.
"""

import warnings
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Where each class that a pickle can ask for lives today.
_HOMES = {
    "BidirectionalEngine": "taggers.bidirectional",
    "BidirectionalTagger": "taggers.bidirectional",
    "CRF": "pointwise.model.tagger",
    "DMSTagger": "taggers.dms",
    "Engine": "decoding.engine",
    "EnglishEngine": "english.model",
    "FeatureSet": "features.templates",
    "PCFGParser": "parsing.parser",
    "PointwiseFeatures": "pointwise.model.tagger",
    "PointwiseModel": "pointwise.model.tagger",
    "PointwiseTagger": "pointwise.taggers.tagger",
    "ProbabilisticTagger": "taggers.probabilistic",
    "RerankingModel": "pointwise.model.tagger",
    "RerankingTagger": "pointwise.taggers.tagger",
    "Rules": "parsing.chart",
    "Segmenter": "pointwise.taggers.segmenter",
    "SegmenterModel": "pointwise.model.segmenter",
    "Selector": "model.dynamic",
    "Spelling": "features.forms",
    "Symbol": "parsing.trees",
    "TerminalModel": "parsing.terminals",
    "UposConverter": "model.dynamic",
    "Weights": "model.linear",
}

_OLD_MODULES = """
    features.featureset features.spelling
    model.selector model.upos model.weights
    model.pointwise model.pointwise.reranking model.pointwise.segmenter model.pointwise.tagger
    parsing.annotation parsing.lexicon parsing.rules parsing.symbols
    pointwise.model.features pointwise.model.reranking pointwise.taggers.reranking
    taggers.engine
    taggers.pointwise taggers.pointwise.reranking taggers.pointwise.segmenter
    taggers.pointwise.tagger
""".split()
_TERMINAL_ATTRIBUTES = {
    "tags": "tag_numbers",
    "_given_tag": "_symbol_given_tag",
    "_new_word": "_new_word_tags",
}


def restore(kind: str | type, *contents: Any) -> Any:
    """The object in a pickle. This function's module, name and arguments must never change."""
    owner: Any = _class_named(kind) if isinstance(kind, str) else kind
    return owner.__restore__(*contents)


def reduced(instance: object, *contents: Any) -> tuple[Any, ...]:
    """For `__reduce__`: the class's `__restore__` gets the contents. A user's subclass stays."""
    owner = type(instance)
    is_ours = owner.__module__.startswith("nltk_dms.")
    return restore, (owner.__name__ if is_ours else owner, *contents)


def _class_named(name: str) -> Any:
    return getattr(import_module(f"nltk_dms.{_HOMES[name]}"), name)


def warn_of_other_english() -> None:
    warnings.warn(
        "this pickle names the English model of another release, so it gets this release's, and "
        "some tags may differ; to keep a model, save() it and pickle the tagger that load() gives",
        stacklevel=2,
    )


class OldModules:
    """An import hook that is asked only about modules that nothing else can find."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if name.startswith("nltk_dms.") and name.removeprefix("nltk_dms.") in _OLD_MODULES:
            return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = _old_name


def _old_name(name: str) -> Any:
    changed = {"Engine": _first_engine, "shipped_engine": shipped_engine}
    if name in changed:
        return changed[name]
    name = "TerminalModel" if name == "Lexicon" else name
    if name in _HOMES:
        return _class_named(name)
    raise AttributeError(name)


def _first_engine(model: Any, tagset: Any, lexicon: Any, choice: Any) -> Any:
    return _class_named("Engine")(model, tagset, lexicon, choice=choice)


def shipped_engine(tagset: Any, lexicon: Any, choice: Any, universal_by_word: bool = False) -> Any:
    return restore("EnglishEngine", None, tagset, lexicon, choice)


def rename_in_grammar(grammar: object) -> None:
    """Give a grammar of the first layout today's attributes."""
    attributes = vars(grammar)
    if "_lexicon" in attributes:
        terminals = attributes["_terminals"] = attributes.pop("_lexicon")
        for old, new in _TERMINAL_ATTRIBUTES.items():
            vars(terminals)[new] = vars(terminals).pop(old)
