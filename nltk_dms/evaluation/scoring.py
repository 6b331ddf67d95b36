"""From predictions to figures."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np
from nltk.metrics import ConfusionMatrix
from numpy.typing import NDArray

from nltk_dms.evaluation.gold import Gold, Mask
from nltk_dms.evaluation.intervals import accuracy_interval, difference_interval
from nltk_dms.evaluation.metrics import mcnemar
from nltk_dms.evaluation.predictions import Predictions
from nltk_dms.evaluation.results import Comparison, Confusion, Part, Score, TagScore
from nltk_dms.model.dynamic import ROLES


@dataclass(frozen=True, eq=False)
class Scoring:
    """All the predictions for one gold corpus.

    Attributes
    ----------
    name
        The evaluated tagger's key among `predictions`.
    unknown
        For each labelled token, whether training lacked it, if that is known.
    chose_general
        For each sentence, whether the general model tagged it, if the tagger selects.
    """

    gold: Gold
    name: str
    predictions: dict[str, Predictions]
    unknown: Mask | None
    chose_general: Mask | None

    def part(self, genres: list[str]) -> Part:
        """The figures of some genres together."""
        gold = self.gold
        in_genres = np.isin(gold.genres, genres)
        sentences = in_genres & (gold.label_counts > 0)
        tokens = in_genres[gold.sentence_numbers]
        scores = {}
        for name, made in self.predictions.items():
            scores[name] = self._score(made, tokens, self._speed(made, genres, in_genres))
        selects = self.chose_general is not None
        return Part(
            documents=len(np.unique(gold.documents[sentences])),
            sentences=int(sentences.sum()),
            tokens=int(tokens.sum()),
            unknown_tokens=None if self.unknown is None else int(self._unknown_of(tokens).sum()),
            scores=scores,
            comparisons=self._comparisons(tokens),
            general_share=_share(self.chose_general, sentences),
            ceiling=self._ceiling(tokens) if selects else None,
        )

    def tag_scores(self) -> dict[str, TagScore]:
        """Each tag's precision and recall, the commonest gold tag first."""
        found = self.predictions[self.name].tags
        counts = Counter(self.gold.tags)
        matrix = ConfusionMatrix(self.gold.tags, found)
        scores = {}
        for tag in sorted({*counts, *found}, key=lambda tag: (-counts[tag], tag)):
            scores[tag] = TagScore(
                count=counts[tag],
                precision=matrix.precision(tag),
                recall=matrix.recall(tag),
                f_measure=matrix.f_measure(tag),
            )
        return scores

    def confusions(self, examples: int) -> list[Confusion]:
        """Each pair of a gold and a wrong tag, the commonest first, with so many of its words."""
        made = self.predictions[self.name]
        words_by_pair: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for token in np.flatnonzero(~made.right):
            pair = (self.gold.tags[token], made.tags[token])
            words_by_pair[pair][self.gold.words[token]] += 1
        confusions = []
        for (gold_tag, found_tag), words in words_by_pair.items():
            commonest = [word for word, _ in words.most_common(examples)]
            confusions.append(Confusion(gold_tag, found_tag, words.total(), commonest))
        return sorted(confusions, key=lambda one: (-one.count, one.gold, one.found))

    def _score(self, made: Predictions, tokens: Mask, speed: float | None) -> Score:
        right = self._by_document(made.right & tokens)
        return Score(
            accuracy=float(made.right[tokens].mean()),
            interval=accuracy_interval(right, self._by_document(tokens)),
            unknown_accuracy=_share(made.right, self._unknown_of(tokens)),
            word_accuracy=_share(made.right_as_word, tokens & self.gold.counts_as_word),
            tokens_per_second=speed,
            lemma_accuracy=_share(made.right_lemma, tokens & self.gold.has_lemma),
        )

    def _speed(self, made: Predictions, genres: list[str], sentences: Mask) -> float | None:
        """Tokens a second. The unlabelled ones were tagged too, and so count."""
        seconds = sum(made.seconds.get(genre, 0.0) for genre in genres)
        if not seconds:
            return None
        tokens = sum(len(self.gold.sentences[number]) for number in np.flatnonzero(sentences))
        return tokens / seconds

    def _ceiling(self, tokens: Mask) -> float:
        right_by_sentence = [
            np.bincount(self.gold.sentence_numbers, self.predictions[role].right & tokens)
            for role in ROLES
        ]
        return float(np.max(right_by_sentence, axis=0).sum() / tokens.sum())

    def _comparisons(self, tokens: Mask) -> list[Comparison]:
        ours = self.predictions[self.name]
        words = tokens & self.gold.counts_as_word
        comparisons = []
        for name, theirs in self.predictions.items():
            if name != self.name:
                comparisons += [
                    self._compare(name, "all", ours.right, theirs.right, tokens),
                    self._compare(
                        name, "unknown", ours.right, theirs.right, self._unknown_of(tokens)
                    ),
                    self._compare(name, "words", ours.right_as_word, theirs.right_as_word, words),
                ]
        return [comparison for comparison in comparisons if comparison is not None]

    def _compare(
        self, other: str, on: str, ours: Mask, theirs: Mask, tokens: Mask
    ) -> Comparison | None:
        if not tokens.any():
            return None
        test = mcnemar(ours[tokens], theirs[tokens])
        interval = difference_interval(
            wins=self._by_document(ours & ~theirs & tokens),
            losses=self._by_document(theirs & ~ours & tokens),
            tokens=self._by_document(tokens),
        )
        return Comparison(
            other=other,
            on=on,
            difference=(test.only_first - test.only_second) / int(tokens.sum()),
            interval=interval,
            wins=test.only_first,
            losses=test.only_second,
            p=test.p,
        )

    def _unknown_of(self, tokens: Mask) -> Mask:
        """Those of the tokens that are unknown: none, if that cannot be told."""
        return np.zeros_like(tokens) if self.unknown is None else tokens & self.unknown

    def _by_document(self, tokens: Mask) -> NDArray[np.number]:
        """How many of these tokens each document has."""
        return np.bincount(self.gold.documents[self.gold.sentence_numbers], tokens)


def _share(verdicts: Mask | None, chosen: Mask) -> float | None:
    if verdicts is None or not chosen.any():
        return None
    return float(verdicts[chosen].mean())
