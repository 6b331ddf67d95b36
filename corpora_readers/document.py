"""Documents, and the tagged sentences that they are made of."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, overload

# The tag is a str, or None for an unlabelled token. Most corpora have no None, and their
# users should not have to rule it out at every step.
TaggedWord = tuple[str, Any]
TaggedSentence = list[TaggedWord]


class Document(Sequence[TaggedSentence]):
    """A sequence of tagged sentences with an id and a genre.

    Parameters
    ----------
    sentences : iterable of lists of (word, tag)
    id : str, optional
    genre : str, optional

    Examples
    --------
    >>> note = Document([[("Pain", "NN"), ("eased", "VBD")]], id="note1", genre="progress")
    >>> note
    <Document 'note1' (progress), 1 sentence>
    >>> note[0]
    [('Pain', 'NN'), ('eased', 'VBD')]
    """

    def __init__(
        self, sentences: Iterable[TaggedSentence], id: str = "", genre: str | None = None
    ) -> None:
        self._sentences = list(sentences)
        self.id = id
        self.genre = genre

    @overload
    def __getitem__(self, index: int) -> TaggedSentence: ...
    @overload
    def __getitem__(self, index: slice) -> list[TaggedSentence]: ...
    def __getitem__(self, index: int | slice) -> TaggedSentence | list[TaggedSentence]:
        return self._sentences[index]

    def __iter__(self) -> Iterator[TaggedSentence]:
        return iter(self._sentences)

    def __len__(self) -> int:
        return len(self._sentences)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Document) and vars(self) == vars(other)

    def __repr__(self) -> str:
        genre = f" ({self.genre})" if self.genre else ""
        noun = "sentence" if len(self) == 1 else "sentences"
        return f"<Document {self.id!r}{genre}, {len(self)} {noun}>"
