"""Sending other libraries' calls of NLTK's tagger and tokenisers to ours.

A library that has run ``from nltk import pos_tag`` holds the function itself, perhaps in a default
argument or a class, so rebinding NLTK's names would miss it. The function object therefore stays,
and its code is exchanged for a stand-in's. A stand-in runs among NLTK's globals, so it uses none:
it gets both implementations as the defaults of two keyword arguments.
"""

from collections.abc import Callable
from types import CodeType, FunctionType
from typing import Any, NamedTuple, Self

import nltk.tag
import nltk.tokenize

from nltk_dms.decoding.pos_tag import pos_tag, pos_tag_sents
from nltk_dms.tokenize import sent_tokenize, word_tokenize

Function = Callable[..., Any]


def _pos_tag(tokens: Any, tagset: Any, lang: Any, *, ours: Function, theirs: Function) -> Any:
    chosen = ours if lang == "eng" else theirs
    return chosen(tokens, tagset, lang)


def _pos_tag_sents(
    sentences: Any, tagset: Any, lang: Any, *, ours: Function, theirs: Function
) -> Any:
    chosen = ours if lang == "eng" else theirs
    return chosen(sentences, tagset, lang)


def _word_tokenize(
    text: Any, language: Any, preserve_line: Any, *, ours: Function, theirs: Function
) -> Any:
    chosen = ours if language == "english" else theirs
    return chosen(text, language, preserve_line)


def _sent_tokenize(text: Any, language: Any, *, ours: Function, theirs: Function) -> Any:
    chosen = ours if language == "english" else theirs
    return chosen(text, language)


class _Route(NamedTuple):
    function: FunctionType  # NLTK's.
    stand_in: Function
    ours: Function


class _Original(NamedTuple):
    function: FunctionType
    code: CodeType


class Patch:
    """What `patch_nltk` changed. Leaving its ``with`` block puts that back."""

    def __init__(self, originals: list[_Original]) -> None:
        self._originals = originals

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        for function, code in self._originals:
            function.__code__ = code
            function.__kwdefaults__ = None
        self._originals = []

    def __repr__(self) -> str:
        return "<NLTK's English tagger and tokenisers reach nltk-dms>"


def patch_nltk() -> Patch:
    """Make NLTK's `pos_tag`, `pos_tag_sents`, `word_tokenize` and `sent_tokenize` call ours.

    It holds for English, in the whole process, whether a library imported those functions before
    or after. Other languages stay with NLTK.

    Returns
    -------
    context manager
        Ignore it to keep the patch. A ``with`` block puts everything back at its end.

    Examples
    --------
    >>> import nltk
    >>> with patch_nltk():
    ...     nltk.pos_tag(nltk.word_tokenize("Otters swim."))
    [('Otters', 'NNS'), ('swim', 'VBP'), ('.', '.')]
    """
    routes = [
        _Route(nltk.tag.pos_tag, _pos_tag, pos_tag),
        _Route(nltk.tag.pos_tag_sents, _pos_tag_sents, pos_tag_sents),
        _Route(nltk.tokenize.word_tokenize, _word_tokenize, word_tokenize),
        _Route(nltk.tokenize.sent_tokenize, _sent_tokenize, sent_tokenize),
    ]
    for route in routes:
        _check(route)
    pending = [route for route in routes if route.function.__code__ is not route.stand_in.__code__]
    return Patch([_exchange(route) for route in pending])


def _check(route: _Route) -> None:
    """Refuse before anything is changed, if a function is not one that its stand-in fits."""
    function = route.function
    is_plain = isinstance(function, FunctionType) and not function.__closure__
    if not is_plain or _parameters(function) != _parameters(route.stand_in):
        raise RuntimeError(
            f"NLTK's {route.ours.__name__} is not the function that nltk-dms knows: something else "
            "has replaced it, or this NLTK is newer; call patch_nltk() first, or upgrade nltk-dms"
        )


def _parameters(function: Function) -> tuple[str, ...]:
    code = function.__code__
    return code.co_varnames[: code.co_argcount]


def _exchange(route: _Route) -> _Original:
    function, stand_in, ours = route
    original = _Original(function, function.__code__)
    theirs = FunctionType(function.__code__, function.__globals__, argdefs=function.__defaults__)
    function.__kwdefaults__ = {"ours": ours, "theirs": theirs}
    function.__code__ = stand_in.__code__
    return original
