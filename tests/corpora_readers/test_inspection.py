"""Telling what a file holds before it is tagged: prose, a table, or no plain text at all."""

import gzip
import io
import zipfile

import pytest

from corpora_readers import CorpusError, CorpusWarning, open_corpus
from corpora_readers.inspection import column_layout
from corpora_readers.io.foreign import refuse_markup
from corpora_readers.io.text import read_lines
from tests.corpora_readers.layouts import COLUMNS, NOTES, WRITERS


def zipped(*names):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name in names:
            archive.writestr(name, "<x/>")
    return stream.getvalue()


@pytest.mark.parametrize("layout", COLUMNS)
def test_a_table_is_noticed_whatever_its_name(layout):
    assert column_layout(COLUMNS[layout](NOTES).split("\n"), "note.txt") == layout


@pytest.mark.parametrize(
    "text",
    ["Mara\nslept\n.\n", "token,pos\nMara,\n", "Mara B-PER\nslept O\nwell O\n", "Mara _\n"],
)
def test_so_is_one_without_tags(text):
    assert column_layout(text.split("\n"), "note.txt")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "",
        "Hello",
        "aspirin\ninsulin\nheparin",
        "Vitamin D\nHepatitis B\nType A",
        "Baltimore, MD\nGary, IN",
        "Smith MD\nJones MD",
        "Give IN",
        "(Hello there) she said;so",
        "Thanks !\nOk .",
        "1 aspirin PO\n2 insulin IV",
        "Na\t140\nK\t4.1",
        "Name:\tMARA\nSex:\tF",
        "Word tags\nare useful",
        "Form, date and place\nWe met, as agreed",
        "BP 120/80\nHR 70/min",
        "(see the chart)\n(NO change)",
        "# Heading\n\nSome text.",
    ],
)
def test_prose_and_lists_are_no_tables(text):
    assert column_layout(text.split("\n"), "note.txt") is None


@pytest.mark.parametrize("layout", ["word/TAG", "word_TAG", "trees"])
def test_text_that_has_tags_already_gets_a_notice(layout):
    with pytest.warns(CorpusWarning, match="note.txt seems to be tagged already"):
        assert column_layout(WRITERS[layout](NOTES).split("\n"), "note.txt") is None


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"%PDF-1.4\n1 0 obj\n", "a PDF file"),
        (gzip.compress(b"%PDF-1.7\n%\xe2\xe3\n"), "a PDF file"),
        (zipped("[Content_Types].xml", "word/document.xml"), "a Word document"),
        (zipped("[Content_Types].xml", "xl/workbook.xml"), "an Excel workbook"),
        (zipped("ppt/presentation.xml"), "a PowerPoint presentation"),
        (zipped("a.txt"), "a ZIP archive"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0", "a Microsoft Office file"),
        (b"\x89PNG\r\n\x1a\n", "an image"),
        (b"{\\rtf1\\ansi Pain eased.\\par}", "RTF"),
        (b"\n<!DOCTYPE HTML>\n<p>Pain eased.", "HTML"),
        ('<div class="a">Pain eased.</div>'.encode("utf-16"), "HTML"),
        (b"<html>\n<article>\n<p>\nStable\n</p>\n</article>\n</html>", "HTML"),
        (b'<?xml version="1.0"?>\n<note>Pain eased.</note>', "XML"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_format_that_is_not_plain_text_is_named_with_a_remedy(data, kind, write):
    path = write(data, "note.txt")
    message = f"note.txt: this is {kind}.*, not plain text; \\w"
    with pytest.raises(CorpusError, match=message):
        refuse_markup(str(path), list(read_lines(path)))
    with pytest.raises(CorpusError, match=message):
        list(open_corpus(path).words())


@pytest.mark.parametrize("text", ["Fine.<br /><br />Really.", "<5 mg daily", "<Mara> hello </3"])
def test_prose_with_angle_brackets_is_prose(text):
    assert refuse_markup("note.txt", [text]) is None
