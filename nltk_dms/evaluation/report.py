"""What `evaluate` returns, and its three forms: text, JSON and HTML."""

import base64
import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from html import escape
from importlib.resources import files
from typing import Any

from nltk_dms.display import Table, as_html, visible
from nltk_dms.evaluation.plots import as_png
from nltk_dms.evaluation.results import Results
from nltk_dms.evaluation.tables import report_tables
from nltk_dms.version import __version__

# Even if some text did slip through as markup, a browser would run and fetch nothing.
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


@dataclass(frozen=True, repr=False)
class Report(Results):
    """The figures of an evaluation. It prints as tables, in a terminal and in Jupyter.

    Attributes
    ----------
    name : str
        The evaluated tagger's key in each part's `scores`: "selected" for a `DMSTagger`.
    total : Part
    genres : dict of Part
    tags : dict of TagScore
    confusions : list of Confusion
        All of them, the commonest first.
    similarities : Similarities or None
    warnings : list of str
    curves : dict
        The learning curves that ``nltk-dms evaluate --learning-curve`` adds.

    Examples
    --------
    >>> from nltk_dms import evaluate
    >>> report = evaluate([[("Go", "NN"), ("home", "NN")]], [[("Go", "VB"), ("home", "NN")]])
    >>> report.confusions
    [Confusion(gold='VB', found='NN', count=1, words=['Go'])]
    """

    @property
    def accuracy(self) -> float:
        """The evaluated tagger's accuracy on all tokens.

        Examples
        --------
        >>> from nltk_dms import evaluate
        >>> evaluate([[("Go", "NN"), ("home", "NN")]], [[("Go", "VB"), ("home", "NN")]]).accuracy
        0.5
        """
        return self.total.scores[self.name].accuracy

    def to_dict(self) -> dict[str, Any]:
        """Every figure, in dicts and lists. Shares run from 0 to 1.

        Examples
        --------
        >>> from nltk_dms import evaluate
        >>> evaluate([[("Go", "VB")]], [[("Go", "VB")]]).to_dict()["total"]["tokens"]
        1
        """
        return asdict(self)

    def to_json(self) -> str:
        """`to_dict`, as JSON.

        Examples
        --------
        >>> from nltk_dms import evaluate
        >>> json.loads(evaluate([[("Go", "VB")]], [[("Go", "VB")]]).to_json())["name"]
        'predictions'
        """
        return json.dumps(self.to_dict(), indent=2)

    def to_html(self, title: str = "Tagger evaluation") -> str:
        """One page that needs no other file. It has the plots if matplotlib is installed.

        Examples
        --------
        >>> from nltk_dms import evaluate
        >>> "<h1>Notes</h1>" in evaluate([[("Go", "VB")]], [[("Go", "VB")]]).to_html("Notes")
        True
        """
        return _report_page(self, title)

    def __repr__(self) -> str:
        return "\n\n".join(table.text() for table in report_tables(self))

    def _repr_html_(self) -> str:
        return html_fragment(report_tables(self), self.warnings)


def _report_page(results: Results, title: str) -> str:
    """The summary, then the plots, then the other tables."""
    summary, *others = report_tables(results)
    try:
        plots = "".join(_image(name, png) for name, png in as_png(results).items())
    except ImportError as error:
        plots = f"<p><small>No plots: {as_html(str(error))}</small></p>"
    opening = html_fragment([summary], results.warnings)
    return html_page(title, f'{opening}<div class="plots">{plots}</div>{html_fragment(others)}')


def html_fragment(tables: Iterable[Table], warnings: Iterable[str] = ()) -> str:
    """Warnings and tables, to stand inside a page or a notebook."""
    notes = [f'<p class="warning"><b>Warning:</b> {as_html(text)}</p>\n' for text in warnings]
    sections = [f"<section>\n{table.html()}</section>\n" for table in tables]
    return f'{"".join(notes)}<div class="tables">\n{"".join(sections)}</div>\n'


def html_page(title: str, body: str) -> str:
    """A whole page. The title is text, and the body is HTML."""
    style = files("nltk_dms.evaluation").joinpath("page.css").read_text("utf-8")
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{escape(visible(title))}</title>
<style>
{style}</style>
</head>
<body>
<h1>{as_html(title)}</h1>
{body}<footer>Written by nltk-dms {__version__}.</footer>
</body>
</html>
"""


def _image(name: str, png: bytes) -> str:
    data = base64.b64encode(png).decode()
    return f'<img alt="Plot of the {name.replace("-", " ")}" src="data:image/png;base64,{data}">\n'
