"""The tag sets, and the tables between them that the readers and the tagger share.

Extended Penn tags are those of OntoNotes and the web treebank. Classic Penn tags are the 45 that
`nltk.pos_tag` gives. The 12 universal tags are NLTK's, and UPOS is the 17 of Universal
Dependencies.
"""

UPOS = frozenset(
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)

_PENN_BY_UNIVERSAL = {
    ".": "! # $ '' `` ( ) , -LRB- -RRB- . : ? HYPH NFP",
    "ADJ": "JJ JJR JJS",
    "ADP": "IN",
    "ADV": "RB RBR RBS WRB",
    "CONJ": "CC",
    "DET": "DT EX PDT WDT",
    "NOUN": "NN NNS NNP NNPS",
    "NUM": "CD",
    "PRON": "PRP PRP$ WP WP$",
    "PRT": "POS RP TO",
    "VERB": "MD VB VBD VBG VBN VBP VBZ",
    "X": "FW LS SYM UH ADD AFX GW XX",
}
#: The universal tag of each Penn tag, classic or extended, when the word is not considered.
UNIVERSAL = {
    penn: universal for universal, tags in _PENN_BY_UNIVERSAL.items() for penn in tags.split()
}

#: The classic tag of each extended tag that is not classic itself.
CLASSIC = {
    "HYPH": ":",
    "NFP": "SYM",
    "ADD": "NN",
    "AFX": "JJ",
    "GW": "NN",
    "XX": "NN",
    "-LRB-": "(",
    "-RRB-": ")",
}

_WORDS_BY_CLASSIC = {
    "TO": "to To TO tO",
    "#": "#",
    ":": "... … -- ; :",
    "(": "( [ {",
    ")": ") ] }",
    "-LRB-": "-LRB- -LSB- -LCB- -lrb- -lsb- -lcb-",
    "-RRB-": "-RRB- -RSB- -RCB- -rrb- -rsb- -rcb-",
}
#: The words that have one classic tag, whatever their extended tag is.
CLASSIC_WORDS = {word: tag for tag, words in _WORDS_BY_CLASSIC.items() for word in words.split()}

# The UPOS tags that the universal set spells differently or lacks.
_UNIVERSAL_BY_UPOS = {
    "AUX": "VERB",
    "CCONJ": "CONJ",
    "PART": "PRT",
    "PROPN": "NOUN",
    "PUNCT": ".",
    "SCONJ": "ADP",
}


def classic_tag(word: str, tag: str) -> str:
    """The classic Penn tag of a word that has an extended one.

    Examples
    --------
    >>> classic_tag("to", "IN"), classic_tag("-", "HYPH"), classic_tag("otters", "NNS")
    ('TO', ':', 'NNS')
    """
    return CLASSIC_WORDS.get(word) or CLASSIC.get(tag, tag)


def universal_tag(word: str, tag: str) -> str:
    """The universal tag of a tagged word, as the English tagger would show it.

    A Penn tag goes by way of the classic tags, as in NLTK. An unknown tag gives ``X``.

    Examples
    --------
    >>> universal_tag("to", "IN"), universal_tag("Mara", "PROPN"), universal_tag("ran", "VERB")
    ('PRT', 'NOUN', 'VERB')
    """
    if tag in UNIVERSAL:
        return UNIVERSAL[classic_tag(word, tag)]
    if tag in _PENN_BY_UNIVERSAL:
        return tag
    return _UNIVERSAL_BY_UPOS.get(tag, "X")
