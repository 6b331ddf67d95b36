"""Feature templates, written as data.

A template is a few atoms, such as ``"tag[-1] lower.suffix3[0]"``. An atom is an attribute at an
offset from the word being tagged. An attribute is a form (see `Forms`), perhaps cut
(``.prefix2``, ``.suffix3``) or looked up in a word table (``.class``). Two more are no forms:
``tag``, a neighbour's tag, and ``style``, the sentence's capitalisation. ``"bias"`` has no atoms.
In a bidirectional model, a last atom ``pattern`` stands for which neighbours' tags are known.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np

from nltk_dms.features.hashing import ABSENT, KEY, MULTIPLIERS, hash_text
from nltk_dms.features.tables import Keys

REACH = 8  # The largest offset,
HISTORY = 4  # and the largest for a tag.
MOST_TEMPLATES = 255  # So that a sum of 8-bit weights fits 16 bits.

_ATOM = re.compile(r"(\w+)(?:\.(?:(prefix|suffix)([1-9]\d?)|(\w+)))?\[([-+]?\d{1,3})\]", re.ASCII)


class Attribute(NamedTuple):
    """What a template asks of a word: a form, perhaps cut, perhaps looked up in a word table."""

    form: str
    cut: int = 0  # So many characters from the start or, if negative, from the end.
    table: str = ""

    def part_of(self, form: str) -> str:
        """The form as cut; empty, and so absent, if it is too short."""
        if len(form) < abs(self.cut):
            return ""
        return form[: self.cut] if self.cut > 0 else form[self.cut :]


TAG = Attribute("tag")
STYLE = Attribute("style")


class Atom(NamedTuple):
    """An attribute of the word that stands `offset` places after the one being tagged."""

    attribute: Attribute
    offset: int


PATTERN = Atom(TAG, 0)


class Template(NamedTuple):
    """A parsed template. Its `seed`, the hash of its text, keeps its features apart."""

    text: str
    atoms: tuple[Atom, ...]
    seed: int

    @classmethod
    def parse(cls, text: str) -> Self:
        parts = text.split()
        if not 0 < len(parts) <= len(MULTIPLIERS):
            raise ValueError(f"template {text!r} must have 1 to {len(MULTIPLIERS)} atoms")
        text = " ".join(parts)
        atoms = () if text == "bias" else tuple(_atom(part, text) for part in parts)
        return cls(text, atoms, hash_text(text))

    @property
    def tag_offsets(self) -> list[int]:
        """Where the neighbours stand whose tags it needs."""
        return [offset for attribute, offset in self.atoms if attribute == TAG]

    @property
    def is_single_word(self) -> bool:
        """Whether it looks at one word alone, or is the bias. The first stage sums only these."""
        if len(self.atoms) > 1:
            return False
        return all(atom.attribute not in (TAG, STYLE) for atom in self.atoms)

    def key(self, values: Iterable[int]) -> int:
        """The key of the feature with these values for its atoms, unless one is absent."""
        total = self.seed
        for value, multiplier in zip(values, MULTIPLIERS, strict=False):
            if value == ABSENT:
                return ABSENT
            total += value * multiplier
        return total & KEY

    def column(self, values: Iterable[Keys], size: int) -> Keys:
        """`key` at `size` places at once, from an array of values for each atom."""
        keys = np.full(size, self.seed, np.uint64)
        fires = np.ones(size, bool)
        for column, multiplier in zip(values, MULTIPLIERS, strict=False):
            keys += column * np.uint64(multiplier)
            fires &= column != ABSENT
        return keys * fires & np.uint64(KEY)


def _atom(part: str, template: str) -> Atom:
    if part == "pattern":
        return PATTERN
    match = _ATOM.fullmatch("style[0]" if part == "style" else part)
    if not match:
        raise ValueError(
            f"template {template!r}: cannot read {part!r}; "
            "write atoms such as lower[0], lower.suffix3[-1] or tag[-1]"
        )
    form, end, length, table, offset = match.groups("")
    cut = int(length or 0) * (-1 if end == "suffix" else 1)
    atom = Atom(Attribute(form, cut, table), int(offset))
    if atom.attribute == TAG and not 0 < abs(atom.offset) <= HISTORY:
        raise ValueError(f"template {template!r}: a tag must be 1 to {HISTORY} words away")
    if atom.attribute == STYLE and atom.offset:
        raise ValueError(f"template {template!r}: the style is the sentence's; give it no offset")
    if abs(atom.offset) > REACH:
        raise ValueError(f"template {template!r}: a word must be at most {REACH} words away")
    return atom


BIAS = Template.parse("bias")
