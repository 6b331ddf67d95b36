"""Reading the dictionary that a user gives, in any of its shapes."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Set

from nltk_dms.documents.corpus import GivenSentence, checked_pairs
from nltk_dms.documents.protocols import TaggedReader, is_tagged_reader
from nltk_dms.documents.tokens import describe, is_sequence

# What a user may pass: words, (word, tag) pairs, tagged sentences, a reader, or a mapping to tags.
GivenDictionary = (
    Iterable[str | tuple[str, str | None] | GivenSentence]
    | TaggedReader
    | Mapping[str, str | Collection[str] | None]
)
Dictionary = dict[str, list[str]]  # Each word's tags in order of entry, if it has any.


def read_dictionary(given: GivenDictionary | None) -> Dictionary:
    """The checked words and tags of a dictionary.

    Examples
    --------
    >>> read_dictionary(["otter", ("swim", "V"), [("swim", "N")]])
    {'otter': [], 'swim': ['V', 'N']}
    """
    dictionary: Dictionary = {}
    for number, entry in enumerate(_entries(given)):
        for word, tag in checked_pairs(_as_pairs(entry), f"dictionary, entry {number}"):
            tags = dictionary.setdefault(word, [])
            if tag is not None and tag not in tags:
                tags.append(tag)
    return dictionary


def tagged_entries(dictionary: Dictionary) -> Iterator[tuple[str, str]]:
    """A (word, tag) pair for each tag of each word."""
    for word, tags in dictionary.items():
        for tag in tags:
            yield word, tag


def _entries(given: object) -> Iterable[object]:
    if is_tagged_reader(given):
        return given.tagged_sents()
    if isinstance(given, Mapping):
        return [[(word, tag) for tag in _as_list(tags) or [None]] for word, tags in given.items()]
    if given is None or isinstance(given, Set) or is_sequence(given):
        return _as_list(given)
    raise TypeError(
        f"dictionary is {describe(given)}; give a list of words, or a reader such as "
        "corpora_readers.open_corpus(path, layout='kytea-dictionary')"
    )


def _as_list(values: object) -> list[object]:
    """None, one value or several, as a list. A set is sorted, so that training repeats."""
    if values is None:
        return []
    if isinstance(values, Set):
        return sorted(values, key=str)
    if isinstance(values, Iterable) and is_sequence(values):
        return list(values)
    return [values]


def _as_pairs(entry: object) -> object:
    """A word, a pair or a sentence, as a sentence."""
    if isinstance(entry, str):
        return [(entry, None)]
    if isinstance(entry, Sequence) and len(entry) == 2 and not is_sequence(entry[0]):
        return [entry]
    return entry
