"""Raw English text as sentences and words, by NLTK's tokenisers, with nothing to download.

They are shown a copy of the text, of the same length, in which whatever would mislead them is
masked. The words are then cut from the text itself, so each is spelled as the user wrote it.
"""

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise

from nltk.tokenize import NLTKWordTokenizer
from nltk.tokenize.punkt import PunktParameters, PunktSentenceTokenizer

from nltk_dms.tokenize import abbreviations
from nltk_dms.tokenize.unwrapping import LIST_MARK

_ONE_WORD = re.compile(
    rf"""^(?:{LIST_MARK})(?=\ )
    | \[\*\*[^\]]{{0,200}}\*\*\] | \*\*[A-Z-]{{1,30}}\[[^\]]{{0,200}}\]  # de-identified names
    | \b(?:https?://|www\.)[^\s<>"“”]*[\w/=]
    | (?<![\w.+-])[\w.+-]{{1,64}}@\w[\w.-]*\w
    | -{{3,}} | \*{{3,}}  # rules
    | \b[A-Z]{{1,2}}&[A-Z]{{1,2}}\b""",
    re.VERBOSE,
)
_APOSTROPHE = re.compile(r"(?<=\w)’(?=\w)")
_EMOJI = "\u2600-\u27bf\U0001f000-\U0001faff"
# NLTK leaves these joined to the word beside them.
_OWN_WORD = re.compile(rf"…+|—+|[€£¥₹]|[{_EMOJI}][{_EMOJI}\u200d\ufe0f]*")
_TRAILING_OFF = re.compile(r"(?:\.\.\.|…)[\"'”’)]?(?= [\"'“‘(]?([A-Z][a-z]+)\b)")
_ABBREVIATED = re.compile(r"\W*(\w[\w.]*)\. \W*(\w*).*")
_DOTTED = re.compile(r"(?:[a-z]{1,2}\.)+[a-z]")
_DOTTED_END = re.compile(r"(?<![\w.])(?:[A-Za-z]\.){2,5}$")
_QUOTED_QUESTION = ('?"', '!"', "?”", "!”", "?’", "!’", "?'", "!'", "?)", "!)")


class _Punkt(PunktSentenceTokenizer):
    """Punkt, with lists of abbreviations in place of the statistics that it would download."""

    def __init__(self) -> None:
        parameters = PunktParameters()
        parameters.abbrev_types = set(abbreviations.ALL)
        super().__init__(parameters)

    def text_contains_sentbreak(self, text: str) -> bool:
        if len(text) < 100 and (match := _ABBREVIATED.fullmatch(text)):
            word, following = match[1].lstrip("0123456789").lower(), match[2]
            starts = following[:1].isupper() and following.lower() in abbreviations.STARTERS
            if word in abbreviations.LEADING:
                return False
            if word in abbreviations.ALL and following.isupper() and text.endswith(":"):
                return True  # A heading, as in "70 kg. PLAN: rest".
            if word in abbreviations.TRAILING:
                return starts or (following.istitle() and following.isalpha())
            if word in abbreviations.NUMBERING and any(map(str.isdigit, following)):
                return False
            if word in abbreviations.INNER or _DOTTED.fullmatch(word):
                return starts
            if len(match[1]) == 1 and word and starts and len(following) > 1:
                return True  # No initial, but a letter as in "vitamin D. She".
        try:
            return super().text_contains_sentbreak(text)
        finally:
            # Punkt notes every word that it looks up, and would grow with the vocabulary.
            self._params.clear_ortho_context()


_SENTENCES, _WORDS = _Punkt(), NLTKWordTokenizer()


def sentences(passage: str) -> Iterator[tuple[str, list[str]]]:
    """The text and the words of each sentence.

    Examples
    --------
    >>> [words for _, words in sentences("Dr. Oak gave 5 mg p.o. daily. It didn’t help.")]
    [['Dr.', 'Oak', 'gave', '5', 'mg', 'p.o.', 'daily', '.'], ['It', 'did', 'n’t', 'help', '.']]
    """
    text, masked = _masked(passage)
    spans: list[tuple[int, int]] = []
    for start, end in _SENTENCES.span_tokenize(masked):
        # "Why?" she asked.
        if spans and text[start].islower() and text.endswith(_QUOTED_QUESTION, *spans[-1]):
            start = spans.pop()[0]
        for match in _TRAILING_OFF.finditer(masked, start, end):
            if match[1].lower() in abbreviations.STARTERS:
                spans.append((start, match.end()))
                start = match.end() + 1
        spans.append((start, end))
    for start, end in spans:
        yield text[start:end], _words(text[start:end], masked[start:end])


def sentence(line: str) -> tuple[str, list[str]]:
    """The text and the words of a line that is known to be one sentence."""
    text, masked = _masked(line)
    return text, _words(text, masked)


def _masked(passage: str) -> tuple[str, str]:
    text = " ".join(passage.split())
    masked = _ONE_WORD.sub(lambda match: "X" * len(match[0]), text)
    return text, _APOSTROPHE.sub("'", masked)


def _words(text: str, masked: str) -> list[str]:
    if _DOTTED_END.search(masked, max(0, len(masked) - 10)):
        masked = masked[:-1] + "X"  # "b.i.d." is spelled alike at the end of a sentence.
    # NLTK would rewrite a straight quote as two characters, and leaves a curly one alone.
    tokens = _WORDS.tokenize(_OWN_WORD.sub(r" \g<0> ", masked).replace('"', "”"))
    solid = text.replace(" ", "")
    if text.count(" ") != masked.count(" "):  # A placeholder keeps its spaces.
        solid = "".join(c for c, mask in zip(text, masked, strict=True) if mask != " ")
    return [solid[i:j] for i, j in pairwise(accumulate(map(len, tokens), initial=0))]
