"""The compiled segmenter where it was built, otherwise the reference."""

from typing import NamedTuple

import numpy as np

from nltk_dms import kernel
from nltk_dms.decoding.specs import template_spec
from nltk_dms.features.tables import Keys
from nltk_dms.features.templates import Attribute
from nltk_dms.pointwise.decoding.segmenting import Reference, SegmentingDecoder
from nltk_dms.pointwise.model import characters
from nltk_dms.pointwise.model.segmenter import DICTIONARY_ATTRIBUTES, SegmenterModel

# What the kernel finds out about each character. The other relations follow the first.
_FROM_CHAR = 0
_FROM_TYPE = 1
_FROM_FIRST_RELATION = 2


class CodedAttributeSpec(NamedTuple):
    """An attribute as the kernel takes it. Its value is ``values[codes[what the source gives]]``.

    ``char`` has too many values for that, so the kernel hashes the character itself.
    """

    source: int
    codes: bytes  # A byte each.
    values: bytes  # 64 bits each.


def segmenting_decoder(model: SegmenterModel) -> SegmentingDecoder:
    """The fastest decoder that there is for a model."""
    if kernel.core() is None:
        return Reference(model)
    from nltk_dms.kernel._core import Segmenter

    numbers = {attribute: number for number, attribute in enumerate(model.attributes)}
    return Segmenter(
        weights=model.weights.entries,
        dictionary=model.dictionary.entries,
        properties=characters.properties(),
        attributes=tuple(_attribute_spec(attribute) for attribute in model.attributes),
        templates=tuple(template_spec(template, numbers) for template in model.parsed),
    )


def _attribute_spec(attribute: Attribute) -> CodedAttributeSpec:
    if attribute == characters.CHAR:
        return CodedAttributeSpec(_FROM_CHAR, codes=b"", values=b"")
    if attribute == characters.TYPE:
        return _coded(_FROM_TYPE, characters.TYPE_VALUES)
    reading = DICTIONARY_ATTRIBUTES[attribute]
    return _coded(_FROM_FIRST_RELATION + reading.relation, reading.values)


def _coded(source: int, values: Keys) -> CodedAttributeSpec:
    distinct, codes = np.unique(values, return_inverse=True)
    return CodedAttributeSpec(source, codes.astype(np.uint8).tobytes(), distinct.tobytes())
