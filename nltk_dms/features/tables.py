"""Tables from words to numbers or strings, stored by hash."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from nltk_dms.features.arrays import (
    Array,
    KeysSummary,
    is_unsigned,
    lazy_arrays,
    np,
    stored,
    summarize_keys,
)
from nltk_dms.features.arrays import Keys as Keys
from nltk_dms.features.hashing import ABSENT, KEY, PAYLOAD, hash_text

UNKNOWN = "?"  # The string of every word that a table lacks.


def word_keys(words: Iterable[str]) -> Keys:
    """The keys under which tables keep these words."""
    return np.fromiter((hash_text(word) & KEY for word in words), np.uint64)


def find(keys: Keys, wanted: Keys) -> Array:
    """Where each wanted key stands among the sorted keys, or -1."""
    if not len(keys):
        return np.full(wanted.shape, -1)
    places = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[places] == wanted, places, -1)


def check_keys(keys: memoryview, name: str) -> KeysSummary:
    """Refuse keys that `find` and the kernel could not search."""
    if not is_unsigned(keys, 64) or len(keys) >= PAYLOAD:
        raise ValueError(f"{name} must be at most {PAYLOAD - 1:,} 64-bit keys")
    summary = summarize_keys(keys)
    if not summary.do_rise:
        raise ValueError(f"{name} must be sorted and distinct")
    return summary


@lazy_arrays("entries")
@dataclass(frozen=True, eq=False)
class WordTable:
    """Each entry is a word's key with a number in its low bits; a missing word has number 0.

    In a table of strings, the number is a place in `values`.
    """

    entries: Keys
    values: tuple[str, ...] = (UNKNOWN,)

    def __post_init__(self) -> None:
        if not self.values or self.summary.least == 0:
            raise ValueError("a word table must keep number 0 for missing words")

    @classmethod
    def of_numbers(cls, keys: Keys, numbers: Array) -> Self:
        """A table in which a key's first number holds, and number 0 leaves it out."""
        distinct_keys, first_places = np.unique(keys, return_index=True)
        first_numbers = numbers[first_places].astype(np.uint64)
        entries = distinct_keys | first_numbers
        return cls(entries[first_numbers > 0])

    @classmethod
    def of_strings(cls, strings: Mapping[str, str]) -> Self:
        """A table in which each word has its string."""
        return cls(np.zeros(0, np.uint64)).updated(strings)

    def updated(self, strings: Mapping[str, str]) -> Self:
        """A new table in which these words have these strings."""
        values = (*self.values, *sorted(set(strings.values()) - set(self.values)))
        places = {value: place for place, value in enumerate(values)}
        numbers = np.array([places[value] for value in strings.values()], np.uint64)
        keys = np.concatenate([word_keys(strings), self.keys])
        merged = self.of_numbers(keys, np.append(numbers, self.numbers))
        return replace(merged, values=values)

    @cached_property
    def summary(self) -> KeysSummary:
        """The range of the numbers. Working it out checks the keys."""
        return check_keys(stored(self, "entries"), "a word table")

    @property
    def keys(self) -> Keys:
        return self.entries & np.uint64(KEY)

    @property
    def numbers(self) -> Keys:
        return self.entries & np.uint64(PAYLOAD)

    @cached_property
    def _by_key(self) -> dict[int, int]:
        return dict(zip(self.keys.tolist(), self.numbers.tolist(), strict=True))

    def number(self, word: str) -> int:
        """The word's number, or 0 if the table lacks it."""
        return self._by_key.get(hash_text(word) & KEY, 0)

    def values_of(self, words: Keys) -> Keys:
        """For the values of many words, the values of their strings; absent stays absent."""
        places = find(self.keys, words & np.uint64(KEY))
        numbers = np.append(self.numbers, np.uint64(0))[places]  # Place -1 finds the 0.
        string_values = np.array(list(map(hash_text, self.values)), np.uint64)
        return string_values[numbers] * (words != ABSENT)

    def __getitem__(self, word: str) -> str:
        return self.values[self.number(word)]
