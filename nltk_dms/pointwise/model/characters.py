"""Characters as the pointwise models see them. These rules are part of the model format."""

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.hashing import BOUNDARY, hash_text
from nltk_dms.features.tables import Keys
from nltk_dms.features.templates import REACH, Attribute

CHAR, TYPE = Attribute("char"), Attribute("type")

# The six types of Mori et al.: other, kanji, katakana, hiragana, Roman letter and numeral.
TYPES = "OKkHRN"
_RANGES = {
    "K": "3005-3007 3400-4DBF 4E00-9FFF F900-FAFF 20000-323AF",
    "k": "30A1-30FA 30FC-30FF 31F0-31FF FF66-FF9F",
    "H": "3041-309F",
    "R": "41-5A 61-7A C0-D6 D8-F6 F8-24F 1E00-1EFF FF21-FF3A FF41-FF5A",
    "N": "30-39 FF10-FF19",
}
# Accents, voicing marks, variation selectors, skin tones: no word starts with one.
_MARKS = "300-36F 200D-200D 20D0-20FF 3099-309A FE00-FE0F FF9E-FF9F 1F3FB-1F3FF E0020-E01EF"
_SPACES = "9-D 20-20"  # Not U+3000, which Japanese corpora have as a word.
TYPE_BITS, MARK, SPACE = 7, 8, 16
JOINER = 0x200D

_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
TYPE_VALUES = np.array([hash_text(name) for name in TYPES], np.uint64)


@cache
def properties() -> NDArray[np.uint8]:
    """For each code point, its type's place in TYPES, plus MARK or SPACE."""
    table = np.zeros(0x110000, np.uint8)
    groups = {TYPES.index(name): ranges for name, ranges in _RANGES.items()}
    for bits, ranges in (groups | {MARK: _MARKS, SPACE: _SPACES}).items():
        for first, last in (part.split("-") for part in ranges.split()):
            table[int(first, 16) : int(last, 16) + 1] |= bits
    return table


def code_points(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")


def narrow(text: str) -> str:
    """Full-width letters, digits and punctuation as ASCII: corpora differ in which they use."""
    return text if text.isascii() else text.translate(_NARROW)


def type_set(word: str) -> str:
    """The types of a word's characters, each once."""
    found = properties()[code_points(word)] & TYPE_BITS
    return "".join(TYPES[place] for place in sorted(set(found.tolist())))


@lru_cache(maxsize=2**14)
def _character_value(character: str) -> int:
    return hash_text(narrow(character))


def character_values(text: str) -> dict[Attribute, Keys]:
    return {
        CHAR: np.fromiter(map(_character_value, text), np.uint64, len(text)),
        TYPE: TYPE_VALUES[properties()[code_points(text)] & TYPE_BITS],
    }


class Padded:
    """Sentences end to end with boundaries between them, so that a neighbour is an index away."""

    def __init__(self, lengths: Sequence[int]) -> None:
        sentence = self.numbers(lengths)
        self.places = np.arange(len(sentence)) + REACH * (sentence + 1)
        self._size = len(sentence) + REACH * (len(lengths) + 1)

    @staticmethod
    def numbers(lengths: Sequence[int]) -> NDArray[np.intp]:
        """For each item, the number of its sentence."""
        return np.repeat(np.arange(len(lengths)), np.array(lengths, int))

    def spread(self, values: Keys) -> Keys:
        """The values of all items, each at its place."""
        padded = np.full(self._size, BOUNDARY, np.uint64)
        padded[self.places] = values
        return padded
