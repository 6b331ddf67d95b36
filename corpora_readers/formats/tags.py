"""Reading a tag, and telling tags from other things that stand beside words."""

import re

from corpora_readers.errors import Malformed, shortened
from corpora_readers.formats.request import Request
from corpora_readers.tables.rows import BLANK, unquote
from corpora_readers.tagsets import UNIVERSAL, UPOS

NUMBERS_FOR_TAGS = (
    "found a number where a tag should be; export the tags' names, or list the numbers in the "
    "tags option if they are the tags"
)

_TREETAGGER = "SENT NP NPS PP PP$ IN/that VV VVD VVG VVN VVP VVZ VH VHD VHG VHN VHP VHZ"
_ENGLISH_TAGS = frozenset([*UNIVERSAL, *UNIVERSAL.values(), *UPOS, *_TREETAGGER.split(), "_SP"])
_JAPANESE_TAG = re.compile(r"[\u3040-\u9fff-]{0,8}(詞|記号|語尾|接頭辞|接尾辞)[\u3040-\u9fff-]*")
# Other corpora spell these in any letter case.
_WORD_CLASSES = frozenset(
    "N V ART PUNC PREP INT MISC ADJECTIVE ADVERB ARTICLE CONJUNCTION DETERMINER INTERJECTION "
    "NUMERAL PARTICLE PREPOSITION PRONOUN PUNCTUATION".split()
)
_TAG_SHAPE = re.compile(r"[A-Z][A-Z0-9$+|*:._(,-]*|[^\w\s]{1,3}|-[A-Z]+-|_|[\u3040-\u9fff-]+")
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_PROBABILITY = re.compile(r"(?<=.)=[01]\.\d+$")
_LONGEST_TAG_LIST = 400  # characters of a message; the Penn tags fit


def is_familiar_tag(text: str) -> bool:
    """Whether this is a Penn, universal, UPOS, TreeTagger or Japanese tag.

    Examples
    --------
    >>> is_familiar_tag("NNS"), is_familiar_tag("PERSON")
    (True, False)
    """
    return text in _ENGLISH_TAGS or (not text.isascii() and bool(_JAPANESE_TAG.fullmatch(text)))


def looks_like_tag(text: str) -> bool:
    """Whether this may be a tag of any tag set, or the ``_`` that stands for none.

    Examples
    --------
    >>> [looks_like_tag(text) for text in ["VVFIN", "Punc", "otter", "28"]]
    [True, True, False, False]
    """
    capitals = text.upper()
    if capitals in _ENGLISH_TAGS or capitals in _WORD_CLASSES or text in _ENGLISH_TAGS:
        return True
    return bool(_TAG_SHAPE.fullmatch(text))


def is_number(text: str) -> bool:
    """Whether this is a whole or decimal number."""
    return bool(_NUMBER.fullmatch(text))


class Tags(dict[str, str | None]):
    """Maps a tag as written to the tag as read, so that each distinct one is checked only once.

    Parameters
    ----------
    request : Request
    has_alternatives : bool
        Whether a tag may be followed by others, as in ``JJ|VBN`` or ``VBD=0.912|NN=0.080``.
    may_be_empty : bool
        Whether an empty tag means an unlabelled token, as ``_`` does.

    Examples
    --------
    >>> tags = Tags(Request(), has_alternatives=True)
    >>> tags["JJ|VBN"], tags["_"]
    ('JJ', None)
    """

    def __init__(
        self, request: Request, *, has_alternatives: bool = False, may_be_empty: bool = False
    ) -> None:
        self._request = request
        self._has_alternatives = has_alternatives
        self._may_be_empty = may_be_empty or not request.needs_tags

    def __missing__(self, written: str) -> str | None:
        tag = unquote(written.strip(BLANK))
        if self._has_alternatives:
            tag = _PROBABILITY.sub("", tag.partition("|")[0]) or tag
        if self._request.needs_upos and tag == "CONJ":  # its name before version 2
            tag = "CCONJ"
        if tag == "_" or (self._may_be_empty and tag in ("", '""')):
            self[written] = None
        else:
            self._check(tag)
            self[written] = tag
        return self[written]

    def _check(self, tag: str) -> None:
        # No message shows the tag: in a shifted row it would be a word of the text.
        allowed = self._request.allowed_tags
        if not tag:
            raise Malformed("the tag is empty; write _ for an unlabelled token")
        if allowed is not None and tag not in allowed:
            choices = shortened(" ".join(sorted(allowed)), _LONGEST_TAG_LIST)
            raise Malformed(f"the label is outside the tag set; use one of: {choices}")
        if allowed is None and self._request.needs_tags and is_number(tag):
            raise Malformed(NUMBERS_FOR_TAGS)
        if self._request.needs_upos and tag not in UPOS:
            raise Malformed(
                "the tag is not one of the 17 UPOS tags, and no table gives those from other "
                "tags; use the tagset 'universal', or a corpus with a UPOS column"
            )
