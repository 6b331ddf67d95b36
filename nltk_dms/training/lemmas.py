"""Learning lemmas by counting: endings for most words, and a table for those where they fail."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from os.path import commonprefix
from typing import NamedTuple, Self

from corpora_readers.document import Document
from corpora_readers.tagsets import UNIVERSAL, universal_tag
from nltk_dms.decoding.lemmas import LONGEST_ENDING, Table, TagLemmatizer
from nltk_dms.model.lemmas import Capitals, LemmaModel, TagLemmas, table_text
from nltk_dms.tokenize.norms import norm_of

COMMON_LIST = "common"  # The word list of the tags that are given no other.
NO_LIST = "none"  # For names, which no list can hold: the likeliest ending wins.

# These were chosen on the dev sets of EWT and GUM.
_PRIOR = 2.0  # An ending one character shorter counts for as much as so many words.
_LEAST_PROBABILITY = 0.05  # Of a change at some ending, for it to be tried there and beyond.
_FEWEST_WORDS = 3  # That show a change, for it to be more than an exception or a typing error.
_FEWEST_UNCHECKED = 5  # Words with an ending, for it to count where no list checks the result.
_RANKED = 2  # An ending is stored if it reorders so many of the likeliest changes.
_NAME_SHARE = 0.5  # A tag is for names if so large a share of its words keeps capitals.
_FEWEST_FOR_CAPITALS = 2  # Tokens, for a word to be stored just for its capitals.


class Example(NamedTuple):
    """A token of a corpus with lemmas."""

    word: str
    tag: str
    lemma: str


class _Change(NamedTuple):
    """From a word to its lemma: one ending in place of another."""

    old: str
    new: str


_NO_CHANGE = _Change("", "")

_LemmaCounts = Mapping[str, Counter[str]]  # For each word, how often it had each lemma.


def examples_in(documents: Iterable[Document]) -> Iterator[Example]:
    """The tokens that have both a tag and a lemma."""
    for document in documents:
        for sentence, lemmas in zip(document, document.lemmas or (), strict=False):
            for (word, tag), lemma in zip(sentence, lemmas, strict=True):
                if word and tag and lemma:
                    yield Example(word, tag, lemma)


def lemmas_of_corpus(documents: Iterable[Document], tags: Collection[str]) -> LemmaModel | None:
    """The lemmatiser for a user's tagger with these tags, if the documents have lemmas."""
    examples = Counter(examples_in(documents))
    if not examples:
        return None
    if not UNIVERSAL.keys() >= set(tags):
        return train_lemmas(examples, tags)
    return train_lemmas(examples | with_universal_tags(examples), {*tags, *UNIVERSAL.values()})


def with_universal_tags(examples: Mapping[Example, int]) -> Counter[Example]:
    """Examples with Penn tags, as they are in the universal tag set."""
    universal: Counter[Example] = Counter()
    for (word, tag, lemma), count in examples.items():
        universal[Example(word, universal_tag(word, tag), lemma)] += count
    return universal


def train_lemmas(
    examples: Counter[Example],
    tags: Iterable[str],
    list_of_tag: Mapping[str, str] | None = None,
    listed: Mapping[str, Iterable[str]] | None = None,
) -> LemmaModel:
    """A lemmatiser for these tags, from how often each example was seen.

    Parameters
    ----------
    list_of_tag : dict, optional
        The name of a tag's word list, such as "verb". By default all the tags share one.
    listed : dict, optional
        More lemmas for each word list, beside those of the examples.
    """
    counts = _by_tag(examples, tags)
    list_names = {tag: (list_of_tag or {}).get(tag, COMMON_LIST) for tag in counts}
    word_lists = {}
    for name in sorted(set(list_names.values())):
        sharing = [counts[tag] for tag in counts if list_names[tag] == name]
        word_lists[name] = _WordList.of(sharing, (listed or {}).get(name, ()))
    word_lists[NO_LIST] = _WordList({}, {})

    stored = {}
    for tag, name in sorted(list_names.items()):
        tables = _learn(counts[tag], word_lists[name])
        stored[tag] = TagLemmas(
            words=table_text(tables.words),
            endings=table_text(tables.endings),
            word_list=name,
            keeps_capitals=tables.keeps_capitals,
        )
    return LemmaModel(stored, {name: table_text(words.whole) for name, words in word_lists.items()})


def _by_tag(examples: Counter[Example], tags: Iterable[str]) -> dict[str, _LemmaCounts]:
    counts: dict[str, defaultdict[str, Counter[str]]]
    counts = {tag: defaultdict(Counter) for tag in tags}
    for (word, tag, lemma), count in examples.items():
        if "\t" not in lemma and "\n" not in lemma and not word.isspace():
            counts[tag][norm_of(word)][lemma] += count
    return dict(counts)


class _WordList(NamedTuple):
    """A word list, and the same without the lemmas that were seen once, as new words lack it."""

    whole: Table
    without_rare: Table

    @classmethod
    def of(cls, counts_of_tags: Iterable[_LemmaCounts], listed: Iterable[str]) -> Self:
        seen: Counter[str] = Counter()
        for counts in counts_of_tags:
            for lemmas in counts.values():
                seen.update(lemmas)
        common = {*listed, *(lemma for lemma in seen if seen[lemma] > 1)}
        return cls(_by_lower_case({*common, *seen}), _by_lower_case(common))


def _by_lower_case(lemmas: set[str]) -> Table:
    return {lower: [] if lower in lemmas else ["name"] for lower in map(str.lower, lemmas)}


def _learn(counts: _LemmaCounts, word_list: _WordList) -> TagLemmatizer:
    """One tag's tables. A word is stored only if it would otherwise get the wrong lemma."""
    lower_lemmas = _lower_case_lemmas(counts)
    words: dict[str, list[str]] = {}
    endings = _endings(lower_lemmas, fewest_words=1 if word_list.whole else _FEWEST_UNCHECKED)
    tables = TagLemmatizer(words, endings, word_list.whole, "names")
    for word, lemma in lower_lemmas.items():
        if tables.lemma(word) != lemma:
            words[word] = [lemma]

    tables = tables._replace(keeps_capitals=_kept_capitals(tables, counts, word_list.without_rare))
    for word in sorted(counts, reverse=True):  # Lower case first: the others fall back on it.
        lemma = _commonest(counts[word])
        is_sure = counts[word][lemma] >= _FEWEST_FOR_CAPITALS
        is_consistent = word != word.lower() or lemma.lower() == lower_lemmas[word]
        if is_sure and is_consistent and tables.lemma(word) != lemma:
            words[word] = [lemma]
    return tables


def _lower_case_lemmas(counts: _LemmaCounts) -> dict[str, str]:
    merged: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for word, lemmas in counts.items():
        for lemma, count in lemmas.items():
            merged[word.lower()][lemma.lower()] += count
    return {word: _commonest(lemmas) for word, lemmas in merged.items()}


def _kept_capitals(tables: TagLemmatizer, counts: _LemmaCounts, common: Table) -> Capitals:
    """Each word with just a first capital has a vote. Those not `common` stand for new words."""
    votes = 0
    votes_of_new = 0
    for word, lemmas in counts.items():
        if word.istitle():
            lemma = _commonest(lemmas)
            vote = 1 if lemma != lemma.lower() else -1
            votes += vote
            if tables.lower_case_lemma(word.lower()) not in common:
                votes_of_new += vote
    if votes > _NAME_SHARE * len(counts):
        return "all"
    return "unlisted" if votes_of_new > 0 else "names"


def _endings(lemma_of: Mapping[str, str], fewest_words: int) -> Table:
    """The replacements of each ending, where they differ from those of the next shorter one.

    Each word counts once, since new words are more like rare words than like common ones.
    """
    change_of = {word: _change(word, lemma) for word, lemma in lemma_of.items()}
    word_counts = Counter(change_of.values())
    changes: defaultdict[str, Counter[_Change]] = defaultdict(Counter)
    for word, change in change_of.items():
        if word_counts[change] >= _FEWEST_WORDS:
            for start in range(max(0, len(word) - LONGEST_ENDING), len(word) + 1):
                changes[word[start:]][change] += 1

    probabilities: dict[str, dict[_Change, float]] = {}
    table = {}
    for ending in sorted(changes, key=len):
        shorter = probabilities[ending[1:]] if ending else {_NO_CHANGE: 1.0}
        own = _smoothed(ending, changes[ending], shorter)
        probabilities[ending] = own
        differs = len(own) > len(shorter) or list(own)[:_RANKED] != list(shorter)[:_RANKED]
        if differs and changes[ending].total() >= fewest_words:
            table[ending] = [ending.removesuffix(change.old) + change.new for change in own]
    return table


def _change(word: str, lemma: str) -> _Change:
    """A letter that was doubled is part of the change, so that only a double one is undone.

    Examples
    --------
    >>> _change("cities", "city"), _change("stopped", "stop")
    (_Change(old='ies', new='y'), _Change(old='pped', new='p'))
    """
    shared = len(commonprefix([word, lemma]))
    if 0 < shared < len(word) and word[shared - 1] == word[shared]:
        shared -= 1
    return _Change(word[shared:], lemma[shared:])


def _smoothed(
    ending: str, counts: Counter[_Change], shorter: Mapping[_Change, float]
) -> dict[_Change, float]:
    """An ending's changes, the likeliest first: those of the shorter ending, and any likely one."""
    total = counts.total() + _PRIOR
    probabilities = {}
    for change in {*counts, *shorter}:
        probability = (counts[change] + _PRIOR * shorter.get(change, 0.0)) / total
        if change in shorter or (ending.endswith(change.old) and probability >= _LEAST_PROBABILITY):
            probabilities[change] = probability
    ranked = sorted(probabilities, key=lambda change: (-probabilities[change], change))
    return {change: probabilities[change] for change in ranked}


def _commonest(counts: Counter[str]) -> str:
    """Ties go to the later in the alphabet, and so to lower case."""
    return max(counts, key=lambda lemma: (counts[lemma], lemma))
