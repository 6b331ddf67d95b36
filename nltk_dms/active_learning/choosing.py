"""Which tokens of a text are most worth a label."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nltk_dms.decoding.engine import Engine
from nltk_dms.documents.tokens import check_sentences, check_tokens, describe
from nltk_dms.features.forms import simplify
from nltk_dms.model.linear import Beam

_BEAM = Beam(4, 5.0)  # Seven times as fast as that of `tag_probs`, and enough to rank by.
_LEAST_DOUBT = 1e-4  # So that a small text does not run out while it has unlabelled words.
_FREQUENCY_DISCOUNT = 0.2
_THETA = 1e-3


class Question(NamedTuple):
    """The `word` at ``sentences[sentence][token]``, with its likely `tags`, the best first."""

    sentence: int
    token: int
    word: str
    tags: dict[str, float]


def choose_tokens(
    tagger: Any,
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
    if not hasattr(tagger, "tag_probs"):
        raise TypeError(f"tagger is {describe(tagger)}, which has no tag_probs; pass a DMSTagger")
    if not isinstance(n, Integral) or n < 1:
        raise ValueError(f"n is {n!r}; it must be a whole number, 1 or more")
    text = [tuple(check_tokens(s, i)) for i, s in enumerate(check_sentences(sentences))]
    # A repeated sentence counts each time, but is asked as one: two answers could disagree.
    repeats = Counter(text)
    distinct, lengths = list(repeats), np.array(list(map(len, repeats)), np.intp)
    starts = np.cumsum(lengths) - lengths
    start_of = dict(zip(distinct, starts.tolist(), strict=True))
    asked = np.zeros(lengths.sum(), bool)
    asked[[start_of[text[s]] + token for s, token in _checked(done, text)]] = True

    words, copies = _word_numbers(distinct), np.repeat(list(repeats.values()), lengths)
    chosen = _ranked(words, _doubts(tagger, distinct), copies, asked, seed)[:n]
    first = dict(zip(reversed(text), reversed(range(len(text))), strict=True))
    questions = []
    for place, number in zip(chosen, np.searchsorted(starts, chosen, "right") - 1, strict=True):
        sentence, token = distinct[number], int(place - starts[number])
        word, tags = tagger.tag_probs(sentence, _THETA)[token]
        questions.append(Question(first[sentence], token, word, tags))
    return questions


def _checked(done: Iterable[Any], text: Sequence[Sequence[str]]) -> Iterable[tuple[int, int]]:
    for i, position in enumerate(done):
        match position:
            case (Integral() as s, Integral() as token, *_) if 0 <= int(s) < len(text):
                if 0 <= int(token) < len(text[int(s)]):
                    yield int(s), int(token)
                    continue
        raise ValueError(f"done[{i}] is not the (sentence, token) of a word, counted from 0")


def _word_numbers(sentences: Sequence[Sequence[str]]) -> NDArray[np.intp]:
    """A number for each token, shared by those that differ only in case or in their digits."""
    forms: dict[str, int] = {}
    numbers = {
        word: forms.setdefault(simplify(word).lower(), len(forms))
        for word in dict.fromkeys(chain.from_iterable(sentences))
    }
    return np.fromiter(map(numbers.__getitem__, chain.from_iterable(sentences)), np.intp)


def _doubts(tagger: Any, sentences: Sequence[Sequence[str]]) -> NDArray[np.float64]:
    """For each token, the probability that its best tag is wrong."""
    best: Callable[[Sequence[str]], list[tuple[str, dict[str, float]]]]
    engine = getattr(tagger, "_engine", None)
    if type(engine) is Engine and isinstance(model := engine.choice, int):
        best = lambda words: engine.decoder.probabilities(words, model, None, _BEAM, 1.0)  # noqa: E731
    else:
        best = lambda words: tagger.tag_probs(words, 1.0)  # noqa: E731
    shares = (max(tags.values()) for words in sentences for _, tags in best(words))
    return (1 - np.fromiter(shares, float)).clip(_LEAST_DOUBT)


def _ranked(
    words: NDArray[np.intp],
    doubts: NDArray[np.float64],
    copies: NDArray[np.intp],
    asked: NDArray[np.bool_],
    seed: int,
) -> NDArray[np.intp]:
    """One token for each word that has any left, the most useful first."""
    if not len(words):
        return words
    doubts = doubts * ~asked
    # A frequent word's doubts have many causes, and one label settles only some of them.
    value = np.bincount(words, doubts * copies) / np.bincount(words, copies) ** _FREQUENCY_DISCOUNT
    value /= 1 + np.bincount(words, asked)  # Any steeper, and "to" or "-" is left half learned.
    # The most doubtful occurrence of all is often a freak, so chance has a say.
    order = np.lexsort((doubts * (1 - np.random.default_rng(seed).random(len(words))), words))
    occurrences = order[np.cumsum(np.bincount(words)) - 1]
    return occurrences[np.argsort(-value, kind="stable")[: np.count_nonzero(value)]]
