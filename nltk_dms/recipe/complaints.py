"""Sentences that taggers commonly get wrong. They check the model, so it must not learn them."""

from pathlib import Path
from typing import NamedTuple

from nltk_dms.recipe.conventions import Documents, Sentence

_COMPLAINTS = Path(__file__).with_suffix(".txt")
_CONTEXT = 2  # A near copy has the hard word with so many words on each side.


class Complaint(NamedTuple):
    """A sentence with the right tag of its one hard word."""

    kind: str
    words: list[str]
    position: int
    tag: str


def read_complaints(path: Path = _COMPLAINTS) -> list[Complaint]:
    """The complaints in a file with one on each line, its four fields parted by tabs."""
    complaints = []
    for line in path.read_text("utf-8").splitlines():
        if not line.startswith("#"):
            kind, text, position, tag = line.split("\t")
            complaints.append(Complaint(kind, text.split(), int(position), tag))
    return complaints


def without_complaints(documents: Documents) -> Documents:
    """The documents, less each sentence that is a complaint or a near copy of one."""
    phrases = []
    for _, words, position, _ in read_complaints():
        phrases.append(_spelled(words[max(0, position - _CONTEXT) : position + _CONTEXT + 1]))

    def is_copy(sentence: Sentence) -> bool:
        text = _spelled([word for word, _ in sentence])
        return any(phrase in text for phrase in phrases)

    return [[sentence for sentence in document if not is_copy(sentence)] for document in documents]


def _spelled(words: list[str]) -> str:
    """The letters alone, so that case, punctuation and tokenisation do not matter."""
    return "".join(filter(str.isalpha, "".join(words))).lower()
