"""`tag_text`. It stands apart from `pos_tag`, which starts sooner without the tokeniser."""

from collections.abc import Iterable

from nltk_dms.english.tagging import engine_for
from nltk_dms.tokenize import Token
from nltk_dms.tokenize.backend import tokenizer


def tag_text(
    text: str, tagset: str | None = None, *, abbreviations: Iterable[str] = ()
) -> list[list[Token]]:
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
    return engine_for(tagset, "eng").tag_text(tokenizer(abbreviations), text)
