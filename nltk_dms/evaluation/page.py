"""Tables and plots as one HTML page that loads nothing."""

import base64
from collections.abc import Iterable
from html import escape
from importlib.resources import files

from nltk_dms.display import Table, as_html, visible
from nltk_dms.evaluation.plots import as_png
from nltk_dms.evaluation.results import Results
from nltk_dms.evaluation.tables import report_tables
from nltk_dms.version import __version__

# Even if some text did slip through as markup, a browser would run and fetch nothing.
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def report_page(results: Results, title: str) -> str:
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
