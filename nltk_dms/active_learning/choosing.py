"""Which tokens of a text are most worth a label."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from numbers import Integral
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nltk_dms.documents.protocols import GivesProbabilities
from nltk_dms.documents.tokens import check_sentences, check_tokens, describe, quote
from nltk_dms.features.forms import simplify
from nltk_dms.model.linear import Beam
from nltk_dms.taggers.probabilistic import ProbabilisticTagger

_BEAM = Beam(4, 5.0)  # Several times as fast as that of `tag_probs`, and enough to rank by.
_LEAST_DOUBT = 1e-4  # So that a small text does not run out while it has unlabelled words.
# A frequent word's doubts have many causes, and one label settles only some of them. So their sum
# is divided by the word's count to this power.
_FREQUENCY_DISCOUNT = 0.2
_THETA = 1e-3  # A question lists the tags that are this likely, beside the best.

_Words = tuple[str, ...]


class Question(NamedTuple):
    """The `word` at ``sentences[sentence][token]``, with its likely `tags`, the best first."""

    sentence: int
    token: int
    word: str
    tags: dict[str, float]


def choose_tokens(
    tagger: GivesProbabilities,
    sentences: Iterable[Iterable[str]],
    n: int = 100,
    *,
    done: Iterable[tuple[int, int]] = (),
    seed: int = 0,
) -> list[Question]:
    """The `n` tokens whose labels should teach a tagger most, the most useful first.

    Words rank by the tagger's doubt, summed over their occurrences, and fall each time that they
    are asked. No word comes twice in one call, so a short text may give fewer than `n`.

    Parameters
    ----------
    tagger : DMSTagger
        Or any tagger with ``tag_probs``.
    sentences : iterable of lists of str
    n : int
    done : iterable of (sentence, token)
        The positions that were already labelled or skipped, counted from 0.
    seed : int
        For the choice among a word's doubtful occurrences.

    Examples
    --------
    >>> from nltk_dms import DMSTagger
    >>> text = [["The", "otters", "zorbed", "."], ["The", "river", "rose", "."]]
    >>> first, second = choose_tokens(DMSTagger(), text, 2)
    >>> text[first.sentence][first.token] == first.word != second.word
    True
    """
    if not isinstance(tagger, GivesProbabilities):
        raise TypeError(f"tagger is {describe(tagger)}, which has no tag_probs; pass a DMSTagger")
    if not isinstance(n, Integral) or n < 1:
        raise ValueError(f"n is {quote(n)}; it must be a whole number, 1 or more")
    numbered = enumerate(check_sentences(sentences))
    text = [tuple(check_tokens(words, number)) for number, words in numbered]
    pool = _Pool(text)
    asked = pool.marked(_checked(done, text))
    questions = []
    for place in _ranked(pool, _doubts(tagger, pool.sentences), asked, seed)[:n]:
        sentence, token = pool.position(place)
        word, tags = tagger.tag_probs(text[sentence], _THETA)[token]
        questions.append(Question(sentence, token, word, tags))
    return questions


class _Pool:
    """The tokens of a text's distinct sentences, in a row. A *place* is a number in that row.

    A repeated sentence counts each time, but is asked as one: two answers could disagree.
    """

    def __init__(self, text: Sequence[_Words]) -> None:
        repeats = Counter(text)
        self.sentences = list(repeats)
        lengths = np.array([len(words) for words in self.sentences], np.intp)
        self.copies = np.repeat(list(repeats.values()), lengths)  # For each place.
        self.words = _word_numbers(self.sentences)  # For each place.
        self._text = text
        self._starts = np.cumsum(lengths) - lengths
        self._first_seen: dict[_Words, int] = {}
        for number, words in enumerate(text):
            self._first_seen.setdefault(words, number)

    def marked(self, positions: Iterable[tuple[int, int]]) -> NDArray[np.bool_]:
        """For each place, whether it is one of these (sentence, token) positions of the text."""
        start_of = dict(zip(self.sentences, self._starts.tolist(), strict=True))
        is_marked = np.zeros(len(self.words), bool)
        for sentence, token in positions:
            is_marked[start_of[self._text[sentence]] + token] = True
        return is_marked

    def position(self, place: int) -> tuple[int, int]:
        """The first (sentence, token) of the text at which a place's token stands."""
        number = int(np.searchsorted(self._starts, place, "right")) - 1
        return self._first_seen[self.sentences[number]], int(place - self._starts[number])


def _checked(done: Iterable[object], text: Sequence[_Words]) -> Iterator[tuple[int, int]]:
    for number, position in enumerate(done):
        match position:
            case (Integral() as sentence, Integral() as token, *_):
                if 0 <= int(sentence) < len(text) and 0 <= int(token) < len(text[int(sentence)]):
                    yield int(sentence), int(token)
                    continue
        raise ValueError(f"done[{number}] is not the (sentence, token) of a word, counted from 0")


def _word_numbers(sentences: Sequence[_Words]) -> NDArray[np.intp]:
    """A number for each token, shared by those that differ only in case or in their digits."""
    number_of_form: dict[str, int] = {}
    number_of_word = {}
    for word in dict.fromkeys(chain.from_iterable(sentences)):
        form = simplify(word).lower()
        number_of_word[word] = number_of_form.setdefault(form, len(number_of_form))
    return np.array([number_of_word[word] for word in chain.from_iterable(sentences)], np.intp)


def _doubts(tagger: GivesProbabilities, sentences: Sequence[_Words]) -> NDArray[np.float64]:
    """For each token, the probability that its best tag is wrong."""
    best = [max(tags.values()) for words in sentences for _, tags in _best_tags(tagger, words)]
    return (1 - np.array(best, float)).clip(_LEAST_DOUBT)


def _best_tags(tagger: GivesProbabilities, words: _Words) -> list[tuple[str, dict[str, float]]]:
    """``tag_probs(words, 1.0)``, with a narrow beam if the tagger is ours."""
    if not isinstance(tagger, ProbabilisticTagger):
        return tagger.tag_probs(words, 1.0)
    found = []
    for request in tagger.engine.requests(words):
        found += tagger.engine.decoder.probabilities(*request, _BEAM, 1.0)
    return found


def _ranked(
    pool: _Pool, doubts: NDArray[np.float64], asked: NDArray[np.bool_], seed: int
) -> list[int]:
    """One place for each word that has any left to ask, the most useful first."""
    words = pool.words
    if not len(words):
        return []
    doubts = doubts * ~asked
    summed_doubts = np.bincount(words, doubts * pool.copies)
    values = summed_doubts / np.bincount(words, pool.copies) ** _FREQUENCY_DISCOUNT
    values /= 1 + np.bincount(words, asked)  # Any steeper, and "to" or "-" is left half learned.
    best_words = np.argsort(-values, kind="stable")[: np.count_nonzero(values)]

    # The most doubtful occurrence of all is often a freak, so chance has a say.
    draws = doubts * (1 - np.random.default_rng(seed).random(len(words)))
    by_word_then_draw = np.lexsort((draws, words))
    last_of_each_word = np.cumsum(np.bincount(words)) - 1
    places: list[int] = by_word_then_draw[last_of_each_word][best_words].tolist()
    return places
