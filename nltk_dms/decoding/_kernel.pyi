"""The compiled kernel, whose source is in kernel/. `reference.Decoder` describes the methods."""

from collections.abc import Iterable
from typing import final

from nltk_dms.decoding.specs import CallbacksSpec, ModelSpec, SelectorSpec
from nltk_dms.decoding.tagsets import Fixed, TagNames
from nltk_dms.documents.protocols import Tagged
from nltk_dms.features.tables import Keys
from nltk_dms.model.linear import Beam

instructions: str  # "AVX-512", "AVX2", "SSE2", "NEON" or "portable".

@final
class WordTable:
    def __new__(cls, entries: Keys, strings: tuple[str, ...]) -> WordTable: ...

@final
class Scorer:
    def __new__(cls, model: ModelSpec) -> Scorer: ...

@final
class Decoder:
    def __new__(
        cls,
        scorers: tuple[Scorer, ...],
        selector: SelectorSpec | None,
        tag_names: TagNames,
        callbacks: CallbacksSpec,
        cuts_passages: bool,
    ) -> Decoder: ...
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
