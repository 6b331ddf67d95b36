"""Which text each of the two models learns from, and which they are tuned on."""

import random
from typing import NamedTuple

from nltk_dms.recipe.complaints import without_complaints
from nltk_dms.recipe.conventions import Documents, Sentence, as_nltk_cuts
from nltk_dms.recipe.grammar import Grammar, word_rules
from nltk_dms.recipe.material import Material
from nltk_dms.recipe.rewriting import run_on, with_rewrites
from nltk_dms.recipe.texts import Kind

# How many lines to draw from each rule of the everyday grammar.
_EVERYDAY_LINES = {"QUESTION": 10_000, "COMMAND": 16_000, "HEADLINE": 8000, "CLAUSE": 16_000}
_CLINICAL_LINES = 3000  # For the domain model. The general one gets a third as many.
_NOTES_HELD_OUT = 10  # One in so many clinical notes is kept for tuning.
_DOMAIN_SHARE = 4  # The domain model learns one in so many general documents outside EWT and GUM.
_RETOKENISED_SHARE = 0.5  # Of MASC's sentences, which stand once and not twice.


class Curriculum(NamedTuple):
    """The training documents, by the models that learn them, and each model's dev sets."""

    both: Documents
    general_only: Documents
    domain_only: Documents
    general_dev: dict[str, Documents]
    domain_dev: dict[str, Documents]


def curriculum(material: Material) -> Curriculum:
    """All the material, with its rewritten copies and the invented lines."""
    rng = random.Random(0)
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

    held_out_notes, notes = _parted(material.labelled[Kind.NOTES], _NOTES_HELD_OUT)
    domain = [d + _retokenised(d, rng) for d in material.biomedical]
    domain += [with_rewrites(d, rng) + _retokenised(d, rng) + run_on(d) for d in notes]
    domain += material.labelled[Kind.MEDICAL]
    domain += clinical.documents("LINE", _CLINICAL_LINES, rng)
    return Curriculum(
        both=without_complaints(gold) + shared,
        general_only=general_only,
        domain_only=domain,
        general_dev=dict(material.general_dev),
        domain_dev={"CRAFT": material.biomedical_dev, "Notes": held_out_notes},
    )


def _parted(documents: Documents, step: int) -> tuple[Documents, Documents]:
    """One in so many documents, and the rest."""
    rest = [document for i, document in enumerate(documents) if i % step]
    return documents[::step], rest


def _retokenised(document: list[Sentence], rng: random.Random) -> list[Sentence]:
    return [as_nltk_cuts(sentence, rng) for sentence in document]


def _partly_retokenised(document: list[Sentence], rng: random.Random) -> list[Sentence]:
    return [as_nltk_cuts(s, rng) if rng.random() < _RETOKENISED_SHARE else s for s in document]
