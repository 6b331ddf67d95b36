"""One set of conventions for the treebanks, and the other ways that people tokenise them."""

import random
from collections.abc import Iterator, Sequence

Pair = tuple[str, str]
Sentence = list[Pair]
Documents = list[list[Sentence]]

_MODIFIED = ("NN", "JJ")

# The treebanks disagree on these uses of discourse words. Each gets the tag that is commonest in
# the spoken genres of GUM and MASC, or in all three general treebanks where those two are split.
_DISCOURSE = {("so", "UH"): "RB", ("so", "CC"): "RB", ("now", "UH"): "RB", ("like", "RP"): "UH"}
_WHEN_ALONE = {"right": "JJ", "well": "UH", "okay": "UH", "ok": "UH"}
_NEGATORS = ("no", "nil")
_TITLES = ("Mr", "Mrs", "Ms", "Dr")
_IN_NOUN_PHRASE = ("NN", "JJ", "VBG", "VBN")


def reconcile(sentence: Sequence[tuple[str, str]]) -> Sentence:
    """Where the treebanks' punctuation tags disagree, side with the Penn Treebank."""
    return [(word, _reconciled(word, tag)) for word, tag in sentence]


def _reconciled(word: str, tag: str) -> str:
    if tag == "," and word.strip(","):  # EWT tags dashes, ellipses and semicolons as commas.
        return "SYM" if word in "/|" else ":"
    return "VB" if tag == "VERB" else tag


def with_one_convention(sentence: Sentence) -> Sentence:
    """The sentence with its discourse words, and the negators of notes, tagged in one way."""
    return [_conventional(*pairs) for pairs in _neighbourhoods(sentence)]


def _neighbourhoods(sentence: Sentence) -> Iterator[tuple[Pair, Pair, Pair]]:
    """Each pair between its neighbours. A full stop stands beyond either end."""
    padded = [(".", "."), *sentence, (".", ".")]
    return zip(padded, sentence, padded[2:], strict=False)


def _conventional(before: Pair, pair: Pair, after: Pair) -> Pair:
    word, tag = pair
    lower = word.lower()
    is_alone = before[1] in (",", ".", "UH") and after[1] in (",", ".")
    if is_alone and lower in _WHEN_ALONE and tag in ("JJ", "RB", "UH"):
        return word, _WHEN_ALONE[lower]
    is_answer = tag == "UH" and after[1] == "NNP"  # As in "No Bob".
    if lower in _NEGATORS and after[1].startswith(_IN_NOUN_PHRASE):
        return pair if is_answer or tag in ("RB", "NNP") else (word, "DT")
    return word, _DISCOURSE.get((lower, tag), tag)


def with_fewer_names(sentence: Sentence) -> Sentence:
    """A line of notes, in which headings and clinical abbreviations are common nouns.

    The teacher has seen no notes, and often takes such words for names.
    """
    return [_in_notes(*pairs) for pairs in _neighbourhoods(sentence)]


def _in_notes(before: Pair, pair: Pair, after: Pair) -> Pair:
    word, tag = pair
    is_in_name = before[0].rstrip(".") in _TITLES or "NNP" in (before[1], after[1])
    is_heading = after[0] == ":"
    is_written_as_name = word[0].isupper() and any(map(str.islower, word)) and word != "Pt"
    if tag.startswith("NNP") and not is_in_name and (is_heading or not is_written_as_name):
        return word, tag.replace("NNP", "NN")
    return pair


def as_nltk_cuts(sentence: Sentence, rng: random.Random) -> Sentence:
    """A treebank's sentence with the tokens that `nltk.word_tokenize` would give."""
    return respell_quotes(join_slashes(join_hyphens(sentence)), rng)


def join_hyphens(sentence: Sentence) -> Sentence:
    """Write ``long - term`` as one token, as `nltk.word_tokenize` leaves it."""
    joined: Sentence = []
    start = 0
    while start < len(sentence):
        end = start + 1
        while (
            end + 1 < len(sentence)
            and sentence[end] == ("-", "HYPH")
            and sentence[end - 1][0][-1].isalnum()
            and sentence[end + 1][0][0].isalnum()
        ):
            end += 2
        parts = sentence[start:end]
        following = sentence[end][1] if end < len(sentence) else ""
        tag = _compound_tag([t for _, t in parts[::2]], following)
        joined.append(("".join(word for word, _ in parts), tag))
        start = end
    return joined


def join_slashes(sentence: Sentence) -> Sentence:
    """Write ``and / or`` as one token, as `nltk.word_tokenize` leaves it."""
    joined: Sentence = []
    for word, tag in sentence:
        is_pair = len(joined) > 1 and joined[-1][0] == "/" and joined[-2][1] == tag
        if is_pair and word.isalnum() and joined[-2][0][-1].isalnum():
            joined[-2:] = [(f"{joined[-2][0]}/{word}", tag)]
        else:
            joined.append((word, tag))
    return joined


def _compound_tag(tags: list[str], following: str) -> str:
    """As in the Penn guidelines, a hyphenated modifier is an adjective; else the head decides."""
    first, last = tags[0], tags[-1]
    if len(tags) == 1 or last.startswith("NNP") or set(tags) == {"CD"} or set(tags) == {"UH"}:
        return last
    if last == "CD" and first.startswith("NN"):
        return first
    if first == "AFX" and last != "VBN":
        return last
    if following.startswith(_MODIFIED):
        return "JJ"
    if last.startswith("NN") or last == "FW" or first == "AFX":
        return last
    if last == "VBG" and first.startswith("NN"):
        return "NN"
    if last in ("RP", "IN", "RB") and first.startswith(("VB", "NN")):
        return "NN"
    return last if last == "RB" else "JJ"


def respell_quotes(sentence: Sentence, rng: random.Random) -> Sentence:
    """Write double quotes straight, or as `nltk.word_tokenize` rewrites them.

    Curly quotes and ``-LRB-`` spellings need no examples: the word forms undo them.
    """
    rewritten = rng.random() < 0.5
    return [
        ((tag if rewritten else '"') if word in '"“”' and tag in ("``", "''") else word, tag)
        for word, tag in sentence
    ]


def capitalised(sentence: Sentence) -> Sentence:
    """The sentence with a capital as its first letter."""
    (word, tag), *rest = sentence
    return [(word[0].upper() + word[1:], tag), *rest]
