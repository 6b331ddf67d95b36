"""`pos_tag` and `pos_tag_sents`. They import neither NLTK, NumPy nor the tokeniser."""

from collections.abc import Iterable

from nltk_dms.decoding.engine import Engine
from nltk_dms.documents.protocols import Tagged
from nltk_dms.documents.tokens import quote
from nltk_dms.english.model import shipped_engine
from nltk_dms.model.dynamic import SELECT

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
