import html
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser

import pytest

from nltk_dms import evaluate
from nltk_dms.display import Table
from nltk_dms.evaluation import plots

SCRIPT = "<script>document.title='ran'</script>"
IMAGE = '"><img src="missing.png">'
AWKWARD = [SCRIPT, IMAGE, "\x1b[2J", "\u202eabc", "$\\frac{$", "\ud800"]


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.elements, self.addresses, self.texts = set(), [], []
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.elements.add(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


@pytest.fixture(scope="module")
def awkward(tagger, gold):
    """A report in which markup stands as word, tag, genre and tagger's name."""
    corpus = {text: [[(text, text)]] for text in AWKWARD} | {"plain": gold}
    return evaluate(tagger, corpus, against={SCRIPT: tagger.general})


def test_markup_stays_text_in_jupyter(awkward, tagger):
    explanation = tagger.explain(AWKWARD)
    for shown in awkward, explanation, explanation[0]:
        page = Page(shown._repr_html_())
        assert not page.elements & {"script", "img", "style"}
        assert SCRIPT in "".join(page.texts)
        # MathJax looks for its delimiters within one run of text.
        assert all(text == "$" for text in page.texts if "$" in text)


def test_control_characters_stay_text_in_a_terminal(awkward, tagger):
    for shown in repr(awkward), repr(tagger.explain(AWKWARD)):
        assert "\\u001b[2J" in shown
        assert shown.replace("\n", "").isprintable()


def test_wide_characters_keep_the_columns_straight():
    assert Table("", ["a", "b"], [["名詞", "1"], ["NN", "2"]]).text().endswith("名詞  1\nNN    2")


def test_the_page_names_no_address(awkward):
    source = awkward.to_html(SCRIPT)
    page = Page(source.encode().decode())
    assert "script" not in page.elements
    assert len(page.addresses) == 4
    assert all(address.startswith("data:") for address in page.addresses)
    assert not re.search(r"url\(|@import", source)


def test_a_browser_shows_the_page_and_fetches_nothing(awkward, tmp_path):
    browser = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if not browser:
        pytest.skip("needs chromium on the PATH")
    # Without its policy, so that the escaping is what is tested, and the probe may run.
    source, removed = re.subn("<meta http-equiv[^>]*>", "", awkward.to_html(SCRIPT))
    probe = """<script>onload = () => document.body.dataset.probe = [
        document.title == "ran", document.scripts.length,
        performance.getEntriesByType("resource").length,
        [...document.images].map(image => image.naturalWidth > 0).join("+"),
        document.documentElement.scrollWidth <= innerWidth].join(" ")</script>"""
    (tmp_path / "report.html").write_text(source + probe, "utf-8")
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync --dump-dom"
    flags += " --disable-background-networking --disable-component-update"
    flags += " --no-sandbox"  # It cannot start as root, nor under Ubuntu 24.04's AppArmor rules.
    places = [f"--user-data-dir={tmp_path / 'profile'}", (tmp_path / "report.html").as_uri()]
    dom = subprocess.check_output([browser, *flags.split(), *places], timeout=240).decode()
    assert removed == 1
    assert 'data-probe="false 1 0 true+true+true true"' in dom
    assert html.escape(SCRIPT, quote=False) in dom


def test_a_private_report_quotes_no_word(tagger):
    gold = [[("Wexford", "CD")]]
    assert "Wexford" in repr(evaluate(tagger, gold))
    report = evaluate(tagger, gold, examples=0)
    assert "Wexford" not in repr(report) + report.to_json() + report._repr_html_()


def test_the_plots_draw_the_reports_figures(tagger, gold):
    report = evaluate(tagger, gold)
    (line,) = plots.similarities(report).axes[0].lines
    assert line.get_xdata()[0] == tagger.select([]).threshold
    assert plots.genres(report).axes[0].lines[2].get_xdata()[-1] == 100 * report.accuracy
    cells = [int(text.get_text()) for text in plots.confusions(report).axes[0].texts]
    assert sorted(cells) == sorted(confusion.count for confusion in report.confusions)
    curve = plots.learning_curve({"_ours": [(10, 0.5), (20, 0.75)]})
    assert curve.axes[0].lines[0].get_xydata().tolist() == [[10, 50], [20, 75]]
    assert curve._repr_png_().startswith(b"\x89PNG")


def test_a_long_interval_does_not_crowd_the_genres_marks():
    right = [("Gulls", "NNS"), ("cry", "VBP")]
    wrong = [("Gulls", "NNS"), ("cry", "NN")]
    gold = [[right] * 50, [right] * 50]
    found = [[right] * 50, [right] * 40 + [wrong] * 10]
    report = evaluate(found, gold)
    low, _ = report.total.scores[report.name].interval
    left, _ = plots.genres(report).axes[0].get_xlim()
    assert 100 * low < 90 < left < 100 * report.accuracy


def test_a_plot_with_nothing_to_draw_says_so(gold):
    perfect = evaluate(gold, gold)
    for plot, message in (plots.similarities, "needs a DMSTagger"), (plots.confusions, "no conf"):
        with pytest.raises(ValueError, match=message):
            plot(perfect)


def test_without_matplotlib_the_page_has_its_tables_and_the_remedy(awkward, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    plots._figure_class.cache_clear()
    with pytest.raises(ImportError, match=r"\[plot\]"):
        plots.genres(awkward)
    page = Page(awkward.to_html())
    assert "table" in page.elements
    assert "[plot]" in "".join(page.texts)
