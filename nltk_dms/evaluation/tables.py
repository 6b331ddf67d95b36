"""A report's figures, laid out as tables. The text and the HTML show the same ones."""

from collections.abc import Callable
from dataclasses import replace
from operator import attrgetter

from nltk_dms.display import Table
from nltk_dms.evaluation.results import Interval, Part, Results, Score

_CONFUSIONS_SHOWN = 12
_SMALLEST_P = 0.0001  # That is printed as a number.
_MISSING = "-"


def report_tables(results: Results) -> list[Table]:
    """The tables that have something to show, the summary first."""
    tables = [
        _summary(results),
        _sizes(results),
        _accuracy_by_genre(results),
        _by_genre(results, "Accuracy on unknown tokens (%)", attrgetter("unknown_accuracy")),
        _by_genre(results, "Word accuracy (%)", attrgetter("word_accuracy")),
        _by_genre(results, "Lemma accuracy (%)", attrgetter("lemma_accuracy")),
        _selection(results),
        _by_genre(results, "Speed (tokens a second)", attrgetter("tokens_per_second"), count),
        _significance(results),
        _curves(results),
        _confusions(results),
        _tags(results),
    ]
    return [table for table in tables if table.rows]


def percent(share: float | None, sign: str = "") -> str:
    """A share as a cell. With the `sign` "+", a positive one has that sign."""
    return _MISSING if share is None else f"{100 * share:{sign}z.2f}"


def span(interval: Interval | None, sign: str = "") -> str:
    """An interval as a cell."""
    return _MISSING if interval is None else " to ".join(percent(end, sign) for end in interval)


def count(number: float | None) -> str:
    """A whole number as a cell."""
    return _MISSING if number is None else f"{number:,.0f}"


def _parts(results: Results) -> list[tuple[str, Part]]:
    """The genres, if there are several, and then the total."""
    genres = list(results.genres.items()) if len(results.genres) > 1 else []
    return [*genres, ("Total", results.total)]


def _summary(results: Results) -> Table:
    header = ["Tagger", "All tokens", "95% interval", "Unknown", "Words", "Tokens/s"]
    rows = [
        [
            name,
            percent(score.accuracy),
            span(score.interval),
            percent(score.unknown_accuracy),
            percent(score.word_accuracy),
            count(score.tokens_per_second),
        ]
        for name, score in results.total.scores.items()
    ]
    if results.total.documents > 1:
        on_intervals = "Intervals come from how the documents differ, so a few give a wide one."
    else:
        on_intervals = "One document gives no interval: it cannot show how documents differ."
    on_words = (
        "Word accuracy leaves out punctuation and whatever else the Penn conventions differ on."
    )
    note = f"{on_intervals} {on_words}"
    lemma_accuracies = [score.lemma_accuracy for score in results.total.scores.values()]
    if any(accuracy is not None for accuracy in lemma_accuracies):
        header.insert(-1, "Lemmas")
        for row, accuracy in zip(rows, lemma_accuracies, strict=True):
            row.insert(-1, percent(accuracy))
        note += " Lemmas are scored on tokens with a letter, whatever their case."
    return Table("Accuracy (%) and speed", header, rows, note)


def _sizes(results: Results) -> Table:
    header = ["Genre", "Documents", "Sentences", "Tokens", "Unknown"]
    rows = []
    for genre, part in _parts(results):
        sizes = [part.documents, part.sentences, part.tokens, part.unknown_tokens]
        rows.append([genre, *map(count, sizes)])
    if results.total.unknown_tokens is None:
        note = "Give the training corpus to tell which tokens are unknown."
    else:
        note = "A token is unknown if training never had it, whatever its case and its digits."
    return Table("Gold corpus", header, rows, note)


def _by_genre(
    results: Results,
    title: str,
    figure_of: Callable[[Score], float | None],
    as_cell: Callable[[float | None], str] = percent,
) -> Table:
    """One figure, with a column for each tagger that has it. Without genres it has no rows."""
    names = [name for name, score in results.total.scores.items() if figure_of(score) is not None]
    rows = []
    if names and len(results.genres) > 1:
        for genre, part in _parts(results):
            rows.append([genre, *(as_cell(figure_of(part.scores[name])) for name in names)])
    return Table(title, ["Genre", *names], rows)


def _accuracy_by_genre(results: Results) -> Table:
    table = _by_genre(results, "Accuracy on all tokens (%)", attrgetter("accuracy"))
    if not table.rows:
        return table
    intervals = [part.scores[results.name].interval for _, part in _parts(results)]
    return replace(
        table,
        header=[*table.header, f"95%, {results.name}"],
        rows=[[*row, span(interval)] for row, interval in zip(table.rows, intervals, strict=True)],
        note="A genre of one document has no interval." if None in intervals else "",
    )


def _selection(results: Results) -> Table:
    rows = []
    for genre, part in _parts(results):
        if part.ceiling is not None:
            shares = [part.general_share, part.scores[results.name].accuracy, part.ceiling]
            rows.append([genre, *map(percent, shares)])
    note = (
        "The general model's share is of sentences. The ceiling is the accuracy of a selector "
        "that always picks the better model for the sentence."
    )
    return Table("Selection (%)", ["Genre", "General chosen", "Accuracy", "Ceiling"], rows, note)


def _significance(results: Results) -> Table:
    header = ["Other", "On", "Difference", "95% interval", "Wins", "Losses", "McNemar's p"]
    rows = [
        [
            comparison.other,
            comparison.on,
            percent(comparison.difference, "+"),
            span(comparison.interval, "+"),
            count(comparison.wins),
            count(comparison.losses),
            f"<{_SMALLEST_P}" if comparison.p < _SMALLEST_P else f"{comparison.p:.4f}",
        ]
        for comparison in results.total.comparisons
    ]
    note = (
        "A win is a token that only the first tagger got right. McNemar's test takes tokens as "
        "independent; the interval, over documents, does not."
    )
    title = f"Significance: {results.name} against the others"
    return Table(title, header, rows, note, words=(0, 1))


def _curves(results: Results) -> Table:
    rows = []
    for points_at_one_size in zip(*results.curves.values(), strict=True):
        sizes, accuracies = zip(*points_at_one_size, strict=True)
        rows.append([count(sizes[0]), *map(percent, accuracies)])
    return Table("Learning curve (%)", ["Training tokens", *results.curves], rows, words=())


def _confusions(results: Results) -> Table:
    header = ["Gold", "Given", "Count", "% of errors", "Commonest words"]
    errors = sum(confusion.count for confusion in results.confusions)
    rows = [
        [
            confusion.gold,
            confusion.found,
            count(confusion.count),
            percent(confusion.count / errors),
            "  ".join(confusion.words),
        ]
        for confusion in results.confusions[:_CONFUSIONS_SHOWN]
    ]
    return Table(f"Commonest confusions: {results.name}", header, rows, words=(0, 1, 4))


def _tags(results: Results) -> Table:
    rows = []
    for tag, score in results.tags.items():
        shares = [score.precision, score.recall, score.f_measure]
        rows.append([tag, count(score.count), *map(percent, shares)])
    return Table(f"Tags (%): {results.name}", ["Tag", "Count", "Precision", "Recall", "F"], rows)
