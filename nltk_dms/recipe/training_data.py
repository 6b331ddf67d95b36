"""Which text each of the two models learns from, and which they are tuned on.

``complaints.txt`` has sentences that taggers commonly get wrong. They check the model, so they and
their near copies are taken out of its training text.
"""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from nltk_dms.recipe.conventions import (
    Documents,
    Sentence,
    as_nltk_cuts,
    with_fewer_names,
    with_one_convention,
)
from nltk_dms.recipe.grammar import Grammar, word_rules
from nltk_dms.recipe.rewriting import REWRITES_OF_NOTES, run_on, with_rewrites
from nltk_dms.recipe.sources import Kind
from nltk_dms.training.tokens import Floats

# How many lines to draw from each rule of the everyday grammar.
_EVERYDAY_LINES = {
    "QUESTION": 10_000,
    "COMMAND": 16_000,
    "HEADLINE": 8000,
    "CLAUSE": 16_000,
    "HETERONYM": 7000,
}
_CLINICAL_LINES = 15_000  # For the domain model. The general one gets a third as many.
_NOTES_HELD_OUT = 10  # One in so many clinical notes is kept for tuning.
_DOMAIN_SHARE = 4  # The domain model learns one in so many general documents outside EWT and GUM.
_RETOKENISED_SHARE = 0.5  # Of MASC's sentences, which stand once and not twice.

_COMPLAINTS = Path(__file__).with_name("complaints.txt")
_CONTEXT = 2  # A near copy has the hard word with so many words on each side.


class Knowledge(NamedTuple):
    """What is known of lower-case words from outside the training text."""

    tags: Sequence[str]
    guesses: Mapping[str, Floats]  # A share for each of those tags.
    clusters: Mapping[str, str]

    def guesses_over(self, tags: Sequence[str]) -> dict[str, Floats]:
        """The guesses with a share for each of these tags, which may be more than its own."""
        shares = np.zeros((len(self.guesses), len(tags)), np.float32)
        shares[:, [tags.index(tag) for tag in self.tags]] = list(self.guesses.values())
        return dict(zip(self.guesses, shares, strict=True))


@dataclass(frozen=True)
class Material:
    """The text that the models learn from, and the text on which they are tuned."""

    general: Documents  # EWT and GUM.
    universal: Documents  # The same, with UPOS tags.
    masc: Documents
    biomedical: Documents  # CRAFT.
    labelled: Mapping[Kind, Documents]  # By the teacher.
    knowledge: Knowledge
    general_dev: Mapping[str, Documents]  # By their titles.
    universal_dev: Mapping[str, Documents]  # Some of those, with UPOS tags.
    biomedical_dev: Documents


class TrainingData(NamedTuple):
    """The training documents, by the models that learn them, and each model's dev sets."""

    both: Documents
    general_only: Documents
    domain_only: Documents
    general_dev: dict[str, Documents]
    domain_dev: dict[str, Documents]


def training_data(material: Material) -> TrainingData:
    """All the material, with its rewritten copies and the invented lines."""
    rng = random.Random(0)
    material = _with_one_convention(material)
    words = word_rules([*material.general, *material.masc, *material.labelled[Kind.GENERAL]])
    everyday = Grammar("everyday", words)
    clinical = Grammar("clinical", words)

    # The treebanks that set the conventions count twice: as they are, and as NLTK would cut them.
    gold = [with_rewrites(d, rng) + _retokenised(d, rng) + run_on(d) for d in material.general]
    others = [with_rewrites(_partly_retokenised(d, rng), rng) + run_on(d) for d in material.masc]
    others += [with_rewrites(d, rng) for d in material.labelled[Kind.GENERAL]]
    for rule, lines in _EVERYDAY_LINES.items():
        others += everyday.documents(rule, lines, rng)
    others += clinical.documents("LINE", _CLINICAL_LINES // 3, rng)
    shared, general_only = _parted(without_complaints(others), _DOMAIN_SHARE)

    all_notes = [list(map(with_fewer_names, d)) for d in material.labelled[Kind.NOTES]]
    held_out_notes, notes = _parted(all_notes, _NOTES_HELD_OUT)
    domain = [d + _retokenised(d, rng) for d in material.biomedical]
    domain += [
        with_rewrites(d, rng, REWRITES_OF_NOTES) + _retokenised(d, rng) + run_on(d) for d in notes
    ]
    domain += material.labelled[Kind.MEDICAL]
    domain += clinical.documents("LINE", _CLINICAL_LINES, rng)
    return TrainingData(
        both=without_complaints(gold) + shared,
        general_only=general_only,
        domain_only=domain,
        general_dev=dict(material.general_dev),
        domain_dev={"CRAFT": material.biomedical_dev, "Notes": held_out_notes},
    )


def _with_one_convention(material: Material) -> Material:
    def changed(documents: Documents) -> Documents:
        return [list(map(with_one_convention, document)) for document in documents]

    return replace(
        material,
        general=changed(material.general),
        masc=changed(material.masc),
        labelled={kind: changed(documents) for kind, documents in material.labelled.items()},
    )


def _parted(documents: Documents, step: int) -> tuple[Documents, Documents]:
    """One in so many documents, and the rest."""
    rest = [document for i, document in enumerate(documents) if i % step]
    return documents[::step], rest


def _retokenised(document: list[Sentence], rng: random.Random) -> list[Sentence]:
    return [as_nltk_cuts(sentence, rng) for sentence in document]


def _partly_retokenised(document: list[Sentence], rng: random.Random) -> list[Sentence]:
    return [as_nltk_cuts(s, rng) if rng.random() < _RETOKENISED_SHARE else s for s in document]


class Complaint(NamedTuple):
    """A sentence with the right tag of its one hard word."""

    kind: str
    words: list[str]
    position: int
    tag: str


def read_complaints(path: Path = _COMPLAINTS) -> list[Complaint]:
    """The complaints in a file with one on each line, its four fields parted by tabs."""
    complaints = []
    for line in path.read_text("utf-8").splitlines():
        if not line.startswith("#"):
            kind, text, position, tag = line.split("\t")
            complaints.append(Complaint(kind, text.split(), int(position), tag))
    return complaints


def without_complaints(documents: Documents) -> Documents:
    """The documents, less each sentence that is a complaint or a near copy of one."""
    phrases = []
    for _, words, position, _ in read_complaints():
        phrases.append(_letters(words[max(0, position - _CONTEXT) : position + _CONTEXT + 1]))

    def is_copy(sentence: Sentence) -> bool:
        text = _letters([word for word, _ in sentence])
        return any(phrase in text for phrase in phrases)

    return [[sentence for sentence in document if not is_copy(sentence)] for document in documents]


def _letters(words: list[str]) -> str:
    """The letters alone, so that case, punctuation and tokenisation do not matter."""
    return "".join(filter(str.isalpha, "".join(words))).lower()
