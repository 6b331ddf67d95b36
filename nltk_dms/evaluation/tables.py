"""A report's figures, laid out as tables. The text and the HTML show the same ones."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from nltk_dms.display import Table
from nltk_dms.evaluation.results import Interval, Part, Score

if TYPE_CHECKING:
    from nltk_dms.evaluation.report import Report

CONFUSIONS_SHOWN = 12


def of_report(report: "Report") -> list[Table]:
    tables = [
        _summary(report),
        _sizes(report),
        *_by_genre(report),
        _significance(report),
        _curves(report),
        _confusions(report),
        _tags(report),
    ]
    return [table for table in tables if table.rows]


def percent(share: float | None, sign: str = "") -> str:
    return "-" if share is None else f"{100 * share:{sign}z.2f}"


def span(interval: Interval | None, sign: str = "") -> str:
    return "-" if interval is None else " to ".join(percent(end, sign) for end in interval)


def count(number: float | None) -> str:
    return "-" if number is None else f"{number:,.0f}"


def _parts(report: "Report") -> list[tuple[str, Part]]:
    return [*(report.genres.items() if len(report.genres) > 1 else ()), ("Total", report.total)]


def _summary(report: "Report") -> Table:
    header = ["Tagger", "All tokens", "95% interval", "Unknown", "Words", "Tokens/s"]
    rows = [
        [name, percent(s.accuracy), span(s.interval), percent(s.unknown_accuracy)]
        + [percent(s.word_accuracy), count(s.tokens_per_second)]
        for name, s in report.total.scores.items()
    ]
    note = (
        "Intervals come from resampling whole documents. Word accuracy leaves out punctuation "
        "and whatever else the Penn conventions differ on."
    )
    return Table("Accuracy (%) and speed", header, rows, note)


def _sizes(report: "Report") -> Table:
    rows = [
        [genre, *map(count, (p.documents, p.sentences, p.tokens, p.unknown_tokens))]
        for genre, p in _parts(report)
    ]
    note = (
        "Give the training corpus to tell which tokens are unknown."
        if report.total.unknown_tokens is None
        else "A token is unknown if training never had it, whatever its case and its digits."
    )
    return Table(
        "Gold corpus", ["Genre", "Documents", "Sentences", "Tokens", "Unknown"], rows, note
    )


def _by_genre(report: "Report") -> Iterator[Table]:
    parts, scores = _parts(report), report.total.scores

    def table(
        title: str, value: Callable[[Score], float | None], show: Callable[..., str]
    ) -> Table:
        names = [name for name, score in scores.items() if value(score) is not None]
        rows = [[genre, *(show(value(p.scores[name])) for name in names)] for genre, p in parts]
        return Table(title, ["Genre", *names], rows if names else [])

    if len(parts) > 1:
        accuracy = table("Accuracy on all tokens (%)", lambda s: s.accuracy, percent)
        spans = [span(part.scores[report.name].interval) for _, part in parts]
        rows = [[*row, text] for row, text in zip(accuracy.rows, spans, strict=True)]
        yield Table(accuracy.title, [*accuracy.header, f"95%, {report.name}"], rows)
        yield table("Accuracy on unknown tokens (%)", lambda s: s.unknown_accuracy, percent)
        yield table("Word accuracy (%)", lambda s: s.word_accuracy, percent)
    if report.total.ceiling is not None:
        rows = [
            [genre, *map(percent, (p.general_share, p.scores[report.name].accuracy, p.ceiling))]
            for genre, p in parts
        ]
        note = (
            "The general model's share is of sentences. The ceiling is the accuracy of a selector "
            "that always picks the better model for the sentence."
        )
        yield Table("Selection (%)", ["Genre", "General chosen", "Accuracy", "Ceiling"], rows, note)
    if len(parts) > 1:
        yield table("Speed (tokens a second)", lambda s: s.tokens_per_second, count)


def _significance(report: "Report") -> Table:
    rows = [
        [c.other, c.on, percent(c.difference, "+"), span(c.interval, "+")]
        + [count(c.wins), count(c.losses), "<0.0001" if c.p < 1e-4 else f"{c.p:.4f}"]
        for c in report.total.comparisons
    ]
    header = ["Other", "On", "Difference", "95% interval", "Wins", "Losses", "McNemar's p"]
    note = (
        "A win is a token that only the first tagger got right. McNemar's test takes tokens as "
        "independent; the interval, over documents, does not."
    )
    return Table(f"Significance: {report.name} against the others", header, rows, note, (0, 1))


def _curves(report: "Report") -> Table:
    rows = [
        [count(points[0][0]), *(percent(accuracy) for _, accuracy in points)]
        for points in zip(*report.curves.values(), strict=True)
    ]
    return Table("Learning curve (%)", ["Training tokens", *report.curves], rows, words=())


def _confusions(report: "Report") -> Table:
    errors = sum(confusion.count for confusion in report.confusions)
    rows = [
        [c.gold, c.found, count(c.count), percent(c.count / errors), "  ".join(c.words)]
        for c in report.confusions[:CONFUSIONS_SHOWN]
    ]
    header = ["Gold", "Given", "Count", "% of errors", "Commonest words"]
    return Table(f"Commonest confusions: {report.name}", header, rows, words=(0, 1, 4))


def _tags(report: "Report") -> Table:
    rows = [
        [tag, count(s.count), *map(percent, (s.precision, s.recall, s.f_measure))]
        for tag, s in report.tags.items()
    ]
    return Table(f"Tags (%): {report.name}", ["Tag", "Count", "Precision", "Recall", "F"], rows)
