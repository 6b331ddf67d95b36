"""One spelling for a word, however it was typeset, escaped or encoded."""

import unicodedata
from enum import IntEnum

BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}

_QUOTES = {"’": "'", "‘": "`", "ʼ": "'", "´": "'"}
_QUOTES |= {"“": "``", "„": "``", "«": "``", "”": "''", "»": "''"}
_MARKS = {"…": "...", "‐": "-", "‑": "-"}
_INVISIBLE = dict.fromkeys("\ufe0f\u200b\ufeff\xad", "")
_TYPEWRITER = str.maketrans(_QUOTES | _MARKS | _INVISIBLE)

# What NFKC leaves behind: the slash that it puts into "½", joiners, and marks of direction.
_AFTER_NFKC = _TYPEWRITER | str.maketrans("⁄−", "/-", "\u200c\u200d\u200e\u200f\u2060")


class Spelling(IntEnum):
    """How far a model respells a word before it takes its forms. The user's word never changes."""

    AS_WRITTEN = 0
    TYPEWRITER = 1  # Brackets, quotes and apostrophes as the Penn Treebank's text has them.
    PLAIN = 2  # Also ligatures, full-width letters and decomposed accents, by Unicode's NFKC.


def respell(word: str, spelling: Spelling) -> str:
    """The word in this spelling. One that would vanish stays as it is."""
    if spelling is Spelling.AS_WRITTEN:
        return word
    respelled = BRACKETS.get(word.upper()) or word.translate(_TYPEWRITER)
    if spelling is Spelling.PLAIN and not respelled.isascii():
        respelled = normalised(respelled).translate(_AFTER_NFKC)
    return respelled or word


def normalised(word: str) -> str:
    """The word without ligatures, full-width letters or decomposed accents."""
    return unicodedata.normalize("NFKC", word)
