"""Telling the layout of a file that is no table from its first lines. Endings prove nothing."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice

from corpora_readers.errors import CorpusError, Malformed, notify
from corpora_readers.formats.json_lines import detect_json_layout
from corpora_readers.formats.kytea import UNKNOWN_BOUNDARY, parse_partial, trim
from corpora_readers.formats.records import Request
from corpora_readers.formats.tokens import STOPS, UNMARKED_SENTENCES, Tags, is_familiar_tag, most
from corpora_readers.formats.trees import COMMENT_STARTS
from corpora_readers.formats.word_tag import GENIA_RULE_LENGTH, MEDPOST_ID, RULE
from corpora_readers.tables.rows import split_spaces

_LINES_SEEN = 100
_CHARACTERS_SEEN = 2000  # of each line
_FIELDS_SEEN = 12  # of each line of word/TAG

_TREE_START = re.compile(r"\(\s*\(|\(\s*[A-Z][\w$=-]*[\s(]")
_DEEP_TREE_START = re.compile(r"(\(\s*[A-Z][\w$=-]*\s*){20}")
_LEAF = re.compile(r"\( ?[A-Z][^\s()]{0,30}\s+[^\s()]+ ?\)|\(([.,:]) [^\s()]+\)")
_JAPANESE_PAIR = re.compile(r"[^\0-\x7f]/[\u3040-\u9fff]+( |$)")
_JOINED = re.compile(r"[/_](?<=[^ \t].)[^ \t]")
_UNMARKED_LETTERS = re.compile(r"[^\W_]{2}")  # Partial annotation has a mark between any two.
_CSV_CELLS = re.compile(r"\w[,;].")  # what follows the underscore of a row such as n_1,Pain,NN


def detect_text_layout(first_lines: Sequence[str]) -> str | None:
    """The layout's name, or None.

    Examples
    --------
    >>> detect_text_layout(["(", "  (S (NNS Gulls) (VBD cried)))"])
    'trees'
    """
    lines = list(islice(filter(None, map(trim, first_lines)), _LINES_SEEN))
    if not lines:
        return None
    if "Plain sentence:" in lines or "Tree:" in lines:
        return "onf"
    if has_trees(lines):
        return "trees"
    if layout := detect_json_layout(lines):
        return layout
    if MEDPOST_ID.fullmatch(lines[0]):
        return "medpost"
    if not any("\t" in line for line in lines[:20]):
        for layout in UNKNOWN_BOUNDARY:
            if _is_partial(lines[:40], layout):
                return layout
    without_notice = [line[:_CHARACTERS_SEEN] for line in lines if not line.startswith("*x*")]
    if not any(map(_JOINED.search, without_notice)):
        return None
    return _joined_layout(without_notice, first_lines)


def has_japanese_tags(first_lines: Sequence[str]) -> bool:
    """Whether this may be KyTea's full format with only a few of the words labelled."""
    return any(_JAPANESE_PAIR.search(line[:_CHARACTERS_SEEN]) for line in first_lines)


def has_trees(first_lines: Sequence[str]) -> bool:
    """Whether the lines start with a Penn tree."""
    lines = [line for line in first_lines if line and not line.startswith(COMMENT_STARTS)]
    # A table whose first word is a bracket starts like a tree too.
    if not lines or lines[0][0] != "(" or lines[0].startswith("(\t"):
        return False
    text = " ".join(line[:_CHARACTERS_SEEN] for line in lines) + " "
    return bool(_TREE_START.match(text) and (_LEAF.search(text) or _DEEP_TREE_START.search(text)))


def _is_partial(lines: list[str], layout: str) -> bool:
    if most(_UNMARKED_LETTERS.match, lines):
        return False
    tags = Tags(Request(needs_tags=False))
    sentences = []
    for line in lines:
        with suppress(Malformed, CorpusError):
            sentences.append(parse_partial(line[:_CHARACTERS_SEEN], layout, tags))
    has_marks = any(mark is not None for sentence in sentences for mark in sentence.boundaries)
    return has_marks and 2 * len(sentences) >= len(lines)


def _joined_layout(lines: list[str], first_lines: Sequence[str]) -> str | None:
    """The layouts in which each word is joined to its tag."""
    rule_lengths = {len(line) for line in lines if RULE.fullmatch(line)}
    rows = [split_spaces(line) for line in lines[:60] if not RULE.fullmatch(line)]
    fields = [field for row in rows for field in row[:_FIELDS_SEEN] if field not in ("[", "]")]
    slashed = _tags_after("/", fields)
    underscored = _tags_after("_", fields)
    separator, tags = ("_", underscored) if len(underscored) > len(slashed) else ("/", slashed)
    # Exactly half is what a two-column file of words such as and/or would give.
    if 2 * len(tags) <= len(fields) or most(_CSV_CELLS.search, tags):
        return None

    has_one_token_a_line = len(rows) > 1 and len(fields) == len(rows)
    has_chunks = any(row[:1] == ["["] for row in rows)
    if separator == "/":
        if rule_lengths == {GENIA_RULE_LENGTH} and not has_chunks:
            return "genia"
        if rule_lengths or has_chunks:
            return "treebank-pos"
        if not most(str.isascii, tags):
            return "kytea-dictionary" if has_one_token_a_line else "kytea"
    layout = f"word{separator}TAG"
    if has_one_token_a_line and _rows_make_sentences(first_lines, separator, tags):
        return f"{layout}-rows"
    return layout


def _tags_after(separator: str, fields: list[str]) -> list[str]:
    parts = [field.rpartition(separator) for field in fields if separator in field]
    return [tag for word, _, tag in parts if word and tag]


def _rows_make_sentences(first_lines: Sequence[str], separator: str, tags: list[str]) -> bool:
    """Whether lines of one token each are running text, and not sentences of one word."""
    lines = "\n".join(map(trim, first_lines)).strip("\n").split("\n")
    if any(len(split_spaces(line)) > 1 and "**" not in line for line in lines):
        return False
    if "" in lines:
        return True
    words = [line.rpartition(separator)[0] for line in lines]
    if not STOPS.isdisjoint(words[:-2]):
        notify(UNMARKED_SENTENCES)
    elif STOPS.isdisjoint(words) and len(words) > 3 and most(is_familiar_tag, tags):
        notify(
            "each line of a word/TAG file has one token, and was read as a sentence; if it is "
            f"running text, give the layout word{separator}TAG-rows"
        )
    return not STOPS.isdisjoint(words)
