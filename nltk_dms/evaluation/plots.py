"""Plots of a report, as matplotlib figures. They need the `plot` extra, but no screen."""

from __future__ import annotations

import io
import warnings
from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from nltk_dms.display import visible
from nltk_dms.evaluation.results import Curves, Results, Score
from nltk_dms.extras import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D

__all__ = ["confusions", "genres", "learning_curve", "similarities"]

_WIDTH = 6.4  # In inches, as the heights are.
_DPI = 130
_MARKERS = "^vosDPX*"
_MOST_GENRES = 60
_LONGEST_LABEL = 28
_ROW_SHARE = 0.7  # The taggers' marks spread over so much of a genre's row.
_AXIS_ROOM = 3  # Points of accuracy that are shown below the lowest mark, at most.
_DARK_SHARE = 0.35  # From this share of the largest count, a cell is too dark for black text.


def similarities(report: Results) -> Figure:
    """The paper's Figure 1: where the domain model did better in training, and the threshold.

    Examples
    --------
    >>> from nltk_dms import evaluate
    >>> similarities(evaluate([[("Go", "VB")]], [[("Go", "VB")]]))
    Traceback (most recent call last):
    ValueError: this plot needs a DMSTagger whose domain model tagged some held-out sentence better
    """
    histogram = report.similarities
    if histogram is None:
        raise ValueError(
            "this plot needs a DMSTagger whose domain model tagged some held-out sentence better"
        )
    figure, axes = _figure("Held-out sentences that the domain model tagged better", height=3.8)
    axes.stairs(histogram.counts, histogram.edges, fill=True, color="#7ba3cf")
    axes.axvline(histogram.threshold, color="C3", label=f"threshold, {histogram.threshold:.4f}")
    measure = "Cosine similarity" if histogram.measure == "cosine" else "Similarity"
    axes.set(xlabel=f"{measure} to the domain", ylabel="Sentences")
    axes.legend(frameon=False)
    return figure


def genres(report: Results) -> Figure:
    """Each tagger's accuracy in the 60 largest genres, with the evaluated tagger's interval.

    A long interval runs off the left edge.

    Examples
    --------
    >>> from nltk_dms import DMSTagger, evaluate
    >>> gold = {"news": [[("Prices", "NNS"), ("fell", "VBD")]], "notes": [[("Stable", "JJ")]]}
    >>> genres(evaluate(DMSTagger(), gold)).savefig("genres.png")
    """
    largest = sorted(report.genres.items(), key=lambda item: -item[1].tokens)[:_MOST_GENRES]
    rows = sorted(largest, key=lambda item: -item[1].scores[report.name].accuracy)
    rows.append(("Total", report.total))
    names = list(report.total.scores)
    row_height = 0.2 + 0.035 * len(names)
    figure, axes = _figure("Accuracy by genre", height=1.7 + len(rows) * row_height)

    marks = []
    for number, name in enumerate(names):
        # Close scores would hide each other on one line.
        shift = _ROW_SHARE * ((number + 0.5) / len(names) - 0.5)
        scores = [part.scores[name] for _, part in rows]
        marks.append(_mark_accuracies(axes, scores, shift, _MARKERS[number % len(_MARKERS)]))
        if name == report.name:
            _draw_intervals(axes, scores, shift, marks[-1])
    # The interval of a genre with two documents can be so long that it would crowd the marks.
    lowest = min(np.min(mark.get_xdata()) for mark in marks)
    axes.set_xlim(left=max(axes.get_xlim()[0], lowest - _AXIS_ROOM))
    for row in range(0, len(rows), 2):
        axes.axhspan(row - 0.5, row + 0.5, color="#f2f5f9", zorder=0)

    axes.set_yticks(range(len(rows)), _labels(genre for genre, _ in rows))
    axes.set(ylim=(len(rows) - 0.5, -0.5), xlabel="Accuracy (%); a line is a 95% interval")
    axes.grid(axis="x", alpha=0.3)
    figure.legend(marks, _labels(names), loc="outside lower center", ncols=5, frameon=False)
    return figure


def _mark_accuracies(axes: Axes, scores: list[Score], shift: float, marker: str) -> Line2D:
    accuracies = [100 * score.accuracy for score in scores]
    (marks,) = axes.plot(accuracies, np.arange(len(scores)) + shift, marker, markersize=5)
    return marks


def _draw_intervals(axes: Axes, scores: list[Score], shift: float, marks: Line2D) -> None:
    for row, score in enumerate(scores):
        if score.interval is not None:
            low, high = score.interval
            axes.hlines(row + shift, 100 * low, 100 * high, color=marks.get_color())


def confusions(report: Results, tags: int = 15) -> Figure:
    """A heat map of the errors among the tags that are most often involved in one.

    Examples
    --------
    >>> from nltk_dms import evaluate
    >>> confusions(evaluate([[("Go", "NN")]], [[("Go", "VB")]])).savefig("errors.png")
    """
    involved: Counter[str] = Counter()
    errors = {}
    for confusion in report.confusions:
        involved[confusion.gold] += confusion.count
        involved[confusion.found] += confusion.count
        errors[confusion.gold, confusion.found] = confusion.count
    shown = sorted(tag for tag, _ in involved.most_common(tags))
    if not shown:
        raise ValueError("there are no confusions to plot")
    counts = np.array([[errors.get((gold, found), 0) for found in shown] for gold in shown])

    figure, axes = _figure("Errors, by gold tag and given tag", height=5.8)
    # By the square root, or the commonest confusion would leave all the others white.
    axes.imshow(np.sqrt(counts), cmap="Blues", vmin=0, aspect="auto")
    for row, column in np.argwhere(counts):
        count = counts[row, column]
        colour = "white" if count > _DARK_SHARE * counts.max() else "black"
        axes.text(column, row, str(count), ha="center", va="center", size=7, color=colour)
    axes.set_xticks(range(len(shown)), _labels(shown), rotation=90)
    axes.set_yticks(range(len(shown)), _labels(shown))
    axes.set(xlabel="Given", ylabel="Gold")
    return figure


def learning_curve(curves: Curves) -> Figure:
    """Accuracy against training tokens, from `nltk_dms.evaluation.learning_curve`.

    Examples
    --------
    >>> learning_curve({"ours": [(1000, 0.8), (2000, 0.85)]}).savefig("curve.png")
    """
    if not curves or not all(curves.values()):
        raise ValueError("there is no curve to plot; make one with evaluation.learning_curve()")
    figure, axes = _figure("Learning curve", height=3.8)
    for points in curves.values():
        axes.semilogx([size for size, _ in points], [100 * share for _, share in points], "o-")
    sizes = sorted({size for points in curves.values() for size, _ in points})
    axes.set_xticks(sizes, [f"{size:,}" for size in sizes])
    axes.minorticks_off()
    axes.set(xlabel="Training tokens", ylabel="Accuracy (%)")
    axes.grid(alpha=0.3)
    axes.legend(axes.lines, _labels(curves), frameon=False)
    return figure


def as_png(report: Results) -> dict[str, bytes]:
    """Each plot that the report has the figures for, by name."""
    figures = {"accuracy-by-genre": genres(report)}
    if report.confusions:
        figures["confusions"] = confusions(report)
    if report.similarities:
        figures["similarities"] = similarities(report)
    if report.curves:
        figures["learning-curve"] = learning_curve(report.curves)
    return {name: _png(figure) for name, figure in figures.items()}


def _png(figure: Figure) -> bytes:
    stream = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # It comes for each one.
        figure.savefig(stream, format="png", metadata={"Software": None})
    return stream.getvalue()


@cache
def _figure_class() -> type[Figure]:
    """A figure that Jupyter shows without pyplot, which would keep it alive for ever."""
    base = require("matplotlib.figure", "plot").Figure
    return type("Figure", (base,), {"_repr_png_": _png})


def _figure(title: str, height: float) -> tuple[Figure, Axes]:
    figure = _figure_class()((_WIDTH, height), dpi=_DPI, layout="constrained")
    axes = figure.subplots()
    axes.set_title(title)
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def _labels(texts: Iterable[str]) -> list[str]:
    labels = []
    for text in texts:
        if len(text) > _LONGEST_LABEL:
            text = f"…{text[1 - _LONGEST_LABEL :]}"
        # Matplotlib would read the text between two dollar signs as mathematics.
        labels.append(visible(text).replace("$", r"\$"))
    return labels
