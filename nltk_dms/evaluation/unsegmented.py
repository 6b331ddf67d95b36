"""Scoring from end to end: the gold words are run together, then segmented and tagged again."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from nltk_dms.display import Table
from nltk_dms.evaluation import page
from nltk_dms.evaluation.gold import NO_GENRE, Gold
from nltk_dms.evaluation.predictions import timed
from nltk_dms.evaluation.segmentation import Overlap, SegmentationScores, score_segmentation
from nltk_dms.evaluation.tables import count, percent


@dataclass(frozen=True, repr=False)
class UnsegmentedReport:
    """Precision, recall and F, in the same three forms as a `Report`."""

    total: SegmentationScores
    genres: dict[str, SegmentationScores]
    characters_per_second: float

    def to_json(self) -> str:
        def figures(scores: SegmentationScores) -> dict[str, Any]:
            return {
                unit: o and o._asdict() | {"precision": o.precision, "recall": o.recall, "f": o.f}
                for unit, o in scores._asdict().items()
            }

        genres = {genre: figures(scores) for genre, scores in self.genres.items()}
        return json.dumps(vars(self) | {"total": figures(self.total), "genres": genres}, indent=2)

    def to_html(self, title: str) -> str:
        return page.whole(title, page.fragment([self._table()]))

    def __repr__(self) -> str:
        return self._table().text()

    def _table(self) -> Table:
        def cells(o: Overlap) -> list[str]:
            return [count(o.gold), *map(percent, (o.precision, o.recall, o.f))]

        parts = [*(self.genres.items() if len(self.genres) > 1 else ()), ("Total", self.total)]
        rows = [
            [genre, unit, *cells(overlap)]
            for genre, scores in parts
            for unit, overlap in zip(("words", "words with tags"), scores, strict=True)
            if overlap
        ]
        header = ["Genre", "Scored", "Gold words", "Precision", "Recall", "F"]
        note = (
            "Over the longest common subsequence of each sentence. "
            f"Speed: {count(self.characters_per_second)} characters a second."
        )
        return Table("Unsegmented text, from end to end (%)", header, rows, note, (0, 1))


def evaluate_unsegmented(
    segmenter: Any, tagger: Any, corpus: Any, genres: Iterable[str] | None = None
) -> UnsegmentedReport:
    """`tagger` may be None, to score the words alone."""
    gold = Gold.read(corpus)
    gold = gold.only(gold.in_genres(genres))
    texts = ["".join(words) for words in gold.tokens]

    def analyse(texts: list[str]) -> list[Any]:
        words = list(segmenter.tokenize_sents(texts))
        return words if tagger is None else list(tagger.tag_sents(words))

    analyse(texts[:1])  # Keeps loading out of the time.
    found, seconds = timed(analyse, texts)
    speed = sum(map(len, texts)) / seconds

    def scores(genre: str) -> SegmentationScores:
        numbers = np.flatnonzero(gold.genres == genre)
        return score_segmentation([gold.sentences[i] for i in numbers], [found[i] for i in numbers])

    named = [] if gold.genre_names == [NO_GENRE] else gold.genre_names
    total = score_segmentation(gold.sentences, found)
    return UnsegmentedReport(total, {genre: scores(genre) for genre in named}, speed)
