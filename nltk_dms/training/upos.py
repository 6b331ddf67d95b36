"""Training the converter from Penn tags to UPOS, on sentences that have both."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from nltk_dms.documents.protocols import Tagged
from nltk_dms.features.forms import Spelling, forms
from nltk_dms.model.dynamic import GENERAL, UposConverter, joined, masked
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
# A word is listed if it has so many tokens, or so many whose UPOS tag is unusual for their Penn
# tag. Listing all the others too would gain about 0.04 points on the dev sets of EWT and GUM.
_FEWEST_LISTED_TOKENS = 100
_FEWEST_UNUSUAL_TOKENS = 2
_SPELLING = Spelling.PLAIN  # That of the default preset.

_Documents = Sequence[Sequence[Tagged]]


def train_upos(penn: _Documents, upos: _Documents, seed: int = 0) -> UposConverter:
    """Learn from the same documents, once with OntoNotes tags and once with UPOS tags."""
    words = _listed_words(penn, upos)
    mask = partial(masked, listed=words, spelling=_SPELLING)
    documents = converter_documents(penn, upos, mask)
    task = Task.of(documents, [], resolve("default", _SETTINGS), seed)
    pair_counts = Counter(zip(_tags(penn), _tags(upos), strict=True))
    sure = sure_words(task.tokens, _SURE_SHARE, _FEWEST_SURE_TOKENS, fewest_documents=1)
    classifier = replace(task.train(GENERAL), sure=sure.table)
    return UposConverter(classifier, _sources(pair_counts), tuple(sorted(words)))


def converter_documents(
    penn: _Documents, upos: _Documents, mask: Callable[[Tagged], Tagged]
) -> list[list[Tagged]]:
    """The documents as the converter's classifier sees them, with their UPOS tags."""

    def paired(penn_sentence: Tagged, upos_sentence: Tagged) -> Tagged:
        words = joined(mask(penn_sentence))
        return list(zip(words, (tag for _, tag in upos_sentence), strict=True))

    return [
        [paired(*sentences) for sentences in zip(*documents, strict=True)]
        for documents in zip(penn, upos, strict=True)
    ]


def _listed_words(penn: _Documents, upos: _Documents) -> set[str]:
    words = [word for document in penn for sentence in document for word, _ in sentence]
    tokens = Counter(zip(words, _tags(penn), _tags(upos), strict=True))
    upos_counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for (_, penn_tag, upos_tag), count in tokens.items():
        upos_counts[penn_tag][upos_tag] += count
    usual = {penn_tag: counts.most_common(1)[0][0] for penn_tag, counts in upos_counts.items()}

    totals: Counter[str] = Counter()
    unusual: Counter[str] = Counter()
    for (word, penn_tag, upos_tag), count in tokens.items():
        lower = forms(word, _SPELLING).lower
        totals[lower] += count
        if upos_tag != usual[penn_tag]:
            unusual[lower] += count
    common = {word for word, count in totals.items() if count >= _FEWEST_LISTED_TOKENS}
    return common | {word for word, count in unusual.items() if count >= _FEWEST_UNUSUAL_TOKENS}


def _tags(documents: _Documents) -> list[str]:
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
