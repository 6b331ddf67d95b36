"""One set of conventions for the treebanks, and the other ways that people tokenise them."""

import random
from collections import Counter
from collections.abc import Callable, Sequence

Sentence = list[tuple[str, str]]
Documents = list[list[Sentence]]

_MODIFIED = ("NN", "JJ")

_FEWEST_TOKENS = 12  # With fewer of a word in EWT and GUM, its other tags may not have come up.
_FEWEST_REPEATS = 4  # A convention shows in MASC at least so often.
_FOREIGN_SHARE = 0.02  # A tag is foreign to a word if EWT and GUM give it more rarely than this.
# Words on which the treebanks draw the line between these tags in different places.
_DISPUTED = {
    "out up down over in on off around about back away along through": {"RP", "RB", "IN"},
    "all both": {"DT", "PDT", "RB"},
    "more less": {"JJR", "RBR"},
    "most least": {"JJS", "RBS", "RB"},
    "so": {"CC", "RB", "IN", "UH"},
    "once": {"RB", "IN"},
    "one": {"CD", "NN", "PRP"},
    "states": {"NNP", "NNPS"},
}
_DISPUTED_TAGS = {word: tags for words, tags in _DISPUTED.items() for word in words.split()}
# A new use of a word as a noun or a verb is what MASC is wanted for, and no convention.
_OPEN_TAGS = {"NN", "NNS", "NNP", "VB", "VBP", "VBZ", "VBD", "VBN", "VBG"}


def reconcile(sentence: Sequence[tuple[str, str]]) -> Sentence:
    """Where the treebanks' punctuation tags disagree, side with the Penn Treebank."""
    return [(word, _reconciled(word, tag)) for word, tag in sentence]


def _reconciled(word: str, tag: str) -> str:
    if tag == "," and word.strip(","):  # EWT tags dashes, ellipses and semicolons as commas.
        return "SYM" if word in "/|" else ":"
    return "VB" if tag == "VERB" else tag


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


def reconcile_masc(
    masc: Documents, standard: Documents, tag: Callable[[list[str]], Sentence]
) -> Documents:
    """MASC in the conventions of the `standard` treebanks, on which `tag` was trained.

    MASC tags *which* as WP, *of course* as two adverbs, many years as nouns, and nearly every
    adverb after a verb as a particle. Where a difference is one of convention, `tag` decides.
    Everywhere else MASC's own tag stands, however sure that tagger is.
    """
    foreign = _foreign_pairs(masc, standard)

    def settled(word: str, own: str, other: str) -> str:
        lower = word.lower()
        is_disputed = {own, other} <= _DISPUTED_TAGS.get(lower, set())
        is_word = any(map(str.isalpha, word))
        if own == "XX" or not is_word or is_disputed or (lower, own) in foreign:
            return other
        return own

    def sentence_reconciled(sentence: Sentence) -> Sentence:
        others = tag([word for word, _ in sentence])
        pairs = zip(sentence, others, strict=True)
        return [(word, settled(word, own, other)) for (word, own), (_, other) in pairs]

    return [list(map(sentence_reconciled, document)) for document in masc]


def _foreign_pairs(masc: Documents, standard: Documents) -> set[tuple[str, str]]:
    """The pairs of a lower-case word and a tag that MASC repeats and the others all but lack."""
    standard_pairs = _pair_counts(standard)
    standard_words: Counter[str] = Counter()
    for (word, _), count in standard_pairs.items():
        standard_words[word] += count
    return {
        (word, tag)
        for (word, tag), count in _pair_counts(masc).items()
        if tag not in _OPEN_TAGS
        and count >= _FEWEST_REPEATS
        and standard_words[word] >= _FEWEST_TOKENS
        and standard_pairs[word, tag] < _FOREIGN_SHARE * standard_words[word]
    }


def _pair_counts(documents: Documents) -> Counter[tuple[str, str]]:
    sentences = (sentence for document in documents for sentence in document)
    return Counter((word.lower(), tag) for sentence in sentences for word, tag in sentence)
