"""Tables and plots as one HTML page that loads nothing."""

import base64
from collections.abc import Iterable
from html import escape
from importlib.resources import files
from typing import TYPE_CHECKING

from nltk_dms import __version__
from nltk_dms.display import Table, as_html, visible
from nltk_dms.evaluation import plots, tables

if TYPE_CHECKING:
    from nltk_dms.evaluation.report import Report

# Even if some text did slip through as markup, a browser would run and fetch nothing.
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def of_report(report: "Report", title: str) -> str:
    summary, *rest = tables.of_report(report)
    try:
        images = "".join(_image(name, png) for name, png in plots.as_png(report).items())
    except ImportError as error:
        images = f"<p><small>No plots: {as_html(str(error))}</small></p>"
    body = (
        f'{fragment([summary], report.warnings)}<div class="plots">{images}</div>{fragment(rest)}'
    )
    return whole(title, body)


def fragment(shown: Iterable[Table], warnings: Iterable[str] = ()) -> str:
    notes = "".join(f'<p class="warning"><b>Warning:</b> {as_html(w)}</p>\n' for w in warnings)
    sections = "".join(f"<section>\n{table.html()}</section>\n" for table in shown)
    return f'{notes}<div class="tables">\n{sections}</div>\n'


def whole(title: str, body: str) -> str:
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
