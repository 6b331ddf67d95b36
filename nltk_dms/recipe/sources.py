"""The treebanks and the untagged texts that the shipped model may learn from, and may not."""

import gzip
import html
import random
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from nltk.tokenize import NLTKWordTokenizer

from corpora_readers import Document, open_corpus
from nltk_dms.documents.leaks import check_unseen
from nltk_dms.recipe.conventions import Documents, reconcile

LONGEST_SENTENCE = 90  # Longer ones are mostly tables and lists, and slow the teacher down.

GENERAL = ("ewt/train.conllu", "gum/train")
BIOMEDICAL = "craft/train"
MASC = "masc/train.tsv.gz"
EWT_DEV = "ewt/dev.conllu"
GUM_DEV = "gum/dev"
MASC_DEV = "masc/dev.tsv.gz"
BIOMEDICAL_DEV = "craft/dev"
HELD_OUT = (
    *(EWT_DEV, GUM_DEV, MASC_DEV, BIOMEDICAL_DEV),
    *("ewt/test.conllu", "gum/test", "craft/test", "clinical-notes"),
    *("unseen/speech.tsv.gz", "unseen/tweets.tsv.gz", "unseen/abstracts.tsv.gz"),
    "../nltk_data/corpora/treebank/combined",
)
# The parts of GUM whose texts are not free for commercial use, or may not be.
_UNLICENSED_GENRES = {"essay", "fiction", "letter", "podcast", "whow", "conversation"}
_UNLICENSED_DOCUMENTS = {"GUM_court_carpet"}
_SHARED_WORDS = 8  # Two texts that share so many words in a row have one source.

Words = list[str]
Text = list[Words]  # The sentences of one document.


@dataclass(frozen=True)
class Corpora:
    """The folder of corpora. `held_out` names the dev and test sets in it."""

    folder: Path
    held_out: Sequence[str] = HELD_OUT

    def licensed(self, *names: str, tagset: str | None = None) -> list[Document]:
        """The licensed documents of some treebanks. Raises `LeakError` if one is held out."""
        documents = list(filter(_is_licensed, self._documents(names, tagset)))
        check_unseen(documents, self._held_out_documents)
        return documents

    def training(self, *names: str, tagset: str | None = None) -> Documents:
        """Those documents, with any Penn tags in the model's conventions."""
        documents = self.licensed(*names, tagset=tagset)
        if tagset is not None:
            return [list(document) for document in documents]
        return _reconciled(documents)

    def development(self, *names: str, tagset: str | None = None) -> Documents:
        """The documents of some dev sets."""
        documents = self._documents(names, tagset)
        return _reconciled(documents) if tagset is None else list(map(list, documents))

    def unfamiliar(self) -> Documents:
        """The training documents that are left out for their licence: one more dev set."""
        return _reconciled(d for d in self._documents(GENERAL) if not _is_licensed(d))

    def is_held_out(self, words: Sequence[str]) -> bool:
        """Whether a sentence is in a dev or test set, however that was cut and tokenised."""
        return not self._held_out_marks.isdisjoint(_marks(words))

    def _documents(self, names: Iterable[str], tagset: str | None = None) -> list[Document]:
        readers = [open_corpus(self.folder / name) for name in names]
        return [document for reader in readers for document in reader.tagged_docs(tagset=tagset)]

    @cached_property
    def _held_out_documents(self) -> list[Document]:
        return self._documents(self.held_out)

    @cached_property
    def _held_out_marks(self) -> set[str]:
        marks: set[str] = set()
        for document in self._held_out_documents:
            for sentence in document:
                marks.update(_marks([word for word, _ in sentence]))
        return marks


def _is_licensed(document: Document) -> bool:
    is_gum = document.id.startswith("GUM_")
    if is_gum and document.genre in _UNLICENSED_GENRES:
        return False
    return document.id not in _UNLICENSED_DOCUMENTS


def _reconciled(documents: Iterable[Document]) -> Documents:
    return [list(map(reconcile, document)) for document in documents]


def _marks(sentence: Sequence[str]) -> list[str]:
    """What identifies a sentence: all its letters and digits, and each long run of its words."""
    words = re.findall(r"\w+", " ".join(sentence).lower())
    starts = range(len(words) - _SHARED_WORDS + 1)
    runs = [" ".join(words[start : start + _SHARED_WORDS]) for start in starts]
    return ["".join(words), *runs]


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


WORDNET_EXAMPLES = Source("wordnet-examples", 160)
WORDNET_DEFINITIONS = Source("wordnet-definitions", 25)
SOURCES = (
    Source("aci-bench-notes", 100, Kind.NOTES),
    Source("primock57-notes", 15, Kind.NOTES),
    Source("ctakes-example-notes", 15, Kind.NOTES),
    # Commands.
    Source("recipes", 80),
    Source("tldr", 110),
    # Chat and speech.
    Source("topical-chat", 470),
    Source("stackexchange-beer", 140),
    Source("oanc-speech-sentences", 140),
    Source("primock57-dialogue", 110),
    Source("mts-dialog-dialogue", 180),
    Source("aci-bench-dialogue", 100),
    # News.
    Source("wikinews", 110),
    Source("onestop-news", 170),
    Source("globalvoices", 95),
    Source("oanc-slate-sentences", 380),
    Source("oanc-legal-aid-news", 70),
    # Medicine.
    Source("medquad", 330, Kind.MEDICAL),
    Source("openstax-anatomy", 230, Kind.MEDICAL),
    Source("oanc-plos", 210, Kind.MEDICAL),
    # Other prose, and verse.
    WORDNET_EXAMPLES,
    Source("wikipedia-gap", 130),
    Source("litbank-novels", 470),
    Source("oanc-nonfiction", 170),
    Source("oanc-government", 240),
    Source("oanc-911report", 110),
    Source("oanc-travel", 230),
    Source("us-state-of-the-union", 65),
    Source("python-peps", 180),
    Source("whitman-poetry", 50),
    Source("gsm8k-maths", 50),
    Source("openlogic-proofs", 25),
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
