"""The terminal model: from a tagger's tags to scores for the grammar's symbols."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from nltk_dms.parsing.annotation import Symbol
from nltk_dms.parsing.chart import Floats

# What a treebank with other conventions may call a token that has this tag, likeliest first.
_RELATED = {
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


class Lexicon:
    """Counts of words under the symbols that stand for tags.

    A symbol ``s`` that refines the tag ``t`` weighs, over the word ``w`` of a sentence ``S``::

        p(t | S) / p(t)  *  p(s | t, w) / p(s | t)

    The first factor is the tagger's; the second lets the word choose among the refinements.
    """

    def __init__(self, counts: Counter[tuple[str, Symbol]], index: Mapping[Symbol, int]) -> None:
        self.tags = {tag: i for i, tag in enumerate(sorted({s.label for _, s in counts}))}
        self._words: dict[str, dict[str, dict[int, int]]] = {}
        refined = np.zeros((len(self.tags), len(index)))
        for (word, symbol), count in counts.items():
            self._words.setdefault(word, {}).setdefault(symbol.label, {})[index[symbol]] = count
            refined[self.tags[symbol.label], index[symbol]] += count
        self._given_tag = refined / refined.sum(axis=1, keepdims=True)
        self._inverse_prior = counts.total() / np.maximum(refined.sum(axis=0), 1)
        # Words seen once show what a new word may be. Every tag stays possible.
        self._new_word = dict.fromkeys(self.tags, 0.01)
        for word in self._words:
            seen = self._seen(word)
            if sum(seen.values()) == 1:
                self._new_word[next(iter(seen))] += 1

    def readings(self, word: str, tag: str | None) -> dict[str, float]:
        """The treebank's tags that a tagger's tag may mean on this word, with probabilities."""
        seen = self._seen(word.lower())
        if tag in seen and tag not in _DIVIDED:
            return {tag: 1.0}
        family = [t for t in (tag, *_RELATED.get(tag or "", ())) if t in self.tags]
        weights: Mapping[str, float] = (
            {t: seen[t] for t in family if t in seen}
            or dict.fromkeys(family[:1], 1)
            or seen
            or self._new_word
        )
        total = sum(weights.values())
        return {t: weight / total for t, weight in weights.items()}

    def weigh(
        self, words: Sequence[str], candidates: Sequence[Mapping[str | None, float]]
    ) -> tuple[Floats, Floats]:
        """For each word, p(t | S) of the treebank's tags, and the log weight of each symbol."""
        tags = np.zeros((len(words), len(self.tags)))
        symbols = np.zeros((len(words), len(self._inverse_prior)))
        for i, word in enumerate(words):
            for given, probability in candidates[i].items():
                for tag, share in self.readings(word, given).items():
                    tags[i, self.tags[tag]] += probability * share
                    seen = self._words.get(word.lower(), {}).get(tag, {})
                    # p(s | t, w) is the word's counts, plus one count spread as p(s | t).
                    unit = probability * share / (sum(seen.values()) + 1)
                    symbols[i] += unit * self._given_tag[self.tags[tag]]
                    for symbol, count in seen.items():
                        symbols[i, symbol] += unit * count
        symbols *= self._inverse_prior
        return tags, np.log(symbols, out=np.full_like(symbols, -np.inf), where=symbols > 0)

    def _seen(self, word: str) -> dict[str, int]:
        return {tag: sum(counts.values()) for tag, counts in self._words.get(word, {}).items()}
