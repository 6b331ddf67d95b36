"""Penn trees: .mrg, .parse, .tree and .ptb files, and OntoNotes's .onf."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from ..document import TaggedSentence
from ..errors import Malformed
from .records import Record, Request, Tags, check_length
from .words import unescape

MAX_TREE_DEPTH = 300
PREAMBLE = ("*", ";", "<", "#")  # outside a tree, these open a comment

_NEW_LINE = "\0"  # decoded text never holds it
_PIECE = re.compile(r"[^ \t\f\v\x1a]+")
_ODD_SPACE = re.compile(r"[^\S \t\f\v]|\x1a")


def read_trees(lines: Iterable[str], request: Request) -> Iterator[Record]:
    """Cut trees by bracket depth, leaving out traces, markup and the nodes that they empty."""
    dropped = {"(-NONE-", "(CODE", *(["(EDITED"] if request.drop_edited else [])}
    tags, build = Tags(request, alternatives=True), request.needs_trees
    number = start = 1
    tokens: TaggedSentence = []
    path: list[str] = []  # the open brackets, each with its label
    nodes: list[list[Any]] = [[]]  # the children that each has so far, if trees are wanted
    depth = 0
    hidden = 0  # the depth of the dropped node that we are in
    last = ")"  # the kind of the last piece: "(", "word" or ")"
    try:
        for pieces in _pieces(lines):
            for piece in pieces:
                if piece == ")":
                    if not depth:
                        raise Malformed("a closing bracket has no opening one; remove it")
                    if last == "(" and depth > 1:
                        raise Malformed("expected (TAG word), found a bracket without a word")
                    last = ")"
                    if hidden == depth:
                        hidden = 0
                    depth -= 1
                    label = path.pop()
                    if build and (children := nodes.pop()):
                        nodes[-1].append([label[1:], *children])
                    if not depth and tokens:
                        yield Record(start, tokens, tree=nodes[0].pop() if build else None)
                        tokens = []
                elif piece[0] == "(":
                    if not depth:
                        start = number
                    elif last == "word":
                        raise Malformed("expected (TAG word), found a bracket after the word")
                    elif depth >= MAX_TREE_DEPTH:
                        raise Malformed(
                            f"the tree is deeper than the limit of {MAX_TREE_DEPTH}; "
                            f"look for missing closing brackets from line {start} on"
                        )
                    elif path[-1] == "(" and depth > 1:
                        raise Malformed(_unclosed(start))
                    last = "("
                    path.append(piece)
                    depth += 1
                    if build:
                        nodes.append([])
                    if piece in dropped and not hidden:
                        hidden = depth
                elif piece == _NEW_LINE:
                    number += 1
                elif last == "(":
                    label = path[-1]
                    if label == "(":  # a space between the bracket and its label
                        path[-1] += piece
                        if path[-1] in dropped and not hidden:
                            hidden = depth
                        continue
                    last = "word"
                    if not hidden:
                        tag = tags[label[1:]]
                        word = piece if piece.isalnum() else unescape(piece, tag)
                        tokens.append((word, tag))
                        if build:
                            path[-1] = f"({tag or '_'}"
                            nodes[-1].append(word)
                elif not depth and piece.startswith(PREAMBLE):
                    while next(pieces) != _NEW_LINE:
                        pass
                    number += 1
                elif not hidden:  # speaker markup may hold spaces
                    raise Malformed("expected (TAG word), found a word outside such a pair")
            check_length(tokens)
    except Malformed as problem:
        raise request.error(number, problem) from None
    if path:
        raise request.error(start, _unclosed(start))


def read_onf(lines: Iterable[str], request: Request) -> Iterator[Record]:
    return read_trees(_tree_blocks(lines), request)


def _unclosed(start: int) -> str:
    return f"the tree that starts at line {start} is not closed; add the missing bracket"


def _pieces(lines: Iterable[str]) -> Iterator[Iterator[str]]:
    """Openings with their labels, words, closings and line ends, for many lines at a time."""
    lines = iter(lines)
    while block := list(islice(lines, 256)):
        text = f" {_NEW_LINE} ".join([*block, ""]).replace("(", " (").replace(")", " ) ")
        plain = "\x1a" not in text if text.isascii() else not _ODD_SPACE.search(text)
        yield iter(text.split() if plain else _PIECE.findall(text))


def _tree_blocks(lines: Iterable[str]) -> Iterator[str]:
    """Blank all but the trees of an .onf file, so that lines keep their numbers."""
    inside = False
    for line in lines:
        text = line.strip()
        if text == "Tree:":
            inside = True
        elif text == "Leaves:" or text.startswith(("-" * 20, "=" * 20)):
            inside = False
        yield line if inside and text not in ("Tree:", "-----") else ""
