"""The tag sets, and the tables between them that the readers and the tagger share.

Extended Penn tags are those of OntoNotes and the web treebank. Classic Penn tags are the 45 that
`nltk.pos_tag` gives. The 12 universal tags are NLTK's, and UPOS is the 17 of Universal
Dependencies.
"""

import re
from collections.abc import Collection
from functools import lru_cache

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

# The tags of the Brown corpus and of TreeTagger that are not Penn's, by the nearest that is.
_OTHERS_BY_PENN = {
    ".": "SENT",
    ":": "--",
    "''": "' \"",
    "DT": "AT ABX DTI DTS DTX DT$",
    "PDT": "ABL ABN",
    "IN": "CS IN/THAT",
    "CD": "CD$",
    "JJ": "AP AP$ OD JJ$",
    "JJS": "JJT",
    "NN": "NN$ NR NR$ PN PN$",
    "NNS": "NNS$ NRS",
    "NNP": "NP NP$",
    "NNPS": "NPS NPS$",
    "PRP": "PP PPS PPSS PPO PPL PPLS",
    "PRP$": "PP$ PP$$",
    "RB": "* QL QLP RN RB$",
    "RBS": "RBT",
    "VB": "BE DO HV VH VV VD",
    "VBD": "BED BEDZ DOD HVD VHD VVD VDD",
    "VBG": "BEG HVG VHG VVG VDG",
    "VBN": "BEN HVN VHN VVN VDN",
    "VBP": "BEM BER VHP VVP VDP",
    "VBZ": "BEZ DOZ HVZ VHZ VVZ VDZ",
    "WP": "WPO WPS",
    "WRB": "WQL",
    "FW": "NIL",
}
_PENN_BY_OTHER = {other: penn for penn, tags in _OTHERS_BY_PENN.items() for other in tags.split()}
_BROWN_SUFFIXES = re.compile(r"-(TL|HL|NC|T|N)\b")  # in a title, a headline or a citation


def classic_tag(word: str, tag: str) -> str:
    """The classic Penn tag of a word that has an extended one.

    Examples
    --------
    >>> classic_tag("to", "IN"), classic_tag("-", "HYPH"), classic_tag("otters", "NNS")
    ('TO', ':', 'NNS')
    """
    return CLASSIC_WORDS.get(word) or CLASSIC.get(tag, tag)


@lru_cache(1000)
def penn_tag(tag: str) -> str | None:
    """The Penn tag that is nearest to one of Brown's or TreeTagger's. None if it is neither's.

    Examples
    --------
    >>> penn_tag("NN-TL"), penn_tag("pps+hvd"), penn_tag("VVZ"), penn_tag("DRUG")
    ('NN', 'PRP', 'VBZ', None)
    """
    # Brown joins the tags of a contraction with +, and marks negation with *.
    plain = _BROWN_SUFFIXES.sub("", tag.upper()).partition("+")[0]
    plain = plain.removesuffix("*") or plain
    if plain.startswith("FW-"):
        return "FW"
    return plain if plain in UNIVERSAL else _PENN_BY_OTHER.get(plain)


def has_universal_tag(tag: str) -> bool:
    """Whether `universal_tag` knows this tag."""
    return tag in _PENN_BY_UNIVERSAL or tag in UPOS or penn_tag(tag) is not None


def universal_tag(word: str, tag: str) -> str:
    """The universal tag of a tagged word, as the English tagger would show it.

    A Penn, Brown or TreeTagger tag goes by way of the classic tags, as in NLTK.
    An unknown tag gives ``X``.

    Examples
    --------
    >>> universal_tag("to", "IN"), universal_tag("Mara", "PROPN"), universal_tag("had", "HVD")
    ('PRT', 'NOUN', 'VERB')
    """
    if tag in _PENN_BY_UNIVERSAL and tag not in UNIVERSAL:
        return tag
    if penn := penn_tag(tag):
        return UNIVERSAL[classic_tag(word, penn)]
    return _UNIVERSAL_BY_UPOS.get(tag, "X")


def is_upos(tags: Collection[str]) -> bool:
    """Whether these are UPOS tags, and not only those that the universal set has too.

    Examples
    --------
    >>> is_upos(["NOUN", "PUNCT"]), is_upos(["NOUN", "VERB"]), is_upos(["NN", "PUNCT"])
    (True, False, False)
    """
    return UPOS.issuperset(tags) and not _PENN_BY_UNIVERSAL.keys() >= set(tags)


def is_penn(tags: Collection[str]) -> bool:
    """Whether most of these are Penn tags. A model that has others may be for any language."""
    return 2 * sum(tag in UNIVERSAL for tag in tags) > len(tags)
