"""Training the converter from Penn tags to UPOS, on sentences that have both."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from nltk_dms.documents.protocols import Tagged
from nltk_dms.model.dynamic import GENERAL, UposConverter, joined
from nltk_dms.training.settings import resolve
from nltk_dms.training.task import Task
from nltk_dms.training.word_tables import sure_words

# In these templates `head` is a word's Penn tag, `tail` the word, and `lower` both.
_TEMPLATES = (
    *(f"head[{offset}]" for offset in (-1, 0, 1, 2)),
    "lower[0]",
    "lower[1]",
    "shape[0]",
    "lower.class[0]",
    "head[0] tail.suffix3[0]",
    "head[0] case[0]",
    "head[0] head[1]",
    "head[-1] head[0]",
    "lower[-1] lower[0]",
    "lower[0] lower[1]",
    "lower[0] head[1]",
    "lower[0] head[1] head[2]",
    "head[-1] lower[0] head[1]",
    *(f"lower.class[0] head[{offset}]" for offset in (-2, -1, 1, 2, 3, 4, 5)),
    "lower.class[0] lower[1]",
    "lower.class[0] lower[-1]",
    "lower.class[0] head[1] head[2]",
    "lower.class[0] head[2] head[3]",
    "lower.class[0] head[3] head[4]",
    "lower.class[0] head[1] head[2] head[3]",
    "lower.class[0] head[-2] head[-1]",
    "tag[-1] lower.class[0]",
    "tag[-2] lower.class[0]",
    "tag[-3] lower.class[0]",
)
_SETTINGS = {
    "templates": _TEMPLATES,
    "learner": "loglinear",
    "C": 3.0,
    "epochs": 4,
    "document_frequency": 0,
    "hiding": 0.3,
    "ambiguity": 0.03,
    "recase": 0.0,  # It would recase the Penn tag in front of the word too.
    "max_features": 30_000,
    "beam": 1,
}
# A Penn tag is a source of a UPOS tag if this share of either's tokens have the other.
_SOURCE_SHARE = 0.02
# A word with its Penn tag leaves little open, so little evidence makes the pair sure.
_SURE_SHARE = 0.995
_FEWEST_SURE_TOKENS = 6


def train_upos(
    penn: Sequence[Sequence[Tagged]], upos: Sequence[Sequence[Tagged]], seed: int = 0
) -> UposConverter:
    """Learn from the same documents, once with OntoNotes tags and once with UPOS tags."""
    task = Task.of(converter_documents(penn, upos), [], resolve("default", _SETTINGS), seed)
    pair_counts = Counter(zip(_tags(penn), _tags(upos), strict=True))
    sure = sure_words(task.tokens, _SURE_SHARE, _FEWEST_SURE_TOKENS, fewest_documents=1)
    classifier = replace(task.train(GENERAL), sure=sure.table)
    return UposConverter(classifier, _sources(pair_counts))


def converter_documents(
    penn: Sequence[Sequence[Tagged]], upos: Sequence[Sequence[Tagged]]
) -> list[list[Tagged]]:
    """The documents as the converter's classifier sees them, with their UPOS tags."""

    def paired(penn_sentence: Tagged, upos_sentence: Tagged) -> Tagged:
        return list(zip(joined(penn_sentence), (tag for _, tag in upos_sentence), strict=True))

    return [
        [paired(*sentences) for sentences in zip(*documents, strict=True)]
        for documents in zip(penn, upos, strict=True)
    ]


def _tags(documents: Sequence[Sequence[Tagged]]) -> list[str]:
    return [tag for document in documents for sentence in document for _, tag in sentence]


def _sources(pair_counts: Counter[tuple[str, str]]) -> dict[str, tuple[str, ...]]:
    penn_counts: Counter[str] = Counter()
    upos_counts: Counter[str] = Counter()
    for (penn_tag, upos_tag), count in pair_counts.items():
        penn_counts[penn_tag] += count
        upos_counts[upos_tag] += count
    sources: dict[str, tuple[str, ...]] = {}
    for (penn_tag, upos_tag), count in sorted(pair_counts.items()):
        if count >= _SOURCE_SHARE * min(penn_counts[penn_tag], upos_counts[upos_tag]):
            sources[upos_tag] = (*sources.get(upos_tag, ()), penn_tag)
    return sources
