"""The lines of a column file that are not tokens: comments, documents and paragraphs."""

import re
from enum import Enum, auto

from conllu.parser import parse_pair_value

from corpora_readers.errors import Malformed, quoted
from corpora_readers.formats.columns.table import Table
from corpora_readers.formats.records import Request
from corpora_readers.formats.tokens import looks_like_tag
from corpora_readers.tables.header import FENCE

#: Stands for a header, a line of its title, or the file's end. Decoded text has no NUL.
BREAK_MARK = "\0"
#: Any line that is not a token starts with one of these.
MARK_STARTS = f"#-<`~{BREAK_MARK}"
DOCUMENT_START = "-DOCSTART-"
#: A line of a vertical file such as ``<s>`` or ``<text id="a">``.
STRUCTURE = re.compile(r"<(?P<closing>/?)(?P<name>[A-Za-z][\w:.-]*)( [^\t<>]*|/)?>|<[?!][^\t]*>")
SENTENCE_ELEMENTS = ("s", "sent", "sentence")
DOCUMENT_ELEMENTS = ("text", "doc", "document", "article")

_PARAGRAPH_ELEMENTS = ("p", "paragraph", "head")
_COMMENT = re.compile(r"#\s*(newdoc\b|newpar\b|(begin|end) document|[\w.:-]+ *=)|##+( |$)")


class Mark(Enum):
    """What a line is."""

    TOKEN = auto()
    COMMENT = auto()
    BREAK = auto()  # ends any sentence


def is_comment(text: str) -> bool:
    r"""Whether a line is a comment, where ``#`` may also be a word.

    Examples
    --------
    >>> is_comment("# sent_id = 1"), is_comment("# # B-NP"), is_comment("#\tNN")
    (True, False, False)
    """
    if not text.startswith("#"):
        return False
    if "\t" in text:
        return text.startswith("# ") and bool(_COMMENT.match(text))
    if _COMMENT.match(text):
        return True
    cells = text.split()
    has_tag = any(looks_like_tag(cell) and not cell.islower() for cell in cells[1:3])
    has_offsets = len(cells) > 4 and cells[2].isdigit() and cells[3].isdigit()
    return text.startswith("# ") and not has_tag and not has_offsets


class Marks:
    """Follows the lines that are not tokens, to know where a sentence belongs.

    Attributes
    ----------
    document : str or int, optional
        The id of the current document, or its serial number if it has none.
    """

    def __init__(self, table: Table, request: Request) -> None:
        self.document: str | int | None = None
        self._table = table
        self._document_count = 0
        self._paragraph_is_new = False
        key = request.document_key
        # The user's key for the comment or attribute that names the document.
        self._key = key if isinstance(key, str) and table.document is None else None

    def read(self, text: str, inside_sentence: bool) -> Mark:
        """Take note of a line that starts with one of `MARK_STARTS`."""
        if text[0] == "#":
            return self._read_comment(text, inside_sentence)
        if text.startswith(DOCUMENT_START):
            self._start_document(None)
            return Mark.BREAK
        if text == BREAK_MARK or (self._table.is_fenced and FENCE.fullmatch(text)):
            return Mark.BREAK
        if self._table.has_structure and (element := STRUCTURE.fullmatch(text)):
            return self._read_element(element)
        return Mark.TOKEN

    def start_sentence(self) -> bool:
        """Note that a sentence starts, and say whether it also starts a paragraph."""
        if self._key and self.document is None:
            raise Malformed(
                f"found no column heading {quoted(self._key)} and no comment with that key "
                "before this sentence; check the document option"
            )
        starts_paragraph = self._paragraph_is_new
        self._paragraph_is_new = False
        return starts_paragraph

    def _read_comment(self, text: str, inside_sentence: bool) -> Mark:
        is_numbered = self._table.counter is not None  # Then no token's row starts with #.
        if is_numbered and "new" not in text and not self._key:
            return Mark.COMMENT
        if not is_numbered and not is_comment(text):
            return Mark.TOKEN
        key, value = parse_pair_value(text[1:])
        first_word = key.replace("_id", " id").partition(" ")[0]
        if not is_numbered and inside_sentence and not value and first_word != "newdoc":
            return Mark.TOKEN

        previous_document = self.document
        if first_word == "newpar":
            self._paragraph_is_new = True
        elif first_word == "newdoc":
            self._start_document(value)
        if key == self._key and value:
            self.document = value
        return Mark.COMMENT if self.document == previous_document else Mark.BREAK

    def _read_element(self, element: re.Match[str]) -> Mark:
        name = (element["name"] or "").lower()
        if self._key and (value := _attribute(element[0], self._key)):
            self.document = value
            return Mark.BREAK
        if name in DOCUMENT_ELEMENTS:
            if not element["closing"]:
                self._start_document(_attribute(element[0], "id"))
        elif name in _PARAGRAPH_ELEMENTS:
            self._paragraph_is_new = True
        elif name not in SENTENCE_ELEMENTS:
            return Mark.COMMENT
        return Mark.BREAK

    def _start_document(self, name: str | None) -> None:
        if not self._key:
            self._document_count += 1
            self.document = name or self._document_count


def _attribute(element: str, name: str) -> str | None:
    match = re.search(rf"""\s{re.escape(name)}=(["'])(.*?)\1""", element)
    return match[2] if match else None
