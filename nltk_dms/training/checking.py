"""The one checker of settings, for every tagger that is trained.

Settings are a frozen dataclass. Each field has a rule: its own, or the usual one for the type of
its default.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from numbers import Integral, Real
from typing import Any, ClassVar, Protocol, TypeVar

from nltk_dms.documents.tokens import quote

LARGEST = 10**6  # No setting has a use for more, and a larger one is likely a slip.


class Rule(Protocol):
    """What the value of one setting may be."""

    @property
    def wanted(self) -> str:
        """The values that pass, in words that can follow "it must be"."""

    def read(self, value: object) -> object | None:
        """The value as a plain Python one, which JSON can hold; None if it does not pass."""


@dataclass(frozen=True)
class Number:
    """A number from `low` to `high`, both included."""

    low: float = 0
    high: float = LARGEST

    @property
    def wanted(self) -> str:
        return f"a number from {self.low:g} to {self.high:,}"

    def read(self, value: object) -> float | None:
        if isinstance(value, Real) and not value < self.low and value <= self.high:
            return float(value)
        return None


@dataclass(frozen=True)
class WholeNumber:
    """An integer from `low` to `high`, both included, or else the word `or_word`."""

    low: int = 0
    high: int = LARGEST
    or_word: str | None = None

    @property
    def wanted(self) -> str:
        numbers = f"a whole number from {self.low:,} to {self.high:,}"
        return f"{numbers}, or {self.or_word!r}" if self.or_word else numbers

    def read(self, value: object) -> int | str | None:
        if isinstance(value, str) and value == self.or_word:
            return self.or_word
        if isinstance(value, Integral) and self.low <= int(value) <= self.high:
            return int(value)
        return None


@dataclass(frozen=True)
class Choice:
    """One of a few names."""

    names: tuple[str, ...]

    @property
    def wanted(self) -> str:
        return f"one of {', '.join(map(repr, self.names))}"

    def read(self, value: object) -> str | None:
        return str(value) if isinstance(value, str) and value in self.names else None


@dataclass(frozen=True)
class Strings:
    """A list of strings, of which `example` is one."""

    example: str = "lower[0]"

    @property
    def wanted(self) -> str:
        return f"a list of strings such as {self.example!r}"

    def read(self, value: object) -> tuple[str, ...] | None:
        if isinstance(value, list | tuple) and all(isinstance(item, str) for item in value):
            return tuple(value)
        return None


class String:
    """Any string."""

    wanted = "a string"

    def read(self, value: object) -> str | None:
        return str(value) if isinstance(value, str) else None


class Flag:
    """True or False."""

    wanted = "True or False"

    def read(self, value: object) -> bool | None:
        return value if isinstance(value, bool) else None


class _Dataclass(Protocol):
    __dataclass_fields__: ClassVar[dict[str, Any]]


SettingsT = TypeVar("SettingsT", bound=_Dataclass)
PresetT = TypeVar("PresetT")

_USUAL_RULES: dict[type, Rule] = {
    float: Number(),
    int: WholeNumber(),
    tuple: Strings(),
    str: String(),
    bool: Flag(),
}
_SEEDS = WholeNumber(0, 2**32 - 1)  # What NumPy and LIBLINEAR both take.


def checked(name: str, value: object, rule: Rule) -> object:
    """The value as its rule reads it, or an error that says what `name` must be."""
    plain = rule.read(value)
    if plain is None:
        raise ValueError(f"{name} is {quote(value)}; it must be {rule.wanted}")
    return plain


def checked_seed(seed: int) -> int:
    """The seed as a plain integer."""
    checked("seed", seed, _SEEDS)
    return int(seed)


def preset_named(name: str, presets: Mapping[str, PresetT]) -> PresetT:
    """One of the presets, or an error that lists them."""
    if not isinstance(name, str) or name not in presets:
        known = ", ".join(map(repr, presets))
        raise ValueError(f"unknown preset {quote(name)}; choose from {known}")
    return presets[name]


def overridden(
    settings: SettingsT, overrides: Mapping[str, object], rules: Mapping[str, Rule]
) -> SettingsT:
    """A copy of the settings with a user's overrides, each checked.

    Examples
    --------
    >>> @dataclass(frozen=True)
    ... class Oven:
    ...     heat: int = 180
    ...     fan: bool = False
    >>> overridden(Oven(), {"fan": True}, rules={})
    Oven(heat=180, fan=True)
    >>> overridden(Oven(), {"heat": 900}, rules={"heat": WholeNumber(50, 250)})
    Traceback (most recent call last):
    ValueError: heat is 900; it must be a whole number from 50 to 250
    """
    defaults = {field.name: field.default for field in fields(settings)}
    changes = {}
    for name, value in overrides.items():
        if name not in defaults:
            known = ", ".join(defaults)
            raise TypeError(f"unknown setting {quote(name)}; choose from {known}")
        rule = rules.get(name) or _USUAL_RULES[type(defaults[name])]
        changes[name] = checked(name, value, rule)
    return replace(settings, **changes)
