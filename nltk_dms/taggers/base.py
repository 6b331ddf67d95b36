"""What every tagger here adds to `nltk.TaggerI`."""

from collections.abc import Callable, Iterable, Sequence
from functools import update_wrapper
from typing import Any, Concatenate, Generic, NamedTuple, ParamSpec, TypeVar

from nltk.metrics import ConfusionMatrix, accuracy
from nltk.tag.api import TaggerI

from nltk_dms.documents.corpus import Corpus, read_named_documents, without_traces
from nltk_dms.english.lemmas import NO_LEMMAS
from nltk_dms.tokenize import Token, join_tags, scan

P = ParamSpec("P")
T = TypeVar("T")


class constructor(Generic[P, T]):
    """A class method that returns a new object, and so refuses to be called on an old one.

    NLTK's perceptron trains and loads in place. Called that way, ours would do nothing, silently.
    """

    def __init__(self, function: Callable[Concatenate[Any, P], T]) -> None:
        self._function = function
        update_wrapper(self, function)  # type: ignore[arg-type]

    def __get__(self, instance: Any, owner: type) -> Callable[P, T]:
        if instance is None:
            return self._function.__get__(owner)
        name = self._function.__name__

        def refuse(*args: P.args, **kwargs: P.kwargs) -> T:
            raise TypeError(
                f"{name}() returns a new object and would leave this one unchanged; "
                f"write tagger = {owner.__name__}.{name}(...)"
            )

        return refuse


class _LastSentence(NamedTuple):
    words: list[str]
    tags: list[str]


class Tagger(TaggerI):
    """An `nltk.TaggerI` that takes raw text, checks gold tags, and can be a `backoff=`."""

    backoff = None
    _last = _LastSentence([], [])

    def tag_text(self, text: str, *, abbreviations: Iterable[str] = ()) -> list[list[Token]]:
        """Cut raw English text into sentences and words, and tag them.

        `abbreviations` are more abbreviations, as for `sent_tokenize`.

        Returns
        -------
        list of list of (word, tag, start, end)
            Sentences of named tuples. ``text[start:end] == word`` always holds.

        Examples
        --------
        >>> from nltk_dms import PointwiseTagger
        >>> tagger = PointwiseTagger.train([[("Pain", "N"), ("eased", "V")]] * 10)
        >>> tagger.tag_text("Pain eased")[0][1]
        Token(word='eased', tag='V', start=5, end=10)
        """
        found = scan(text, abbreviations=abbreviations)
        return join_tags(found, self.tag_sents(found.norms))

    def lemmatize(self, tagged_tokens: Iterable[Any]) -> list[str]:
        """Raise `ValueError`: only a `DMSTagger` or a `BidirectionalTagger` learns lemmas.

        Examples
        --------
        >>> from nltk_dms import PointwiseTagger
        >>> PointwiseTagger.train([[("Pain", "N"), ("eased", "V")]] * 10).lemmatize([])
        Traceback (most recent call last):
        ValueError: this model has no lemmas; ...
        """
        raise ValueError(NO_LEMMAS)

    def accuracy(self, gold: Corpus) -> float:
        """The share of the labelled tokens of `gold` that get their tag.

        Examples
        --------
        >>> from nltk_dms import DMSTagger
        >>> DMSTagger().accuracy([[("They", "PRP"), ("swim", "NN"), ("well", None)]])
        0.5
        """
        return accuracy(*self._compared(gold))

    def confusion(self, gold: Corpus) -> ConfusionMatrix:
        """Gold tags against ours. `precision`, `recall` and the like all build on this.

        Examples
        --------
        >>> from nltk_dms import DMSTagger
        >>> DMSTagger().confusion([[("They", "PRP"), ("swim", "NN")]])["NN", "VBP"]
        1
        """
        return ConfusionMatrix(*self._compared(gold))

    def _compared(self, gold: Corpus) -> tuple[list[str], list[str]]:
        """The gold tags of the labelled tokens, and this tagger's tags for the same tokens."""
        documents = without_traces(read_named_documents(gold, "gold"))
        sentences = [sentence for document in documents for sentence in document]
        tagged = self.tag_sents([[word for word, _ in sentence] for sentence in sentences])
        gold_tags = []
        found_tags = []
        for gold_sentence, found_sentence in zip(sentences, tagged, strict=True):
            for (_, gold_tag), (_, found_tag) in zip(gold_sentence, found_sentence, strict=True):
                if gold_tag is not None:
                    gold_tags.append(gold_tag)
                    found_tags.append(found_tag)
        return gold_tags, found_tags

    @property
    def _taggers(self) -> list[TaggerI]:
        """NLTK's backoff taggers ask for the chain that follows them by this name."""
        return [self]

    def choose_tag(self, tokens: Sequence[str], index: int, history: Sequence[str]) -> str:
        """One token's tag. NLTK asks token by token, so the last sentence's tags are kept."""
        words = tokens if type(tokens) is list else list(tokens)
        last = self._last  # Read and written whole, so threads cannot mix two sentences.
        if last.words != words:
            last = _LastSentence(list(words), [tag for _, tag in self.tag(words)])
            self._last = last
        return last.tags[index]

    tag_one = choose_tag
