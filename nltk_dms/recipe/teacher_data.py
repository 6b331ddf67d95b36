"""The sentences on which the teacher is fine-tuned."""

import random
from collections.abc import Mapping
from enum import IntEnum
from typing import NamedTuple

from nltk_dms.recipe.conventions import Documents, Sentence, join_hyphens, respell_quotes
from nltk_dms.recipe.rewriting import command, negation, telegram
from nltk_dms.recipe.sources import LONGEST_SENTENCE

_BIOMEDICAL_SENTENCES = 2000  # Enough to show how terms are tagged; the teacher knows the words.
_COMMAND_SHARE = 0.15  # The share of sentences that are also tried as a command.
_TELEGRAM_SHARE = 0.08  # The same, without articles and copulas.
_JOINED_SHARE = 0.5  # The share that is tokenised as NLTK would.
_LOWER_CASE_SHARE = 0.08


class Treebank(IntEnum):
    """A source of gold tags, with conventions of its own."""

    EWT = 0
    GUM = 1
    MASC = 2
    CRAFT = 3


class Example(NamedTuple):
    """A tagged sentence, and whose conventions it follows."""

    sentence: Sentence
    treebank: Treebank


def teacher_examples(treebanks: Mapping[Treebank, Documents]) -> list[Example]:
    """The general treebanks and a sample of the biomedical one, some of it rewritten."""
    rng = random.Random(0)
    examples = []
    for treebank, documents in treebanks.items():
        sentences = _distinct(documents)
        if treebank is Treebank.CRAFT:
            sentences = rng.sample(sentences, _BIOMEDICAL_SENTENCES)
        terse = [command(s, rng) for s in sentences if rng.random() < _COMMAND_SHARE]
        terse += [telegram(s, rng) for s in sentences if rng.random() < _TELEGRAM_SHARE]
        terse += [negation(s, rng) for s in sentences]
        sentences += filter(None, terse)
        examples += [Example(_varied(sentence, rng), treebank) for sentence in sentences]
    rng.shuffle(examples)
    return examples


def _distinct(documents: Documents) -> list[Sentence]:
    distinct = dict.fromkeys(tuple(sentence) for document in documents for sentence in document)
    return [list(sentence) for sentence in distinct if len(sentence) <= LONGEST_SENTENCE]


def _varied(sentence: Sentence, rng: random.Random) -> Sentence:
    if rng.random() < _JOINED_SHARE:
        sentence = respell_quotes(join_hyphens(sentence), rng)
    if rng.random() < _LOWER_CASE_SHARE:
        sentence = [(word.lower(), tag) for word, tag in sentence]
    return sentence
