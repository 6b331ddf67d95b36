"""Treebank trees in one plain form, and then in a grammar's symbols: refined and binarised.

Refining splits a label by its surroundings, so that an ``NP`` under ``S`` has other rules than an
``NP`` under ``VP``. Binarising leaves no rule with more than two children::

    (NP (DT the) (JJ wet) (NN otter))   under a VP becomes

    NP^VP       -> NP^VP|<JJ> [NN^NP]
    NP^VP|<JJ>  -> [DT^NP] [JJ^NP]
"""

import re
from typing import Literal, NamedTuple

from nltk import Tree

ROOT = "ROOT"  # The root's label in a plain tree.
FLAT = "FLAT"  # The root's label in a sentence that was not parsed.

_ROOT_LABELS = {"", "TOP", "S1", ROOT, FLAT}
_NOT_WORDS = {"-NONE-", "CODE"}  # Traces, and the markup of transcripts.
_FUNCTION_TAGS = re.compile(r"(?<=\w)[-=|].*")  # The end of NP-SBJ-1, VP=2 and ADVP|PRT.

_VERB_TAGS = ("VB", "MD")  # As prefixes.
_FINITE_TAGS = {"VBZ", "VBP", "VBD", "MD"}
_FORMS_OF_BE = set("be am is are was were been being 'm 's 're ’m ’s ’re".split())
_FORMS_OF_HAVE = set("have has had having 've 'd ’ve ’d".split())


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


class Symbol(NamedTuple):
    """A label with what the grammar remembers about it.

    Attributes
    ----------
    kind : {"phrase", "tag", "partial"}
        A partial stands for the first children of a phrase.
    label : str
    parent : str
        The parent's label, if the symbol is refined.
    marks : tuple of str
        Further refinements, such as "finite".
    last : str
        Of a partial, the label of its last child. It forgets the earlier ones, so the grammar can
        make phrases of lengths that it has not seen.
    """

    kind: Literal["phrase", "tag", "partial"]
    label: str
    parent: str = ""
    marks: tuple[str, ...] = ()
    last: str = ""

    def __str__(self) -> str:
        name = f"{self.label}^{self.parent}" if self.parent else self.label
        name += "".join(f"~{mark}" for mark in self.marks)
        if self.kind == "tag":
            return f"[{name}]"
        if self.kind == "partial":
            return f"{name}|<{self.last}>"
        return name


ROOT_SYMBOL = Symbol("phrase", ROOT)


class Node(NamedTuple):
    """A symbol over the words from `start` up to `end`, with at most two children."""

    symbol: Symbol
    start: int
    end: int
    children: tuple["Node", ...] = ()
    has_verb: bool = False
    verb_form: str = ""


def binarise(tree: Tree, *, refine: bool) -> Node:
    """A plain tree in a grammar's symbols. Without `refine`, they have no parent and no marks."""
    return _node(tree, ancestors=(), start=0, refine=refine)


def _node(tree: Tree, ancestors: tuple[Tree, ...], start: int, refine: bool) -> Node:
    """The node of a subtree. `ancestors` are its grandparent and parent, as far as it has them."""
    label = tree.label()
    parent = ancestors[-1].label() if ancestors and refine else ""
    if is_leaf(tree):
        marks = _tag_marks(tree, ancestors) if parent else ()
        symbol = Symbol("tag", label, parent, marks)
        return Node(symbol, start, start + 1, has_verb=label.startswith(_VERB_TAGS))

    children = []
    end = start
    for subtree in tree:
        child = _node(subtree, (*ancestors[-1:], tree), end, refine)
        children.append(child)
        end = child.end
    has_verb = any(child.has_verb for child in children)
    verb_form = _verb_form(label, children)
    marks = _phrase_marks(has_verb, verb_form) if parent else ()
    symbol = Symbol("phrase", label, parent, marks)
    return Node(symbol, start, end, _at_most_two(symbol, children), has_verb, verb_form)


def _at_most_two(symbol: Symbol, children: list[Node]) -> tuple[Node, ...]:
    """The children of a phrase, with all but the last gathered into partials from the left."""
    if len(children) == 1:
        return (children[0],)
    left = children[0]
    for child in children[1:-1]:
        partial = symbol._replace(kind="partial", last=child.symbol.label)
        left = Node(partial, left.start, child.end, children=(left, child))
    return left, children[-1]


def _tag_marks(leaf: Tree, ancestors: tuple[Tree, ...]) -> tuple[str, ...]:
    """Marks that tell apart one-word phrases, auxiliaries, and where prepositions attach."""
    tag = leaf.label()
    word = leaf[0].lower()
    marks = []
    if len(ancestors[-1]) == 1:
        marks.append("alone")
    if tag.startswith("VB") and word in _FORMS_OF_BE:
        marks.append("be")
    if tag.startswith("VB") and word in _FORMS_OF_HAVE:
        marks.append("have")
    if tag == "IN":
        marks.append(ancestors[0].label())
    return tuple(marks)


def _phrase_marks(has_verb: bool, verb_form: str) -> tuple[str, ...]:
    if verb_form:
        return (verb_form,)
    return ("verb",) if has_verb else ()


def _verb_form(label: str, children: list[Node]) -> str:
    """The form of the verb that heads a ``VP`` or an ``S``; empty for any other phrase."""
    if label == "VP":
        for child in children:
            tag = child.symbol.label
            if tag.startswith((*_VERB_TAGS, "TO")):
                return "finite" if tag in _FINITE_TAGS else tag
    if label in ("VP", "S"):
        for child in children:
            if child.symbol.label == "VP":
                return child.verb_form
    return ""
