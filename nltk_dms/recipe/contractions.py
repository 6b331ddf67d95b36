"""Contractions as people type them and as other tokenisers cut them.

The treebanks cut ``don't`` into ``do`` and ``n't``. A contraction that is left whole gets the tag
of its first part.
"""

import random
from collections.abc import Callable

from nltk_dms.recipe.conventions import Sentence

Pair = tuple[str, str]

_CLITICS = {"n't", "'s", "'m", "'re", "'ve", "'ll", "'d"}
_FUSED = {("gon", "na"), ("wan", "na"), ("got", "ta"), ("can", "not")}
# Without their apostrophes, these contractions are far more often other words.
_OTHER_WORDS = {"were", "well", "shell", "hell", "shed", "wed", "id", "whore"}


def left_whole(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """``don't``, as `str.split` and many tokenisers leave it."""
    return _respelled(sentence, lambda host, clitic: [(host[0] + clitic[0], host[1])])


def without_apostrophe(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """``dont``, as in chat."""

    def respell(host: Pair, clitic: Pair) -> Sentence:
        word = host[0] + clitic[0].replace("'", "")
        if host[1].startswith("NN") or word.lower() in _OTHER_WORDS:
            return [host, clitic]
        return [(word.lower() if rng.random() < 0.5 else word, host[1])]

    return _respelled(sentence, respell)


def cut_at_apostrophe(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """``don ’ t``, as `nltk.word_tokenize` cuts a word with a curly apostrophe."""

    def respell(host: Pair, clitic: Pair) -> Sentence:
        before, apostrophe, after = clitic[0].partition("'")
        if not apostrophe:
            return [host, clitic]
        mark_tag = "POS" if clitic[1] == "POS" else "''"
        return [(host[0] + before, host[1]), ("’", mark_tag), (after, clitic[1])]

    return _respelled(sentence, respell)


def _respelled(sentence: Sentence, respell: Callable[[Pair, Pair], Sentence]) -> Sentence | None:
    """The sentence with each word and its clitic respelled; None if that changes nothing."""
    plain = [(word.replace("’", "'"), tag) for word, tag in sentence]
    result: Sentence = []
    for word, tag in plain:
        host = result[-1][0].lower() if result else ""
        if host.isalpha() and (word.lower() in _CLITICS or (host, word.lower()) in _FUSED):
            result += respell(result.pop(), (word, tag))
        else:
            result.append((word, tag))
    return result if result != plain else None
