"""Reading a user's labels, and checking them against the tagger and against each other.

A message names a token by its place and never shows it: the text may be private.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from corpora_readers.reader import Reader
from nltk_dms.decoding.engine import Engine
from nltk_dms.documents.corpus import Corpus, Sentence, checked_pairs, read_sentences
from nltk_dms.documents.shape import find_documents

_MOST_PLACES = 5  # A warning lists so many, and counts the rest.
_USERS_CALL = 5  # The `stacklevel` at which a warning points to the call of `DMSTagger.adapt`.

_Place = Callable[[int, int], str]  # Names a token, given its sentence's number and its own.


def read_labels(engine: Engine, corpus: Corpus) -> list[Sentence]:
    """The sentences of a corpus whose labels are all in the engine's tag set."""
    given = corpus.tagged_sents() if isinstance(corpus, Reader) else corpus
    sentence_places = []
    sentences = []
    for document in find_documents(given, "sentences"):
        for sentence_place, sentence in document.placed_sentences():
            sentence_places.append(sentence_place)
            sentences.append(checked_pairs(sentence, sentence_place))

    def place(sentence: int, token: int) -> str:
        if isinstance(corpus, Reader):
            return corpus.place_of(sentence, token)
        return f"{sentence_places[sentence].removeprefix('sentences, ')}, token {token}"

    _check_tag_set(engine, sentences, place)
    _warn_of_overruled(engine, sentences, place)
    _warn_of_repeats(sentences, place)
    return read_sentences(sentences, "the corpus" if isinstance(corpus, Reader) else "sentences")


class _Label(NamedTuple):
    sentence: int
    token: int
    word: str
    tag: str


def _labels(sentences: Sequence[Sentence]) -> Iterator[_Label]:
    for number, sentence in enumerate(sentences):
        for token, (word, tag) in enumerate(sentence):
            if tag is not None:
                yield _Label(number, token, word, tag)


def _check_tag_set(engine: Engine, sentences: Sequence[Sentence], place: _Place) -> None:
    known = set(engine.tags)
    for label in _labels(sentences):
        if label.tag in known:
            continue
        # Any other label is not shown: in a shifted row it would be a word of the text.
        hint = ""
        if engine.model.ontonotes and label.tag in engine.model.tags:
            hint = f"{label.tag} belongs to the tagset 'ontonotes', so open the tagger with that, "
            hint += "or "
        raise ValueError(
            f"{place(label.sentence, label.token)}: the label is outside the tagger's tag set; "
            f"{hint}use one of: {' '.join(engine.tags)}"
        )


def _warn_of_overruled(engine: Engine, sentences: Sequence[Sentence], place: _Place) -> None:
    overruled = [
        label
        for label in _labels(sentences)
        if label.word in engine.lexicon and label.tag not in engine.lexicon[label.word]
    ]
    if overruled:
        first = place(overruled[0].sentence, overruled[0].token)
        warnings.warn(
            f"{first}: the tagger's lexicon rules this label out, and still holds "
            f"({len(overruled):,} such in all); change its entry with with_lexicon()",
            stacklevel=_USERS_CALL,
        )


def _warn_of_repeats(sentences: Sequence[Sentence], place: _Place) -> None:
    """Treebanks do tag a repeated sentence in two ways, but it may also be a slip."""
    texts = [tuple(word for word, _ in sentence) for sentence in sentences]
    first_labels: dict[tuple[str, ...], dict[int, _Label]] = {}  # For each text and token.
    clashes: dict[int, tuple[_Label, _Label]] = {}  # The first of each sentence that has any.
    for label in _labels(sentences):
        first = first_labels.setdefault(texts[label.sentence], {}).setdefault(label.token, label)
        if first.tag != label.tag:
            clashes.setdefault(label.sentence, (first, label))
    if not clashes:
        return
    listed = [
        f"{place(first.sentence, first.token)} and {place(later.sentence, later.token)}"
        for first, later in list(clashes.values())[:_MOST_PLACES]
    ]
    if len(clashes) > len(listed):
        listed.append(f"and {len(clashes) - len(listed):,} more")
    warnings.warn(
        f"a repeated sentence has different labels at {'; '.join(listed)}. "
        "Both are learned; if one is a slip, correct it",
        stacklevel=_USERS_CALL,
    )
