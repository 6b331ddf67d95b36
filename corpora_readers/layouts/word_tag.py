"""Words joined to their tags: word/TAG and word_TAG lines, Treebank .pos, GENIA and MedPost."""

import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain

from ..document import TaggedSentence
from ..errors import CorpusWarning, Malformed
from .records import Record, Request, Tags, check_length
from .words import BLANK, split_around_placeholders, split_spaces, unescape

RULE = re.compile(r"={10,}")
MEDPOST_ID = re.compile(r"P(\d{8})[A-Z]\d+")

_BRACKET_TAGS = {"(": "-LRB-", ")": "-RRB-"}
_CLOSERS = ("''", "-RRB-")


def read_lines(separator: str, lines: Iterable[str], request: Request) -> Iterator[Record]:
    """A sentence on each line."""
    tags = Tags(request, alternatives=True)
    for number, line in enumerate(lines, 1):
        if line := line.strip(BLANK):
            try:
                try:
                    tokens = _pairs(split_spaces(line), separator, tags)
                except Malformed:
                    tokens = _pairs(split_around_placeholders(line), separator, tags)
            except Malformed as problem:
                raise request.error(number, problem) from None
            if separator == "/" and "\\" in line:
                tokens = [(word.replace("\\/", "/"), tag) for word, tag in tokens]
            yield Record(number, tokens)


def read_medpost(lines: Iterable[str], request: Request) -> Iterator[Record]:
    warnings.warn(
        "MedPost's tags are not Penn tags: do not mix it with Penn data",
        CorpusWarning,
        stacklevel=1,
    )
    abstract = None

    def without_ids() -> Iterator[str]:
        nonlocal abstract
        for line in lines:
            if match := MEDPOST_ID.fullmatch(line.strip(BLANK)):
                abstract = match[1]
            yield "" if match else line

    for record in read_lines("_", without_ids(), request):
        yield record._replace(document=abstract)


def read_treebank_pos(lines: Iterable[str], request: Request) -> Iterator[Record]:
    """Sentences are not marked: one ends at a rule, or at a full stop and its closing quotes."""
    tags = _PennTags(request)
    tokens: TaggedSentence = []
    start, stopped = 0, False
    for number, line in enumerate(chain(lines, ["=" * 38]), 1):
        line = line.strip(BLANK)
        if not line or line.startswith("*x*"):
            continue
        if line[0] == "=" and RULE.fullmatch(line):
            if tokens:
                yield Record(start, tokens)
            tokens, stopped = [], False
            continue
        try:
            pairs = _pairs([f for f in split_spaces(line) if f != "[" and f != "]"], "/", tags)
            check_length(tokens)
        except Malformed as problem:
            raise request.error(number, problem) from None
        for word, tag in pairs:
            if stopped and tag not in _CLOSERS and tag != ".":
                yield Record(start, tokens)
                tokens, stopped = [], False
            if not tokens:
                start = number
            tokens.append((word if word.isalnum() else unescape(word, tag), tag))
            stopped = stopped or tag == "."


def read_genia(lines: Iterable[str], request: Request) -> Iterator[Record]:
    """A token on each line, and a rule after each sentence."""
    tags = _PennTags(request)
    tokens: TaggedSentence = []
    start, abstract = 0, None
    for number, line in enumerate(chain(lines, ["=" * 20]), 1):
        if RULE.fullmatch(line := line.strip(BLANK)):
            if tokens[:2] == [("UI", "LS"), ("-", ":")] and len(tokens) > 2:
                abstract, tokens = tokens[2][0], tokens[3:]
            if tokens[:2] in ([("TI", "LS"), ("-", ":")], [("AB", "LS"), ("-", ":")]):
                tokens = tokens[2:]
            if tokens:
                yield Record(start, tokens, abstract)
            tokens = []
        elif line:
            start = start if tokens else number
            try:
                tokens += [(unescape(word, tag), tag) for word, tag in _pairs([line], "/", tags)]
                check_length(tokens)
            except Malformed as problem:
                raise request.error(number, problem) from None


class _PennTags(Tags):
    """Spells the tags of brackets as the trees of the same corpora do."""

    def __init__(self, request: Request) -> None:
        super().__init__(request, alternatives=True)

    def __missing__(self, written: str) -> str | None:
        self[written] = super().__missing__(_BRACKET_TAGS.get(written, written))
        return self[written]


def _pairs(fields: list[str], separator: str, tags: Tags) -> TaggedSentence:
    pairs: TaggedSentence = []
    for field in fields:
        word, _, tag = field.rpartition(separator)
        if not word or not tag:
            raise Malformed(
                f"expected word{separator}TAG as token {len(pairs) + 1}; "
                "repair it, or give the layout option"
            )
        pairs.append((word, tags[tag]))
    return pairs
