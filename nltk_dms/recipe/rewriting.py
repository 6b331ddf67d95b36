"""Tagged sentences rewritten as the kinds of text that treebanks have little of."""

import random
import string
from collections.abc import Callable

from nltk_dms.recipe.conventions import Sentence

Rewrite = Callable[[Sentence, random.Random], Sentence | None]

_FINITE = ("VBZ", "VBD", "VBP")
_COPULAS = {"is", "are", "was", "were", "am"}
_BULLETS = "•◦▪■●○‣►▶→✓✔☐★*-–+>·"
_EMOJI = [
    chr(c)
    for start in (0x1F300, 0x1F440, 0x1F600, 0x1F910, 0x2600)
    for c in range(start, start + 64)
]
_EMOTICONS = [":)", ":(", ":D", ";)", ":-)", ":P", "<3", ":/", "^_^", "xD"]
_FIELDS = ["Known lastname", "Known firstname", "Hospital", "Name", "Last Name", "Location"]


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


def decorated(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """With a bullet before it, or an emoji or an address after it."""
    kind = rng.random()
    if kind < 0.35:
        return [(rng.choice(_BULLETS), "NFP"), *sentence]
    if kind < 0.8:
        emoji = rng.choice(_EMOJI if rng.random() < 0.8 else _EMOTICONS) * rng.choice([1, 1, 1, 2])
        return [*_as_fragment(sentence, rng), (emoji, "NFP")]
    name, path = _letters(rng), "/".join(_letters(rng) for _ in range(rng.randrange(3)))
    site = f"{name}.{rng.choice(['com', 'org', 'net', 'io', 'edu', 'gov', 'co.uk'])}"
    address = rng.choice(
        [
            f"https://{site}/{path}",
            f"http://www.{site}/{path}",
            f"www.{site}",
            f"{_letters(rng)}@{site}",
        ]
    )
    scheme, colon, rest = address.partition(":")
    if colon and rng.random() < 0.5:  # As NLTK's tokeniser cuts it.
        return [*sentence, (scheme, "ADD"), (colon, ":"), (rest, "ADD")]
    return [*sentence, (address, "ADD")]


def alone(sentence: Sentence, rng: random.Random) -> Sentence | None:
    """One word by itself, as in a search, a table's cell or a call for a single word's tag."""
    word, tag = rng.choice(sentence)
    return [(word.lower() if tag == "UH" else word, tag)] if word.isalpha() else None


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
    (word, tag), *rest = sentence
    if rest and rest[-1][0] == "." and rng.random() < 0.4:
        rest.pop()
    return [(word[0].upper() + word[1:] if rng.random() < 0.8 else word, tag), *rest]


def _letters(rng: random.Random) -> str:
    return "".join(rng.choices(string.ascii_lowercase * 2 + string.digits, k=rng.randint(3, 9)))


# Each rewrite, and the share of sentences on which it is tried.
REWRITES: dict[Rewrite, float] = {command: 0.3, telegram: 0.06, alone: 0.1}
REWRITES |= {decorated: 0.015, renamed: 0.02}


def with_rewrites(document: list[Sentence], rng: random.Random) -> list[Sentence]:
    """The document, followed by rewritten copies of some of its sentences."""
    tried = [(r, s) for s in document for r, share in REWRITES.items() if rng.random() < share]
    return [*document, *filter(None, (rewrite(sentence, rng) for rewrite, sentence in tried))]
