"""The small alphabet in which the rules see a text.

Unicode has dozens of apostrophes and thousands of capitals. Each character is replaced by one that
names its *class*: printable ASCII is its own class, and the rest are below. All are Latin-1, so the
kernel holds one in a byte. ``kernel/tokenize/alphabet.h`` repeats their values.
"""

import string
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from nltk_dms.tokenize.results import Span

CAPITAL = "À"
SMALL = "à"
CASELESS = "ª"  # A letter of a script without capitals.
ACCENT = "¨"  # Whatever combines with the character before it.
OPENING_QUOTE = "«"
CLOSING_QUOTE = "»"
ELLIPSIS = "¬"
DASH = "¯"
BULLET = "°"
EMOJI = "©"
SYMBOL = "§"  # Anything else. It stays in its word.
INVISIBLE = "\xad"  # The rules do not see it.

# No character has these classes. Later steps write them.
BREAK = "\f"  # A line break that ends a sentence.
PLACEHOLDER = "¶"  # The first character of a placeholder,
FILLING = "·"  # and each of its others.

# The kinds of class that the rules ask about.
CAPITALS = string.ascii_uppercase + CAPITAL
SMALLS = string.ascii_lowercase + SMALL
LETTERS = CAPITALS + SMALLS + CASELESS + ACCENT
DIGITS = string.digits
ALPHANUMERICS = LETTERS + DIGITS
SPACES = " \n" + BREAK
STOPS = ".?!" + ELLIPSIS
OPENERS = "\"'`([{<_*" + OPENING_QUOTE
CLOSERS = "\"')]}>_*" + CLOSING_QUOTE

_LISTED = {
    "\n": "\n\r\v\f\x85\u2028\u2029",
    "'": "’ʼ´′ʹʻˈꞌ՚᾿",
    "`": "‘‛‚‹",
    "-": "‐‑﹣",
    ".": "。｡․",
    ",": "、",
    "!": "‼¡",
    "?": "⁇⁈⁉‽¿",
    OPENING_QUOTE: "“„‟«「『",
    CLOSING_QUOTE: "”»」』›",
    ELLIPSIS: "…",
    DASH: "‒–—―",
    # The last two are the bullets of Word's symbol fonts.
    BULLET: "•‣⁃∙◦▪▫■□●○◆►▶➢➤\uf0a7\uf0b7",
    SMALL: "µ",
}
_CLASSES = {character: key for key, characters in _LISTED.items() for character in characters}
_FULL_WIDTH = range(0xFF01, 0xFF5F)
_EMOJI_BLOCKS = (
    range(0x231A, 0x2400),
    range(0x2600, 0x27C0),
    range(0x2B00, 0x2C00),
    range(0x1F000, 0x1FB00),
)
_FLAG_TAGS = range(0xE0020, 0xE0080)  # They spell out a region after the emoji of a flag.
# Letters in circles and squares: symbols that Unicode also counts as alphabetic.
_ENCLOSED_LETTERS = (
    range(0x24B6, 0x24EA),
    range(0x1F130, 0x1F14A),
    range(0x1F150, 0x1F16A),
    range(0x1F170, 0x1F18A),
)


@lru_cache(maxsize=8192)
def class_of(character: str) -> str:
    """The class of a character.

    Examples
    --------
    >>> "".join(map(class_of, "Ｚoë’s\\t€5"))
    "Zoà's $5"
    """
    code = ord(character)
    if character in _CLASSES:
        return _CLASSES[character]
    if character.isspace():
        return " "
    if character.isascii():
        return character if character.isprintable() else SYMBOL
    if code in _FULL_WIDTH:
        return unicodedata.normalize("NFKC", character)
    if any(code in block for block in _EMOJI_BLOCKS):
        return EMOJI
    if code in _FLAG_TAGS:
        return ACCENT
    return _class_for_category(unicodedata.category(character))


def _class_for_category(category: str) -> str:
    if category.startswith("M"):
        return ACCENT
    kinds = {
        "Lu": CAPITAL,
        "Lt": CAPITAL,
        "Ll": SMALL,
        "Lm": CASELESS,
        "Lo": CASELESS,
        "Nd": "0",
        "Sc": "$",
        "Cf": INVISIBLE,
    }
    return kinds.get(category, SYMBOL)


def is_word_character(character: str) -> bool:
    """Whether Unicode counts it as part of a word. Unlike `str.isalnum`, this takes in accents."""
    category = unicodedata.category(character)
    if category[0] in "LM" or category in ("Nd", "Nl", "Pc") or character in "\u200c\u200d":
        return True
    return any(ord(character) in block for block in _ENCLOSED_LETTERS)


def is_at(classes: str, position: int, kind: str) -> bool:
    """Whether the position holds a class of this kind."""
    return 0 <= position < len(classes) and classes[position] in kind


def skip(classes: str, position: int, kind: str) -> int:
    """The end of the stretch of this kind that starts at the position."""
    while is_at(classes, position, kind):
        position += 1
    return position


def skip_back(classes: str, position: int, kind: str) -> int:
    """The start of the stretch of this kind that ends at the position."""
    while is_at(classes, position - 1, kind):
        position -= 1
    return position


class Classified(NamedTuple):
    """The classes, and the position in the text that each comes from."""

    classes: str
    origins: list[int]

    def text_span(self, start: int, end: int) -> Span:
        """Where a span of the classes, which is not empty, lies in the text."""
        return self.origins[start], self.origins[end - 1] + 1


def classify(text: str) -> Classified:
    """The class of each visible character of a text.

    Examples
    --------
    >>> classify("Zo\\u200bë‘s")
    Classified(classes="Zoà's", origins=[0, 1, 3, 4, 5])
    """
    plain = "".join(map(class_of, text))
    classes = []
    origins = []
    for position, char_class in enumerate(plain):
        if char_class in ("\n", "`", INVISIBLE):
            char_class = _in_context(text, plain, position)
        if char_class != INVISIBLE:
            classes.append(char_class)
            origins.append(position)
    return Classified("".join(classes), origins)


def _in_context(text: str, plain: str, position: int) -> str:
    """The class of a character whose meaning depends on its neighbours."""
    if text.startswith("\r\n", position):
        return INVISIBLE
    if text[position] == "\xad" and is_at(plain, position + 1, "\n"):
        return "-"  # A soft hyphen shows at the end of a line.
    if plain[position] == "`":
        is_inside = is_at(plain, position - 1, LETTERS) and is_at(plain, position + 1, LETTERS)
        return "'" if is_inside else "`"
    if plain[position] == INVISIBLE and _parts_sentences(plain, position):
        return " "
    return plain[position]


def _parts_sentences(plain: str, position: int) -> bool:
    """Whether the zero-width characters that start here are all that parts two sentences."""
    follows_stop = is_at(plain, position - 2, SMALLS) and is_at(plain, position - 1, ".?!")
    return follows_stop and is_at(plain, skip(plain, position, INVISIBLE), CAPITALS)
