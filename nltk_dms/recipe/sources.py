"""The treebanks and the plain text that the shipped model may learn from."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from corpora_readers import open_corpus
from corpora_readers.text import read_lines
from nltk_dms.recipe.conventions import Sentence, reconcile

Text = list[list[str]]  # The sentences of one document, untagged.

_NON_COMMERCIAL = {"essay", "fiction", "letter", "podcast", "whow"}  # Genres of GUM.
_HELD_OUT = ["ewt/dev.conllu", "ewt/test.conllu", "gum/dev", "gum/test", "craft/dev", "craft/test"]
_HELD_OUT += ["clinical-notes", "../nltk_data/corpora/treebank/combined"]
_SHARED_WORDS = 8
LONGEST_SENTENCE = 90

# MASC's tokeniser cut curly apostrophes and dashes apart, and left currency signs on.
_MASC_REPAIRS = [
    (re.compile(r"n ([’']) t\b"), r" n\1t"),
    (re.compile(r" ([’']) (s|re|ve|ll|d|m)\b"), r" \1\2"),
    (re.compile(r"(?<!\S)- -(?!\S)"), "--"),
    (re.compile(r"(?<!\S)([$£€])(?=\d)"), r"\1 "),
]
_SENTENCE = re.compile(r"""\S.*?(?: [.?!](?: [.?!”)])*(?: "(?= [A-Z"]|$))?(?= [^a-z,;]|$)|$)""")


def treebank(path: Path) -> list[list[Sentence]]:
    documents = open_corpus(path).tagged_docs()
    return [list(map(reconcile, d)) for d in documents if d.genre not in _NON_COMMERCIAL]


def masc(corpora: Path) -> Iterator[Text]:
    """MASC's words without its tags, and without its Wall Street Journal articles."""
    for path in sorted((corpora.parent / "nltk_data/corpora/masc_tagged").glob("*/*.txt")):
        if not path.name.startswith("wsj_"):
            yield [sentence for line in read_lines(path) for sentence in _masc_sentences(line)]


def _masc_sentences(line: str) -> Text:
    text = " ".join(token.rpartition("_")[0] for token in line.split())
    for pattern, replacement in _MASC_REPAIRS:
        text = pattern.sub(replacement, text)
    return [sentence.split() for sentence in _SENTENCE.findall(text)]


def usable(texts: Iterable[Text], corpora: Path) -> list[Text]:
    """Drop repeated and overlong sentences, and those of any dev or test set.

    Corpora cut sentences differently, so sharing a run of words is enough.
    """
    held_out = (s for name in _HELD_OUT for s in open_corpus(corpora / name).sents())
    forbidden = {mark for sentence in held_out for mark in _marks(sentence)}
    seen: set[tuple[str, ...]] = set()
    kept: list[Text] = []
    for text in texts:
        kept.append([])
        for sentence in text:
            is_new = tuple(sentence) not in seen and forbidden.isdisjoint(_marks(sentence))
            if is_new and 0 < len(sentence) <= LONGEST_SENTENCE:
                seen.add(tuple(sentence))
                kept[-1].append(sentence)
    return [text for text in kept if text]


def _marks(sentence: Sequence[str]) -> list[str]:
    words = re.findall(r"\w+", " ".join(sentence).lower())
    starts = range(len(words) - _SHARED_WORDS + 1)
    return ["".join(words), *(" ".join(words[i : i + _SHARED_WORDS]) for i in starts)]
