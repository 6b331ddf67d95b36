"""Penn tags, classic and extended, mapped to NLTK's 12 universal tags."""

_PENN_TAGS = {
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

UNIVERSAL: dict[str, str] = {
    tag: universal for universal, tags in _PENN_TAGS.items() for tag in tags.split()
}
