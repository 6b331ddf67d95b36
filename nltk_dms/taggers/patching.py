"""Sending other libraries' calls of NLTK's English tagger and tokenisers to ours.

A library that has run ``from nltk import pos_tag`` holds the function itself, perhaps in a default
argument or a class, so rebinding NLTK's names would miss it. The function object therefore stays,
and its code is exchanged for a call of a replacement. Each replacement below is given NLTK's
original as `theirs`, and then NLTK's own arguments.
"""

import inspect
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from types import FunctionType
from typing import Any, NoReturn

import nltk.corpus
import nltk.data
import nltk.tag
import nltk.tokenize
from nltk.corpus.reader import WordNetCorpusReader
from nltk.stem import WordNetLemmatizer
from nltk.tag.perceptron import PerceptronTagger
from nltk.tokenize.punkt import PunktLanguageVars, PunktSentenceTokenizer, PunktTokenizer

from corpora_readers.tagsets import UNIVERSAL
from nltk_dms.english.lemmas import english_lemmatizer
from nltk_dms.english.tagging import pos_tag, pos_tag_sents
from nltk_dms.taggers.dms import DMSTagger
from nltk_dms.tokenize import resources, sent_tokenize, word_tokenize

Function = Callable[..., Any]

_PUNKT = "tokenizers/punkt_tab/english/"
_PERCEPTRON = "taggers/averaged_perceptron_tagger_eng/"
# The names under which libraries look for those two, old and new.
_REPLACED_RESOURCE = re.compile(
    r"""(tokenizers/punkt(_tab)?(\.zip|(/PY3)?(/english(\.pickle)?)?)
    | taggers/averaged_perceptron_tagger(_eng)?(\.zip|/averaged_perceptron_tagger\.pickle)?
    )/?""",
    re.VERBOSE,
)
# What NLTK's table of Penn tags holds beside the tag set: double tags and slips of the treebank.
_IRREGULAR_PENN_TAGS = {
    "ADJ": "JJRJR JJ|RB JJ|VBG",
    "ADP": "IN|RP",
    "ADV": "RB|RP RB|VBG",
    "NOUN": "NN|NNS NN|SYM NN|VBG NP",
    "PRON": "PRP|VBP",
    "PRT": "PRT",
    "VERB": "VBD|VBN VBG|NN VBP|TO VP",
}
_PENN_TO_UNIVERSAL = defaultdict(
    lambda: "X",
    UNIVERSAL | {tag: name for name, tags in _IRREGULAR_PENN_TAGS.items() for tag in tags.split()},
)
_UPOS_BY_WORDNET_POS = {"n": "NOUN", "v": "VERB", "a": "ADJ", "s": "ADJ", "r": "ADV"}


class Patch(ExitStack):
    """What `patch_nltk` changed. Leaving its ``with`` block puts that back."""

    def __repr__(self) -> str:
        return "<NLTK's English tagger and tokenisers reach nltk-dms>"


def patch_nltk(*, lemmas: bool = False) -> Patch:
    """Make NLTK's pretrained English tagger and sentence splitter call ours, with no download.

    It covers `pos_tag`, `pos_tag_sents`, `word_tokenize`, `sent_tokenize`, `PerceptronTagger()`,
    `PunktTokenizer("english")`, `nltk.data.load` and `nltk.data.find` for those two, and `map_tag`
    from Penn to universal tags. It holds in the whole process, whether a library imported them
    before or after. Other languages, and models that you train or load, stay NLTK's own.

    Parameters
    ----------
    lemmas : bool, default False
        Also answer `WordNetLemmatizer.lemmatize`, and ``wordnet.NOUN``, ``VERB``, ``ADJ`` and
        ``ADV``. Some of our lemmas differ from WordNet's.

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
    replacements: list[tuple[Any, str, Function]] = [
        (nltk.tag, "pos_tag", _pos_tag),
        (nltk.tag, "pos_tag_sents", _pos_tag_sents),
        (nltk.tag.mapping, "tagset_mapping", _tagset_mapping),
        (nltk.tokenize, "word_tokenize", _word_tokenize),
        (nltk.tokenize, "sent_tokenize", _sent_tokenize),
        (nltk.data, "find", _find),
        (nltk.data, "switch_p_tagger", _perceptron_for_pickle),
        (PunktTokenizer, "load_lang", _load_punkt),
        (PunktSentenceTokenizer, "span_tokenize", _punkt_spans),
        (PerceptronTagger, "load_from_json", _load_perceptron),
        (PerceptronTagger, "train", _train_perceptron),
        (PerceptronTagger, "tag", _perceptron_tag),
    ]
    with Patch() as patch:  # A refusal undoes what came before it.
        for owner, name, replacement in replacements:
            _replace(owner, name, replacement, patch)
        if lemmas:
            _replace(WordNetLemmatizer, "lemmatize", _lemmatize, patch)
            _add_wordnet_constants(patch)
        return patch.pop_all()


def _replace(owner: Any, name: str, replacement: Function, patch: Patch) -> None:
    """Make one of NLTK's functions call its replacement until the patch is closed."""
    function = getattr(owner, name)
    if getattr(function, "__code__", None) is _forward.__code__:
        return  # An earlier patch is in place.
    if not _fits(function, replacement):
        raise RuntimeError(
            f"NLTK's {name} is not the function that nltk-dms knows: something else has "
            "replaced it, or this NLTK is newer; call patch_nltk() first, or upgrade nltk-dms"
        )
    theirs = FunctionType(function.__code__, function.__globals__, argdefs=function.__defaults__)
    theirs.__annotations__ = function.__annotations__
    patch.callback(_restore, function, theirs)
    function.__wrapped__ = theirs  # For inspect.signature and inspect.unwrap.
    function.__kwdefaults__ = {"_replacement": partial(replacement, theirs)}
    function.__code__ = _forward.__code__


def _forward(*args: Any, _replacement: Function, **kwargs: Any) -> Any:
    """The code that NLTK's functions are given. It runs among NLTK's globals, so it uses none."""
    return _replacement(*args, **kwargs)


def _restore(function: Any, original: FunctionType) -> None:
    function.__code__ = original.__code__
    function.__kwdefaults__ = None
    del function.__wrapped__


def _fits(function: Function, replacement: Function) -> bool:
    """Whether it is a plain function, all of whose parameters the replacement has."""
    if not isinstance(function, FunctionType) or function.__closure__:
        return False
    wanted = list(inspect.signature(function).parameters)
    offered = list(inspect.signature(replacement).parameters)[1:]
    return wanted == offered[: len(wanted)]


def _pos_tag(theirs: Function, tokens: Any, tagset: Any = None, lang: Any = "eng") -> Any:
    chosen = pos_tag if lang == "eng" else theirs
    return chosen(tokens, tagset, lang)


def _pos_tag_sents(theirs: Function, sentences: Any, tagset: Any = None, lang: Any = "eng") -> Any:
    chosen = pos_tag_sents if lang == "eng" else theirs
    return chosen(sentences, tagset, lang)


def _tagset_mapping(theirs: Function, source: str, target: str) -> Any:
    if (source, target) == ("en-ptb", "universal"):
        return _PENN_TO_UNIVERSAL
    return theirs(source, target)


def _word_tokenize(
    theirs: Function, text: Any, language: Any = "english", preserve_line: Any = False
) -> Any:
    chosen = word_tokenize if language == "english" else theirs
    return chosen(text, language, preserve_line)


def _sent_tokenize(theirs: Function, text: Any, language: Any = "english") -> Any:
    chosen = sent_tokenize if language == "english" else theirs
    return chosen(text, language)


def _find(theirs: Function, resource_name: str, paths: Any = None) -> Any:
    """Libraries ask this to decide whether to download, so what we replace is always found."""
    try:
        return theirs(resource_name, paths)
    except LookupError:
        if not _REPLACED_RESOURCE.fullmatch(resource_name):
            raise
    return nltk.data.FileSystemPathPointer(resources.DATA)


def _lemmatize(theirs: Function, self: Any, word: str, pos: str = "n") -> str:
    """Callers often pass every word as a noun, and count on WordNet to leave most others alone."""
    if pos not in _UPOS_BY_WORDNET_POS:
        raise KeyError(f"pos must be 'n', 'v', 'a', 's' or 'r', not {pos!r}")  # NLTK's type.
    if not isinstance(word, str):
        raise TypeError(f"word must be a str, not {type(word).__name__}; pass one word at a time")
    tag = _UPOS_BY_WORDNET_POS[pos]
    lists = resources.word_lists()
    is_function_word = word.lower() in lists["starters"] or word.lower() in lists["unfinished"]
    is_clitic = word.startswith("'")
    lemmatizer = english_lemmatizer()
    if (tag == "NOUN" and (is_function_word or is_clitic)) or lemmatizer.is_guess(word, tag):
        return word
    return lemmatizer.lemma(word, tag)


def _add_wordnet_constants(patch: Patch) -> None:
    """Put them on NLTK's lazy loader, which would read WordNet to look them up."""
    attributes = vars(nltk.corpus.wordnet)
    for name in "NOUN", "VERB", "ADJ", "ADJ_SAT", "ADV", "_FILEMAP":  # TextBlob reads the last.
        if name not in attributes:
            attributes[name] = getattr(WordNetCorpusReader, name)
            patch.callback(attributes.pop, name, None)


# A pretrained Punkt or perceptron is built as NLTK builds it, with NLTK's data where that is there,
# so that it is NLTK's own again when the patch ends. Its attribute `_as_loaded` holds its model,
# which shows whether the user has put in another, and a copy of the table that users add to.


class _MissingModel:
    """Takes the place of NLTK's data where that is not installed, and fails when it is used."""

    def __init__(self, resource: str) -> None:
        self._package = resource.split("/")[1]
        self.abbrev_types: set[str] = set()

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):  # Pickling and copying look for such names.
            raise AttributeError(name)
        self._refuse()

    def __contains__(self, feature: object) -> NoReturn:
        self._refuse()

    def _refuse(self) -> NoReturn:
        raise LookupError(
            "this use needs NLTK's own model, which was not installed when the object was made "
            f"under patch_nltk(); run nltk.download({self._package!r}) and make the object again"
        )


def _is_installed(resource: str) -> bool:
    try:
        inspect.unwrap(nltk.data.find)(resource)
    except LookupError:
        return False
    return True


def _load_punkt(theirs: Function, self: Any, lang: str = "english") -> None:
    if lang != "english" or _is_installed(_PUNKT):
        theirs(self, lang)
    else:
        self._params = _MissingModel(_PUNKT)
        self._lang = lang
    if lang == "english":
        self._as_loaded = (self._params, frozenset(self._params.abbrev_types))


def _punkt_spans(
    theirs: Function, self: Any, text: str, realign_boundaries: bool = True
) -> Iterator[tuple[int, int]]:
    """Punkt's `tokenize` and `sentences_from_text` call this too."""
    model, loaded_abbreviations = getattr(self, "_as_loaded", (None, ()))
    if model is not self._params or type(self._lang_vars) is not PunktLanguageVars:
        yield from theirs(self, text, realign_boundaries)
        return
    added = set(model.abbrev_types).difference(loaded_abbreviations)
    words = sorted(word for word in added if any(map(str.isalpha, word)))
    end = 0
    for sentence in sent_tokenize(text, abbreviations=words):
        start = text.index(sentence, end)
        end = start + len(sentence)
        yield start, end


def _perceptron_for_pickle(theirs: Function, lang: str) -> Any:
    """What `nltk.data.load` gives for the tagger. NLTK's own would come from a cache."""
    return theirs(lang) if lang == "ru" else PerceptronTagger()


def _load_perceptron(theirs: Function, self: Any, lang: str = "eng", loc: Any = None) -> None:
    if loc is not None:  # NLTK 3.9.1 has no such parameter.
        theirs(self, lang, loc)
        return
    if lang != "eng" or _is_installed(_PERCEPTRON):
        theirs(self, lang)
    else:
        self.model.weights = _MissingModel(_PERCEPTRON)
        self.tagdict = {}
        self.classes = set(DMSTagger().tags)
    if lang == "eng":
        self._as_loaded = (self.model.weights, dict(self.tagdict))


def _train_perceptron(
    theirs: Function, self: Any, sentences: Any, save_loc: Any = None, nr_iter: int = 5
) -> None:
    vars(self).pop("_as_loaded", None)
    theirs(self, sentences, save_loc, nr_iter)


def _perceptron_tag(
    theirs: Function, self: Any, tokens: Any, return_conf: bool = False, use_tagdict: bool = True
) -> Any:
    model, loaded_tagdict = getattr(self, "_as_loaded", (None, {}))
    if model is not self.model.weights:
        return theirs(self, tokens, return_conf, use_tagdict)
    tagged: list[Any] = pos_tag(tokens)
    if return_conf:
        weighed = DMSTagger().tag_probs([word for word, _ in tagged], theta=0)
        pairs = zip(tagged, weighed, strict=True)
        tagged = [(word, tag, probabilities[tag]) for (word, tag), (_, probabilities) in pairs]
    for position, (word, *_) in enumerate(tagged):
        own_tag = self.tagdict.get(word)
        if use_tagdict and own_tag and own_tag != loaded_tagdict.get(word):
            tagged[position] = (word, own_tag, 1.0) if return_conf else (word, own_tag)
    return tagged
