"""The terminal model: from each word's candidate tags to scores for the grammar's symbols."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import NamedTuple

import numpy as np

from nltk_dms.documents.tokens import describe, is_sequence
from nltk_dms.parsing.chart import Floats
from nltk_dms.parsing.trees import Symbol

# A word with a tag, with None from a tagger that gave up on it, or with tags and their weights.
TaggedWord = tuple[str, str | None | Mapping[str, float]]
# A word's tags, as the tagger names them, with probabilities that sum to 1.
Candidates = Mapping[str | None, float]

_REMEDY = "pass (word, tag) or (word, {tag: probability}) pairs, or give bare words to parse()"

# What a treebank with other conventions may call a token that has this tag, likeliest first.
_RELATED: dict[str | None, tuple[str, ...]] = {
    "(": ("-LRB-",),
    ")": ("-RRB-",),
    "-LRB-": ("(",),
    "-RRB-": (")",),
    "TO": ("IN",),
    "IN": ("TO",),
    ":": ("HYPH", "NFP", ",", "SYM"),
    "SYM": ("NFP", "HYPH", ":"),
    ",": (":", "HYPH"),
    "HYPH": (":",),
    "NFP": ("SYM", ":"),
    "ADD": ("NNP", "NN"),
    "AFX": ("JJ",),
    "GW": ("NN",),
    "#": ("$", "SYM"),
}
# Classic Penn tags that later treebanks divide: "to" into TO and IN, "-" into : and HYPH.
_DIVIDED = {"TO", ":"}
# Every tag starts with this count among the new words' tags, so that none is impossible.
_NEW_WORD_COUNT = 0.01


class ParserInput(NamedTuple):
    """A checked sentence, with an item for each word in both lists."""

    words: list[str]
    candidates: list[Candidates]


def checked_input(tagged: Iterable[TaggedWord]) -> ParserInput:
    """Check a user's or a tagger's pairs."""
    if not is_sequence(tagged):
        raise TypeError(f"the sentence is {describe(tagged)}; {_REMEDY}")
    sentence = ParserInput(words=[], candidates=[])
    for number, pair in enumerate(tagged):
        match pair:
            case [str() as word, str() | None as tag]:
                candidates: Candidates = {tag: 1.0}
            case [str() as word, Mapping() as weights] if _has_string_keys(weights):
                candidates = _normalised(weights, number)
            case _:
                raise TypeError(f"token {number} is not a tagged word; {_REMEDY}")
        sentence.words.append(word)
        sentence.candidates.append(candidates)
    return sentence


def _has_string_keys(weights: Mapping[str, float]) -> bool:
    return all(isinstance(tag, str) for tag in weights)


def _normalised(weights: Mapping[str, float], number: int) -> Candidates:
    if not all(_is_weight(weight) for weight in weights.values()) or not any(weights.values()):
        raise ValueError(
            f"token {number} has unusable tag probabilities; give numbers from 0 to 1, "
            "at least one of them above 0"
        )
    total = sum(weights.values())
    return {tag: weight / total for tag, weight in weights.items()}


def _is_weight(value: object) -> bool:
    return isinstance(value, Real) and math.isfinite(value) and float(value) >= 0


class Weighed(NamedTuple):
    """What the terminal model makes of a sentence, with a row for each word."""

    tag_probabilities: Floats  # p(t | S) for each of the treebank's tags.
    symbol_scores: Floats  # The log weight of each symbol; -inf forbids it.


class TerminalModel:
    """Counts of words under the symbols that stand for tags.

    A symbol ``s`` that refines the tag ``t`` weighs, over the word ``w`` of a sentence ``S``::

        p(t | S) / p(t)  *  p(s | t, w) / p(s | t)

    The first factor is the tagger's; the second lets the word choose among the refinements.
    """

    def __init__(
        self, counts: Counter[tuple[str, Symbol]], symbol_numbers: Mapping[Symbol, int]
    ) -> None:
        tags = sorted({symbol.label for _, symbol in counts})
        self.tag_numbers = {tag: number for number, tag in enumerate(tags)}

        # For each word and each of its tags, the count of each symbol's number.
        self._words: dict[str, dict[str, dict[int, int]]] = {}
        by_tag_and_symbol = np.zeros((len(tags), len(symbol_numbers)))
        for (word, symbol), count in counts.items():
            number = symbol_numbers[symbol]
            by_tag = self._words.setdefault(word, {})
            by_tag.setdefault(symbol.label, {})[number] = count
            by_tag_and_symbol[self.tag_numbers[symbol.label], number] += count

        self._symbol_given_tag = by_tag_and_symbol / by_tag_and_symbol.sum(axis=1, keepdims=True)
        # 1 / p(s), which is 1 / (p(t) p(s | t)).
        self._inverse_prior = counts.total() / np.maximum(by_tag_and_symbol.sum(axis=0), 1)
        self._new_word_tags = self._tags_of_words_seen_once()

    def readings(self, word: str, tag: str | None) -> dict[str, float]:
        """The treebank's tags that a tagger's tag may mean on this word, with probabilities."""
        weights = self._reading_weights(self._tag_counts(word.lower()), tag)
        total = sum(weights.values())
        return {reading: weight / total for reading, weight in weights.items()}

    def weigh(self, words: Sequence[str], candidates: Sequence[Candidates]) -> Weighed:
        """Apply the model to a sentence, given each word's candidates."""
        tag_probabilities = np.zeros((len(words), len(self.tag_numbers)))
        weights = np.zeros((len(words), len(self._inverse_prior)))
        for i, word in enumerate(words):
            for candidate, probability in candidates[i].items():
                for tag, share in self.readings(word, candidate).items():
                    tag_probabilities[i, self.tag_numbers[tag]] += probability * share
                    self._spread(weights[i], word, tag, probability * share)
        weights *= self._inverse_prior
        scores = np.log(weights, out=np.full_like(weights, -np.inf), where=weights > 0)
        return Weighed(tag_probabilities, scores)

    def _spread(self, weights: Floats, word: str, tag: str, probability: float) -> None:
        """Add a tag's probability to the weights of its symbols, in the shares p(s | t, w).

        Those are the word's own counts, plus one count that is spread as p(s | t).
        """
        symbol_counts = self._words.get(word.lower(), {}).get(tag, {})
        unit = probability / (sum(symbol_counts.values()) + 1)
        weights += unit * self._symbol_given_tag[self.tag_numbers[tag]]
        for symbol, count in symbol_counts.items():
            weights[symbol] += unit * count

    def _reading_weights(self, seen: Mapping[str, int], tag: str | None) -> Mapping[str, float]:
        """`readings` before they sum to 1. `seen` counts the word's tags in the treebank."""
        if tag is not None and tag in seen and tag not in _DIVIDED:
            return {tag: 1.0}
        family = (tag, *_RELATED.get(tag, ()))
        in_treebank = [other for other in family if other is not None and other in self.tag_numbers]
        on_this_word = {other: seen[other] for other in in_treebank if other in seen}
        if on_this_word:
            return on_this_word
        if in_treebank:
            return {in_treebank[0]: 1.0}
        # The tag is from another tag set, so only the word can tell.
        return seen or self._new_word_tags

    def _tag_counts(self, word: str) -> dict[str, int]:
        by_tag = self._words.get(word, {})
        return {tag: sum(symbol_counts.values()) for tag, symbol_counts in by_tag.items()}

    def _tags_of_words_seen_once(self) -> dict[str, float]:
        """Counts that show what a new word may be."""
        counts = dict.fromkeys(self.tag_numbers, _NEW_WORD_COUNT)
        for word in self._words:
            seen = self._tag_counts(word)
            if sum(seen.values()) == 1:
                (tag,) = seen
                counts[tag] += 1
        return counts
