"""Telling a file's layout from its first lines. File endings prove nothing."""

import re
from collections.abc import Sequence

from ..errors import CorpusError, Malformed
from .kytea import UNKNOWN_MARKS, parse_partial, trim
from .records import Request, Tags
from .tables import most
from .trees import PREAMBLE
from .word_tag import MEDPOST_ID, RULE
from .words import split_spaces

_TREE_START = re.compile(r"\(\s*\(|\(\s*[A-Z][\w$=-]*[\s(]")
_LEAF = re.compile(r"\( ?[A-Z][^\s()]{0,30}\s+[^\s()]+ ?\)|\(([.,:]) [^\s()]+\)")
_LOOK = 2000  # characters of each line that are worth looking at


def detect_text_layout(sample: Sequence[str]) -> str | None:
    """The layout of a file that is not in columns, or None."""
    lines = [text for line in sample if (text := trim(line))]
    body = [line[:_LOOK] for line in lines if not line.startswith(PREAMBLE)]
    if "Plain sentence:" in lines or "Tree:" in lines:
        return "onf"
    if body and _TREE_START.match(f"{body[0]} ") and _has_trees(body):
        return "trees"
    if lines and re.match(r'\{\s*"\w+"\s*:', lines[0]):
        raise Malformed(
            "JSON does not say which list its tag numbers refer to; "
            "give the layout huggingface-v4 or huggingface-v12"
        )
    if lines and MEDPOST_ID.fullmatch(lines[0]):
        return "medpost"
    if not any("\t" in line for line in lines[:20]):
        for layout in UNKNOWN_MARKS:
            if _is_partial(lines[:40], layout):
                return layout
    return _joined_layout([line[:_LOOK] for line in lines if not line.startswith("*x*")])


def has_japanese_tags(sample: Sequence[str]) -> bool:
    """Whether this may be KyTea's full format with only a few of the words labelled."""
    return any(re.search(r"[^\0-\x7f]/[\u3040-\u9fff]+( |$)", line[:_LOOK]) for line in sample)


def _has_trees(lines: list[str]) -> bool:
    # A column file whose first word is a bracket starts like a tree too.
    return "\t" not in lines[0][:2] and bool(_LEAF.search(" ".join(lines[:100])))


def _is_partial(lines: list[str], layout: str) -> bool:
    tags = Tags(Request())
    parsed = []
    for line in lines:
        try:
            parsed.append(parse_partial(line, layout, tags))
        except (Malformed, CorpusError):
            continue
    marked = any(cut is not None for sentence in parsed for cut in sentence.boundaries)
    return marked and 2 * len(parsed) >= len(lines)


def _joined_layout(lines: list[str]) -> str | None:
    rules = {len(line) for line in lines if RULE.fullmatch(line)}
    rows = [split_spaces(line) for line in lines[:60] if not RULE.fullmatch(line)]
    fields = [field for row in rows for field in row[:12] if field not in ("[", "]")]
    chunked = any(row[:1] == ["["] for row in rows)

    def tags_after(separator: str) -> list[str]:
        parts = (field.rpartition(separator) for field in fields)
        return [tag for word, _, tag in parts if word and tag]

    slashed, underscored = tags_after("/"), tags_after("_")
    # Exactly half is what a two-column file of words such as and/or would give.
    if 2 * max(len(slashed), len(underscored)) <= len(fields):
        return None
    if len(underscored) > len(slashed):
        return "word_TAG"
    if rules == {20} and not chunked:
        return "genia"
    if rules or chunked:
        return "treebank-pos"
    if most(str.isascii, slashed):
        return "word/TAG"
    return "kytea-dictionary" if len(rows) > 1 and len(fields) == len(rows) else "kytea"
