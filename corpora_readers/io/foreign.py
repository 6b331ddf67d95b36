"""Recognising files that are not plain text, to name the format and say what to do."""

import re
from collections.abc import Sequence

from corpora_readers.errors import CorpusError

_SAVE_AS_TEXT = "save it as plain text (.txt) first"
_SAVE_AS_TABLE = "save it as CSV or tab-separated text first"
_UNPACK = "unpack it first (only gzip is read as it is)"

# Each format by its first bytes. Office's files are ZIP archives, so they come before those.
_BINARY_FORMATS = [
    (rb"(\xef\xbb\xbf)?\s*%PDF-\d", "a PDF file", "extract its text first, as pdftotext does"),
    (rb"PK\x03\x04.*word/(_rels/)?document", "a Word document", _SAVE_AS_TEXT),
    (rb"PK\x03\x04.*xl/(_rels/)?work", "an Excel workbook", _SAVE_AS_TABLE),
    (rb"PK\x03\x04.*ppt/(_rels|slides|pres)", "a PowerPoint presentation", _SAVE_AS_TEXT),
    (rb"PK\x03\x04.*opendocument\.spreadsheet", "an OpenDocument spreadsheet", _SAVE_AS_TABLE),
    (rb"PK\x03\x04.*opendocument\.", "an OpenDocument file", _SAVE_AS_TEXT),
    (rb"PK\x03\x04.*epub\+zip", "an EPUB book", _SAVE_AS_TEXT),
    (rb"PK\x03\x04", "a ZIP archive or an Office file", "unpack it, or save it as plain text"),
    (rb"\xd0\xcf\x11\xe0", "a Microsoft Office file (Word or Excel)", "save it as text or CSV"),
    (rb"BZh\d1AY&SY", "a bzip2 file", _UNPACK),
    (rb"\xfd7zXZ", "an xz file", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard file", _UNPACK),
    (rb"7z\xbc\xaf", "a 7-Zip archive", _UNPACK),
    (rb".{257}ustar(\0|  \0)", "a tar archive", _UNPACK),
    (rb"PAR1\x15", "a Parquet table", _SAVE_AS_TABLE),
    (rb"SQLite format 3\0", "an SQLite database", "export its table as CSV first"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*", "an image", "get its text with OCR first"),
]
_SIGNATURES = [
    (re.compile(pattern, re.DOTALL), f"this is {kind}, not plain text; {remedy}")
    for pattern, kind, remedy in _BINARY_FORMATS
]

_MARKUP_HEAD = 8000  # characters in which markup must show itself
_ELEMENTS = "html|head|body|meta|title|div|p|h[1-6]|table|ul|ol|span|section|article|style|script"
_HTML_START = re.compile(rf"<(!doctype\s+html|!--|({_ELEMENTS})(\s[^<>]*)?>)", re.IGNORECASE)
_HTML_PROOF = re.compile(rf"<!doctype\s+html|<html[\s>]|</({_ELEMENTS})>", re.IGNORECASE)
_HTML_ENDINGS = (".html", ".htm", ".xhtml", ".html.gz")


def refuse_binary(name: str, head: bytes) -> None:
    """Raise `CorpusError` if a file's first bytes are those of a known binary format.

    Examples
    --------
    >>> refuse_binary("note.txt", b"%PDF-1.7")
    Traceback (most recent call last):
    corpora_readers.errors.CorpusError: note.txt: this is a PDF file, not plain text; ...
    """
    for signature, problem in _SIGNATURES:
        if signature.match(head):
            raise CorpusError(f"{name}: {problem}")


def refuse_markup(name: str, lines: Sequence[str]) -> None:
    """Raise `CorpusError` if a file's first lines are HTML, RTF or XML.

    Prose with a stray ``<br>`` in it is still prose.

    Examples
    --------
    >>> refuse_markup("note.txt", ["<p>Pain eased.</p>"])
    Traceback (most recent call last):
    corpora_readers.errors.CorpusError: note.txt: this is HTML, not plain text; ...
    """
    head = "\n".join(line[:_MARKUP_HEAD] for line in lines).lstrip()[:_MARKUP_HEAD]
    is_xml = head.startswith("<?xml")
    may_be_html = is_xml or _HTML_START.match(head) or name.lower().endswith(_HTML_ENDINGS)
    if head.startswith("{\\rtf"):
        raise CorpusError(f"{name}: this is RTF, not plain text; {_SAVE_AS_TEXT}")
    if may_be_html and _HTML_PROOF.search(head):
        raise CorpusError(f"{name}: this is HTML, not plain text; {_SAVE_AS_TEXT}")
    if is_xml:
        raise CorpusError(f"{name}: this is XML, not plain text; extract its text first")
