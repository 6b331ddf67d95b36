"""The sixteen patterns of known and unknown neighbouring tags, each with its own classifier.

Bit k of a pattern says that the tag at ``NEIGHBOURS[k]`` is known. The boundary beyond a sentence
is a known tag. All sixteen classifiers stand in one table of weights. A template that ends in the
atom ``pattern`` has separate weights in each: its key is that of its other atoms, plus the
pattern's. The classifiers share the weights of any other template.
"""

from nltk_dms.features.hashing import KEY, hash_text
from nltk_dms.features.templates import PATTERN, Template

NEIGHBOURS = (-2, -1, 1, 2)
PATTERNS = range(2 ** len(NEIGHBOURS))
PATTERN_KEYS = tuple(hash_text(f"pattern {pattern}") & KEY for pattern in PATTERNS)


def is_separate(template: Template) -> bool:
    """Whether each classifier has its own weights for the template."""
    return PATTERN in template.atoms


def without_pattern(template: Template) -> Template:
    return template._replace(atoms=template.atoms[:-1]) if is_separate(template) else template


def needed(template: Template) -> int:
    """The pattern of the tags that must be known for the template to fire."""
    return sum(1 << k for k, offset in enumerate(NEIGHBOURS) if offset in template.tag_offsets)


def check_template(template: Template) -> None:
    if set(without_pattern(template).tag_offsets) - set(NEIGHBOURS):
        raise ValueError(
            f"template {template.text!r}: a bidirectional model sees tags at most 2 words away, "
            "and 'pattern' can only be a template's last atom"
        )
