"""Writing a report: to its files, and to standard output."""

import os

from corpora_readers.io.atomic import replacing
from nltk_dms.cli.evaluate.options import Options
from nltk_dms.cli.options import STANDARD_STREAM
from nltk_dms.cli.terminal import show
from nltk_dms.evaluation import plots
from nltk_dms.evaluation.report import Report
from nltk_dms.evaluation.unsegmented import UnsegmentedReport


def write_reports(report: Report | UnsegmentedReport, options: Options) -> None:
    """The files come first, so that a closed pipe loses none of them."""
    files = _files(report, options)
    try:
        for path, content in files.items():
            with replacing(path) as stream:
                stream.write(content)
    finally:  # A full disk must not lose the figures too.
        show(report.to_json() if options.json == STANDARD_STREAM else repr(report))


def _files(report: Report | UnsegmentedReport, options: Options) -> dict[str, bytes]:
    files = {}
    if options.json and options.json != STANDARD_STREAM:
        files[options.json] = f"{report.to_json()}\n".encode()
    if options.html:
        title = f"Evaluation on {', '.join(options.corpus)}"
        files[options.html] = report.to_html(title).encode()
    if options.plots and isinstance(report, Report):
        for name, png in plots.as_png(report).items():
            files[os.path.join(options.plots, f"{name}.png")] = png
    return files
