"""Characters as the pointwise models see them, and their neighbours. Part of the model format."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.hashing import BOUNDARY, hash_text
from nltk_dms.features.tables import Keys
from nltk_dms.features.templates import REACH, Attribute, Template

CHAR = Attribute("char")
TYPE = Attribute("type")

# The six types of Mori et al.: other, kanji, katakana, hiragana, Roman letter and numeral.
TYPES = "OKkHRN"
TYPE_VALUES = np.array([hash_text(name) for name in TYPES], np.uint64)
_TYPE_RANGES = {
    "K": "3005-3007 3400-4DBF 4E00-9FFF F900-FAFF 20000-323AF",
    "k": "30A1-30FA 30FC-30FF 31F0-31FF FF66-FF9F",
    "H": "3041-309F",
    "R": "41-5A 61-7A C0-D6 D8-F6 F8-24F 1E00-1EFF FF21-FF3A FF41-FF5A",
    "N": "30-39 FF10-FF19",
}
# Accents, voicing marks, variation selectors, skin tones: no word starts with one.
_MARK_RANGES = "300-36F 200D-200D 20D0-20FF 3099-309A FE00-FE0F FF9E-FF9F 1F3FB-1F3FF E0020-E01EF"
_SPACE_RANGES = "9-D 20-20"  # Not U+3000, which Japanese corpora have as a word.

# The bits of a character's properties.
TYPE_BITS = 7  # Its type's place in TYPES.
IS_MARK = 8
IS_SPACE = 16

JOINER = 0x200D  # Makes one emoji of those on either side.
_FULL_WIDTH_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}

Chosen = NDArray[np.bool_] | slice  # Some of the items.
ALL = slice(None)


@cache
def properties() -> NDArray[np.uint8]:
    """The properties of each code point."""
    ranges_by_bits = {TYPES.index(name): ranges for name, ranges in _TYPE_RANGES.items()}
    ranges_by_bits[IS_MARK] = _MARK_RANGES
    ranges_by_bits[IS_SPACE] = _SPACE_RANGES
    table = np.zeros(0x110000, np.uint8)
    for bits, ranges in ranges_by_bits.items():
        for one_range in ranges.split():
            first, last = one_range.split("-")
            table[int(first, 16) : int(last, 16) + 1] |= bits
    return table


def code_points(text: str) -> NDArray[np.uint32]:
    """The number of each character, lone surrogates included."""
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")


def narrow(text: str) -> str:
    """Full-width letters, digits and punctuation as ASCII: corpora differ in which they use."""
    return text if text.isascii() else text.translate(_FULL_WIDTH_TO_ASCII)


def type_set(word: str) -> str:
    """The types of a word's characters, each once.

    Examples
    --------
    >>> type_set("食べる"), type_set("B12")
    ('KH', 'RN')
    """
    places = set(_type_places(word).tolist())
    return "".join(TYPES[place] for place in sorted(places))


def character_values(text: str) -> dict[Attribute, Keys]:
    """The values of ``char`` and ``type`` for each character."""
    return {
        CHAR: np.fromiter(map(_character_value, text), np.uint64, len(text)),
        TYPE: TYPE_VALUES[_type_places(text)],
    }


def _type_places(text: str) -> NDArray[np.integer]:
    return properties()[code_points(text)] & TYPE_BITS


@lru_cache(maxsize=2**14)  # More than the characters of everyday Japanese or Chinese.
def _character_value(character: str) -> int:
    return hash_text(narrow(character))


def padding_before(lengths: Sequence[int]) -> NDArray[np.intp]:
    """For each item of sentences of these lengths, how many boundaries stand before it."""
    sentence_numbers = np.repeat(np.arange(len(lengths)), np.array(lengths, int))
    return REACH * (sentence_numbers + 1)


class Padded:
    """The attributes of some sentences' items, which are words or characters.

    The sentences lie end to end in one array, so that a neighbour is an index away. REACH
    boundaries stand around each. If REACH were 2, ``a b c`` and ``d`` would lie so::

        . . a b c . . d . .

    Parameters
    ----------
    lengths
        How many items each sentence has.
    values
        Each attribute's value for every item.
    """

    def __init__(self, lengths: Sequence[int], values: Mapping[Attribute, Keys]) -> None:
        count = sum(lengths)
        size = count + REACH * (len(lengths) + 1)
        self._places = np.arange(count) + padding_before(lengths)
        self._values = {}
        for attribute, column in values.items():
            self._values[attribute] = np.full(size, BOUNDARY, np.uint64)
            self._values[attribute][self._places] = column

    def at(self, attribute: Attribute, places: NDArray[np.intp]) -> Keys:
        """An attribute's values at some places of the padded array."""
        return self._values[attribute][places]

    def feature_keys(self, templates: Iterable[Template], chosen: Chosen) -> Iterator[Keys]:
        """For each template, its feature's key at each chosen item."""
        places = self._places[chosen]
        for template in templates:
            columns = (self.at(attribute, places + offset) for attribute, offset in template.atoms)
            yield template.column(columns, len(places))
