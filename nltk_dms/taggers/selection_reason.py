"""Why the selector chose a model, in words."""

from nltk_dms.decoding.engine import Engine
from nltk_dms.features.forms import forms
from nltk_dms.model.dynamic import DynamicModel
from nltk_dms.model.selector import Selection

_TELLING_WORDS = 3  # So many words are named on each side.


def selection_reason(engine: Engine, selection: Selection, words: list[str]) -> str:
    """The verdict, and how the sentence's similarity came about."""
    if callable(engine.choice):
        return f"The {selection.model} model tagged this sentence, because your selector chose it."
    comparison = "over" if selection.model == "domain" else "not over"
    verdict = (
        f"The {selection.model} model tagged this sentence: its similarity to the domain, "
        f"{selection.similarity:.4f}, is {comparison} the threshold, {selection.threshold:.4f}."
    )
    return f"{verdict} {_measure(engine.model, words)}"


def _measure(model: DynamicModel, words: list[str]) -> str:
    selector = model.selector
    weights = {word: selector.similarity([word], model.spelling) for word in words}
    if selector.measure == "cosine":
        is_shared = {forms(word, model.spelling).simple: weights[word] > 0 for word in words}
        return (
            f"The similarity is a cosine: {sum(is_shared.values())} of the sentence's "
            f"{len(is_shared)} distinct forms are among the domain model's "
            f"{len(selector.words.entries):,}."
        )
    if not model.vocabulary.domain.any():
        return "The similarity is the share of its words that the domain model knows."
    ranked = sorted(weights, key=weights.__getitem__)
    typical = [word for word in reversed(ranked) if weights[word] > 0]
    untypical = [word for word in ranked if weights[word] < 0]
    return (
        "The similarity is the mean of its words' weights. "
        f"Most typical of the domain: {_listed(typical, weights)}. "
        f"Least: {_listed(untypical, weights)}."
    )


def _listed(words: list[str], weights: dict[str, float]) -> str:
    entries = [f"{word} {weights[word]:+.1f}" for word in words[:_TELLING_WORDS]]
    return "; ".join(entries) or "(none)"
