"""What a layout's parser is asked, and what it gives: a record for each sentence."""

from collections.abc import Collection, Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass
from typing import NamedTuple

from corpora_readers.document import Lemmas, TaggedSentence
from corpora_readers.errors import CorpusError, Malformed, quoted
from corpora_readers.partial import PartialSentence
from corpora_readers.tables.rows import Quoting, TableRow

#: A column by its number, counted from 0, or by its heading.
Column = int | str
ColumnsOption = Iterable[Column] | str | None

MAX_SENTENCE_LENGTH = 100_000

#: A tree without NLTK: a label, and children that are nodes or one word.
Node = tuple[str, list["Node | str"]]


class Columns(NamedTuple):
    """The two columns that a user can name."""

    word: Column
    tag: Column


@dataclass(frozen=True)
class Request:
    """How to read one file.

    Attributes
    ----------
    name : str
        What messages call the file.
    layout, columns, allowed_tags, drop_edited
        The options of `open_corpus`, checked.
    quoting : Quoting, optional
    document_key : int or str, optional
        The column, or the key of the comment, whose value is a sentence's document.
    needs_tags : bool
        False if only the words will be used, so that the tags may be missing or wrong.
    wants_lemmas : bool
        Whether to read the lemmas, if the file has any.
    needs_upos, needs_trees, needs_table : bool
        The file is refused unless it has UPOS tags, has trees, or has a token on each row.
    """

    name: str = ""
    layout: str | None = None
    columns: Columns | None = None
    quoting: Quoting | None = None
    document_key: Column | None = None
    allowed_tags: Collection[str] | None = None
    drop_edited: bool = False
    needs_tags: bool = True
    wants_lemmas: bool = False
    needs_upos: bool = False
    needs_trees: bool = False
    needs_table: bool = False

    def error(self, line: int, problem: object) -> CorpusError:
        """The error for a problem on a line of this file."""
        return CorpusError.at(self.name, line, problem)


def check_columns(option: ColumnsOption) -> Columns | None:
    """The word's column and the tag's, from a pair or from text with a comma in it.

    Examples
    --------
    >>> check_columns("1,3"), check_columns(["token", 2])
    (Columns(word=1, tag=3), Columns(word='token', tag=2))
    """
    if option is None:
        return None
    given = option.split(",") if isinstance(option, str) else option
    try:
        word, tag = map(_column, given)
        if word != tag:
            return Columns(word, tag)
    except (TypeError, ValueError):
        pass
    raise CorpusError(
        f"columns is {quoted(option)}; give two different columns, the word's and the tag's, "
        "as numbers counted from 0 or as headings"
    )


def _column(given: Column) -> Column:
    if isinstance(given, str) and given.strip(" -0123456789"):
        return given.strip()
    if int(given) < 0:
        raise ValueError("columns are counted from 0")
    return int(given)


class Record(NamedTuple):
    """One sentence of a file.

    Attributes
    ----------
    line : int
        Where it starts.
    tokens : list of (word, tag)
        Empty if the word boundaries are not all known.
    document : str or int, optional
        The id of its document, or the serial number of a document that has no id.
    starts_paragraph : bool
    token_lines : sequence of int
        In a table, the line of each token.
    cells : sequence of lists of str
        In a table, the values in each token's row.
    quoted_rows : mapping of int to TableRow
        In a table, the rows that have cells in quotes, by their lines.
    tree : Node, optional
    partial : PartialSentence, optional
    lemmas : sequence of str or None, optional
        Only if they were asked for, and the file has a place for them.
    """

    line: int
    tokens: TaggedSentence
    document: str | int | None = None
    starts_paragraph: bool = False
    token_lines: Sequence[int] = ()
    cells: Sequence[list[str]] = ()
    quoted_rows: Mapping[int, TableRow] = {}
    tree: Node | None = None
    partial: PartialSentence | None = None
    lemmas: Lemmas | None = None


def is_annotated(record: Record) -> bool:
    """Whether a sentence has a tag other than OntoNotes's placeholders."""
    return any(tag not in ("XX", "VERB") for _, tag in record.tokens)


def check_length(sentence: Sized) -> None:
    """Refuse a sentence that shows no sign of ending."""
    if len(sentence) > MAX_SENTENCE_LENGTH:
        raise Malformed(
            f"the sentence is longer than the limit of {MAX_SENTENCE_LENGTH:,} tokens; "
            "mark where the sentences end"
        )
