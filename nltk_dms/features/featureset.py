"""A model's features: its templates, and all that is needed to fill them in."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from nltk_dms.features.forms import Forms, forms, style
from nltk_dms.features.hashing import BOUNDARY, encode, hash_text
from nltk_dms.features.spelling import Spelling
from nltk_dms.features.tables import WordTable
from nltk_dms.features.templates import MOST_TEMPLATES, STYLE, TAG, Attribute, Template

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
            if words.numbers.max(initial=0) >= len(words.values):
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

    def encoded_forms(self, word: str) -> tuple[bytes, ...]:
        """`forms` as the kernel takes them."""
        return tuple(map(encode, self.forms(word)))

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
