"""The drop-in for `nltk.pos_tag`."""

from collections.abc import Iterable

from nltk_dms.decoding.engine import Engine, shipped_engine
from nltk_dms.decoding.reference import SELECT, Tagged

_engines: dict[tuple[str | None, str], Engine] = {}


class LanguageError(NotImplementedError, ValueError):
    """No model ships for the language. NLTK raises NotImplementedError for that."""


def pos_tag(tokens: Iterable[str], tagset: str | None = None, lang: str = "eng") -> Tagged:
    """Tag one sentence with the shipped English model.

    Parameters
    ----------
    tokens : iterable of str
    tagset : {None, "ontonotes", "universal"}
        None gives the classic Penn Treebank tags, as NLTK does.
    lang : {"eng"}

    Examples
    --------
    >>> pos_tag(["Otters", "hold", "hands"])
    [('Otters', 'NNS'), ('hold', 'VBP'), ('hands', 'NNS')]
    """
    return _engine(tagset, lang).decoder.tag(tokens, SELECT)


def pos_tag_sents(
    sentences: Iterable[Iterable[str]], tagset: str | None = None, lang: str = "eng"
) -> list[Tagged]:
    """Tag several sentences, each as `pos_tag` would.

    Examples
    --------
    >>> pos_tag_sents([["They", "swim"], ["We", "watched"]], tagset="universal")
    [[('They', 'PRON'), ('swim', 'VERB')], [('We', 'PRON'), ('watched', 'VERB')]]
    """
    return _engine(tagset, lang).tag_sents(sentences)


def _engine(tagset: str | None, lang: str) -> Engine:
    try:
        return _engines[tagset, lang]
    except (KeyError, TypeError):
        pass
    if lang != "eng":
        raise LanguageError(
            f"no model ships for lang={lang!r}, only for 'eng'; "
            "train one on a tagged corpus with DMSTagger.train(corpus)"
        )
    engine = _engines[tagset, lang] = shipped_engine(tagset)
    return engine
