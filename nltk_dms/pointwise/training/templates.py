"""The feature templates of the presets."""

from collections.abc import Sequence

from nltk_dms.features.templates import BIAS, Template
from nltk_dms.pointwise.model.dictionary import RELATIONS


def ngrams(attributes: Sequence[str], offsets: Sequence[int], n: int) -> list[str]:
    """A template for each run of up to `n` of the offsets, for each attribute.

    Examples
    --------
    >>> ngrams(["char"], [-1, 0], 2)
    ['char[-1]', 'char[0]', 'char[-1] char[0]']
    """
    templates = []
    for attribute in attributes:
        atoms = [f"{attribute}[{offset}]" for offset in offsets]
        for size in range(1, n + 1):
            for start in range(len(atoms) - size + 1):
                templates.append(" ".join(atoms[start : start + size]))
    return templates


def bias_and_distinct(templates: Sequence[str]) -> tuple[str, ...]:
    """The bias, and then each of the templates once."""
    texts = [Template.parse(template).text for template in templates]
    return tuple(dict.fromkeys([BIAS.text, *texts]))


# The paper's dictionary features. No word of one character spans a gap.
DICTIONARY_FLAGS = (
    *(f"starts{length}[0]" for length in (1, 2, 3, 4)),
    *(f"ends{length}[0]" for length in (1, 2, 3, 4)),
    *(f"spans{length}[0]" for length in (2, 3, 4)),
)

# What the default presets add to the n-grams of characters and types.
SEGMENTER = (
    "char[-3]",
    "char[2]",
    *ngrams(["type"], range(-3, 3), 4),
    "char[-1] type[0]",
    "type[-1] char[0]",
    "type[-2] char[-1] type[0]",
    "type[-1] char[0] type[1]",
    "type[-2] char[-1] char[0]",
    "char[-1] char[0] type[1]",
    *DICTIONARY_FLAGS,
    *(f"{relation}[0] type[-1] type[0]" for relation in RELATIONS),
    *(f"{relation}[0] char[{offset}]" for relation in ("starts", "ends") for offset in (-1, 0)),
    *(f"starts[{offset}] ends[{offset}] spans[{offset}]" for offset in (-1, 0, 1)),
)
TAGGER = (
    "word[0]",
    "lower[0]",
    "lower.class[0]",
    "shape[0]",
    "types[0]",
    *(f"lower.prefix{length}[0]" for length in (1, 2, 3)),
    *(f"lower.suffix{length}[0]" for length in (1, 2, 3, 4)),
    "tail[0]",
    "lower[-1]",
    "lower[1]",
    "lower[-2]",
    "lower[-1] lower[0]",
    "lower[0] lower[1]",
    "lower[0] char[-1]",
    "lower[0] char[1]",
    "lower[0] type[-1]",
    "lower[0] type[1]",
    "lower.suffix1[0] char[1]",
    "case[-1] case[0] case[1]",
    "lower.class[-1]",
    "lower.class[1]",
    "lower.class[-1] lower.class[0]",
    "lower.class[0] lower.class[1]",
    "lower.suffix2[-1]",
    "shape[0] lower.suffix1[0]",
    "shape[0] lower[1]",
)

# The CRF's context: unigrams and bigrams of words and of their sets of types.
CRF = tuple(ngrams(["lower", "types"], range(-1, 2), 2))
PAPER_CRF = tuple(ngrams(["word", "types"], range(-2, 3), 2))
