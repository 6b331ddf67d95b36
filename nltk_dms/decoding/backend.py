"""The kernel where it was built, otherwise the reference, behind one interface."""

from collections.abc import Iterable, Sequence
from functools import cache, partial
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Protocol
from weakref import WeakKeyDictionary

from nltk_dms.compiled import has_kernel
from nltk_dms.decoding import specs
from nltk_dms.decoding.passages import mark_of
from nltk_dms.decoding.tagsets import Fixed, TagNames
from nltk_dms.documents.protocols import Tagged
from nltk_dms.documents.tokens import check_tokens
from nltk_dms.features.templates import FeatureSet
from nltk_dms.model.dynamic import Selector
from nltk_dms.model.linear import Beam, LinearModel

if TYPE_CHECKING:
    from nltk_dms.decoding import _kernel

# The kernel's copy of each model, which all the taggers of that model share.
_scorers: "WeakKeyDictionary[LinearModel, _kernel.Scorer]" = WeakKeyDictionary()


class Decoder(Protocol):
    """What the twins offer. `reference.Decoder` describes each method."""

    def similarity(self, tokens: Iterable[str], /) -> float: ...

    def tag(
        self,
        tokens: Iterable[str],
        model: int,
        fixed: Fixed | None = None,
        beam: Beam | None = None,
        /,
    ) -> Tagged: ...

    def tag_sents(self, sentences: Iterable[Iterable[str]], model: int, /) -> list[Tagged]: ...

    def bare_tags(self, sentences: Iterable[Iterable[str]], model: int, /) -> list[list[str]]: ...

    def nbest(
        self, tokens: Iterable[str], model: int, fixed: Fixed | None, beam: Beam, n: int, /
    ) -> list[tuple[Tagged, float]]: ...

    def probabilities(
        self, tokens: Iterable[str], model: int, fixed: Fixed | None, beam: Beam, theta: float, /
    ) -> list[tuple[str, dict[str, float]]]: ...


@cache
def kernel() -> ModuleType | None:
    """The compiled module, or None if it is missing or NLTK_DMS_DECODER is ``reference``."""
    name = "nltk_dms.decoding._kernel"
    return import_module(name) if has_kernel(name) else None


def description() -> str:
    """Which decoder runs here, in words."""
    module = kernel()
    return "Python reference" if module is None else f"compiled kernel ({module.instructions})"


def decoder(
    models: Sequence[LinearModel],
    selector: Selector | None,
    tag_names: TagNames,
    *,
    cuts_passages: bool = False,
) -> Decoder:
    """A decoder for one model, or for a domain and a general model with their selector."""
    build = reference_decoder if kernel() is None else _kernel_decoder
    return build(models, selector, tag_names, cuts_passages=cuts_passages)


def reference_decoder(
    models: Sequence[LinearModel],
    selector: Selector | None,
    tag_names: TagNames,
    *,
    cuts_passages: bool = False,
) -> Decoder:
    """The same in Python, whether or not there is a kernel."""
    # With the kernel, start-up need not wait for these.
    from nltk_dms.decoding import bidirectional, reference

    scorers = [
        bidirectional.Scorer(model) if model.bidirectional else reference.Scorer(model)
        for model in models
    ]
    return reference.Decoder(scorers, selector, tag_names, cuts_passages=cuts_passages)


def _kernel_decoder(
    models: Sequence[LinearModel],
    selector: Selector | None,
    tag_names: TagNames,
    *,
    cuts_passages: bool = False,
) -> Decoder:
    from nltk_dms.decoding._kernel import Decoder as KernelDecoder

    forms_of = partial(_forms_of, [model.features for model in models])
    return KernelDecoder(
        scorers=_kernel_scorers(models),
        selector=None if selector is None else specs.selector_spec(selector),
        tag_names=tag_names,
        callbacks=specs.CallbacksSpec(check_tokens, forms_of, mark_of),
        cuts_passages=cuts_passages,
    )


def _kernel_scorers(models: Sequence[LinearModel]) -> "tuple[_kernel.Scorer, ...]":
    from nltk_dms.decoding._kernel import Scorer, WordTable

    # A file stores equal arrays once, so a table that both models use is copied once.
    copies: dict[tuple[int, tuple[str, ...]], WordTable] = {}
    for model in models:
        if model in _scorers:
            continue
        tables = {}
        for name, table in model.features.tables.items():
            identity = (id(table.entries), table.values)
            if identity not in copies:
                copies[identity] = WordTable(table.entries, table.values)
            tables[name] = copies[identity]
        _scorers[model] = Scorer(specs.model_spec(model, tables))
    return tuple(_scorers[model] for model in models)


def _forms_of(feature_sets: Sequence[FeatureSet], word: str) -> tuple[tuple[bytes, ...], ...]:
    """A word's forms for each model. They are worked out once if they must be the same."""
    first, *others = feature_sets
    forms = [first.encoded_forms(word)]
    for features in others:
        is_alike = features.spelling is first.spelling and not (features.hooks or first.hooks)
        forms.append(forms[0] if is_alike else features.encoded_forms(word))
    return tuple(forms)
