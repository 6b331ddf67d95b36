"""What the parsers share about tokens: reading a tag, knowing one, escapes and full stops."""

import re
from collections.abc import Callable, Collection
from functools import lru_cache
from itertools import islice
from typing import TypeVar

from corpora_readers.errors import Malformed, shortened
from corpora_readers.formats.records import Request
from corpora_readers.tables.rows import BLANK, is_number, unquote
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
_PROBABILITY = re.compile(r"(?<=.)=[01]\.\d+$")
_LONGEST_TAG_LIST = 400  # characters of a message; the Penn tags fit

STOPS = frozenset(". ! ? 。 ！ ？".split())
UNMARKED_SENTENCES = (
    "a file with a token on each row does not mark its sentences, so they were cut after "
    "full stops; put blank lines between them to say otherwise"
)

_CLOSERS = frozenset("'' ” ’ ) ] } -RRB- » 」 』 ）".split())

_ESCAPES = {
    "-LRB-": "(",
    "-LCB-": "{",
    "-LSB-": "[",
    "-LAB-": "<",
    "-AMP-": "&",
    "\\/": "/",
    "-RRB-": ")",
    "-RCB-": "}",
    "-RSB-": "]",
    "-RAB-": ">",
    "\\*": "*",
}
_ESCAPE = re.compile("|".join(map(re.escape, _ESCAPES)))

T = TypeVar("T")


def is_familiar_tag(text: str) -> bool:
    """Whether this is a Penn, universal, UPOS, TreeTagger or Japanese tag.

    Examples
    --------
    >>> is_familiar_tag("NNS"), is_familiar_tag("PERSON")
    (True, False)
    """
    return text in _ENGLISH_TAGS or (not text.isascii() and bool(_JAPANESE_TAG.fullmatch(text)))


@lru_cache(1000)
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


class FullStops:
    """Follows the tokens of a sentence, which ends after a full stop and any closing quotes.

    Examples
    --------
    >>> stops = FullStops()
    >>> [word for word in '" Go . " She went .'.split() if stops.starts_sentence(word)]
    ['She']
    """

    def __init__(self) -> None:
        self._has_stopped = False
        self._quote_is_open = False

    def starts_sentence(self, word: str, tag: str | None = None) -> bool:
        """Take the next token, and say whether the sentence ended before it."""
        is_stop = word in STOPS or tag == "SENT"  # TreeTagger's tag for the last token
        is_closer = word in _CLOSERS or (word == '"' and self._quote_is_open)
        starts = self._has_stopped and not is_stop and not is_closer
        if starts:
            self._has_stopped = False
        if is_stop:
            self._has_stopped = True
        if word == '"':
            self._quote_is_open = not self._quote_is_open
        return starts


def unescape(word: str, tag: str | None) -> str:
    """The word as it stood in the text, without Penn's and OntoNotes's markup."""
    if word in ("/.", "/?", "/-") or (tag == "UH" and word[0] == "%" and word != "%"):
        return word[1:]
    if "-" in word or "\\" in word:
        return _ESCAPE.sub(lambda match: _ESCAPES[match[0]], word)
    return word


def most(test: Callable[[T], object], items: Collection[T]) -> bool:
    """Whether more than half pass, so that a broken row is reported as such and hides no layout.

    Examples
    --------
    >>> most(str.isupper, ["NN", "VBD", "eased"]), most(str.isupper, [])
    (True, False)
    """
    results = map(bool, map(test, items))
    needed = len(items) // 2 + 1
    passed = sum(islice(results, needed))
    if passed in (0, needed):  # The others cannot change it.
        return passed == needed
    return passed + sum(results) >= needed
