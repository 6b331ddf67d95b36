"""The untagged texts, and how much of each the teacher labels."""

import gzip
import html
import random
import re
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from nltk.tokenize import NLTKWordTokenizer

Words = list[str]
Text = list[Words]  # The sentences of one document.


class Kind(Enum):
    """What a text is, which decides the model that it is meant for."""

    GENERAL = "general"
    NOTES = "clinical notes"
    MEDICAL = "medical prose"


class Source(NamedTuple):
    """A file of untagged text, and how many thousands of its tokens the teacher labels."""

    name: str
    thousands: int
    kind: Kind = Kind.GENERAL


WORDNET_EXAMPLES = Source("wordnet-examples", 90)
WORDNET_DEFINITIONS = Source("wordnet-definitions", 15)
SOURCES = (
    Source("aci-bench-notes", 90, Kind.NOTES),
    Source("primock57-notes", 15, Kind.NOTES),
    Source("ctakes-example-notes", 15, Kind.NOTES),
    # Commands.
    Source("recipes", 60),
    Source("tldr", 30),
    # Chat and speech.
    Source("topical-chat", 200),
    Source("stackexchange-beer", 80),
    Source("oanc-speech-sentences", 140),
    Source("primock57-dialogue", 50),
    Source("mts-dialog-dialogue", 30),
    # News.
    Source("wikinews", 100),
    Source("onestop-news", 140),
    Source("globalvoices", 70),
    Source("oanc-slate-sentences", 330),
    Source("oanc-legal-aid-news", 60),
    # Medicine.
    Source("medquad", 60, Kind.MEDICAL),
    Source("openstax-anatomy", 20, Kind.MEDICAL),
    Source("oanc-plos", 70, Kind.MEDICAL),
    # Other prose, and verse.
    WORDNET_EXAMPLES,
    Source("wikipedia-gap", 100),
    Source("litbank-novels", 110),
    Source("oanc-nonfiction", 60),
    Source("oanc-government", 50),
    Source("oanc-travel", 40),
    Source("us-state-of-the-union", 35),
    Source("python-peps", 30),
    Source("whitman-poetry", 15),
    Source("gsm8k-maths", 10),
    Source("openlogic-proofs", 10),
    WORDNET_DEFINITIONS,
)

_NEW_DOCUMENT = re.compile(r"^# newdoc id.*\n", re.MULTILINE)
# A cautious splitter, so that the model does not depend on the package's own, which is trained
# too. It cuts after a final mark before a capital, unless the mark may end a title or an initial.
_SENTENCE_END = re.compile(
    r"""(?<!\b[A-Z]\.)(?<!\b[A-Z][a-z]\.)(?<!\b(?:Mrs|Sen|Rep|Gov|Gen)\.)(?<!^\d\.)
    (?:(?<=[.?!])|(?<=[.?!]["”)]))\s+(?=["“(]?[A-Z])""",
    re.VERBOSE,
)
_INNER_HYPHEN = re.compile(r"(?<=[A-Za-z]{3})-(?=[A-Za-z]{2})")
_PREFIXED = re.compile(r"\b(?:non|pre|anti|post|mid|semi|multi|sub|inter)-", re.IGNORECASE)
_CURLY_APOSTROPHE = re.compile(r"(?<=\w)’")
_CUT_HYPHENS_SHARE = 0.5  # The treebanks cut at most hyphens, and NLTK at none.
_TOKENIZER = NLTKWordTokenizer()


def read_documents(path: Path) -> list[list[str]]:
    """The paragraphs of each document in a gzipped file that has a paragraph on each line."""
    content = gzip.decompress(path.read_bytes()).decode("utf-8")
    documents = [html.unescape(part).splitlines() for part in _NEW_DOCUMENT.split(content)]
    return [paragraphs for paragraphs in documents if paragraphs]


def tokenised(paragraphs: list[str], rng: random.Random) -> Text:
    """A document's sentences, some with hyphenated words cut as in the treebanks."""
    sentences = [part for paragraph in paragraphs for part in _SENTENCE_END.split(paragraph)]
    text = []
    for sentence in sentences:
        sentence = _CURLY_APOSTROPHE.sub("'", sentence)
        if rng.random() < _CUT_HYPHENS_SHARE and not _PREFIXED.search(sentence):
            sentence = _INNER_HYPHEN.sub(" - ", sentence)
        if words := _TOKENIZER.tokenize(sentence):
            text.append(words)
    return text
