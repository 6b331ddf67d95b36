"""A constituency parser that takes a tagger's doubts into account."""

import dataclasses
import functools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple, Self

import nltk
from nltk import Tree

from nltk_dms import pickles
from nltk_dms.documents.protocols import (
    GivesProbabilities,
    TagsOneSentence,
    TreeReader,
    is_tree_reader,
)
from nltk_dms.documents.tokens import check_tokens, describe, is_sequence
from nltk_dms.parsing.grammar import Grammar
from nltk_dms.parsing.terminals import ParserInput, TaggedWord, checked_input
from nltk_dms.parsing.trees import FLAT, plain
from nltk_dms.taggers.dms import DMSTagger
from nltk_dms.training.checking import Choice, Number, WholeNumber, checked

Mode = Literal["single", "multi", "prob"]

_MODES = Choice(("single", "multi", "prob"))
_RATIOS = Number(0, 1)
# Time grows with the cube of a sentence's length, and memory with its square.
_LENGTHS = WholeNumber(1, 200)
# A search that finds no tree is repeated with a beam so many times as wide.
_WIDENING = 100
# In a flat tree, the tag of a word that the tagger gave up on.
_NO_TAG = "X"


class _Grammars(NamedTuple):
    """The grammars of one treebank, in the order in which they are tried."""

    refined: Grammar
    unrefined: Grammar  # Less accurate, but it covers more sentences.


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

    _grammars: _Grammars | None = dataclasses.field(default=None, repr=False)
    _: dataclasses.KW_ONLY
    tagger: TagsOneSentence | None = None
    mode: Mode | None = None
    theta: float = 0.01
    beam: float = 5e-5
    max_length: int = 100

    def __post_init__(self) -> None:
        if not isinstance(self._grammars, _Grammars):
            raise TypeError(
                "a PCFGParser learns its grammar; make one with PCFGParser.train(trees)"
            )
        if self.mode is not None:
            checked("mode", self.mode, _MODES)
        if self.tagger is not None:
            _check_tagger(self.tagger, self.mode)
        checked("theta", self.theta, _RATIOS)
        checked("beam", self.beam, _RATIOS)
        checked("max_length", self.max_length, _LENGTHS)

    @classmethod
    def train(
        cls,
        trees: TreeReader | Iterable[Tree],
        tagger: TagsOneSentence | None = None,
        **settings: Any,
    ) -> Self:
        """Learn a grammar. The tagger is used as it is, not trained.

        Parameters
        ----------
        trees : iterable of nltk.Tree, or a corpus reader with ``parsed_sents``
            Penn-style trees. Function tags and traces are ignored; the trees are not changed.
        tagger, **settings
            The attributes of the class.

        Returns
        -------
        PCFGParser

        Examples
        --------
        >>> tree = Tree.fromstring("(S (NP-SBJ (NNS Otters)) (VP (VBP swim)))")
        >>> PCFGParser.train([tree], mode="single", max_length=40).max_length
        40
        """
        plain_trees = _plain_trees(trees)
        grammars = _Grammars(
            refined=Grammar(plain_trees, refine=True),
            unrefined=Grammar(plain_trees, refine=False),
        )
        return cls(grammars, tagger=tagger, **settings)

    def with_settings(self, **settings: Any) -> Self:
        """A parser with the same grammar and some attributes changed, such as the tagger.

        Parameters
        ----------
        **settings
            Attributes of the class.

        Returns
        -------
        PCFGParser

        Examples
        --------
        >>> parser = PCFGParser.train([Tree.fromstring("(NP (NNS Otters))")])
        >>> parser.with_settings(tagger=nltk.DefaultTagger("NNS")).parse_one(["Seals"])
        Tree('ROOT', [Tree('NP', [Tree('NNS', ['Seals'])])])
        """
        return dataclasses.replace(self, **settings)

    def parse(self, sent: Iterable[str]) -> Iterator[Tree]:
        """Tag and parse a sentence.

        Parameters
        ----------
        sent : list of str

        Returns
        -------
        iterator of nltk.Tree
            It has one tree, which ``parse_one`` returns.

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
        tagged = self._tag(check_tokens(sent))
        return iter([self.parse_tagged(tagged)])

    def parse_tagged(self, tagged: Iterable[TaggedWord]) -> Tree:
        """Parse a sentence that has its tags, without the tagger.

        Parameters
        ----------
        tagged : list of (word, tag) or (word, {tag: probability})

        Returns
        -------
        nltk.Tree

        Examples
        --------
        >>> parser = PCFGParser.train([Tree.fromstring("(NP (JJ wet) (NNS otters))")])
        >>> print(parser.parse_tagged([("diving", {"NNS": 0.7, "JJ": 0.3}), ("seals", "NNS")]))
        (ROOT (NP (JJ diving) (NNS seals)))
        """
        sentence = checked_input(tagged)
        if not 0 < len(sentence.words) <= self.max_length:
            return _flat_tree(sentence)
        beams = [self.beam, self.beam / _WIDENING] if self.beam else [self.beam]
        for grammar in self._learned:
            for beam in beams:
                tree = grammar.parse(sentence, beam)
                if tree is not None:
                    return tree
        return _flat_tree(sentence)

    def grammar(self) -> nltk.PCFG:
        """The grammar, with its refined and binarised rules.

        Returns
        -------
        nltk.PCFG
            Its terminals are the treebank's tags.

        Examples
        --------
        >>> print(PCFGParser.train([Tree.fromstring("(NP (JJ wet) (NNS otters))")]).grammar())
        Grammar with 4 productions (start state = ROOT)
            [JJ^NP] -> 'JJ' [1.0]
            [NNS^NP] -> 'NNS' [1.0]
            ROOT -> NP^ROOT [1.0]
            NP^ROOT -> [JJ^NP] [NNS^NP] [1.0]
        """
        return self._learned.refined.to_nltk()

    def __reduce__(self) -> tuple[Any, ...]:
        settings = {name: value for name, value in vars(self).items() if name != "_grammars"}
        return pickles.reduced(self, [grammar.data() for grammar in self._learned], settings)

    @classmethod
    def __restore__(
        cls, grammars: Iterable[Mapping[str, Any]], settings: Mapping[str, Any]
    ) -> Self:
        return cls(_Grammars(*map(Grammar.from_data, grammars)), **settings)

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        """Only pickles of 0.1.0 come this way."""
        self.__dict__.update(state, _grammars=_Grammars(*state["_grammars"]))
        for grammar in self._learned:
            pickles.rename_in_grammar(grammar)

    @property
    def _learned(self) -> _Grammars:
        assert self._grammars is not None  # The constructor has checked.
        return self._grammars

    def _tag(self, words: list[str]) -> Sequence[TaggedWord]:
        """What the tagger tells the parser, in this mode."""
        tagger = _shipped_tagger() if self.tagger is None else self.tagger
        if self.mode == "single" or not isinstance(tagger, GivesProbabilities):
            return tagger.tag(words)
        tagged = tagger.tag_probs(words, theta=self.theta)
        if self.mode == "multi":
            return [(word, dict.fromkeys(tags, 1 / len(tags))) for word, tags in tagged]
        return tagged


@functools.cache
def _shipped_tagger() -> DMSTagger:
    """Opened at first use, since a parser with its own tagger needs no English model."""
    return DMSTagger()


def _check_tagger(tagger: object, mode: Mode | None) -> None:
    if isinstance(tagger, type) or not isinstance(tagger, TagsOneSentence):
        raise TypeError(
            f"tagger is {describe(tagger)}; pass an instance with a tag method, such as DMSTagger()"
        )
    if mode in ("multi", "prob") and not isinstance(tagger, GivesProbabilities):
        raise ValueError(
            f"mode {mode!r} needs tag_probs, which {type(tagger).__name__} lacks; "
            "use mode='single', or a tagger such as DMSTagger()"
        )


def _plain_trees(treebank: Any) -> list[Tree]:
    """Plain copies of a user's trees, less those that have no word."""
    trees = treebank.parsed_sents() if is_tree_reader(treebank) else treebank
    if isinstance(trees, Tree) or not is_sequence(trees):
        raise TypeError(
            f"trees is {describe(trees)}; pass a list of nltk.Tree, "
            "such as open_corpus(path).parsed_sents()"
        )
    copies = [plain(tree, f"tree {number}") for number, tree in enumerate(trees)]
    with_words = [tree for tree in copies if len(tree)]
    if not with_words:
        raise ValueError("there is nothing to learn from; pass at least one tree with words")
    return with_words


def _flat_tree(sentence: ParserInput) -> Tree:
    """Each word under its likeliest tag, directly under ``FLAT``."""
    leaves = []
    for word, candidates in zip(sentence.words, sentence.candidates, strict=True):
        tag = max(candidates, key=candidates.__getitem__)
        leaves.append(Tree(tag or _NO_TAG, [word]))
    return Tree(FLAT, leaves)
