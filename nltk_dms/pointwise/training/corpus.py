"""What the pointwise models learn from: corpora with unknown tags or boundaries; dictionaries."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Set
from itertools import pairwise
from typing import Protocol, TypeVar, runtime_checkable

from corpora_readers.partial import PartialSentence
from nltk_dms.documents.corpus import BLOCKS, Corpus, GivenSentence, Sentence, checked_pairs
from nltk_dms.documents.protocols import TaggedReader, is_document_reader, is_tagged_reader
from nltk_dms.documents.shape import find_documents
from nltk_dms.documents.tokens import describe, is_sequence
from nltk_dms.pointwise.decoding.backend import segmenting_decoder
from nltk_dms.pointwise.decoding.segmenting import SegmentingDecoder, gap_scores
from nltk_dms.pointwise.model.segmenter import SegmenterModel

T = TypeVar("T")

# What a user may pass: any corpus, in which a sentence may also be bare words or partly labelled.
PartialCorpus = Corpus | Iterable[Corpus | GivenSentence | Iterable[str] | PartialSentence]
Labelled = Sentence | PartialSentence  # The second only if a boundary is unknown.

_BLOCK_SIZE = 20  # Sentences: about a short document's worth.
_SHAPE = "a sentence is a list of (word, tag) pairs, a list of words or a PartialSentence"

# What a user may pass: words, (word, tag) pairs, tagged sentences, a reader, or a mapping to tags.
GivenDictionary = (
    Iterable[str | tuple[str, str | None] | GivenSentence]
    | TaggedReader
    | Mapping[str, str | Collection[str] | None]
)
Dictionary = dict[str, list[str]]  # Each word's tags in order of entry, if it has any.


@runtime_checkable
class PartialReader(Protocol):
    """A reader that gives sentences with unknown boundaries, as those of `corpora_readers` do."""

    def partial_sents(self) -> Iterable[PartialSentence]: ...


def read_labelled(corpus: PartialCorpus, may_be_empty: bool = False) -> list[Labelled]:
    """The checked sentences of a reader, or of a list of sentences, documents or readers."""
    sentences = []
    for document in find_documents(_with_partial_sentences(corpus), "corpus", bare_words=True):
        for place, given in document.placed_sentences():
            sentence = _checked(given, place)
            if sentence:
                sentences.append(sentence)
    if not sentences and not may_be_empty:
        raise ValueError(f"corpus is empty; {_SHAPE}")
    return sentences


def _with_partial_sentences(corpus: PartialCorpus) -> object:
    """The corpus with each reader's partial sentences in its place, where it has them."""
    if isinstance(corpus, PartialReader):
        return corpus.partial_sents()
    if is_document_reader(corpus) or is_tagged_reader(corpus):
        return corpus
    if not isinstance(corpus, Iterable) or not is_sequence(corpus):
        return corpus
    items: list[object] = []
    for item in corpus:
        if isinstance(item, tuple) and len(item) == 2 and isinstance(item[0], str):
            raise TypeError(f"corpus, item {len(items)} is a pair, not a sentence; {_SHAPE}")
        items.append(item.partial_sents() if isinstance(item, PartialReader) else item)
    return items


def _checked(sentence: object, place: str) -> Labelled:
    if isinstance(sentence, PartialSentence):
        return sentence if None in sentence.boundaries else sentence.to_tagged()
    if not isinstance(sentence, Iterable) or not is_sequence(sentence):
        raise TypeError(f"{place} is {describe(sentence)}, not a sentence; {_SHAPE}")
    tokens = list(sentence)
    if tokens and isinstance(tokens[0], str):
        tokens = [(word, None) for word in tokens]
    return checked_pairs(tokens, place)


def into_words(sentences: Sequence[Labelled], segmenter: SegmenterModel | None) -> list[Sentence]:
    """Cut at the known boundaries and, where none is known, as the segmenter would."""
    decoder = segmenting_decoder(segmenter) if segmenter else None
    return [
        _cut_into_words(sentence, decoder) if isinstance(sentence, PartialSentence) else sentence
        for sentence in sentences
    ]


def _cut_into_words(sentence: PartialSentence, decoder: SegmentingDecoder | None) -> Sentence:
    text = sentence.text
    guesses = (gap_scores(decoder, text) > 0).tolist() if decoder else [False] * len(text)
    cuts = [0]
    for gap, known in enumerate(sentence.boundaries, 1):
        is_boundary = guesses[gap] if known is None else known
        if is_boundary:
            cuts.append(gap)
    cuts.append(len(text))
    tags = {start: tag for start, _, tag in sentence.tags}
    return [(text[start:end], tags.get(start)) for start, end in pairwise(cuts)]


def untagged(sentences: Iterable[Sentence]) -> list[list[str]]:
    """Each sentence as a list of words."""
    return [[word for word, _ in sentence] for sentence in sentences]


def even_parts(items: Sequence[T], count: int) -> list[list[T]]:
    """At most `count` consecutive parts of about the same size, none empty."""
    cuts = sorted({len(items) * part // count for part in range(count + 1)})
    return [list(items[start:end]) for start, end in pairwise(cuts)]


def blocks(sentences: Sequence[T]) -> list[list[T]]:
    """Stand-ins for documents, which corpora of unsegmented text seldom mark."""
    return even_parts(sentences, max(BLOCKS, len(sentences) // _BLOCK_SIZE))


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
