"""The sentences on which the teacher is fine-tuned."""

import random

from nltk_dms.recipe.conventions import Documents, Sentence, join_hyphens, respell_quotes
from nltk_dms.recipe.rewriting import command, telegram
from nltk_dms.recipe.sources import LONGEST_SENTENCE

_BIOMEDICAL_SENTENCES = 1200  # Enough to show how terms are tagged; the teacher knows the words.
_COMMAND_SHARE = 0.25  # The share of sentences that are also tried as a command.
_TELEGRAM_SHARE = 0.1  # The same, without articles and copulas.
_JOINED_SHARE = 0.5  # The share that is tokenised as NLTK would.
_LOWER_CASE_SHARE = 0.08


def lessons(general: Documents, biomedical: Documents) -> list[Sentence]:
    """The general treebanks and a little of the biomedical one, some of it rewritten."""
    rng = random.Random(0)
    sentences = _distinct(general)
    terse = [command(s, rng) for s in sentences if rng.random() < _COMMAND_SHARE]
    terse += [telegram(s, rng) for s in sentences if rng.random() < _TELEGRAM_SHARE]
    sentences += filter(None, terse)
    sentences += rng.sample(_distinct(biomedical), _BIOMEDICAL_SENTENCES)
    return [_varied(sentence, rng) for sentence in sentences]


def _distinct(documents: Documents) -> list[Sentence]:
    distinct = dict.fromkeys(tuple(sentence) for document in documents for sentence in document)
    return [list(sentence) for sentence in distinct if len(sentence) <= LONGEST_SENTENCE]


def _varied(sentence: Sentence, rng: random.Random) -> Sentence:
    if rng.random() < _JOINED_SHARE:
        sentence = respell_quotes(join_hyphens(sentence), rng)
    if rng.random() < _LOWER_CASE_SHARE:
        sentence = [(word.lower(), tag) for word, tag in sentence]
    return sentence
