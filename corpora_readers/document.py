"""Documents, and the tagged sentences that they are made of."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, overload

# The tag is a str, or None for an unlabelled token. Most corpora have no None, and their
# users should not have to rule it out at every step.
TaggedWord = tuple[str, Any]
TaggedSentence = list[TaggedWord]
#: A lemma for each token of a sentence, or None where the corpus gives none.
Lemmas = Sequence[str | None]


class Document(Sequence[TaggedSentence]):
    """A sequence of tagged sentences with an id and a genre.

    Parameters
    ----------
    sentences : iterable of lists of (word, tag)
    id : str, optional
    genre : str, optional
    lemmas : list of lists of str or None, optional
        For each sentence, a lemma for each token, or None where the corpus gives none.
        None if the document has no lemmas at all. Comparing documents ignores them.

    Examples
    --------
    >>> note = Document([[("Pain", "NN"), ("eased", "VBD")]], id="note1", genre="progress")
    >>> note
    <Document 'note1' (progress), 1 sentence>
    >>> note[0]
    [('Pain', 'NN'), ('eased', 'VBD')]
    """

    lemmas: Sequence[Lemmas] | None = None  # for documents pickled before there were lemmas

    def __init__(
        self,
        sentences: Iterable[TaggedSentence],
        id: str = "",
        genre: str | None = None,
        *,
        lemmas: Sequence[Lemmas] | None = None,
    ) -> None:
        self._sentences = list(sentences)
        self.id = id
        self.genre = genre
        self.lemmas = lemmas
        if lemmas is not None and list(map(len, lemmas)) != list(map(len, self._sentences)):
            raise ValueError("lemmas needs a list for each sentence, with an item for each token")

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
        if not isinstance(other, Document):
            return False
        return (self.id, self.genre, self._sentences) == (other.id, other.genre, other._sentences)

    def __repr__(self) -> str:
        genre = f" ({self.genre})" if self.genre else ""
        noun = "sentence" if len(self) == 1 else "sentences"
        return f"<Document {self.id!r}{genre}, {len(self)} {noun}>"
