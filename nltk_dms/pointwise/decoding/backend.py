"""The compiled segmenter where it was built, otherwise the reference."""

from importlib.util import find_spec
from typing import NamedTuple

import numpy as np

from nltk_dms.decoding import backend as tagging_backend
from nltk_dms.features.tables import Keys
from nltk_dms.features.templates import Attribute, Template
from nltk_dms.pointwise.decoding.segmenting import Reference, SegmentingDecoder
from nltk_dms.pointwise.model import characters
from nltk_dms.pointwise.model.segmenter import DICTIONARY_ATTRIBUTES, SegmenterModel

# What the kernel finds out about each character. The other relations follow the first.
_FROM_CHAR = 0
_FROM_TYPE = 1
_FROM_FIRST_RELATION = 2


class KernelAttribute(NamedTuple):
    """An attribute as the kernel takes it. Its value is ``values[codes[what the source gives]]``.

    ``char`` has too many values for that, so the kernel hashes the character itself.
    """

    source: int
    codes: bytes  # A byte each.
    values: bytes  # 64 bits each.


class KernelAtom(NamedTuple):
    """An atom as the kernel takes it."""

    attribute: int  # A place among the kernel's attributes.
    offset: int


class KernelTemplate(NamedTuple):
    """A template as the kernel takes it."""

    seed: int
    atoms: tuple[KernelAtom, ...]


def has_kernel() -> bool:
    """Whether to segment in C. The setting and the warning are those of the tagging kernel."""
    return bool(tagging_backend.kernel()) and find_spec("nltk_dms.pointwise._kernel") is not None


def segmenting_decoder(model: SegmenterModel) -> SegmentingDecoder:
    """The fastest decoder that there is for a model."""
    if not has_kernel():
        return Reference(model)
    from nltk_dms.pointwise._kernel import Segmenter

    return Segmenter(
        weights=model.weights.entries,
        dictionary=model.dictionary.entries,
        properties=characters.properties(),
        attributes=tuple(_kernel_attribute(attribute) for attribute in model.attributes),
        templates=tuple(_kernel_template(template, model) for template in model.parsed),
    )


def _kernel_attribute(attribute: Attribute) -> KernelAttribute:
    if attribute == characters.CHAR:
        return KernelAttribute(_FROM_CHAR, codes=b"", values=b"")
    if attribute == characters.TYPE:
        return _coded(_FROM_TYPE, characters.TYPE_VALUES)
    reading = DICTIONARY_ATTRIBUTES[attribute]
    return _coded(_FROM_FIRST_RELATION + reading.relation, reading.values)


def _coded(source: int, values: Keys) -> KernelAttribute:
    distinct, codes = np.unique(values, return_inverse=True)
    return KernelAttribute(source, codes.astype(np.uint8).tobytes(), distinct.tobytes())


def _kernel_template(template: Template, model: SegmenterModel) -> KernelTemplate:
    atoms = [KernelAtom(model.attributes.index(name), offset) for name, offset in template.atoms]
    return KernelTemplate(template.seed, tuple(atoms))
