"""A word and its tag to a lemma. This is the specification, which the kernel mirrors.

The first of these that applies gives the lemma:

1. The tag's table has the word as it is written.
2. The tag's table has the word in lower case.
3. A replacement of the word's longest known ending gives a lemma of the tag's word list.
4. The likeliest replacement of that ending.

After 2 to 4, the part that the lemma shares with the word may get the word's capitals back.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from os.path import commonprefix
from typing import Any, NamedTuple

from nltk_dms.documents.tokens import describe, is_sequence, quote
from nltk_dms.model.lemmas import Capitals, LemmaModel, parse_table
from nltk_dms.tokenize.norms import norm_of

LONGEST_ENDING = 8  # In characters.

_CACHED_WORDS = 1 << 16
_LONGEST_CACHED = 64

Table = Mapping[str, list[str]]


class TagLemmatizer(NamedTuple):
    """The tables of one tag, ready for use."""

    words: Table
    endings: Table
    word_list: Table
    keeps_capitals: Capitals

    def lemma(self, word: str) -> str:
        lower = word.lower()
        if stored := self.words.get(word):
            return stored[0]
        lemma = self.lower_case_lemma(lower)
        if word == lower or not self._keeps_capitals(word, lemma):
            return lemma
        shared = len(commonprefix([lower, lemma]))
        changed = len(lower) - shared
        return word[: max(0, len(word) - changed)] + lemma[shared:]

    def lower_case_lemma(self, lower: str) -> str:
        """Steps 2 to 4."""
        if stored := self.words.get(lower):
            return stored[0]
        candidates = self._candidates(lower)
        for lemma in candidates:
            if lemma in self.word_list:
                return lemma
        return candidates[0]

    def _keeps_capitals(self, word: str, lemma: str) -> bool:
        if self.keeps_capitals == "all":
            return True
        if lemma in self.word_list:
            return bool(self.word_list[lemma])
        return self.keeps_capitals == "unlisted" or word[1:] != word[1:].lower()

    def _candidates(self, lower: str) -> list[str]:
        """What the longest known ending makes of a word. At least one character stays."""
        for start in range(max(1, len(lower) - LONGEST_ENDING), len(lower) + 1):
            if replacements := self.endings.get(lower[start:]):
                return [lower[:start] + replacement for replacement in replacements]
        return [lower]


class Lemmatizer:
    """A lemma model in use. Each table is parsed when a word first needs it."""

    def __init__(self, model: LemmaModel) -> None:
        self.model = model
        self._by_tag: dict[str, TagLemmatizer] = {}
        self._word_lists: dict[str, Table] = {}
        self._cached_lemma = lru_cache(_CACHED_WORDS)(self._lemma)

    def lemmatize(self, tagged_tokens: Iterable[Any]) -> list[str]:
        """Check a user's pairs or tokens, and give the lemma of each."""
        if not is_sequence(tagged_tokens):
            raise TypeError(
                f"tagged_tokens is {describe(tagged_tokens)}, not a list of (word, tag) pairs; "
                "tag the text first, as in lemmatize(pos_tag(word_tokenize(text)))"
            )
        lemmas = []
        for position, token in enumerate(tagged_tokens):
            match token:
                case (str(word), str(tag)) | (str(word), str(tag), int(), int()) if (
                    tag in self.model.tags
                ):
                    lemmas.append(self.lemma(word, tag))
                case _:
                    raise self._refusal(position, token)
        return lemmas

    def lemma(self, word: str, tag: str) -> str:
        """The lemma of a word as it was written. The tag must be one of the model's."""
        if len(word) > _LONGEST_CACHED:
            return self._lemma(word, tag)
        return self._cached_lemma(word, tag)

    def is_guess(self, word: str, tag: str) -> bool:
        """Whether a word's lemma comes from its ending alone, and is in no table or word list."""
        tables = self._tables(tag)
        lower = word.lower()
        return lower not in tables.words and tables.lower_case_lemma(lower) not in tables.word_list

    def _lemma(self, word: str, tag: str) -> str:
        return self._tables(tag).lemma(norm_of(word))

    def _tables(self, tag: str) -> TagLemmatizer:
        if tag not in self._by_tag:
            self._by_tag[tag] = self._parsed(tag)
        return self._by_tag[tag]

    def _parsed(self, tag: str) -> TagLemmatizer:
        tables = self.model.tags[tag]
        name = tables.word_list
        if name not in self._word_lists:
            self._word_lists[name] = parse_table(self.model.word_lists[name])
        return TagLemmatizer(
            words=parse_table(tables.words),
            endings=parse_table(tables.endings),
            word_list=self._word_lists[name],
            keeps_capitals=tables.keeps_capitals,
        )

    def _refusal(self, position: int, token: object) -> Exception:
        match token:
            case (str(), str(tag)) | (str(), str(tag), int(), int()):
                examples = " ".join(sorted(filter(str.isalpha, self.model.tags))[:12])
                return ValueError(
                    f"token {position} has the unknown tag {quote(tag)}; "
                    f"give the tags of this model's tagger, such as {examples}"
                )
            case str():
                remedy = "tag the words first, as in lemmatize(pos_tag(tokens))"
            case [first, *_] if is_sequence(first):
                remedy = "pass one sentence at a time"
            case _:
                remedy = "give the word and its tag as strings"
        return TypeError(f"token {position} is not a (word, tag) pair; {remedy}")
