"""Uncertainty sampling: the teacher labels the sentences that a baseline tagger doubts most."""

import random
from collections.abc import Callable, Iterable

from nltk_dms.decoding.engine import Engine
from nltk_dms.model.dynamic import GENERAL, DynamicModel
from nltk_dms.recipe.conventions import Documents, join_hyphens, respell_quotes
from nltk_dms.recipe.sources import LONGEST_SENTENCE, Text, Words
from nltk_dms.training.selection import count_vocabulary
from nltk_dms.training.settings import resolve
from nltk_dms.training.task import Task

_SETTINGS = {"learner": "loglinear", "C": 3.0, "epochs": 3, "recase": 0.03}
_RETOKENISED_SHARE = 0.3
_CANDIDATES_PER_CHOICE = 4  # The baseline reads at most so many times the text to be chosen.
# The teacher spends about so many tokens' time on any sentence. Counting them also keeps the
# choice from falling on fragments alone.
_OVERHEAD = 6
_NAME_WEIGHT = 0.4  # Doubt about a capitalised word is mostly about a convention, not its grammar.
# Words whose sound depends on their tag. A speech synthesiser tags for these alone.
_HETERONYMS = frozenset(
    """
    abuse bow close compound conduct conflict console content contest contract convert convict
    desert dove excuse extract insult invalid lead live lives minute object perfect permit present
    produce progress read rebel record refuse reject resume sow subject suspect tear tears wind
    winds wound
    """.split()
)
_HETERONYM_BONUS = 0.7  # Each counts as so many expected errors.


def train_baseline(documents: Documents) -> Engine:
    """A tagger that knows these treebanks and nothing else."""
    rng = random.Random(0)
    varied = [
        [
            respell_quotes(join_hyphens(s), rng) if rng.random() < _RETOKENISED_SHARE else s
            for s in document
        ]
        for document in documents
    ]
    task = Task.of(varied, [], resolve("default", _SETTINGS), seed=0)
    model = task.train(GENERAL)
    vocabulary = count_vocabulary(task.tokens, task.in_domain)
    return Engine(DynamicModel(model, model, task.selector(), vocabulary, about={}))


def candidates(
    texts: Iterable[Text], tokens: int, is_banned: Callable[[Words], bool]
) -> list[Text]:
    """Enough texts to choose so many tokens from, less repeated, long and banned sentences."""
    seen: set[tuple[str, ...]] = set()
    kept: list[Text] = []
    room = tokens * _CANDIDATES_PER_CHOICE
    for text in texts:
        kept.append([])
        for words in text:
            if tuple(words) not in seen and len(words) <= LONGEST_SENTENCE and not is_banned(words):
                seen.add(tuple(words))
                kept[-1].append(words)
                room -= len(words)
        if room <= 0:
            break
    return kept


def most_doubtful(baseline: Engine, texts: list[Text], tokens: int) -> list[Text]:
    """The texts with only their most doubtful sentences, which hold about so many tokens in all."""
    sentences = [words for text in texts for words in text]
    sentences.sort(key=lambda words: _doubt(baseline, words), reverse=True)
    chosen = set()
    for words in sentences:
        if tokens <= 0:
            break
        chosen.add(tuple(words))
        tokens -= len(words)
    shortened = [[words for words in text if tuple(words) in chosen] for text in texts]
    return [text for text in shortened if text]


def _doubt(baseline: Engine, words: Words) -> float:
    """The errors that the baseline expects on a sentence, per token of the teacher's time."""
    errors = 0.0
    for word, probabilities in baseline.tag_probs(words, theta=1):
        if word.isalpha() and word.isascii():
            weight = 1.0 if word.islower() else _NAME_WEIGHT
            errors += weight * (1 - max(probabilities.values()))
            errors += _HETERONYM_BONUS * (word.lower() in _HETERONYMS)
    return errors / (len(words) + _OVERHEAD)
