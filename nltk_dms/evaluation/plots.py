"""Plots of a report, as matplotlib figures. They need the `plot` extra, but no screen."""

import io
import warnings
from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from nltk_dms.display import visible
from nltk_dms.evaluation.curve import Curves
from nltk_dms.extras import require

if TYPE_CHECKING:
    from nltk_dms.evaluation.report import Report

__all__ = ["confusions", "genres", "learning_curve", "similarities"]

_WIDTH = 6.4
_DPI = 130
_MARKERS = "^vosDPX*"
_MOST_GENRES = 60
_LONGEST_LABEL = 28


def similarities(report: "Report") -> Any:
    """The paper's Figure 1: where the domain model did better in training, and the threshold."""
    found = report.similarities
    if found is None:
        raise ValueError(
            "this plot needs a DMSTagger whose domain model tagged some held-out sentence better"
        )
    figure, axes = _figure("Held-out sentences that the domain model tagged better", 3.8)
    axes.stairs(found.counts, found.edges, fill=True, color="#7ba3cf")
    axes.axvline(found.threshold, color="C3", label=f"threshold, {found.threshold:.4f}")
    measure = "Cosine similarity" if found.measure == "cosine" else "Similarity"
    axes.set(xlabel=f"{measure} to the domain", ylabel="Sentences")
    axes.legend(frameon=False)
    return figure


def genres(report: "Report") -> Any:
    """Each tagger's accuracy in the 60 largest genres, with the evaluated tagger's interval."""
    largest = sorted(report.genres.items(), key=lambda item: -item[1].tokens)[:_MOST_GENRES]
    rows = sorted(largest, key=lambda item: -item[1].scores[report.name].accuracy)
    rows.append(("Total", report.total))
    names = list(report.total.scores)
    figure, axes = _figure("Accuracy by genre", 1.7 + len(rows) * (0.2 + 0.035 * len(names)))
    marks = []
    for i, name in enumerate(names):
        # Close scores would hide each other on one line.
        heights = np.arange(len(rows)) + 0.7 * ((i + 0.5) / len(names) - 0.5)
        scores = [part.scores[name] for _, part in rows]
        marker = _MARKERS[i % len(_MARKERS)]
        marks += axes.plot([100 * s.accuracy for s in scores], heights, marker, markersize=5)
        for height, score in zip(heights, scores, strict=True):
            if name == report.name and score.interval:
                axes.hlines(height, *(100 * np.array(score.interval)), color=marks[-1].get_color())
    for row in range(0, len(rows), 2):
        axes.axhspan(row - 0.5, row + 0.5, color="#f2f5f9", zorder=0)
    axes.set_yticks(range(len(rows)), _labels(genre for genre, _ in rows))
    axes.set(ylim=(len(rows) - 0.5, -0.5), xlabel="Accuracy (%); a line is a 95% interval")
    axes.grid(axis="x", alpha=0.3)
    figure.legend(marks, _labels(names), loc="outside lower center", ncols=5, frameon=False)
    return figure


def confusions(report: "Report", tags: int = 15) -> Any:
    """A heat map of the errors among the tags that are most often involved in one."""
    involved: Counter[str] = Counter()
    for confusion in report.confusions:
        involved.update({confusion.gold: confusion.count, confusion.found: confusion.count})
    shown = sorted(tag for tag, _ in involved.most_common(tags))
    if not shown:
        raise ValueError("there are no confusions to plot")
    errors = {(c.gold, c.found): c.count for c in report.confusions}
    counts = np.array([[errors.get((gold, found), 0) for found in shown] for gold in shown])
    figure, axes = _figure("Errors, by gold tag and given tag", 5.8)
    # By the square root, or the commonest confusion would leave all the others white.
    axes.imshow(np.sqrt(counts), cmap="Blues", vmin=0, aspect="auto")
    for row, column in np.argwhere(counts):
        colour = "white" if counts[row, column] > 0.35 * counts.max() else "black"
        axes.text(column, row, counts[row, column], ha="center", va="center", size=7, color=colour)
    axes.set_xticks(range(len(shown)), _labels(shown), rotation=90)
    axes.set_yticks(range(len(shown)), _labels(shown))
    axes.set(xlabel="Given", ylabel="Gold")
    return figure


def learning_curve(curves: Curves) -> Any:
    """Accuracy against training tokens, from `nltk_dms.evaluation.learning_curve`."""
    if not curves or not all(curves.values()):
        raise ValueError("there is no curve to plot; make one with evaluation.learning_curve()")
    figure, axes = _figure("Learning curve", 3.8)
    for points in curves.values():
        axes.semilogx([size for size, _ in points], [100 * share for _, share in points], "o-")
    sizes = sorted({size for points in curves.values() for size, _ in points})
    axes.set_xticks(sizes, [f"{size:,}" for size in sizes])
    axes.minorticks_off()
    axes.set(xlabel="Training tokens", ylabel="Accuracy (%)")
    axes.grid(alpha=0.3)
    axes.legend(axes.lines, _labels(curves), frameon=False)
    return figure


def as_png(report: "Report") -> dict[str, bytes]:
    """Each plot that the report has the figures for, by name."""
    figures = {
        "accuracy-by-genre": genres(report),
        "confusions": report.confusions and confusions(report),
        "similarities": report.similarities and similarities(report),
        "learning-curve": report.curves and learning_curve(report.curves),
    }
    return {name: figure._repr_png_() for name, figure in figures.items() if figure}


@cache
def _figure_class() -> Any:
    class Figure(require("matplotlib.figure", "plot").Figure):  # type: ignore[misc]
        """A figure that Jupyter shows without pyplot, which would keep it alive for ever."""

        def _repr_png_(self) -> bytes:
            stream = io.BytesIO()
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Glyph .* missing")  # It comes for each one.
                self.savefig(stream, format="png", metadata={"Software": None})
            return stream.getvalue()

    return Figure


def _figure(title: str, height: float) -> tuple[Any, Any]:
    figure = _figure_class()((_WIDTH, height), dpi=_DPI, layout="constrained")
    axes = figure.subplots()
    axes.set_title(title)
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def _labels(texts: Iterable[str]) -> list[str]:
    """Matplotlib would read the text between two dollar signs as mathematics."""
    cut = (t if len(t) <= _LONGEST_LABEL else f"…{t[1 - _LONGEST_LABEL :]}" for t in texts)
    return [visible(text).replace("$", r"\$") for text in cut]
