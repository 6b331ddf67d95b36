"""KyTea's full, dictionary and partial formats, and the three-valued notation of Mori et al."""

import re
from collections.abc import Iterable, Iterator

from ..document import TaggedSentence
from ..errors import CorpusError, Malformed
from ..partial import PartialSentence
from .records import Record, Request, Tags
from .words import BLANK

# The marks for an unknown boundary; the first is the one that we write.
UNKNOWN_MARKS = {"kytea-partial": " ?", "three-valued": "_ ␣"}

_ESCAPED = re.compile(r"\\(.)")
_WORD = re.compile(r"(?:\\.?|[^ \t\\])+")
# Only the first level of tags is the part of speech, and of alternatives the first is kept.
_TAGS = r"(?:/((?:\\.|[^\\/&|{0}])*)(?:\\.|[^\\|{0}])*)?"
_FULL = re.compile(r"((?:\\.|[^\\/])+)(?:/((?:\\.|[^\\/&])*)(?:\\.|[^\\])*)?")
_CHARACTER = {
    layout: re.compile(rf"(\\.|[^\\|/ \t]){_TAGS.format(marks)}([-|{marks}]|$)")
    for layout, marks in UNKNOWN_MARKS.items()
}


def read_kytea(layout: str, lines: Iterable[str], request: Request) -> Iterator[Record]:
    tags = Tags(request)
    for number, line in enumerate(lines, 1):
        if not (line := trim(line)):
            continue
        try:
            if layout in UNKNOWN_MARKS:
                partial = parse_partial(line, layout, tags)
                tokens = [] if None in partial.boundaries else partial.to_tagged()
                record = Record(number, tokens, partial=partial)
            else:
                record = Record(number, _parse_full(line, tags))
            if layout == "kytea-dictionary" and len(record.tokens) != 1:
                raise Malformed("expected one word on the line; for sentences use layout 'kytea'")
        except (Malformed, CorpusError) as problem:
            raise request.error(number, problem) from None
        yield record


def trim(line: str) -> str:
    """Strip a line, but not of a final space that is escaped."""
    line = line.lstrip(BLANK)
    text = line.rstrip(BLANK)
    backslashes = len(text) - len(text.rstrip("\\"))
    return line[: len(text) + backslashes % 2]


def parse_partial(line: str, layout: str, tags: Tags) -> PartialSentence:
    characters: list[str] = []
    boundaries: list[bool | None] = []
    spans = []
    outer_bars = layout == "three-valued"
    position = int(outer_bars and line.startswith("|"))
    start, mark = 0, ""
    while position < len(line):
        if not (match := _CHARACTER[layout].match(line, position)):
            raise Malformed(
                f"expected a character and a boundary mark at column {position + 1} ({layout}); "
                "a tag ends at |, and a literal mark needs a backslash"
            )
        character, tag, mark = match.groups()
        characters.append(character[-1])
        boundaries.append({"|": True, "-": False}.get(mark))
        if tag and (label := tags[_unescape(tag)]):
            spans.append((start, len(characters), label))
        if mark == "|":
            start = len(characters)
        position = match.end()
    if not characters or (mark and not (outer_bars and mark == "|")):
        raise Malformed("the line ends in a boundary mark; remove it, or add the lost character")
    return PartialSentence("".join(characters), tuple(boundaries[:-1]), tuple(spans))


def format_full(sentence: Iterable[tuple[str, str | None]]) -> str:
    return " ".join(escape(word, "") + _format_tag(tag, "") for word, tag in sentence)


def format_partial(sentence: PartialSentence, layout: str) -> str:
    unknown = UNKNOWN_MARKS[layout]
    marks = [{True: "|", False: "-", None: unknown[0]}[cut] for cut in sentence.boundaries]
    tags = {end - 1: tag for _, end, tag in sentence.tags}
    line = "".join(
        escape(character, f"|-{unknown}") + _format_tag(tags.get(i), f"|{unknown}") + mark
        for i, (character, mark) in enumerate(zip(sentence.text, [*marks, ""], strict=True))
    )
    return f"|{line}|" if layout == "three-valued" else line


def _parse_full(line: str, tags: Tags) -> TaggedSentence:
    tokens: TaggedSentence = []
    for field in _WORD.findall(line):
        if not (match := _FULL.fullmatch(field)):
            raise Malformed(
                f"expected surface/tag as word {len(tokens) + 1}; "
                "a literal slash or backslash needs a backslash before it"
            )
        word, tag = match.groups()
        tokens.append((_unescape(word), tags[_unescape(tag)] if tag else None))
    return tokens


def _format_tag(tag: str | None, marks: str) -> str:
    return "" if tag is None else "/" + escape(tag, marks)


def escape(text: str, marks: str = "") -> str:
    return "".join("\\" + c if c in "\\/&" or c in BLANK or c in marks else c for c in text)


def _unescape(text: str) -> str:
    return _ESCAPED.sub(r"\1", text) if "\\" in text else text
