"""A text as the rules see it: a stand-in for each visible character."""

from typing import NamedTuple

from nltk_dms.tokenize import alphabet
from nltk_dms.tokenize.reference.kinds import CAPITALS, LETTERS, SMALLS, is_at, skip
from nltk_dms.tokenize.results import Span


class Sketch(NamedTuple):
    """The stand-ins, and the position in the text that each comes from."""

    stand_ins: str
    origins: list[int]

    def text_span(self, start: int, end: int) -> Span:
        """Where a span of the sketch, which is not empty, lies in the text."""
        return self.origins[start], self.origins[end - 1] + 1


def draw(text: str) -> Sketch:
    """Sketch a text.

    Examples
    --------
    >>> draw("Zo\\u200bë‘s")
    Sketch(stand_ins="Zoà's", origins=[0, 1, 3, 4, 5])
    """
    plain = "".join(map(alphabet.stand_in, text))
    stand_ins = []
    origins = []
    for position, stand_in in enumerate(plain):
        if stand_in in ("\n", "`", alphabet.INVISIBLE):
            stand_in = _in_context(text, plain, position)
        if stand_in != alphabet.INVISIBLE:
            stand_ins.append(stand_in)
            origins.append(position)
    return Sketch("".join(stand_ins), origins)


def _in_context(text: str, plain: str, position: int) -> str:
    """The stand-in for a character whose meaning depends on its neighbours."""
    if text.startswith("\r\n", position):
        return alphabet.INVISIBLE
    if text[position] == "\xad" and is_at(plain, position + 1, "\n"):
        return "-"  # A soft hyphen shows at the end of a line.
    if plain[position] == "`":
        is_inside = is_at(plain, position - 1, LETTERS) and is_at(plain, position + 1, LETTERS)
        return "'" if is_inside else "`"
    if plain[position] == alphabet.INVISIBLE and _parts_sentences(plain, position):
        return " "
    return plain[position]


def _parts_sentences(plain: str, position: int) -> bool:
    """Whether the zero-width characters that start here are all that parts two sentences."""
    follows_stop = is_at(plain, position - 2, SMALLS) and is_at(plain, position - 1, ".?!")
    return follows_stop and is_at(plain, skip(plain, position, alphabet.INVISIBLE), CAPITALS)
