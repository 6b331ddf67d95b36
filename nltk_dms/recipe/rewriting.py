"""Data augmentation: tagged sentences rewritten as the kinds of text that treebanks have little of.

The treebanks cut ``don't`` into ``do`` and ``n't``. A contraction that is left whole gets the tag
of its first part.
"""

import random
import re
import string
from collections.abc import Callable, Mapping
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
    "about": "bout abt",
    "and": "n nd",
    "are": "r",
    "at": "@",
    "be": "b",
    "because": "cuz cause 'cause cos coz bc b/c",
    "before": "b4",
    "for": "4 fo",
    "good": "gud",
    "just": "jus",
    "know": "kno",
    "little": "lil",
    "love": "luv",
    "night": "nite",
    "people": "ppl",
    "please": "plz pls",
    "probably": "prob prolly",
    "really": "rly",
    "something": "somethin sth",
    "thanks": "thx thanx",
    "that": "dat",
    "the": "da tha",
    "them": "em",
    "this": "dis",
    "though": "tho",
    "through": "thru",
    "to": "2",
    "today": "2day",
    "tomorrow": "tmrw 2morrow",
    "tonight": "tonite 2nite",
    "too": "2 to",
    "until": "til till",
    "was": "wuz",
    "what": "wat wut",
    "why": "y",
    "with": "w/ w wit",
    "you": "u u u ya",
    "your": "ur ur yo",
}
_ASIDES = [[("you", "PRP"), ("know", "VBP")], [("I", "PRP"), ("mean", "VBP")]]
_SHORTEST_MISTYPED = 5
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
    if not _is_chatty(sentence):
        return None
    typed = [(_chat_spelling(word, tag, rng), tag) for word, tag in sentence]
    if rng.random() < 0.5:
        typed = [(word, tag) for word, tag in typed if tag not in (",", ".")]
    if rng.random() < 0.4:
        typed.insert(rng.choice([0, len(typed)]), (rng.choice(_CHAT_INTERJECTIONS), "UH"))
    return typed


def mistyped(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """With one letter of a long word left out, doubled, or swapped with the next."""
    places = [
        i
        for i, (word, _) in enumerate(sentence)
        if len(word) >= _SHORTEST_MISTYPED and word.isalpha() and word.islower()
    ]
    if not places:
        return None
    i = rng.choice(places)
    word, tag = sentence[i]
    start = rng.randrange(1, len(word) - 2)
    first = word[start]
    second = word[start + 1]
    slip = rng.choice([second, first + first + second, second + first])
    return [*sentence[:i], (word[:start] + slip + word[start + 2 :], tag), *sentence[i + 1 :]]


def emphatic(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """``I LOVE this !`` It looks like an acronym."""
    places = [i for i, (word, _) in enumerate(sentence) if word.isalpha() and word.islower()]
    if not places or not _is_chatty(sentence):
        return None
    start = rng.choice(places)
    end = start + rng.choice([1, 1, 2])
    shouted = [(word.upper(), tag) for word, tag in sentence[start:end]]
    return [*sentence[:start], *shouted, *sentence[end:]]


def hesitant(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """With a filler, an aside or repeated words, as in a transcript of speech."""
    if not 3 < len(sentence) < 25:
        return None
    i = rng.randrange(1, len(sentence) - 1)
    if not (sentence[i - 1][0].isalpha() and sentence[i][0].isalpha()):
        return None
    pause = [(",", ",")] if rng.random() < 0.7 else []
    if sentence[i][1] in ("PRP", "DT", "IN", "CC", "WDT") and rng.random() < 0.5:
        inserted = [*sentence[i : i + rng.choice([1, 1, 2])], *pause]
    elif rng.random() < 0.25:
        inserted = [*pause, *rng.choice(_ASIDES), *pause]
    else:
        filler = rng.choice(_FILLERS if pause else _FILLERS[:-2])
        inserted = [*pause, (filler, "UH"), *pause]
    return [*sentence[:i], *inserted, *sentence[i:]]


def with_like(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """``It was like really far .`` No commas set it off, so it looks like a preposition."""
    places = [i for i, pairs in enumerate(pairwise(sentence), 1) if _takes_like(*pairs)]
    if not places or not _is_chatty(sentence):
        return None
    i = rng.choice(places)
    return [*sentence[:i], ("like", "UH"), *sentence[i:]]


def with_cause(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """``Cause it rained .``, as people say it. It looks like a command."""
    spoken = {"because": "cause", "Because": "Cause"}
    changed = [(spoken.get(word, word), tag) for word, tag in sentence]
    return changed if changed != sentence and _is_chatty(sentence) else None


def headed(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """``Update - the road is open .`` The heading is a noun, though it looks like a command."""
    nouns = [word for word, tag in sentence if tag == "NN" and word.isalpha() and word.islower()]
    if not nouns or len(sentence) > 15:
        return None
    heading = rng.choice([str.title, str.title, str.upper])(rng.choice(nouns))
    return [(heading, "NN"), (rng.choice("-:"), ":"), *sentence]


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


def _takes_like(before: Pair, after: Pair) -> bool:
    """Whether a "like" between two words could only be a filler."""
    word, tag = after
    if word == "not":
        return False
    if before[1] in _FINITE:
        return tag in ("RB", "JJ", "VBG", "CD") and word.isalpha()
    return before[1] in ("IN", "CC") and tag in ("CD", "WRB", "IN")


def _is_chatty(sentence: Sentence) -> bool:
    return len(sentence) <= 20 and any(tag == "PRP" for _, tag in sentence)


def _chat_spelling(word: str, tag: str, rng: random.Random) -> str:
    word = word if tag == "NNP" and rng.random() < 0.5 else word.lower()
    chance = rng.random()
    if word in _CHAT_SPELLINGS and chance < 0.3:
        return rng.choice(_CHAT_SPELLINGS[word].split())
    if tag == "VBG" and word.endswith("ing") and chance < 0.4:
        return word[:-1]
    if tag in ("RB", "JJ", "UH", "NN", "PRP") and word.isalpha() and chance < 0.04:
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
    texted: 0.1,
    mistyped: 0.015,
    emphatic: 0.02,
    hesitant: 0.03,
    with_like: 0.02,
    with_cause: 0.25,
    headed: 0.02,
    decorated: 0.01,
    renamed: 0.015,
    left_whole: 0.12,
    without_apostrophe: 0.12,
    cut_at_apostrophe: 0.12,
}
# Most of our notes are in whole sentences, and most real ones are not.
REWRITES_OF_NOTES = REWRITES | {telegram: 0.8, noun_phrase: 0.3, texted: 0.0, with_like: 0.0}


def with_rewrites(
    document: list[Sentence], rng: random.Random, shares: Mapping[Rewrite, float] = REWRITES
) -> list[Sentence]:
    """The document, followed by rewritten copies of some of its sentences."""
    copies = [
        rewrite(sentence, rng)
        for sentence in document
        for rewrite, share in shares.items()
        if rng.random() < share
    ]
    return [*document, *filter(None, copies)]


def run_on(document: list[Sentence]) -> list[Sentence]:
    """Each sentence that lacks a final mark, joined to the next.

    That is how a heading or a greeting reaches the model when a user tags a whole passage.
    """
    pairs = (first + second for first, second in pairwise(document))
    return [pair for pair in pairs if len(sentence_spans([word for word, _ in pair])) == 1]
