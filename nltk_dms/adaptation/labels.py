"""A user's labels: read, checked, put into the model's own tags, and summed up for each word.

A message names a token by its place and never shows it: the text may be private.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from corpora_readers.reader import Reader
from nltk_dms.decoding import backend, tagsets
from nltk_dms.decoding.engine import Engine
from nltk_dms.decoding.passages import sentence_spans
from nltk_dms.decoding.tagsets import Names, TagNames
from nltk_dms.documents.corpus import Corpus, Sentence, checked_pairs, read_sentences
from nltk_dms.documents.shape import find_documents
from nltk_dms.features.tables import find, word_keys
from nltk_dms.model.dynamic import DOMAIN, GENERAL, Vocabulary
from nltk_dms.model.linear import Beam, LinearModel
from nltk_dms.training.tokens import UNLABELLED, Ints, Mask, Tokens, tag_counts
from nltk_dms.training.word_tables import CLASSES, class_attribute

_MOST_PLACES = 5  # A warning lists so many, and counts the rest.
_USERS_CALL = 5  # The `stacklevel` at which a warning points to the call of `DMSTagger.adapt`.

_Place = Callable[[int, int], str]  # Names a token, given its sentence's number and its own.

_BEAM = Beam(4, 5.0)  # Wide enough for a label to tell of the tags before it.
_FAMILIAR_COUNT = 30  # A word that training saw so often is not redefined by one label.
_COMMON_SHARE = 1e-3  # The share of all text from which a familiar word is like "that".
_LABELLED_SHARE = 0.1  # A common word is redefined only if this share of its tokens has labels.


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


@dataclass(frozen=True, eq=False)
class Evidence:
    """The labelled sentences. Each mask has an item for each token, and lies within `labelled`."""

    tokens: Tokens  # Those without a label carry the model's tag, as their neighbours' history.
    labelled: Mask
    mistaken: Mask  # The general model gets these wrong.
    defining: Mask  # These speak of their word wherever it stands,
    novel: Mask  # and these among them are outside their word's ambiguity class.

    @classmethod
    def of(cls, engine: Engine, sentences: Sequence[Sentence]) -> Self:
        """From sentences with labels in the engine's tag set."""
        model = engine.model
        if model.cuts_passages:  # Learn each sentence as it will be tagged.
            sentences = [part for sentence in sentences for part in _cut(sentence)]
        labelled = np.array([tag is not None for sentence in sentences for _, tag in sentence])
        completed, is_ruled_out = _completed(engine, sentences)
        tokens = Tokens.of([completed], model.tags, model.domain.features)
        mistaken = labelled & is_ruled_out
        outside_class = labelled & ~_in_class(model.domain, tokens)
        is_defined = _is_defined(model.vocabulary, tokens, labelled, mistaken, outside_class)
        return cls(
            tokens=tokens,
            labelled=labelled,
            mistaken=mistaken,
            defining=labelled & is_defined,
            novel=outside_class & is_defined,
        )


def label_counts(tokens: Tokens, chosen: Mask, form_name: str) -> Ints:
    """How often each form has each tag, among the chosen tokens."""
    form = tokens.form(form_name)
    only_chosen = replace(tokens, tag=np.where(chosen, tokens.tag, UNLABELLED))
    return tag_counts(only_chosen, form.numbers, len(form.texts))


def _cut(passage: Sentence) -> list[Sentence]:
    return [passage[span] for span in sentence_spans([word for word, _ in passage])]


def _completed(engine: Engine, sentences: Sequence[Sentence]) -> tuple[list[Sentence], Mask]:
    """The domain model's best tags under the labels; and where the general one's are ruled out.

    A label may stand for several of the model's tags, as NOUN does, or ":" in classic Penn.
    """
    model = engine.model

    @cache
    def allowed(word: str, label: str | None) -> Names:
        """The model's tags that the label, or else the lexicon, leaves open."""
        names = engine.tag_names.of(word)
        if label is not None:
            names = tagsets.restricted(engine.tagset_names, word, [label], "a label")
        return tuple(tag if name else None for name, tag in zip(names, model.tags, strict=True))

    decoder = backend.decoder(
        [model.domain, model.general], model.selector, TagNames(model.tags, {})
    )
    completed: list[Sentence] = []
    is_ruled_out = []
    for sentence in sentences:
        words = [word for word, _ in sentence]
        open_tags = [allowed(word, label) for word, label in sentence]
        fixed = {place: tags for place, tags in enumerate(open_tags) if None in tags}
        completed.append(list(decoder.tag(words, DOMAIN, fixed, _BEAM)))
        for (_, tag), tags in zip(decoder.tag(words, GENERAL), open_tags, strict=True):
            is_ruled_out.append(tag not in tags)
    return completed, np.array(is_ruled_out)


def _in_class(model: LinearModel, tokens: Tokens) -> Mask:
    """Whether each token's tag is in its word's ambiguity class."""
    form = tokens.form(class_attribute(model.features).form)
    table = model.features.tables[CLASSES]
    # Not by splitting the name: a tag may itself hold the bar that parts those of a class.
    holds = np.array([[f"|{tag}|" in f"|{name}|" for tag in tokens.tags] for name in table.values])
    class_of_form = np.array([table.number(text) for text in form.texts])
    in_class: Mask = holds[class_of_form[form.numbers], tokens.tag]
    return in_class


def _is_defined(
    vocabulary: Vocabulary, tokens: Tokens, labelled: Mask, mistaken: Mask, outside_class: Mask
) -> Mask:
    """For each token, whether its word's labels speak of the word, and not only of its contexts."""
    lower = tokens.form("lower")
    words = lower.numbers

    def count(chosen: Mask) -> NDArray[np.intp]:
        return np.bincount(words[chosen], minlength=len(lower.texts))

    counts = vocabulary.general + vocabulary.domain
    in_training = np.append(counts, 0)[find(vocabulary.keys, word_keys(lower.texts))]
    is_familiar = in_training >= _FAMILIAR_COUNT
    is_common = is_familiar & (in_training > _COMMON_SHARE * counts.sum())
    labels = count(labelled)

    # "AT" may be a gene once, and "at" stays a preposition.
    with_new_tag = label_counts(tokens, outside_class, "lower").max(axis=1)
    is_mostly_new = (with_new_tag > 1) & (2 * with_new_tag > labels)
    is_redefined = np.where(is_familiar, is_mostly_new, with_new_tag > 0)
    # The two oddest of a thousand full stops say nothing of the others.
    is_redefined &= ~is_common | (labels >= _LABELLED_SHARE * np.bincount(words))

    is_unanimous = label_counts(tokens, labelled, "lower").max(axis=1) == labels
    is_corrected = ~is_common & is_unanimous & (count(mistaken) > 1)
    is_defined: Mask = (is_redefined | is_corrected)[words]
    return is_defined
