"""A constituency parser that takes a tagger's doubts into account."""

import dataclasses
import functools
import math
from collections.abc import Iterable, Iterator, Mapping
from numbers import Integral, Real
from typing import Any, Literal, Self

import nltk
from nltk import Tree

from nltk_dms.documents.tokens import check_tokens, describe, is_sequence
from nltk_dms.parsing.grammar import Candidates, Grammar
from nltk_dms.parsing.trees import FLAT, plain

Mode = Literal["single", "multi", "prob"]

# Time grows with the cube of a sentence's length, and memory with its square.
_LONGEST = 200


@dataclasses.dataclass(frozen=True, eq=False)
class PCFGParser(nltk.ParserI):
    """A treebank PCFG behind a tagger, after Yoshida et al. (2007). Make one with `train`.

    A parser is immutable, may be shared between threads, and pickles if its tagger does.
    Every sentence gets one tree. Its root is ``ROOT``, or ``FLAT`` directly over the tagged words
    if the sentence has no parse or is too long.

    Attributes
    ----------
    tagger : nltk.TaggerI or None, default None
        None is the shipped English model.
    mode : {"single", "multi", "prob"} or None, default None
        What the parser gets for each word: the best tag, the tags that survive `theta` as
        equally probable, or those tags with their probabilities. The last two need a tagger with
        ``tag_probs``. None is ``"prob"`` for such a tagger, and ``"single"`` for any other.
    theta : float, default 0.01
        A tag less probable than `theta` times the word's best is dropped.
    beam : float, default 0.00005
        The same for the analyses of a span. With 0 the search is exact, and slow.
    max_length : int, default 100
        A sentence of more tokens gets a flat tree. At most 200.

    Examples
    --------
    >>> import nltk
    >>> trees = [nltk.Tree.fromstring("(S (NP (NNS Otters)) (VP (VBP eat) (NP (NN fish))))")]
    >>> tagger = nltk.UnigramTagger([trees[0].pos()], backoff=nltk.DefaultTagger("NN"))
    >>> parser = PCFGParser.train(trees, tagger=tagger)
    >>> print(parser.parse_one(["Otters", "eat", "kelp"]))
    (ROOT (S (NP (NNS Otters)) (VP (VBP eat) (NP (NN kelp)))))
    """

    _grammars: tuple[Grammar, ...] = dataclasses.field(default=(), repr=False)
    _: dataclasses.KW_ONLY
    tagger: Any = None
    mode: Mode | None = None
    theta: float = 0.01
    beam: float = 5e-5
    max_length: int = 100

    def __post_init__(self) -> None:
        if not (self._grammars and isinstance(self._grammars, tuple)):
            raise TypeError(
                "a PCFGParser learns its grammar; make one with PCFGParser.train(trees)"
            )
        if self.tagger is not None:
            if isinstance(self.tagger, type) or not hasattr(self.tagger, "tag"):
                raise TypeError(
                    f"tagger is {describe(self.tagger)}; pass an instance with a tag method, "
                    "such as DMSTagger()"
                )
            if self.mode in ("multi", "prob") and not hasattr(self.tagger, "tag_probs"):
                raise ValueError(
                    f"mode {self.mode!r} needs tag_probs, which {type(self.tagger).__name__} "
                    "lacks; use mode='single', or a tagger such as DMSTagger()"
                )
        if self.mode not in (None, "single", "multi", "prob"):
            raise ValueError(f"mode is {self.mode!r}; choose 'single', 'multi' or 'prob'")
        for name, ratio in ("theta", self.theta), ("beam", self.beam):
            if not (isinstance(ratio, Real) and 0 <= ratio <= 1):
                raise ValueError(f"{name} is {ratio!r}; give a ratio from 0 to 1, such as 0.001")
        if not (isinstance(self.max_length, Integral) and 1 <= self.max_length <= _LONGEST):
            raise ValueError(
                f"max_length is {self.max_length!r}; give a whole number from 1 to {_LONGEST}"
            )

    @classmethod
    def train(cls, trees: Any, tagger: Any = None, **settings: Any) -> Self:
        """Learn a grammar. The tagger is used as it is, not trained.

        Parameters
        ----------
        trees : iterable of nltk.Tree, or a corpus reader with ``parsed_sents``
            Penn-style trees. Function tags and traces are ignored; the trees are not changed.
        tagger, **settings
            The attributes of the class.

        Examples
        --------
        >>> tree = Tree.fromstring("(S (NP-SBJ (NNS Otters)) (VP (VBP swim)))")
        >>> PCFGParser.train([tree], mode="single", max_length=40).max_length
        40
        """
        if hasattr(trees, "parsed_sents"):
            trees = trees.parsed_sents()
        if isinstance(trees, Tree) or not is_sequence(trees):
            raise TypeError(
                f"trees is {describe(trees)}; pass a list of nltk.Tree, "
                "such as open_corpus(path).parsed_sents()"
            )
        copies = (plain(tree, f"tree {number}") for number, tree in enumerate(trees))
        usable = [tree for tree in copies if tree]
        if not usable:
            raise ValueError("there is nothing to learn from; pass at least one tree with words")
        grammars = Grammar(usable, annotate=True), Grammar(usable, annotate=False)
        return cls(grammars, tagger=tagger, **settings)

    def with_settings(self, **settings: Any) -> Self:
        """A parser with the same grammar and some attributes changed, such as the tagger.

        Examples
        --------
        >>> parser = PCFGParser.train([Tree.fromstring("(NP (NNS Otters))")])
        >>> parser.with_settings(tagger=nltk.DefaultTagger("NNS")).parse_one(["Seals"])
        Tree('ROOT', [Tree('NP', [Tree('NNS', ['Seals'])])])
        """
        return dataclasses.replace(self, **settings)

    def parse(self, sent: Iterable[str]) -> Iterator[Tree]:
        """Tag and parse a list of tokens. Yields one tree, which ``parse_one`` returns.

        Examples
        --------
        >>> tree = Tree.fromstring("(NP (NN fish))")
        >>> parser = PCFGParser.train([tree], tagger=nltk.DefaultTagger("NN"))
        >>> [tree.label() for tree in parser.parse(["kelp"])]
        ['ROOT']
        """
        if is_sequence(sent):
            sent = list(sent)
            if sent and isinstance(sent[0], tuple):
                raise TypeError("token 0 is a tuple, not str; give tagged words to parse_tagged()")
        return iter([self.parse_tagged(self._tag(check_tokens(sent)))])

    def parse_tagged(self, tagged: Iterable[tuple[str, str | None | Mapping[str, float]]]) -> Tree:
        """Parse ``(word, tag)`` or ``(word, {tag: probability})`` pairs, without the tagger.

        Examples
        --------
        >>> parser = PCFGParser.train([Tree.fromstring("(NP (JJ wet) (NNS otters))")])
        >>> print(parser.parse_tagged([("diving", {"NNS": 0.7, "JJ": 0.3}), ("seals", "NNS")]))
        (ROOT (NP (JJ diving) (NNS seals)))
        """
        words, candidates = _check_tagged(tagged)
        if 0 < len(words) <= self.max_length:
            # The plain grammar is less accurate, but covers sentences that the annotated one can't.
            for grammar in self._grammars:
                for beam in dict.fromkeys([self.beam, self.beam / 100]):
                    if tree := grammar.parse(words, candidates, beam):
                        return tree
        tags = (max(given, key=given.__getitem__) or "X" for given in candidates)
        return Tree(FLAT, [Tree(tag, [word]) for word, tag in zip(words, tags, strict=True)])

    def grammar(self) -> nltk.PCFG:
        """The annotated grammar, whose terminals are the treebank's tags.

        Examples
        --------
        >>> print(PCFGParser.train([Tree.fromstring("(NP (JJ wet) (NNS otters))")]).grammar())
        Grammar with 4 productions (start state = ROOT)
            [JJ^NP] -> 'JJ' [1.0]
            [NNS^NP] -> 'NNS' [1.0]
            ROOT -> NP^ROOT [1.0]
            NP^ROOT -> [JJ^NP] [NNS^NP] [1.0]
        """
        return self._grammars[0].to_nltk()

    def _tag(self, words: list[str]) -> Any:
        tagger = _shipped_tagger() if self.tagger is None else self.tagger
        if self.mode == "single" or not hasattr(tagger, "tag_probs"):
            return tagger.tag(words)
        tagged = tagger.tag_probs(words, theta=self.theta)
        if self.mode == "multi":
            return [(word, dict.fromkeys(tags, 1 / len(tags))) for word, tags in tagged]
        return tagged


@functools.cache
def _shipped_tagger() -> Any:
    import nltk_dms  # Its names load lazily, and a parser with its own tagger needs no model.

    return nltk_dms.DMSTagger()


def _check_tagged(tagged: Any) -> tuple[list[str], list[Candidates]]:
    remedy = "pass (word, tag) or (word, {tag: probability}) pairs, or give bare words to parse()"
    if not is_sequence(tagged):
        raise TypeError(f"the sentence is {describe(tagged)}; {remedy}")
    words: list[str] = []
    candidates: list[Candidates] = []
    for i, pair in enumerate(tagged):
        match pair:
            case [str() as word, str() | None as tag]:
                given = {tag: 1.0}
            case [str() as word, Mapping() as tags] if all(isinstance(t, str) for t in tags):
                if not (all(map(_is_weight, tags.values())) and any(tags.values())):
                    raise ValueError(
                        f"token {i} has unusable tag probabilities; give numbers from 0 to 1, "
                        "at least one of them above 0"
                    )
                total = sum(tags.values())
                given = {tag: weight / total for tag, weight in tags.items()}
            case _:
                raise TypeError(f"token {i} is not a tagged word; {remedy}")
        words.append(word)
        candidates.append(given)
    return words, candidates


def _is_weight(value: Any) -> bool:
    return isinstance(value, Real) and math.isfinite(value) and not value < 0
