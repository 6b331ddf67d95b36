"""The headings that we know, and what each says of its column."""

import re
from collections.abc import Iterable

# Each list has the best first.
WORD = (
    "form",
    "word",
    "token",
    "wordform",
    "tokentext",
    "surface",
    "orth",
    "words",
    "tokens",
    "text",
)
FINE_TAG = ("xpos", "xpostag", "ptb", "ptbtag", "ptbpos", "penn", "penntag", "pennpos", "finepos")
POS = ("postag", "pos", "postags", "partofspeech", "wordclass", "tokenpos")
TAG = ("tag", "tags", "tokentag")
COARSE_TAG = ("upos", "upostag", "cpos", "cpostag", "coarsepos", "universalpos")
LEMMA = ("lemma", "lemmas", "tokenlemma")
#: These are given to columns of any kind of label.
LABEL = ("label", "labels")
ANY_TAG = (*FINE_TAG, *POS, *TAG, *COARSE_TAG, *LABEL)

_ID = "(id|no|nr|num|number|i|idx|index)"
DOCUMENT = re.compile(rf"(note|doc|document){_ID}?|(file|article|report|text){_ID}|file(name)?")
SENTENCE = re.compile(rf"(sent|sentence|utterance){_ID}?|sid")
ROW_NUMBER = re.compile(rf"(token|tok|word|row)?{_ID}|position|unnamed\d+|")
#: Columns that hold neither the words nor their tags.
OTHER = re.compile(
    r"(token)?lemmas?|stem|head|dep|deprel|deps|feats|morph|misc|shape|ner|entity|chunk"
)

_FILLERS = re.compile(r"[\s_#.:-]")


def plain(heading: str) -> str:
    """A heading as the lists here spell it.

    Examples
    --------
    >>> plain("Sentence #"), plain("Part-of-Speech"), plain("pos_")
    ('sentence', 'partofspeech', 'pos')
    """
    return _FILLERS.sub("", heading.casefold())


def is_known(name: str) -> bool:
    """Whether a plain heading is one that we know."""
    patterns = (DOCUMENT, SENTENCE, ROW_NUMBER, OTHER)
    return name in WORD or name in ANY_TAG or any(pattern.fullmatch(name) for pattern in patterns)


def columns_named(wanted: Iterable[str], names: list[str]) -> list[int]:
    """The columns that have one of the wanted plain headings, best first."""
    return [column for name in wanted for column, found in enumerate(names) if found == name]
