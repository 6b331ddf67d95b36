"""Sentences laid end to end in one array, so that a neighbour is an index away.

REACH boundaries stand around each sentence. If REACH were 2, ``a b c`` and ``d`` would lie so::

    . . a b c . . d . .
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.hashing import BOUNDARY
from nltk_dms.features.tables import Keys
from nltk_dms.features.templates import REACH, Attribute, Template

Chosen = NDArray[np.bool_] | slice  # Some of the items.
ALL = slice(None)


def padding_before(lengths: Sequence[int]) -> NDArray[np.intp]:
    """For each item of sentences of these lengths, how many boundaries stand before it."""
    sentence_numbers = np.repeat(np.arange(len(lengths)), np.array(lengths, int))
    return REACH * (sentence_numbers + 1)


class Padded:
    """The attributes of some sentences' items, which are words or characters.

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
