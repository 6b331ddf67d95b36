"""Feature templates, written as data, and their features in a sentence.

A template is a few atoms, such as ``"tag[-1] lower.suffix3[0]"``. An atom is an attribute at an
offset from the word being tagged. An attribute is a form (see `Forms`), perhaps cut
(``.prefix2``, ``.suffix3``) or looked up in a word table (``.class``). Two more are no forms:
``tag``, a neighbour's tag, and ``style``, the sentence's capitalisation. ``"bias"`` has no atoms.
In a bidirectional model, a last atom ``pattern`` stands for which neighbours' tags are known.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

from nltk_dms.features.arrays import Keys, np
from nltk_dms.features.forms import Forms, Spelling, forms, style
from nltk_dms.features.hashing import ABSENT, BOUNDARY, KEY, MULTIPLIERS, hash_text
from nltk_dms.features.tables import WordTable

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


# A user's own form of a word. None, False and "" are absent; anything else goes through str().
Hook = Callable[[str], object]
_MOST_HOOKS = 32  # The kernel keeps room for this many more forms.
_CASE = Forms._fields.index("case")


@dataclass(frozen=True, eq=False)
class FeatureSet:
    """A model's templates, with the word tables and the user's functions that they name.

    `respelled` and `normalised` are how a file stores `spelling`.
    """

    templates: tuple[str, ...]
    respelled: bool = False
    tables: Mapping[str, WordTable] = field(default_factory=dict)
    hooks: Mapping[str, Hook] = field(default_factory=dict)
    normalised: bool = field(default=False, metadata={"format_version": 2})

    def __post_init__(self) -> None:
        if not 0 < len(self.templates) <= MOST_TEMPLATES:
            raise ValueError(f"there must be 1 to {MOST_TEMPLATES} templates")
        if len(self.hooks) > _MOST_HOOKS:
            raise ValueError(f"there may be at most {_MOST_HOOKS} feature functions")
        for name in self.hooks:
            if name in (*Forms._fields, TAG.form, STYLE.form):
                raise ValueError(f"the feature name {name!r} is taken; choose another")
        for form, _, table in self.attributes:
            if form not in self.form_names:
                known = ", ".join(self.form_names)
                raise ValueError(f"a template names the unknown form {form!r}; choose from {known}")
            if table and table not in self.tables:
                known = ", ".join(["prefixN", "suffixN", *self.tables])
                raise ValueError(f"a template names the unknown {table!r}; choose from {known}")
        for name, words in self.tables.items():
            if words.summary.greatest >= len(words.values):
                raise ValueError(f"the word table {name!r} points past its values")

    @cached_property
    def spelling(self) -> Spelling:
        """How words are respelled before their forms are taken."""
        if not self.respelled:
            return Spelling.AS_WRITTEN
        return Spelling.PLAIN if self.normalised else Spelling.TYPEWRITER

    @cached_property
    def parsed(self) -> tuple[Template, ...]:
        return tuple(map(Template.parse, self.templates))

    @cached_property
    def attributes(self) -> tuple[Attribute, ...]:
        """The attributes of words that the templates use."""
        used = dict.fromkeys(atom.attribute for t in self.parsed for atom in t.atoms)
        return tuple(attribute for attribute in used if attribute not in (TAG, STYLE))

    @cached_property
    def form_names(self) -> tuple[str, ...]:
        return (*Forms._fields, *self.hooks)

    @cached_property
    def history(self) -> int:
        """How many earlier tags the templates look at."""
        return max([1, *(-offset for t in self.parsed for offset in t.tag_offsets)])

    def forms(self, word: str) -> tuple[str, ...]:
        """The word's forms, in the order of `form_names`."""
        results = [hook(word) for hook in self.hooks.values()]
        own = ["" if result is None or result is False else str(result) for result in results]
        return (*forms(word, self.spelling), *own)

    def text(self, attribute: Attribute, word_forms: Sequence[str]) -> str:
        """An attribute of the word with these forms; empty if it is absent."""
        part = attribute.part_of(word_forms[self.form_names.index(attribute.form)])
        if part and attribute.table:
            return self.tables[attribute.table][part]
        return part


class Context:
    """One sentence, as a feature set sees it."""

    def __init__(self, features: FeatureSet, tokens: Sequence[str]) -> None:
        self.forms = [features.forms(token) for token in tokens]
        self.style = style([word_forms[_CASE] for word_forms in self.forms])
        self.texts = {
            attribute: [features.text(attribute, word_forms) for word_forms in self.forms]
            for attribute in features.attributes
        }
        self.texts[STYLE] = [self.style] * len(tokens)
        self._values = {name: list(map(hash_text, texts)) for name, texts in self.texts.items()}

    def key(self, template: Template, i: int, tags: Mapping[int, str]) -> int:
        """The key of a template's feature at word `i`, given neighbours' tags by their offsets."""
        values = []
        for attribute, offset in template.atoms:
            if not 0 <= i + offset < len(self.forms):
                values.append(BOUNDARY)
            elif attribute == TAG:
                values.append(hash_text(tags.get(offset, "")))
            else:
                values.append(self._values[attribute][i + offset])
        return template.key(values)
