"""The binding's interface. Each class has a twin in Python, which describes its methods.

A spec is a named tuple of `decoding.specs`, which the binding reads by its fields' names.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, TypeAlias, final

_Spec: TypeAlias = tuple[Any, ...]
_Array: TypeAlias = Any  # Whatever offers its bytes: a memoryview, or an array of NumPy's.
_Tagged: TypeAlias = list[tuple[str, str]]
_Fixed: TypeAlias = Mapping[int, tuple[str | None, ...]]
_Beam: TypeAlias = tuple[int, float]

instructions: str  # "AVX-512", "AVX2", "SSE2", "NEON" or "portable".

def summarize_keys(keys: _Array, /) -> tuple[bool, int, int]: ...
def summarize_numbers(numbers: _Array, /) -> tuple[int, int]: ...

@final
class Tokenizer:
    def __new__(
        cls,
        *,
        word_lists: Mapping[str, Collection[str]],
        model: Sequence[tuple[list[str], dict[str, int]]],
        describe: Callable[[str], bytes],
        norm_of: Callable[[str], str],
        scan_type: type[tuple[Any, ...]],
        token_type: type[tuple[Any, ...]],
    ) -> Tokenizer: ...
    def sentences(self, text: str, /) -> list[str]: ...
    def sentence_words(self, sentence: str, /) -> list[str]: ...
    def text_words(self, text: str, /) -> list[str]: ...
    def scan(self, text: str, offset: int, /) -> Any: ...
    def scan_lines(self, text: str, offset: int, /) -> Any: ...
    def last_safe_place(self, text: str, /) -> int: ...

@final
class WordTable:
    def __new__(cls, entries: _Array, strings: tuple[str, ...]) -> WordTable: ...

@final
class Scorer:
    def __new__(cls, model: _Spec) -> Scorer: ...

@final
class Lemmatizer:
    def __new__(cls, tags: tuple[_Spec, ...], word_lists: tuple[str, ...]) -> Lemmatizer: ...

@final
class Decoder:
    """With a converter, it gives UPOS tags, and takes no fixed tags and no wide beam."""

    def __new__(
        cls,
        *,
        scorers: tuple[Scorer, ...],
        selector: _Spec | None,
        lexicon: _Spec,
        converter: _Spec | None,
        lemmatizer: Lemmatizer | None,
        callbacks: _Spec,
        cuts_passages: bool,
    ) -> Decoder: ...
    def similarity(self, tokens: Iterable[str], /) -> float: ...
    def tag(
        self,
        tokens: Iterable[str],
        model: int,
        fixed: _Fixed | None = None,
        beam: _Beam | None = None,
        /,
    ) -> _Tagged: ...
    def tag_sents(self, sentences: Iterable[Iterable[str]], model: int, /) -> list[_Tagged]: ...
    def bare_tags(self, sentences: Iterable[Iterable[str]], model: int, /) -> list[list[str]]: ...
    def tag_text(self, tokenizer: Any, text: str, model: int, /) -> list[list[Any]]: ...
    def table(
        self,
        tokenizer: Any,
        data: _Array,
        offsets: _Array,
        first_row: int,
        model: int,
        tag_codes: bytes,
        upos_codes: bytes,
        /,
    ) -> tuple[bytes, ...]: ...
    def margins(self, tokens: Iterable[str], model: int, /) -> list[float]: ...
    def nbest(
        self, tokens: Iterable[str], model: int, fixed: _Fixed | None, beam: _Beam, n: int, /
    ) -> list[tuple[_Tagged, float]]: ...
    def probabilities(
        self, tokens: Iterable[str], model: int, fixed: _Fixed | None, beam: _Beam, theta: float, /
    ) -> list[tuple[str, dict[str, float]]]: ...

@final
class Segmenter:
    def __new__(
        cls,
        *,
        weights: _Array,
        dictionary: _Array,
        properties: _Array,
        attributes: tuple[_Spec, ...],
        templates: tuple[_Spec, ...],
    ) -> Segmenter: ...
    def scores(self, text: str, /) -> bytes: ...
    def tokenize(self, text: str, /) -> list[str]: ...
