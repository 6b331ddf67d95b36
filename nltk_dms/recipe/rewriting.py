"""Data augmentation: tagged sentences rewritten as the kinds of text that treebanks have little of.

The treebanks cut ``don't`` into ``do`` and ``n't``. A contraction that is left whole gets the tag
of its first part.
"""

import random
import re
import string
from collections.abc import Callable
from itertools import pairwise, takewhile

from nltk_dms.decoding.passages import sentence_spans
from nltk_dms.recipe.conventions import Pair, Sentence, capitalised

_CLITICS = {"n't", "'s", "'m", "'re", "'ve", "'ll", "'d"}
_FUSED = {("gon", "na"), ("wan", "na"), ("got", "ta"), ("can", "not")}
# Without their apostrophes, these contractions are far more often other words.
_OTHER_WORDS = {"were", "well", "shell", "hell", "shed", "wed", "id", "whore"}

Rewrite = Callable[[Sentence, random.Random], Sentence | None]

_FINITE = ("VBZ", "VBD", "VBP")
_NOMINAL = ("JJ", "NN", "NNS")
_NIL_SHARE = 0.1  # British notes write "nil" for "no".
_COPULAS = {"is", "are", "was", "were", "am"}
_BULLETS = "•◦▪■●○‣►▶→✓✔☐★*-–+>·"
_EMOJI = [
    chr(c)
    for start in (0x1F300, 0x1F440, 0x1F600, 0x1F910, 0x2600)
    for c in range(start, start + 64)
]
_EMOTICONS = [":)", ":(", ":D", ";)", ":-)", ":P", "<3", ":/", "^_^", "xD"]
_FIELDS = ["Known lastname", "Known firstname", "Hospital", "Name", "Last Name", "Location"]
_DOMAINS = ["com", "org", "net", "io", "edu", "gov", "co.uk"]
_FILLERS = ["uh", "uh", "um", "um", "er", "erm", "like", "well"]
_CHAT_INTERJECTIONS = (
    "lol lol LOL haha hahaha lmao omg OMG smh ugh wow yay hehe wtf yeah aww".split()
)
_CHAT_SPELLINGS = {
    "you": "u",
    "your": "ur",
    "are": "r",
    "and": "n",
    "to": "2",
    "for": "4",
    "with": "w/",
    "because": "cuz",
    "please": "plz",
    "people": "ppl",
    "though": "tho",
    "about": "bout",
    "tonight": "tonite",
    "tomorrow": "tmrw",
    "what": "wat",
    "just": "jus",
    "that": "dat",
    "the": "da",
    "love": "luv",
    "them": "em",
    "through": "thru",
    "really": "rly",
    "be": "b",
}
_NOUN_PHRASE = re.compile(r"(?<!\S)(?:JJ |NN )+NNS?(?= (?!NN|POS|HYPH))")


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


def command(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """``You should shut the door .`` as ``Shut the door .``"""
    tags = [tag for _, tag in sentence]
    for i in rng.sample(range(1, len(tags) - 1), max(0, len(tags) - 2)):
        is_simple = {*_FINITE, "MD", "''", "-RRB-"}.isdisjoint(tags[i:]) and sentence[-1][0] != "?"
        has_more = tags[i + 1][0].isalpha() and sentence[i][0] not in ("be", "have")
        if tags[i] == "VB" and tags[i - 1] in ("MD", "TO") and is_simple and has_more:
            return _as_fragment(sentence[i:], rng)
    return None


def telegram(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """``She denies the charge .`` as ``Denies charge``, as in notes and headlines."""
    if not 3 < len(sentence) < 25 or sentence[-1][0] == "?":
        return None
    if sentence[0][1] == "PRP" and sentence[1][1] in _FINITE and sentence[1][0].isalpha():
        sentence = sentence[1:]
    dropped = {"a", "an", "the"} | (_COPULAS if rng.random() < 0.5 else set())
    kept = [(word, tag) for word, tag in sentence if word.lower() not in dropped]
    return _as_fragment(kept, rng) if len(kept) > 2 else None


def noun_phrase(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """``budget report`` by itself, as in a heading. It looks like a command or a short clause."""
    tags = " ".join(tag for _, tag in sentence)
    found = list(_NOUN_PHRASE.finditer(tags))
    if not found:
        return None
    match = rng.choice(found)
    start = tags.count(" ", 0, match.start())
    return _as_fragment(sentence[start : start + len(match[0].split())], rng)


def negation(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """``She has no known allergies .`` as ``No known allergies``. It looks like an answer."""
    for start, (word, tag) in enumerate(sentence):
        if (word, tag) == ("no", "DT"):
            phrase = list(takewhile(lambda pair: pair[1] in _NOMINAL, sentence[start + 1 :]))
            if phrase and phrase[-1][1] != "JJ":
                negator = "nil" if rng.random() < _NIL_SHARE else word
                return _as_fragment([(negator, tag), *phrase, (".", ".")], rng)
    return None


def alone(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """One word by itself, as in a search, a table's cell or a call for a single word's tag."""
    word, tag = rng.choice(sentence)
    return [(word.lower() if tag == "UH" else word, tag)] if word.isalpha() else None


def texted(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """``Are you coming ?`` as ``r u comin ? lol``"""
    if len(sentence) > 20 or all(tag != "PRP" for _, tag in sentence):
        return None
    typed = [(_chat_spelling(word, tag, rng), tag) for word, tag in sentence]
    if rng.random() < 0.5:
        typed = [(word, tag) for word, tag in typed if tag not in (",", ".")]
    if rng.random() < 0.4:
        typed.insert(rng.choice([0, len(typed)]), (rng.choice(_CHAT_INTERJECTIONS), "UH"))
    return typed


def hesitant(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """With a filler or a repeated word, as in a transcript of speech."""
    if not 3 < len(sentence) < 25:
        return None
    i = rng.randrange(1, len(sentence) - 1)
    if not (sentence[i - 1][0].isalpha() and sentence[i][0].isalpha()):
        return None
    pause = [(",", ",")] if rng.random() < 0.7 else []
    if sentence[i][1] in ("PRP", "DT", "IN", "CC") and rng.random() < 0.5:
        inserted = [sentence[i], *pause]
    else:
        filler = rng.choice(_FILLERS if pause else _FILLERS[:-2])
        inserted = [*pause, (filler, "UH"), *pause]
    return [*sentence[:i], *inserted, *sentence[i:]]


def decorated(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """With a bullet before it, or an emoji or an address after it."""
    kind = rng.random()
    if kind < 0.35:
        return [(rng.choice(_BULLETS), "NFP"), *sentence]
    if kind < 0.8:
        emoji = rng.choice(_EMOJI if rng.random() < 0.8 else _EMOTICONS) * rng.choice([1, 1, 1, 2])
        return [*_as_fragment(sentence, rng), (emoji, "NFP")]
    address = _address(rng)
    scheme, colon, rest = address.partition(":")
    if colon and rng.random() < 0.5:  # As NLTK's tokeniser cuts it.
        return [*sentence, (scheme, "ADD"), (colon, ":"), (rest, "ADD")]
    return [*sentence, (address, "ADD")]


def renamed(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """With one name replaced by a handle, a name with digits or a de-identification placeholder."""
    places = [i for i, (word, tag) in enumerate(sentence) if tag == "NNP" and word.isalpha()]
    if not places:
        return None
    i, number = rng.choice(places), rng.randrange(10 ** rng.randint(1, 4))
    word, field = sentence[i][0], rng.choice(_FIELDS)
    names = [
        f"{word}{number}",
        f"{word[:2].upper()}{number}",
        f"@{word.lower()}{number}",
        f"{word[:3].upper()}-{number}",
        f"@{word}",
        f"#{word}",
    ]
    names += [
        f"[**{field} {number}**]",
        f"[**{field.replace(' ', '_')}**]",
        "**NAME[AAA]",
        "[NAME]",
        "___",
    ]
    return [*sentence[:i], (rng.choice(names), "NNP"), *sentence[i + 1 :]]


def _as_fragment(sentence: Sentence, rng: random.Random) -> Sentence:
    """Mostly with a capital, and often without its full stop."""
    if len(sentence) > 1 and sentence[-1][0] == "." and rng.random() < 0.4:
        sentence = sentence[:-1]
    return capitalised(sentence) if rng.random() < 0.8 else sentence


def _chat_spelling(word: str, tag: str, rng: random.Random) -> str:
    word = word if tag == "NNP" and rng.random() < 0.5 else word.lower()
    chance = rng.random()
    if word in _CHAT_SPELLINGS and chance < 0.3:
        return _CHAT_SPELLINGS[word]
    if tag == "VBG" and word.endswith("ing") and chance < 0.4:
        return word[:-1]
    if tag in ("RB", "JJ", "UH") and word.isalpha() and chance < 0.06:
        return word + word[-1] * rng.randint(1, 3)
    return word


def _address(rng: random.Random) -> str:
    site = f"{_letters(rng)}.{rng.choice(_DOMAINS)}"
    path = "/".join(_letters(rng) for _ in range(rng.randrange(3)))
    pages = [f"https://{site}/{path}", f"http://www.{site}/{path}", f"www.{site}"]
    return rng.choice([*pages, f"{_letters(rng)}@{site}"])


def _letters(rng: random.Random) -> str:
    return "".join(rng.choices(string.ascii_lowercase * 2 + string.digits, k=rng.randint(3, 9)))


# Each rewrite, and the share of sentences on which it is tried.
REWRITES: dict[Rewrite, float] = {
    command: 0.15,
    telegram: 0.04,
    noun_phrase: 0.1,
    negation: 0.5,
    alone: 0.08,
    texted: 0.05,
    hesitant: 0.02,
    decorated: 0.01,
    renamed: 0.015,
    left_whole: 0.12,
    without_apostrophe: 0.12,
    cut_at_apostrophe: 0.12,
}


def with_rewrites(document: list[Sentence], rng: random.Random) -> list[Sentence]:
    """The document, followed by rewritten copies of some of its sentences."""
    copies = [
        rewrite(sentence, rng)
        for sentence in document
        for rewrite, share in REWRITES.items()
        if rng.random() < share
    ]
    return [*document, *filter(None, copies)]


def run_on(document: list[Sentence]) -> list[Sentence]:
    """Each sentence that lacks a final mark, joined to the next.

    That is how a heading or a greeting reaches the model when a user tags a whole passage.
    """
    pairs = (first + second for first, second in pairwise(document))
    return [pair for pair in pairs if len(sentence_spans([word for word, _ in pair])) == 1]
