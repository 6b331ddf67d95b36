"""Training the converter from Penn tags to UPOS, on sentences that have both."""

from collections import Counter
from collections.abc import Sequence

from nltk_dms.documents.corpus import Document
from nltk_dms.documents.protocols import Tagged
from nltk_dms.model.dynamic import GENERAL, UposConverter, joined
from nltk_dms.training.settings import resolve
from nltk_dms.training.task import Task

# In these templates `head` is a word's Penn tag, `tail` the word, and `lower` both.
_TEMPLATES = (
    *(f"head[{offset}]" for offset in (-2, -1, 0, 1, 2, 3)),
    *(f"lower[{offset}]" for offset in (-2, -1, 0, 1, 2)),
    "word[0]",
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


def train_upos(
    penn: Sequence[Sequence[Tagged]], upos: Sequence[Sequence[Tagged]], seed: int = 0
) -> UposConverter:
    """Learn from the same documents, once with OntoNotes tags and once with UPOS tags."""
    documents: list[Document] = []
    pair_counts: Counter[tuple[str, str]] = Counter()
    for penn_document, upos_document in zip(penn, upos, strict=True):
        documents.append([])
        for penn_sentence, upos_sentence in zip(penn_document, upos_document, strict=True):
            penn_tags = [tag for _, tag in penn_sentence]
            upos_tags = [tag for _, tag in upos_sentence]
            documents[-1].append(list(zip(joined(penn_sentence), upos_tags, strict=True)))
            pair_counts.update(zip(penn_tags, upos_tags, strict=True))
    task = Task.of(documents, [], resolve("default", _SETTINGS), seed)
    return UposConverter(task.train(GENERAL), _sources(pair_counts))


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
