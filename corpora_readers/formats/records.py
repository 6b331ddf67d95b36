"""What every layout's parser gives: a record for each sentence."""

from collections.abc import Sequence, Sized
from typing import NamedTuple

from corpora_readers.document import Lemmas, TaggedSentence
from corpora_readers.errors import Malformed
from corpora_readers.partial import PartialSentence

MAX_SENTENCE_LENGTH = 100_000

#: A tree without NLTK: a label, and children that are nodes or one word.
Node = tuple[str, list["Node | str"]]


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
    width : int
        In a table, the number of cells in each of its rows.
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
    width: int = 0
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
