"""Treebank trees in one plain form, whichever corpus they come from."""

import re

from nltk import Tree

ROOT = "ROOT"
FLAT = "FLAT"
"""The root label of a sentence that was not parsed."""

_ROOTS = {"", "TOP", "S1", ROOT, FLAT}
_NOT_WORDS = {"-NONE-", "CODE"}
_FUNCTION_TAGS = re.compile(r"(?<=\w)[-=|].*")


def is_word(node: Tree) -> bool:
    """Whether a node of a plain tree is a tag over its word."""
    return isinstance(node[0], str)


def plain(tree: Tree, place: str) -> Tree:
    """A copy under ``ROOT`` without function tags, traces, or phrases left empty by them.

    `place` names the tree in an error.
    """
    if not isinstance(tree, Tree):
        raise TypeError(
            f"{place} is {type(tree).__name__}, not nltk.Tree; pass trees such as those of "
            "corpus.parsed_sents(), or read bracketed text with nltk.Tree.fromstring"
        )
    nodes = _plain_nodes(tree, place)
    if nodes and nodes[0].label() in _ROOTS and not is_word(nodes[0]):
        nodes = list(nodes[0])
    return Tree(ROOT, nodes)


def _plain_nodes(node: Tree, place: str) -> list[Tree]:
    label = str(node.label())
    if label in _NOT_WORDS:
        return []
    if len(node) == 1 and isinstance(node[0], str):
        return [Tree(label, [node[0]])]
    if not all(isinstance(child, Tree) for child in node):
        raise ValueError(
            f"{place} has a word without a tag of its own; write every word as (TAG word)"
        )
    children = [kept for child in node for kept in _plain_nodes(child, place)]
    if not children:
        return []
    if len(children) == 1 and label in _ROOTS and children[0].label() in _ROOTS:
        return children
    return [Tree(label if label.startswith("-") else _FUNCTION_TAGS.sub("", label), children)]
