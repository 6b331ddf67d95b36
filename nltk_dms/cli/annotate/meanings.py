"""A few words on each Penn, universal and UPOS tag, for those who do not know them by heart."""

from collections.abc import Collection

_PENN = {
    "CC": "and, or, but",
    "CD": "number",
    "DT": "determiner: the, a, this",
    "EX": "there, as in 'there is'",
    "FW": "foreign word",
    "IN": "preposition, or if, because, that",
    "JJ": "adjective",
    "JJR": "adjective: larger",
    "JJS": "adjective: largest",
    "LS": "list marker",
    "MD": "modal: can, will, should",
    "NN": "noun, singular or mass",
    "NNS": "noun, plural",
    "NNP": "name, singular",
    "NNPS": "name, plural",
    "PDT": "all, as in 'all the'",
    "POS": "possessive 's",
    "PRP": "pronoun: she, it, them",
    "PRP$": "pronoun: my, its, their",
    "RB": "adverb",
    "RBR": "adverb: sooner, more",
    "RBS": "adverb: soonest, most",
    "RP": "particle, as in 'give up'",
    "SYM": "symbol",
    "TO": "to",
    "UH": "interjection: oh, yes",
    "VB": "verb, base form: to take",
    "VBD": "verb, past: took",
    "VBG": "verb: taking",
    "VBN": "verb, participle: taken",
    "VBP": "verb, present: they take",
    "VBZ": "verb, present: she takes",
    "WDT": "which; that, as a relative",
    "WP": "who, what",
    "WP$": "whose",
    "WRB": "when, where, how",
    ".": "end of a sentence",
    ",": "comma",
    ":": "colon, dash, ellipsis",
    "``": "opening quote",
    "''": "closing quote",
    "$": "currency sign",
    "#": "number sign",
    "(": "opening bracket",
    ")": "closing bracket",
    "-LRB-": "opening bracket",
    "-RRB-": "closing bracket",
    "ADD": "web or mail address",
    "AFX": "affix, set apart",
    "GW": "part of a broken word",
    "HYPH": "hyphen",
    "NFP": "decoration, emoticon",
    "XX": "unintelligible",
}
_UNIVERSAL = {
    "ADJ": "adjective",
    "ADP": "preposition",
    "ADV": "adverb",
    "CONJ": "and, or, but",
    "DET": "determiner: the, a, this",
    "NOUN": "noun or name",
    "NUM": "number",
    "PRON": "pronoun",
    "PRT": "particle: to, 's, up",
    "VERB": "verb",
    "X": "anything else",
    ".": "punctuation",
}
_UPOS = {
    "ADJ": "adjective",
    "ADP": "preposition",
    "ADV": "adverb",
    "AUX": "auxiliary: is, has, will",
    "CCONJ": "and, or, but",
    "DET": "determiner: the, a, this",
    "INTJ": "interjection: oh, yes",
    "NOUN": "noun",
    "NUM": "number",
    "PART": "particle: to, 's, not",
    "PRON": "pronoun",
    "PROPN": "name",
    "PUNCT": "punctuation",
    "SCONJ": "if, because, that",
    "SYM": "symbol",
    "VERB": "verb",
    "X": "anything else",
}


def meanings_of(tags: Collection[str]) -> dict[str, str]:
    """Each tag's meaning; none for an unknown tag set, whose letters may mean something else.

    Examples
    --------
    >>> meanings_of(["NN", "NNS"])["NNS"]
    'noun, plural'
    """
    for meanings in _PENN, _UNIVERSAL, _UPOS:
        if meanings.keys() >= set(tags):
            return meanings
    return {}
