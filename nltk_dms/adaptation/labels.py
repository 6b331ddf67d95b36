"""From a user's labels, in the tagger's own tag set, to the model's tags, and so to a new model."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import chain, islice
from typing import Any

import numpy as np

from corpora_readers.reader import Reader
from nltk_dms.adaptation.learning import adapt_dynamic
from nltk_dms.decoding import tagsets
from nltk_dms.decoding.engine import Engine
from nltk_dms.decoding.labels import Labels
from nltk_dms.documents.corpus import Sentence, read_documents, read_sentences
from nltk_dms.model.dynamic import DynamicModel
from nltk_dms.model.linear import Beam
from nltk_dms.model.selector import ROLES
from nltk_dms.training.examples import Mask
from nltk_dms.training.tokens import Tokens

Place = Callable[[int, int], str]  # Names a token, given its sentence's number and its own.
DOMAIN, GENERAL = ROLES.index("domain"), ROLES.index("general")
_BEAM = Beam(4, 5.0)
_TREEBANK = 100  # So many sentences or more may hold a repeat that is fully tagged in two ways.


def adapted(engine: Engine, corpus: Any) -> Engine:
    """The engine with a model that has learned the corpus's labels."""
    model = engine.model
    sentences, place = _read(corpus)
    _check_tags(engine, sentences, place)
    _check_repeats(sentences, place)
    completed, mistaken = _completed(engine, sentences)
    tokens = Tokens.of([completed], model.tags, model.domain.features)
    labelled = np.array([label is not None for sentence in sentences for _, label in sentence])
    return replace(engine, model=adapt_dynamic(model, tokens, labelled, labelled & mistaken))


def _completed(engine: Engine, sentences: Sequence[Sentence]) -> tuple[list[Any], Mask]:
    """The domain model's best tags under the labels; and where the general one's break them.

    A label may stand for several of the model's tags, as NOUN does, or ":" in classic Penn.
    """
    model, shown = engine.model, engine.tag_set

    @cache
    def allowed(word: str, tags: tuple[str, ...]) -> Labels:
        labels = tagsets.restricted(shown, word, tags, "a label")
        return tuple(label and tag for label, tag in zip(labels, model.tags, strict=True))

    decoder = Engine(replace(model, ontonotes=False)).decoder  # Shows the model's own tags.
    completed, mistaken = [], []
    for sentence in sentences:
        words = [word for word, _ in sentence]
        fixed = {
            i: allowed(word if word in shown.special else "", tags)
            for i, (word, label) in enumerate(sentence)
            if (tags := (label,) if label else engine.lexicon.get(word))
        }
        completed.append(decoder.tag(words, DOMAIN, fixed, _BEAM))
        general = decoder.tag(words, GENERAL)
        mistaken += [i in fixed and tag not in fixed[i] for i, (_, tag) in enumerate(general)]
    return completed, np.array(mistaken)


def _read(corpus: Any) -> tuple[list[Sentence], Place]:
    if isinstance(corpus, Reader):
        return read_sentences(corpus.tagged_sents(), "the corpus"), partial(_line, corpus)
    corpus = list(corpus) if isinstance(corpus, Iterator) else corpus
    documents = read_documents(corpus, "sentences")

    def place(sentence: int, token: int) -> str:
        if len(documents) > 1:
            places = [(d, s) for d, document in enumerate(documents) for s in range(len(document))]
            return "document {}, sentence {}, token {}".format(*places[sentence], token)
        if isinstance(corpus, list | tuple) and len(corpus) > len(documents[0]):
            sentence = [i for i, item in enumerate(corpus) if item][sentence]  # Empty ones count.
        return f"sentence {sentence}, token {token}"

    return list(chain.from_iterable(documents)), place


def _line(reader: Reader, sentence: int, token: int) -> str:
    """Sentences do not carry their lines, so read again as far as the faulty one."""
    query = reader._query(None, None)
    records = ((f, record) for f in reader.fileids() for record in reader._records(query, f))
    fileid, record = next(islice(records, sentence, None))
    return f"{reader.abspath(fileid)}:{list(record.rows)[token] if record.rows else record.line}"


def _check_tags(engine: Engine, sentences: Sequence[Sentence], place: Place) -> None:
    known, overruled = set(tagsets.all_labels(engine.tag_set)), []
    for number, sentence in enumerate(sentences):
        for i, (word, label) in enumerate(sentence):
            if label and label not in known:
                # The label is not shown: in a shifted row it would be a word of the text.
                raise ValueError(
                    f"{place(number, i)}: the label is outside the tagger's tag set; "
                    f"{_other_tag_set(engine.model, label)}use one of: {' '.join(sorted(known))}"
                )
            if label and label not in engine.lexicon.get(word, known):
                overruled.append((number, i))
    if overruled:
        warnings.warn(
            f"{place(*overruled[0])}: the tagger's lexicon rules this label out, and still holds "
            f"({len(overruled):,} such in all); change its entry with with_lexicon()",
            stacklevel=4,
        )


def _other_tag_set(model: DynamicModel, label: str) -> str:
    if model.ontonotes and label in model.tags:
        return f"{label} belongs to the tagset 'ontonotes', so open the tagger with that, or "
    return ""


def _check_repeats(sentences: Sequence[Sentence], place: Place) -> None:
    """Refuse a sentence that is given twice with different labels on one token."""
    first: dict[tuple[str, ...], dict[int, tuple[str, int]]] = {}
    full = [all(label for _, label in sentence) for sentence in sentences]
    for number, sentence in enumerate(sentences):
        seen = first.setdefault(tuple(word for word, _ in sentence), {})
        for i, (_, label) in enumerate(sentence):
            earlier, other = seen.setdefault(i, (label, number)) if label else (None, number)
            in_treebank = full[number] and full[other] and len(sentences) >= _TREEBANK
            if earlier != label and not in_treebank:
                raise ValueError(
                    f"{place(number, i)}: contradictory labels: the same sentence has another "
                    f"at {place(other, i)}; correct or remove one of them"
                )
