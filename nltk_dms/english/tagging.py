"""The functions that tag with the shipped English model. They import neither NLTK nor NumPy."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from nltk_dms.decoding.engine import Engine
from nltk_dms.documents.protocols import Tagged
from nltk_dms.documents.tokens import quote
from nltk_dms.english.model import shipped_engine
from nltk_dms.model.dynamic import SELECT

if TYPE_CHECKING:
    from nltk_dms.tokenize import Token


_engines: dict[tuple[str | None, str], Engine] = {}  # By tag set and language.


class LanguageError(NotImplementedError, ValueError):
    """No model ships for the language. NLTK raises NotImplementedError for that."""


def pos_tag(tokens: Iterable[str], tagset: str | None = None, lang: str = "eng") -> Tagged:
    """Tag a sentence, or a passage of several, with the shipped English model.

    Parameters
    ----------
    tokens : iterable of str
    tagset : {None, "ontonotes", "universal", "upos"}
        None gives the classic Penn Treebank tags, as NLTK does.
    lang : {"eng"}

    Returns
    -------
    list of (word, tag)

    Examples
    --------
    >>> pos_tag(["Otters", "hold", "hands"])
    [('Otters', 'NNS'), ('hold', 'VBP'), ('hands', 'NNS')]
    """
    return engine_for(tagset, lang).decoder.tag(tokens, SELECT)


def pos_tag_sents(
    sentences: Iterable[Iterable[str]], tagset: str | None = None, lang: str = "eng"
) -> list[Tagged]:
    """Tag several sentences, each as `pos_tag` would.

    Examples
    --------
    >>> pos_tag_sents([["They", "swim"], ["We", "watched"]], tagset="universal")
    [[('They', 'PRON'), ('swim', 'VERB')], [('We', 'PRON'), ('watched', 'VERB')]]
    """
    return engine_for(tagset, lang).tag_sents(sentences)


def engine_for(tagset: str | None, lang: str) -> Engine:
    """The shipped model's engine for a tag set, made once."""
    try:
        return _engines[tagset, lang]
    except (KeyError, TypeError):  # The second for an argument that cannot be hashed.
        pass
    if lang != "eng":
        raise LanguageError(
            f"no model ships for lang={quote(lang)}, only for 'eng'; "
            "train one on a tagged corpus with DMSTagger.train(corpus)"
        )
    engine = shipped_engine(tagset)
    _engines[tagset, lang] = engine
    return engine


def tag_text(
    text: str, tagset: str | None = None, *, abbreviations: Iterable[str] = ()
) -> "list[list[Token]]":
    """Cut raw English text into sentences and words, and tag them.

    Parameters
    ----------
    text : str
    tagset : {None, "ontonotes", "universal", "upos"}
    abbreviations : iterable of str, optional
        More abbreviations, as for `sent_tokenize`.

    Returns
    -------
    list of list of (word, tag, start, end)
        Sentences of named tuples. ``text[start:end] == word`` always holds.

    Examples
    --------
    >>> first, second = tag_text("It rained. We didn’t go.")
    >>> second[2]
    Token(word='n’t', tag='RB', start=17, end=20)
    """
    from nltk_dms.tokenize.backend import tokenizer  # `pos_tag` starts sooner without it.

    return engine_for(tagset, "eng").tag_text(tokenizer(abbreviations), text)
