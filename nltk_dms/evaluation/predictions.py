"""A tagger's tags for the gold sentences, checked token by token before anything is counted."""

import gc
import operator
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from corpora_readers.document import Lemmas
from nltk_dms.documents.corpus import Corpus, read_named_documents
from nltk_dms.documents.protocols import Tagging, is_tagged_reader
from nltk_dms.documents.tokens import describe, is_sequence
from nltk_dms.english.lemmas import has_lemmas
from nltk_dms.evaluation.gold import Gold, Mask, lemmas_in
from nltk_dms.evaluation.metrics import word_agrees
from nltk_dms.taggers.probabilistic import ProbabilisticTagger

System = Tagging | Corpus  # A tagger, or a copy of the gold corpus that some program tagged.

NO_TAG = "(no tag)"  # For the None of a tagger that gives up on a word.
_REMEDY = "predictions must have the gold corpus's sentences and words, in the same order"

_TagsBySentence = dict[int, list[str | None]]  # By the sentence's number in the gold corpus.


class Stopwatch:
    """A context that counts its `seconds`. As in `timeit`, no garbage is collected meanwhile.

    One sweep over the corpora in memory can take longer than tagging them.
    """

    seconds = 0.0

    def __enter__(self) -> Self:
        self._was_collecting = gc.isenabled()
        gc.disable()
        self._start = time.perf_counter()
        return self

    def __exit__(self, *error: object) -> None:
        self.seconds = time.perf_counter() - self._start
        if self._was_collecting:
            gc.enable()


class _Run(NamedTuple):
    tags: _TagsBySentence
    seconds: dict[str, float]
    lemmas: dict[int, Lemmas]  # Empty if there are none to score.


@dataclass(frozen=True, eq=False)
class Predictions:
    """What one system made of the gold corpus.

    Attributes
    ----------
    tags, right, right_as_word
        For each labelled token: the tag found, whether it is the gold one, and whether word
        accuracy accepts it.
    right_lemma
        For each, whether its lemma is the gold one; None unless both sides have lemmas.
    seconds
        For each genre, how long a tagger took. It is empty if none ran.
    """

    tags: list[str]
    right: Mask
    right_as_word: Mask
    right_lemma: Mask | None
    seconds: dict[str, float]

    @classmethod
    def of(cls, name: str, system: System, gold: Gold, kept: Mask) -> Self:
        """For the `kept` sentences of `gold`. Tagged sentences must be given for all of it."""
        if isinstance(system, Tagging):
            run = _run_tagger(name, system, gold, kept)
        else:
            run = _read_output(name, system, gold)
        tags = []
        right = []
        right_as_word = []
        for number in np.flatnonzero(kept).tolist():
            for (word, gold_tag), tag in zip(gold.sentences[number], run.tags[number], strict=True):
                if gold_tag is not None:
                    tags.append(tag or NO_TAG)
                    right.append(tag == gold_tag)
                    right_as_word.append(word_agrees(word, gold_tag, tag))
        right_lemma = _right_lemmas(run.lemmas, gold, kept) if run.lemmas else None
        return cls(tags, np.array(right), np.array(right_as_word), right_lemma, run.seconds)


def _right_lemmas(found: dict[int, Lemmas], gold: Gold, kept: Mask) -> Mask:
    lemmas = [
        (lemma or "").lower()
        for number in np.flatnonzero(kept).tolist()
        for (_, tag), lemma in zip(gold.sentences[number], found[number], strict=True)
        if tag is not None
    ]
    return np.array(list(map(operator.eq, lemmas, gold.only(kept).scored_lemmas)))


def _run_tagger(name: str, tagger: Tagging, gold: Gold, kept: Mask) -> _Run:
    first_sentence = gold.untagged[kept.argmax()]
    tagger.tag_sents([list(first_sentence)])  # Loading is not tagging: keep it untimed.
    run = _Run(tags={}, seconds={}, lemmas={})
    for genre in dict.fromkeys(gold.genres[kept]):
        numbers = np.flatnonzero(kept & (gold.genres == genre)).tolist()
        batch = [list(gold.untagged[number]) for number in numbers]  # Some taggers write into it.
        with Stopwatch() as stopwatch:
            output = [_as_list(tagged) for tagged in tagger.tag_sents(batch)]
        run.seconds[genre] = stopwatch.seconds
        run.tags.update(_aligned(name, output, gold, numbers))
    if not gold.has_lemma.any():
        return run
    if isinstance(tagger, ProbabilisticTagger) and has_lemmas(tagger.engine.model):
        for number, tags in run.tags.items():
            run.lemmas[number] = tagger.lemmatize(zip(gold.untagged[number], tags, strict=True))
    return run


def _as_list(tagged: Iterable[object]) -> list[object]:
    """Some taggers answer lazily. Copying the others' lists would add to their time."""
    return tagged if type(tagged) is list else list(tagged)


def _read_output(name: str, output: Corpus, gold: Gold) -> _Run:
    if not is_sequence(output) and not is_tagged_reader(output):
        raise TypeError(
            f"{name} is {describe(output)}; give a tagger with tag_sents(), such as any "
            "nltk.TaggerI, or the tagged sentences that one produced"
        )
    documents = read_named_documents(output, f"the output of {name}")
    sentences = [sentence for document in documents for sentence in document]
    for number, traces in gold.traces.items():
        if number < len(sentences) and len(sentences[number]) > len(gold.sentences[number]):
            sentences[number] = [p for i, p in enumerate(sentences[number]) if i not in traces]
    tags = _aligned(name, sentences, gold, range(len(gold.sentences)))
    if not any(document.lemmas for document in documents):
        return _Run(tags, seconds={}, lemmas={})
    lemmas = [lemmas for document in documents for lemmas in lemmas_in(document)]
    return _Run(tags, seconds={}, lemmas=dict(enumerate(lemmas)))


def _aligned(
    name: str, output: Sequence[Iterable[object]], gold: Gold, numbers: Sequence[int]
) -> _TagsBySentence:
    """The tags of each numbered sentence. The first difference is the most useful to report."""
    tags = {}
    for number, tagged in zip(numbers, output, strict=False):
        tags[number] = _checked_tags(f"{name}, sentence {number}", tagged, gold.untagged[number])
    if len(output) != len(numbers):
        raise ValueError(f"{name} gave {len(output):,} sentences for {len(numbers):,}; {_REMEDY}")
    return tags


def _checked_tags(place: str, tagged: Iterable[object], words: list[str]) -> list[str | None]:
    tags = []
    for position, pair in enumerate(tagged):
        match pair:
            case (word, str() | None as tag):
                if position < len(words) and word != words[position]:
                    problem = "is not the gold corpus's word"
                    raise ValueError(f"{place}, token {position} {problem}; {_REMEDY}")
                tags.append(tag)
            case _:
                problem = "is not a pair of a word and a tag"
                raise TypeError(f"{place}, token {position} {problem}; {_REMEDY}")
    if len(tags) != len(words):
        raise ValueError(f"{place} has {len(tags):,} tokens for {len(words):,}; {_REMEDY}")
    return tags
