"""The small alphabet in which the rules see a text.

Unicode has dozens of apostrophes and thousands of capitals. Each character is replaced by a
*stand-in* for its kind: printable ASCII stands for itself, and the rest are below. All are
Latin-1, so the kernel holds one in a byte. ``kernel/tokenize/alphabet.h`` repeats their values.
"""

import unicodedata
from functools import lru_cache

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
INVISIBLE = "\xad"  # It is left out of the sketch.

# No character has these stand-ins. Later steps write them.
BREAK = "\f"  # A line break that ends a sentence.
PLACEHOLDER = "¶"  # The first character of a placeholder,
FILLING = "·"  # and each of its others.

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
_STAND_INS = {character: key for key, characters in _LISTED.items() for character in characters}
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
def stand_in(character: str) -> str:
    """The stand-in for a character.

    Examples
    --------
    >>> "".join(map(stand_in, "Ｚoë’s\\t€5"))
    "Zoà's $5"
    """
    code = ord(character)
    if character in _STAND_INS:
        return _STAND_INS[character]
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
    return _stand_in_for_category(unicodedata.category(character))


def _stand_in_for_category(category: str) -> str:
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
