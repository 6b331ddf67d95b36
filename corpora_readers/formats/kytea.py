"""KyTea's full, dictionary and partial formats, and the three-valued notation of Mori et al."""

import re
from collections.abc import Iterable, Iterator

from corpora_readers.document import TaggedSentence
from corpora_readers.errors import CorpusError, Malformed
from corpora_readers.formats.records import Record, Request
from corpora_readers.formats.tokens import Tags
from corpora_readers.partial import PartialSentence
from corpora_readers.tables.rows import BLANK

#: The signs for an unknown boundary in each partial layout. The first is the one that we write.
UNKNOWN_BOUNDARY = {"kytea-partial": " ?", "three-valued": "_ ␣"}
KYTEA_LAYOUTS = ("kytea", "kytea-dictionary", *UNKNOWN_BOUNDARY)

_KNOWN_BOUNDARY = {"|": True, "-": False}
_ESCAPED = re.compile(r"\\(.)")
_FIELD = re.compile(r"(?:\\.?|[^ \t\\])+")
# Only the first level of tags is the part of speech, and of alternatives the first is kept.
_WORD_AND_TAG = re.compile(
    r"(?P<word>(?:\\.|[^\\/])+)"
    r"(?:/(?P<tag>(?:\\.|[^\\/&])*)(?:\\.|[^\\])*)?"
)
_CHARACTER_TAG_AND_SIGN = {
    layout: re.compile(
        r"(?P<character>\\.|[^\\|/ \t])"
        rf"(?:/(?P<tag>(?:\\.|[^\\/&|{unknown}])*)(?:\\.|[^\\|{unknown}])*)?"
        rf"(?P<sign>[-|{unknown}]|$)"
    )
    for layout, unknown in UNKNOWN_BOUNDARY.items()
}


def read_kytea(layout: str, lines: Iterable[str], request: Request) -> Iterator[Record]:
    """A sentence on each line, in one of `KYTEA_LAYOUTS`.

    Examples
    --------
    >>> next(read_kytea("kytea", ["猫/名詞/ねこ だ"], Request())).tokens
    [('猫', '名詞'), ('だ', None)]
    """
    tags = Tags(request)
    for number, line in enumerate(lines, 1):
        text = trim(line)
        if not text:
            continue
        try:
            if layout in UNKNOWN_BOUNDARY:
                partial = parse_partial(text, layout, tags)
                tokens = [] if None in partial.boundaries else partial.to_tagged()
                record = Record(number, tokens, partial=partial)
            else:
                record = Record(number, _parse_full(text, tags))
            if layout == "kytea-dictionary" and len(record.tokens) != 1:
                raise Malformed("expected one word on the line; for sentences use layout 'kytea'")
        except (Malformed, CorpusError) as problem:
            raise request.error(number, problem) from None
        yield record


def trim(line: str) -> str:
    """Strip a line, but not of a final space that is escaped."""
    line = line.lstrip(BLANK)
    text = line.rstrip(BLANK)
    if not text.endswith("\\"):
        return text
    backslashes = len(text) - len(text.rstrip("\\"))
    return line[: len(text) + backslashes % 2]


def parse_partial(line: str, layout: str, tags: Tags) -> PartialSentence:
    """A line with a sign between every two characters."""
    characters: list[str] = []
    boundaries: list[bool | None] = []
    tagged_spans = []
    has_outer_bars = layout == "three-valued"
    position = 1 if has_outer_bars and line.startswith("|") else 0
    word_start = 0
    sign = ""
    while position < len(line):
        match = _CHARACTER_TAG_AND_SIGN[layout].match(line, position)
        if not match:
            raise Malformed(
                f"expected a character and a boundary mark at column {position + 1} ({layout}); "
                "a tag ends at |, and a literal mark needs a backslash"
            )
        sign = match["sign"]
        characters.append(match["character"][-1])
        boundaries.append(_KNOWN_BOUNDARY.get(sign))
        if tag := _tag(match, tags):
            tagged_spans.append((word_start, len(characters), tag))
        if sign == "|":
            word_start = len(characters)
        position = match.end()
    ends_well = not sign or (has_outer_bars and sign == "|")
    if not characters or not ends_well:
        raise Malformed("the line ends in a boundary mark; remove it, or add the lost character")
    return PartialSentence("".join(characters), tuple(boundaries[:-1]), tuple(tagged_spans))


def format_full(sentence: Iterable[tuple[str, str | None]]) -> str:
    """A line of the full format."""
    return " ".join(escape(word) + _format_tag(tag) for word, tag in sentence)


def format_partial(sentence: PartialSentence, layout: str) -> str:
    """A line of one of the partial layouts."""
    unknown = UNKNOWN_BOUNDARY[layout]
    sign_for = {True: "|", False: "-", None: unknown[0]}
    signs = [*(sign_for[boundary] for boundary in sentence.boundaries), ""]
    tag_after = {end - 1: tag for _, end, tag in sentence.tags}
    line = ""
    for i, character in enumerate(sentence.text):
        line += escape(character, f"|-{unknown}")
        line += _format_tag(tag_after.get(i), f"|{unknown}")
        line += signs[i]
    return f"|{line}|" if layout == "three-valued" else line


def escape(text: str, signs: str = "") -> str:
    """Text with a backslash before each of KyTea's special characters, and before `signs`."""
    special = f"\\/&{BLANK}{signs}"
    return "".join([f"\\{character}" if character in special else character for character in text])


def _parse_full(line: str, tags: Tags) -> TaggedSentence:
    tokens: TaggedSentence = []
    for field in _FIELD.findall(line):
        match = _WORD_AND_TAG.fullmatch(field)
        if not match:
            raise Malformed(
                f"expected surface/tag as word {len(tokens) + 1}; "
                "a literal slash or backslash needs a backslash before it"
            )
        tokens.append((_unescape(match["word"]), _tag(match, tags)))
    return tokens


def _tag(match: re.Match[str], tags: Tags) -> str | None:
    written = match["tag"]
    return tags[_unescape(written)] if written else None


def _format_tag(tag: str | None, signs: str = "") -> str:
    return "" if tag is None else "/" + escape(tag, signs)


def _unescape(text: str) -> str:
    return _ESCAPED.sub(r"\1", text) if "\\" in text else text
