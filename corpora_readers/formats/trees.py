"""Penn trees: .mrg, .parse, .tree and .ptb files, and OntoNotes's .onf."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from corpora_readers.document import TaggedSentence
from corpora_readers.errors import Malformed
from corpora_readers.formats.records import Node, Record, Request, check_length
from corpora_readers.formats.tokens import Tags, unescape

MAX_TREE_DEPTH = 300
COMMENT_STARTS = ("*", ";", "<", "#")  # outside a tree

_BLOCK_LINES = 256  # that are cut into pieces at once
_LINE_END = "\0"  # a piece of its own; decoded text never holds it
_PIECE = re.compile(r"[^ \t\f\v\x1a]+")
_ODD_SPACE = re.compile(r"[^\S \t\f\v]|\x1a")

# The kinds of piece.
_OPENING = "opening"
_WORD = "word"
_CLOSING = "closing"


def read_trees(lines: Iterable[str], request: Request) -> Iterator[Record]:
    """Cut trees by bracket depth, leaving out traces, markup and the nodes that they empty.

    This is one loop over the pieces, since a call for each would double its time.

    Examples
    --------
    >>> next(read_trees(["(S (-NONE- *)", "(VB Go))"], Request())).tokens
    [('Go', 'VB')]
    """
    dropped = {"(-NONE-", "(CODE", "(EDITED"} if request.drop_edited else {"(-NONE-", "(CODE"}
    tags = Tags(request, has_alternatives=True)
    builder = _TreeBuilder() if request.needs_trees else None
    tokens: TaggedSentence = []
    openings: list[str] = []  # the open brackets, each with its label
    depth = 0
    dropped_depth = 0  # that of the dropped node that we are in, if any
    previous = _CLOSING
    number = 1
    start = 1
    try:
        for pieces in _pieces(lines):
            for piece in pieces:
                if piece == ")":
                    if not depth or (previous is _OPENING and depth > 1):
                        raise _bad_closing(depth)
                    previous = _CLOSING
                    if dropped_depth == depth:
                        dropped_depth = 0
                    depth -= 1
                    opening = openings.pop()
                    if builder:
                        builder.close(opening[1:])
                    if not depth and tokens:
                        yield Record(start, tokens, tree=builder.take() if builder else None)
                        tokens = []
                elif piece[0] == "(":
                    if not depth:
                        start = number
                    elif (
                        previous is _WORD
                        or depth >= MAX_TREE_DEPTH
                        or (depth > 1 and openings[-1] == "(")
                    ):
                        raise _bad_opening(previous, depth, start)
                    previous = _OPENING
                    openings.append(piece)
                    depth += 1
                    if builder:
                        builder.open()
                    if piece in dropped and not dropped_depth:
                        dropped_depth = depth
                elif piece == _LINE_END:
                    number += 1
                elif previous is _OPENING and openings[-1] == "(":  # a label after a space
                    openings[-1] += piece
                    if openings[-1] in dropped and not dropped_depth:
                        dropped_depth = depth
                elif previous is _OPENING:
                    previous = _WORD
                    if not dropped_depth:
                        tag = tags[openings[-1][1:]]
                        word = piece if piece.isalnum() else unescape(piece, tag)
                        tokens.append((word, tag))
                        if builder:
                            openings[-1] = f"({tag or '_'}"
                            builder.add_word(word)
                elif not depth and piece.startswith(COMMENT_STARTS):
                    _skip_line(pieces)
                    number += 1
                elif not dropped_depth:  # Speaker markup may hold spaces.
                    raise Malformed("expected (TAG word), found a word outside such a pair")
            check_length(tokens)
    except Malformed as problem:
        raise request.error(number, problem) from None
    if openings:
        raise request.error(start, _unclosed(start))


def read_onf(lines: Iterable[str], request: Request) -> Iterator[Record]:
    """The trees in the ``Tree:`` blocks of OntoNotes Normal Form."""
    return read_trees(_only_tree_blocks(lines), request)


class _TreeBuilder:
    """Makes nodes as their brackets close. One that is left without children is dropped."""

    def __init__(self) -> None:
        self._children: list[list[Node | str]] = [[]]  # so far, for each open bracket

    def open(self) -> None:
        self._children.append([])

    def add_word(self, word: str) -> None:
        self._children[-1].append(word)

    def close(self, label: str) -> None:
        children = self._children.pop()
        if children:
            self._children[-1].append((label, children))

    def take(self) -> Node:
        """The tree that has just closed."""
        tree = self._children[0].pop()
        assert not isinstance(tree, str)  # A word is always inside a bracket.
        return tree


def _bad_closing(depth: int) -> Malformed:
    if not depth:
        return Malformed("a closing bracket has no opening one; remove it")
    return Malformed("expected (TAG word), found a bracket without a word")


def _bad_opening(previous: str, depth: int, start: int) -> Malformed:
    if previous is _WORD:
        return Malformed("expected (TAG word), found a bracket after the word")
    if depth >= MAX_TREE_DEPTH:
        return Malformed(
            f"the tree is deeper than the limit of {MAX_TREE_DEPTH}; "
            f"look for missing closing brackets from line {start} on"
        )
    return _unclosed(start)  # Only a root has no label, so the next tree has begun.


def _unclosed(start: int) -> Malformed:
    return Malformed(f"the tree that starts at line {start} is not closed; add the missing bracket")


def _pieces(lines: Iterable[str]) -> Iterator[Iterator[str]]:
    """Openings with their labels, words, closings and line ends, for many lines at a time."""
    lines = iter(lines)
    while block := list(islice(lines, _BLOCK_LINES)):
        text = f" {_LINE_END} ".join([*block, ""]).replace("(", " (").replace(")", " ) ")
        # `split` is faster, but would also cut at a no-break space.
        has_odd_space = "\x1a" in text if text.isascii() else bool(_ODD_SPACE.search(text))
        yield iter(_PIECE.findall(text) if has_odd_space else text.split())


def _skip_line(pieces: Iterator[str]) -> None:
    for piece in pieces:
        if piece == _LINE_END:
            return


def _only_tree_blocks(lines: Iterable[str]) -> Iterator[str]:
    """Blank all but the trees of an .onf file, so that lines keep their numbers."""
    is_inside = False
    for line in lines:
        text = line.strip()
        if text == "Tree:":
            is_inside = True
        elif text == "Leaves:" or text.startswith(("-" * 20, "=" * 20)):
            is_inside = False
        yield line if is_inside and text not in ("Tree:", "-----") else ""
