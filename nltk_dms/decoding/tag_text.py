"""Raw text to tags with the shipped English model. Apart, so that `pos_tag` loads no tokeniser."""

from nltk_dms.decoding.pos_tag import engine_for
from nltk_dms.tokenize import Token, scan_and_tag


def tag_text(text: str, tagset: str | None = None) -> list[list[Token]]:
    """Cut raw English text into sentences and words, and tag them.

    Parameters
    ----------
    text : str
    tagset : {None, "ontonotes", "universal", "upos"}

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
    return scan_and_tag(text, engine_for(tagset, "eng").bare_tags)
