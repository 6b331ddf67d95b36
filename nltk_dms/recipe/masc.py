"""MASC's tags, brought into line with those of EWT and GUM.

MASC tags *which* as WP, *of course* as two adverbs, many years as nouns, and nearly every adverb
after a verb as a particle. Where a difference is one of convention, a tagger that knows only EWT
and GUM decides. Everywhere else MASC's own tag stands, however sure that tagger is.
"""

from collections import Counter
from collections.abc import Callable

from nltk_dms.recipe.conventions import Documents, Sentence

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


def reconciled(
    masc: Documents, standard: Documents, tag: Callable[[list[str]], Sentence]
) -> Documents:
    """MASC in the conventions of the `standard` treebanks, on which `tag` was trained."""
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
