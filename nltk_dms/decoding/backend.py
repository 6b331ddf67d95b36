"""The kernel where it was built, otherwise the reference, behind one interface."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, Protocol
from weakref import WeakKeyDictionary

from nltk_dms import kernel
from nltk_dms.decoding import specs
from nltk_dms.decoding.tagsets import Fixed, Names, TagNames
from nltk_dms.documents.protocols import Tagged
from nltk_dms.features.arrays import stored
from nltk_dms.model.dynamic import DynamicModel, Selector, UposConverter
from nltk_dms.model.lemmas import LemmaModel
from nltk_dms.model.linear import Beam, LinearModel

if TYPE_CHECKING:
    from nltk_dms.kernel import _core
    from nltk_dms.tokenize.backend import Tokenizer
    from nltk_dms.tokenize.results import Token

_CONVERTER = 2  # The kernel's number for the converter to UPOS.

# The kernel's copy of each model, which all the taggers of that model share.
_scorers: "WeakKeyDictionary[LinearModel, _core.Scorer]" = WeakKeyDictionary()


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

    def tag_text(self, tokenizer: "Tokenizer", text: str, model: int, /) -> "list[list[Token]]": ...

    def margins(self, tokens: Iterable[str], model: int, /) -> list[float]: ...

    def nbest(
        self, tokens: Iterable[str], model: int, fixed: Fixed | None, beam: Beam, n: int, /
    ) -> list[tuple[Tagged, float]]: ...

    def probabilities(
        self, tokens: Iterable[str], model: int, fixed: Fixed | None, beam: Beam, theta: float, /
    ) -> list[tuple[str, dict[str, float]]]: ...


def description() -> str:
    """Which decoder runs here, in words."""
    core = kernel.core()
    return "Python reference" if core is None else f"compiled kernel ({core.instructions})"


def decoder(
    models: Sequence[LinearModel],
    selector: Selector | None,
    tag_names: TagNames,
    *,
    cuts_passages: bool = False,
) -> Decoder:
    """A decoder for one model, or for a domain and a general model with their selector."""
    build = reference_decoder if kernel.core() is None else kernel_decoder
    return build(models, selector, tag_names, cuts_passages=cuts_passages)


def decoder_of(model: DynamicModel, tag_names: TagNames) -> Decoder:
    """The same for all that a tagger holds."""
    return decoder(
        model.linear_models, model.selector, tag_names, cuts_passages=model.cuts_passages
    )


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


def kernel_decoder(
    models: Sequence[LinearModel],
    selector: Selector | None,
    tag_names: TagNames,
    *,
    cuts_passages: bool = False,
) -> "_core.Decoder":
    """The same in C."""
    return _compile(models, selector, tag_names, cuts_passages).decoder


class Compiled(NamedTuple):
    """The kernel's decoder, and the names of the models' tags in each class of its lexicon."""

    decoder: "_core.Decoder"
    names_by_class: tuple[Names, ...]


def kernel_decoder_of(
    model: DynamicModel,
    tag_names: TagNames,
    upos_names: TagNames | None = None,
    lemmas: LemmaModel | None = None,
) -> Compiled:
    """`decoder_of` in C. With `upos_names`, it gives those tags. Only its tables have lemmas."""
    upos = None if model.upos is None or upos_names is None else (model.upos, upos_names)
    models = model.linear_models
    return _compile(models, model.selector, tag_names, model.cuts_passages, upos, lemmas)


def _compile(
    models: Sequence[LinearModel],
    selector: Selector | None,
    tag_names: TagNames,
    cuts_passages: bool,
    upos: tuple[UposConverter, TagNames] | None = None,
    lemmas: LemmaModel | None = None,
) -> Compiled:
    from nltk_dms.kernel import _core

    tags = models[0].tags
    feature_sets = {number: model.features for number, model in enumerate(models)}
    if upos is None:
        [lexicon] = specs.lexicon_specs(tag_names)
        converter_spec = None
    else:
        converter, upos_names = upos
        lexicon, upos_lexicon = specs.lexicon_specs(tag_names, upos_names)
        [scorer] = _kernel_scorers([converter.classifier])
        converter_spec = specs.converter_spec(converter, scorer, tags, upos_lexicon)
        feature_sets[_CONVERTER] = converter.classifier.features
    compiled = _core.Decoder(
        scorers=_kernel_scorers(models),
        selector=None if selector is None else specs.selector_spec(selector),
        lexicon=lexicon,
        converter=converter_spec,
        lemmatizer=None if lemmas is None else _core.Lemmatizer(*specs.lemma_specs(lemmas, tags)),
        callbacks=specs.callbacks_spec(feature_sets, tag_names),
        cuts_passages=cuts_passages,
    )
    return Compiled(compiled, lexicon.names)


def _kernel_scorers(models: Sequence[LinearModel]) -> "tuple[_core.Scorer, ...]":
    from nltk_dms.kernel import _core

    # A file stores equal arrays once, so a table that both models use is copied once.
    copies: dict[tuple[int, tuple[str, ...]], _core.WordTable] = {}
    for model in models:
        if model in _scorers:
            continue
        tables = {}
        for name, table in model.features.tables.items():
            identity = (id(vars(table)["entries"]), table.values)
            if identity not in copies:
                copies[identity] = _core.WordTable(stored(table, "entries"), table.values)
            tables[name] = copies[identity]
        _scorers[model] = _core.Scorer(specs.model_spec(model, tables))
    return tuple(_scorers[model] for model in models)
