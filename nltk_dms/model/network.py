"""A small network, which gives a second opinion on the words that a linear model doubts.

It has one hidden layer, and works in integers. For one word, with the linear model's tags for all:

    input  = for each word within WORD_REACH: clip(ZERO + the sum of its features' vectors)
    total  = input @ hidden_weights + hidden_bias
             + ROW_UNIT * (a row for each tag within TAG_REACH, and one for the sentence's style)
    hidden = clip(total // HIDDEN_UNIT)
    scores = hidden @ output_weights + output_bias + linear_weight * the linear model's scores

`clip` keeps a number between 0 and HIGHEST.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from nltk_dms.features.arrays import Array, Keys, lazy_arrays, stored
from nltk_dms.features.forms import STYLES
from nltk_dms.features.tables import check_keys
from nltk_dms.features.templates import FeatureSet, Template

WORD_REACH = 3
TAG_REACH = 6
VECTOR_SIZE = 32
INPUTS = (2 * WORD_REACH + 1) * VECTOR_SIZE
HIDDEN = 128
ZERO = 64
HIGHEST = 127
ROW_UNIT = 64
HIDDEN_UNIT = 128

# Within these limits, no sum overflows 32 bits.
MOST_TAGS = 64
MOST_TEMPLATES = 8
LARGEST_BIAS = 2**24
LARGEST_LINEAR_WEIGHT = 1024

ARRAYS = (
    "keys",
    "vectors",
    "hidden_weights",
    "hidden_bias",
    "context_rows",
    "output_weights",
    "output_bias",
)


def context_row_count(tag_count: int) -> int:
    """At each offset, a row for each tag and one for the boundary. Then one for each style."""
    return (2 * TAG_REACH + 1) * (tag_count + 1) + len(STYLES)


@lazy_arrays(*ARRAYS)
@dataclass(frozen=True, eq=False)
class Network:
    """The numbers of the formula above. Each matrix is flat, row after row.

    Attributes
    ----------
    templates : tuple of str
        Each is one attribute of a word, at offset 0.
    keys, vectors : array
        The features of those templates, and VECTOR_SIZE numbers for each.
    margin : float
        A word is doubtful if the linear model's best tag leads by less, in log probability.
    scale : float
        The log probability that one unit of a score stands for.
    """

    templates: tuple[str, ...]
    keys: Keys
    vectors: Array
    hidden_weights: Array
    hidden_bias: Array
    context_rows: Array
    output_weights: Array
    output_bias: Array
    linear_weight: int
    margin: float
    scale: float

    def __post_init__(self) -> None:
        check_keys(stored(self, "keys"), "the network's features")
        if not 0 < self.tag_count <= MOST_TAGS or not 0 < len(self.parsed) <= MOST_TEMPLATES:
            raise ValueError("the network has too many tags or templates, or none")
        self._check_array("vectors", 8, len(stored(self, "keys")) * VECTOR_SIZE)
        self._check_array("hidden_weights", 8, INPUTS * HIDDEN)
        self._check_array("hidden_bias", 32, HIDDEN)
        self._check_array("context_rows", 8, context_row_count(self.tag_count) * HIDDEN)
        self._check_array("output_weights", 8, HIDDEN * self.tag_count)
        self._check_array("output_bias", 32, self.tag_count)
        biases = [*stored(self, "hidden_bias"), *stored(self, "output_bias")]
        is_in_range = (
            max(map(abs, biases)) <= LARGEST_BIAS
            and 0 <= self.linear_weight <= LARGEST_LINEAR_WEIGHT
            and 0 < self.margin < math.inf
            and 1e-9 <= self.scale <= 1
        )
        if not is_in_range:
            raise ValueError("a number of the network is out of range")

    def _check_array(self, name: str, bits: int, length: int) -> None:
        array = stored(self, name)
        is_signed = array.format[-1] in "bil" and 8 * array.itemsize == bits
        if not is_signed or array.shape != (length,):
            raise ValueError(f"the network's {name} must be {length:,} integers of {bits} bits")

    def check_fits(self, tag_count: int, features: FeatureSet) -> None:
        """Refuse a linear model that lacks some of the network's tags or attributes."""
        own_word = {((attribute, 0),) for attribute in features.attributes}
        if tag_count != self.tag_count or any(t.atoms not in own_word for t in self.parsed):
            raise ValueError("the network must have its linear model's tags and attributes")

    @property
    def tag_count(self) -> int:
        return len(stored(self, "output_bias"))

    @cached_property
    def parsed(self) -> tuple[Template, ...]:
        return tuple(map(Template.parse, self.templates))
