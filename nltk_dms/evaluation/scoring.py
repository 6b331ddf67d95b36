"""From predictions to figures."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from nltk.metrics import ConfusionMatrix
from numpy.typing import ArrayLike

from nltk_dms.evaluation.gold import Gold, Mask
from nltk_dms.evaluation.metrics import bootstrap, mcnemar
from nltk_dms.evaluation.predictions import Predictions
from nltk_dms.evaluation.results import Comparison, Confusion, Interval, Part, Score, TagScore
from nltk_dms.model.selector import ROLES


@dataclass(frozen=True, eq=False)
class Scoring:
    """`name` is the evaluated tagger's among `predictions`. `chose_general` is by sentence."""

    gold: Gold
    name: str
    predictions: dict[str, Predictions]
    unknown: Mask | None
    chose_general: Mask | None
    seed: int

    def part(self, genres: list[str]) -> Part:
        gold = self.gold
        sentences = np.isin(gold.genres, genres)
        tokens, scored = sentences[gold.sentence_of], sentences & (gold.sizes > 0)
        tagged = sum(len(gold.sentences[i]) for i in np.flatnonzero(sentences))
        general_share = ceiling = None
        if self.chose_general is not None:
            general_share = _share(self.chose_general, scored)
            right = [
                np.bincount(gold.sentence_of, self.predictions[r].right & tokens) for r in ROLES
            ]
            ceiling = float(np.maximum(*right).sum() / tokens.sum())

        def score(made: Predictions) -> Score:
            seconds = sum(made.seconds.get(genre, 0.0) for genre in genres)
            return Score(
                accuracy=float(made.right[tokens].mean()),
                interval=self._interval(made.right, tokens),
                unknown_accuracy=_share(made.right, tokens & _or_none(self.unknown)),
                word_accuracy=_share(made.word_right, tokens & gold.counts_as_word),
                tokens_per_second=tagged / seconds if seconds else None,
            )

        return Part(
            documents=len(np.unique(gold.documents[scored])),
            sentences=int(scored.sum()),
            tokens=int(tokens.sum()),
            unknown_tokens=None if self.unknown is None else int(np.sum(self.unknown & tokens)),
            scores={name: score(made) for name, made in self.predictions.items()},
            comparisons=list(self._comparisons(tokens)),
            general_share=general_share,
            ceiling=ceiling,
        )

    def tag_scores(self) -> dict[str, TagScore]:
        """The commonest gold tag first."""
        found, counts = self.predictions[self.name].tags, Counter(self.gold.tags)
        matrix = ConfusionMatrix(self.gold.tags, found)
        return {
            tag: TagScore(
                counts[tag], matrix.precision(tag), matrix.recall(tag), matrix.f_measure(tag)
            )
            for tag in sorted({*counts, *found}, key=lambda tag: (-counts[tag], tag))
        }

    def confusions(self, examples: int) -> list[Confusion]:
        """The commonest first."""
        made = self.predictions[self.name]
        words: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        for i in np.flatnonzero(~made.right):
            words[self.gold.tags[i], made.tags[i]][self.gold.words[i]] += 1
        confusions = [
            Confusion(*pair, counts.total(), [word for word, _ in counts.most_common(examples)])
            for pair, counts in words.items()
        ]
        return sorted(confusions, key=lambda c: (-c.count, c.gold, c.found))

    def _comparisons(self, tokens: Mask) -> Iterator[Comparison]:
        ours = self.predictions[self.name]
        for name, theirs in self.predictions.items():
            for on, first, second, chosen in (
                ("all", ours.right, theirs.right, tokens),
                ("unknown", ours.right, theirs.right, tokens & _or_none(self.unknown)),
                ("words", ours.word_right, theirs.word_right, tokens & self.gold.counts_as_word),
            ):
                if name != self.name and chosen.any():
                    gains = first.astype(int) - second
                    difference, interval = gains[chosen].mean(), self._interval(gains, chosen)
                    test = mcnemar(first[chosen], second[chosen])
                    yield Comparison(name, on, float(difference), interval, *test)

    def _interval(self, values: ArrayLike, chosen: Mask) -> Interval | None:
        documents = self.gold.documents[self.gold.sentence_of[chosen]]
        sums = np.bincount(documents, np.asarray(values)[chosen])
        return bootstrap(sums, np.bincount(documents), self.seed)


def _or_none(chosen: Mask | None) -> Mask | bool:
    """The chosen tokens, or no token."""
    return False if chosen is None else chosen


def _share(verdicts: Mask, chosen: Mask) -> float | None:
    return float(verdicts[chosen].mean()) if chosen.any() else None
