"""Scoring from end to end: the gold words are run together, then segmented and tagged again."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from nltk_dms.display import Table
from nltk_dms.documents.protocols import Segmenting, Tagging
from nltk_dms.evaluation.gold import Gold, GoldCorpus
from nltk_dms.evaluation.predictions import Stopwatch
from nltk_dms.evaluation.report import html_fragment, html_page
from nltk_dms.evaluation.segmentation import (
    Analysis,
    Overlap,
    SegmentationScores,
    score_segmentation,
)
from nltk_dms.evaluation.tables import count, percent


@dataclass(frozen=True, repr=False)
class UnsegmentedReport:
    """Precision, recall and F, in the same three forms as a `Report`."""

    total: SegmentationScores
    genres: dict[str, SegmentationScores]
    characters_per_second: float

    def to_json(self) -> str:
        figures = {
            "total": _as_json_data(self.total),
            "genres": {genre: _as_json_data(scores) for genre, scores in self.genres.items()},
            "characters_per_second": self.characters_per_second,
        }
        return json.dumps(figures, indent=2)

    def to_html(self, title: str) -> str:
        return html_page(title, html_fragment([self._table()]))

    def __repr__(self) -> str:
        return self._table().text()

    def _table(self) -> Table:
        header = ["Genre", "Scored", "Gold words", "Precision", "Recall", "F"]
        genres = list(self.genres.items()) if len(self.genres) > 1 else []
        rows = []
        for genre, scores in [*genres, ("Total", self.total)]:
            rows.append([genre, "words", *_as_cells(scores.words)])
            if scores.tagged is not None:
                rows.append([genre, "words with tags", *_as_cells(scores.tagged)])
        note = (
            "Over the longest common subsequence of each sentence. "
            f"Speed: {count(self.characters_per_second)} characters a second."
        )
        return Table("Unsegmented text, from end to end (%)", header, rows, note, words=(0, 1))


def _as_cells(overlap: Overlap) -> list[str]:
    shares = [overlap.precision, overlap.recall, overlap.f]
    return [count(overlap.gold), *map(percent, shares)]


def _as_json_data(scores: SegmentationScores) -> dict[str, dict[str, float] | None]:
    tagged = None if scores.tagged is None else _figures(scores.tagged)
    return {"words": _figures(scores.words), "tagged": tagged}


def _figures(overlap: Overlap) -> dict[str, float]:
    shares = {"precision": overlap.precision, "recall": overlap.recall, "f": overlap.f}
    return overlap._asdict() | shares


def evaluate_unsegmented(
    segmenter: Segmenting,
    tagger: Tagging | None,
    corpus: GoldCorpus,
    genres: Iterable[str] | None = None,
) -> UnsegmentedReport:
    """Score a segmenter and a tagger together or, without a tagger, the words alone."""
    whole = Gold.read(corpus)
    gold = whole.only(whole.in_genres(genres))
    texts = ["".join(words) for words in gold.untagged]
    _analyse(texts[:1], segmenter, tagger)  # Keeps loading out of the time.
    with Stopwatch() as stopwatch:
        found = _analyse(texts, segmenter, tagger)

    by_genre = {}
    for genre in gold.reported_genres:
        numbers = np.flatnonzero(gold.genres == genre).tolist()
        expected = [gold.sentences[number] for number in numbers]
        by_genre[genre] = score_segmentation(expected, [found[number] for number in numbers])
    return UnsegmentedReport(
        total=score_segmentation(gold.sentences, found),
        genres=by_genre,
        characters_per_second=sum(map(len, texts)) / stopwatch.seconds,
    )


def _analyse(texts: list[str], segmenter: Segmenting, tagger: Tagging | None) -> Sequence[Analysis]:
    words = list(segmenter.tokenize_sents(texts))
    return words if tagger is None else list(tagger.tag_sents(words))
