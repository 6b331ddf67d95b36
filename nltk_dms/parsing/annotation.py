"""From a treebank's labels to a grammar's symbols: annotated, then binarised."""

from typing import Literal, NamedTuple

from nltk import Tree

from nltk_dms.parsing.trees import ROOT, is_word

_VERBS = ("VB", "MD")
_FINITE = {"VBZ", "VBP", "VBD", "MD"}
_AUXILIARIES = {
    **dict.fromkeys(["be", "am", "is", "are", "was", "were", "been", "being"], "be"),
    **dict.fromkeys(["'m", "'s", "'re", "’m", "’s", "’re"], "be"),
    **dict.fromkeys(["have", "has", "had", "having", "'ve", "'d", "’ve", "’d"], "have"),
}


class Symbol(NamedTuple):
    """A label with what the grammar remembers about it.

    A ``"partial"`` stands for the first children of a phrase. It remembers only the label of
    the last of them, so the grammar can make phrases of lengths that it has not seen.
    """

    kind: Literal["phrase", "tag", "partial"]
    label: str
    parent: str = ""
    marks: tuple[str, ...] = ()
    last: str = ""

    def __str__(self) -> str:
        name = self.label + (self.parent and f"^{self.parent}")
        name += "".join(f"~{mark}" for mark in self.marks)
        return {"phrase": name, "tag": f"[{name}]", "partial": f"{name}|<{self.last}>"}[self.kind]


TOP = Symbol("phrase", ROOT)


class Node(NamedTuple):
    """A symbol over the words from `start` up to `end`, with at most two children."""

    symbol: Symbol
    start: int
    end: int
    children: tuple["Node", ...] = ()
    has_verb: bool = False
    verb_form: str = ""


def binarise(tree: Tree, annotate: bool) -> Node:
    """The derivation of a plain tree. Without `annotate`, symbols have no parent and no marks."""

    def visit(node: Tree, above: tuple[Tree, ...], start: int) -> Node:
        label = node.label()
        parent = above[-1].label() if above and annotate else ""
        if is_word(node):
            symbol = Symbol("tag", label, parent, _tag_marks(node, above) if parent else ())
            return Node(symbol, start, start + 1, (), label.startswith(_VERBS))
        children: list[Node] = []
        for child in node:
            children.append(
                visit(child, (*above[-1:], node), children[-1].end if children else start)
            )
        has_verb = any(child.has_verb for child in children)
        form = _verb_form(label, children)
        marks = (form,) if form else ("verb",) if has_verb else ()
        symbol = Symbol("phrase", label, parent, marks if parent else ())
        return Node(symbol, start, children[-1].end, _pair(symbol, children), has_verb, form)

    return visit(tree, (), 0)


def _pair(symbol: Symbol, children: list[Node]) -> tuple[Node, ...]:
    """Gather all but the last child into partials, from the left."""
    left, *rest = children
    for child in rest[:-1]:
        partial = symbol._replace(kind="partial", last=child.symbol.label)
        left = Node(partial, left.start, child.end, (left, child))
    return left, *rest[-1:]


def _tag_marks(word: Tree, above: tuple[Tree, ...]) -> tuple[str, ...]:
    """Tell apart auxiliaries, prepositions by where they attach, and one-word phrases."""
    marks = ["alone"] if len(above[-1]) == 1 else []
    if word.label().startswith("VB") and word[0].lower() in _AUXILIARIES:
        marks.append(_AUXILIARIES[word[0].lower()])
    if word.label() == "IN":
        marks.append(above[0].label())
    return tuple(marks)


def _verb_form(label: str, children: list[Node]) -> str:
    """The form of the verb that heads a ``VP`` or an ``S``."""
    if label == "VP":
        for tag in (child.symbol.label for child in children):
            if tag.startswith((*_VERBS, "TO")):
                return "finite" if tag in _FINITE else tag
    if label in ("VP", "S"):
        return next((child.verb_form for child in children if child.symbol.label == "VP"), "")
    return ""
