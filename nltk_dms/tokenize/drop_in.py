"""NLTK's two tokenising functions."""

from collections.abc import Callable, Iterable
from functools import lru_cache

from nltk_dms.tokenize.backend import tokenizer
from nltk_dms.tokenize.checking import check_abbreviations, not_text


def word_tokenize(
    text: str,
    language: str = "english",
    preserve_line: bool = False,
    *,
    abbreviations: Iterable[str] = (),
) -> list[str]:
    """Cut text into words, as `nltk.word_tokenize` does.

    Each sentence gets exactly the words of NLTK 3.10's `NLTKWordTokenizer`, so straight double
    quotes are rewritten. The sentences are those of `sent_tokenize`.

    Parameters
    ----------
    text : str
        Any amount of raw text.
    language : str, default "english"
        Another language is passed to NLTK, which needs its ``punkt_tab`` download.
    preserve_line : bool, default False
        Take the text for one sentence, so that only its last full stop is cut off.
    abbreviations : iterable of str, optional
        More abbreviations, in any case, such as ``["Wdg.", "a.s.a.p."]``. After one, a sentence
        ends only before a word such as "The" or "She".

    Returns
    -------
    list of str
        The words of all the sentences, in one list.

    Examples
    --------
    >>> word_tokenize("Dr. Oak can't come. He's ill.")
    ['Dr.', 'Oak', 'ca', "n't", 'come', '.', 'He', "'s", 'ill', '.']
    """
    if not isinstance(text, str):
        raise not_text(text)
    if preserve_line:  # NLTK cuts the words of every language alike.
        return tokenizer(abbreviations).sentence_words(text)
    if language == "english":
        return tokenizer(abbreviations).text_words(text)
    words = []
    for sentence in sent_tokenize(text, language, abbreviations=abbreviations):
        words += tokenizer().sentence_words(sentence)
    return words


def sent_tokenize(
    text: str, language: str = "english", *, abbreviations: Iterable[str] = ()
) -> list[str]:
    """Cut text into sentences, in place of `nltk.sent_tokenize`.

    A blank line ends a sentence, and headings and list items stand alone. The line breaks of
    hard-wrapped prose end none.

    Parameters
    ----------
    text : str
        Any amount of raw text.
    language : str, default "english"
        Another language is passed to NLTK, which needs its ``punkt_tab`` download.
    abbreviations : iterable of str, optional
        More abbreviations, in any case, such as ``["Wdg.", "a.s.a.p."]``. After one, a sentence
        ends only before a word such as "The" or "She".

    Returns
    -------
    list of str
        Slices of the text. Only the white space around them is left out.

    Examples
    --------
    >>> sent_tokenize("Dr. Oak gave 5 mg p.o. daily. It helped.")
    ['Dr. Oak gave 5 mg p.o. daily.', 'It helped.']
    """
    if not isinstance(text, str):
        raise not_text(text)
    if language == "english":
        return tokenizer(abbreviations).sentences(text)
    # Not nltk.sent_tokenize itself, which patch_nltk may have pointed back here.
    return _punkt(language, check_abbreviations(abbreviations))(text)


@lru_cache(maxsize=16)
def _punkt(language: str, abbreviations: frozenset[str]) -> Callable[[str], list[str]]:
    from nltk.tokenize import PunktTokenizer

    punkt = PunktTokenizer(language)
    punkt._params.abbrev_types.update(abbreviations)  # NLTK has no public way to add them.
    return punkt.tokenize
