"""Treebank trees in one plain form, whichever corpus they come from."""

import re

from nltk import Tree

ROOT = "ROOT"  # The root's label in a plain tree.
FLAT = "FLAT"  # The root's label in a sentence that was not parsed.

_ROOT_LABELS = {"", "TOP", "S1", ROOT, FLAT}
_NOT_WORDS = {"-NONE-", "CODE"}  # Traces, and the markup of transcripts.
_FUNCTION_TAGS = re.compile(r"(?<=\w)[-=|].*")  # The end of NP-SBJ-1, VP=2 and ADVP|PRT.


def is_leaf(node: Tree) -> bool:
    """Whether a node of a plain tree is a tag over its word."""
    return isinstance(node[0], str)


def plain(tree: Tree, place: str) -> Tree:
    """A copy under ``ROOT`` without function tags, traces, or phrases left empty by them.

    `place` names the tree in an error.

    Examples
    --------
    >>> print(plain(Tree.fromstring("(S (NP-SBJ (-NONE- *)) (VP-1 (VB Dive)))"), "the tree"))
    (ROOT (S (VP (VB Dive))))
    """
    if not isinstance(tree, Tree):
        raise TypeError(
            f"{place} is {type(tree).__name__}, not nltk.Tree; pass trees such as those of "
            "corpus.parsed_sents(), or read bracketed text with nltk.Tree.fromstring"
        )
    nodes = _plain_nodes(tree, place)
    if nodes and nodes[0].label() in _ROOT_LABELS and not is_leaf(nodes[0]):
        nodes = list(nodes[0])
    return Tree(ROOT, nodes)


def _plain_nodes(node: Tree, place: str) -> list[Tree]:
    """The plain copy of a node, in a list that is empty if the node holds no word."""
    label = str(node.label())
    if label in _NOT_WORDS:
        return []
    if len(node) == 1 and isinstance(node[0], str):
        return [Tree(label, [node[0]])]
    if not all(isinstance(child, Tree) for child in node):
        raise ValueError(
            f"{place} has a word without a tag of its own; write every word as (TAG word)"
        )
    children = []
    for child in node:
        children += _plain_nodes(child, place)
    if not children:
        return []
    if len(children) == 1 and label in _ROOT_LABELS and children[0].label() in _ROOT_LABELS:
        return children
    if not label.startswith("-"):
        label = _FUNCTION_TAGS.sub("", label)
    return [Tree(label, children)]
