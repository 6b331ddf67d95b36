"""Text whose word boundaries and tags are only partly known."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from corpora_readers.document import TaggedSentence
from corpora_readers.errors import CorpusError


@dataclass(frozen=True, slots=True)
class PartialSentence:
    """A sentence as characters, with what is known about its words.

    Parameters
    ----------
    text : str
        The characters, with nothing between the words.
    boundaries : tuple of bool or None
        Item ``i`` stands between ``text[i]`` and ``text[i + 1]``: True for a word boundary,
        False for none, None for unknown.
    tags : tuple of (start, end, tag)
        ``text[start:end]`` must be a word whose boundaries are all known.

    Examples
    --------
    >>> PartialSentence.from_tagged([("子猫", "名詞"), ("だ", None)])
    PartialSentence(text='子猫だ', boundaries=(False, True), tags=((0, 2, '名詞'),))
    >>> PartialSentence("子猫だ", (None, True)).word_spans()
    [(2, 3)]
    """

    text: str
    boundaries: tuple[bool | None, ...]
    tags: tuple[tuple[int, int, str], ...] = ()

    def __post_init__(self) -> None:
        boundaries = tuple(None if known is None else bool(known) for known in self.boundaries)
        object.__setattr__(self, "boundaries", boundaries)
        object.__setattr__(self, "tags", tuple(sorted(set(map(tuple, self.tags)))))
        gaps = max(len(self.text) - 1, 0)
        if len(boundaries) != gaps:
            raise CorpusError(
                f"{len(self.text)} characters need {gaps} boundaries, found {len(boundaries)}"
            )
        untagged = set(self.word_spans())
        for start, end, _ in self.tags:
            if (start, end) not in untagged:
                raise CorpusError(
                    f"contradictory labels on characters {start + 1} to {end}: a tag needs a "
                    "word of its own, with a boundary at each end and none unknown inside"
                )
            untagged.remove((start, end))

    @classmethod
    def from_tagged(cls, sentence: Iterable[tuple[str, str | None]]) -> "PartialSentence":
        """Join the words of a tagged sentence. Every boundary is then known."""
        words: list[str] = []
        tags = []
        boundaries: list[bool | None] = []
        for word, tag in sentence:
            if not word:
                raise CorpusError(f"word {len(words) + 1} is empty; remove it")
            if tag is not None:
                tags.append((len(boundaries), len(boundaries) + len(word), tag))
            words.append(word)
            boundaries += [False] * (len(word) - 1) + [True]
        return cls("".join(words), tuple(boundaries[:-1]), tuple(tags))

    def to_tagged(self) -> TaggedSentence:
        """The (word, tag) pairs, with None for a missing tag. Every boundary must be known."""
        if None in self.boundaries:
            raise CorpusError(
                f"the boundary after character {self.boundaries.index(None) + 1} is unknown, "
                "so the sentence cannot be cut into words; mark it, or segment the text first"
            )
        tags = {start: tag for start, _, tag in self.tags}
        return [(self.text[start:end], tags.get(start)) for start, end in self.word_spans()]

    def word_spans(self) -> list[tuple[int, int]]:
        """The (start, end) of each word whose extent is certain."""
        cuts = [0, *(i for i, cut in enumerate(self.boundaries, 1) if cut), len(self.text)]
        return [
            (start, end)
            for start, end in pairwise(cuts)
            if start < end and None not in self.boundaries[start : end - 1]
        ]
