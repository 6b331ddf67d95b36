"""The facts about a corpus: its layout, and counts by genre and by tag."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from corpora_readers.partial import PartialSentence

if TYPE_CHECKING:  # It imports NLTK, which describing a model does without.
    from corpora_readers.reader import Reader

# In these layouts some word boundaries are unknown, so only the words marked out are counted.
_PARTIAL_LAYOUTS = ("kytea-partial", "three-valued")


class _DocumentTags(NamedTuple):
    """A document's genre, and the tags of each of its sentences."""

    genre: str | None
    sentences: Iterable[list[str | None]]


def corpus_facts(reader: "Reader", tagset: str | None) -> dict[str, object]:
    """What `info` tells of a corpus."""
    sizes: defaultdict[str | None, Counter[str]] = defaultdict(Counter)
    tag_counts: Counter[str | None] = Counter()
    for document in _documents(reader, tagset):
        sizes[document.genre].update(documents=1)
        for tags in document.sentences:
            sizes[document.genre].update(sentences=1, tokens=len(tags))
            tag_counts.update(tags)
    total = sum(sizes.values(), Counter[str]())
    unlabelled = tag_counts.pop(None, 0)
    genres = sorted(genre for genre in sizes if genre)
    return {
        "layout": reader.layout,
        "files": len(reader.fileids()),
        "documents": total["documents"],
        "sentences": total["sentences"],
        "tokens": total["tokens"],
        "unlabelled": unlabelled,
        "genres": {genre: dict(sizes[genre]) for genre in genres},
        "distinct_tags": len(tag_counts),
        "tag_counts": dict(tag_counts.most_common()),
    }


def _documents(reader: "Reader", tagset: str | None) -> Iterator[_DocumentTags]:
    if reader.layout in _PARTIAL_LAYOUTS and tagset is None:
        for fileid in reader.fileids():
            genre = min(reader.categories(fileid), default=None)
            yield _DocumentTags(genre, map(_tags_of_marked_words, reader.partial_sents(fileid)))
    else:
        for document in reader.tagged_docs(tagset=tagset):
            yield _DocumentTags(document.genre, map(_tags, document))


def _tags(sentence: Iterable[tuple[str, str | None]]) -> list[str | None]:
    return [tag for _, tag in sentence]


def _tags_of_marked_words(sentence: PartialSentence) -> list[str | None]:
    tag_at = {start: tag for start, _, tag in sentence.tags}
    return [tag_at.get(start) for start, _ in sentence.word_spans()]
