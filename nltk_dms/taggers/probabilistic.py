"""NLTK's interface to an engine: tags, probabilities and constraints."""

import warnings
from collections.abc import Collection, Iterable, Mapping
from copy import copy
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Self

from corpora_readers.tagsets import is_penn
from nltk_dms import pickles
from nltk_dms.decoding.engine import Engine
from nltk_dms.documents.protocols import Tagged
from nltk_dms.english.lemmas import lemmatizer_of
from nltk_dms.english.table import table_tagger, thread_count
from nltk_dms.taggers.base import Tagger
from nltk_dms.tokenize import Token
from nltk_dms.tokenize.backend import tokenizer

if TYPE_CHECKING:
    import pyarrow as pa

Tags = str | Collection[str]  # One tag, or the tags that are allowed.

# A pickle holds no one's last sentence, and nothing that follows from the engine.
_NOT_PICKLED = {"engine", "_engine", "domain", "general", "_last"}


class ProbabilisticTagger(Tagger):
    """What `DMSTagger`, each of its two models and `BidirectionalTagger` have in common.

    `engine` and `from_engine` serve the rest of the package, and may change in any release.
    """

    engine: Engine

    @classmethod
    def from_engine(cls, engine: Engine) -> Self:
        tagger = cls.__new__(cls)
        tagger.engine = engine
        return tagger

    __restore__ = from_engine

    def __reduce__(self) -> tuple[Any, ...]:
        return *pickles.reduced(self, self.engine), _own_attributes(vars(self)) or None

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        """Pickles of 0.1.0 hold an engine here. Copying it checks its model, as loading would."""
        if "engine" in state:
            self.engine = copy(state["engine"])
        elif "_engine" in state:  # From before there was `universal_by_word`.
            self.engine = copy(replace(state["_engine"], universal_by_word=False))
        self.__dict__.update(_own_attributes(state))

    @property
    def tags(self) -> list[str]:
        """The tags that this tagger can give, sorted.

        Examples
        --------
        >>> from nltk_dms import DMSTagger
        >>> DMSTagger("universal").tags[:4]
        ['.', 'ADJ', 'ADP', 'ADV']
        """
        return self.engine.tags

    def tag(self, tokens: Iterable[str], fixed: Mapping[int, Tags] | None = None) -> Tagged:
        """Tag one sentence.

        Parameters
        ----------
        tokens : iterable of str
        fixed : dict, optional
            The tag, or a set of allowed tags, for some positions, counted from 0. The words on
            both sides are tagged to fit.

        Returns
        -------
        list of (word, tag)

        Examples
        --------
        >>> from nltk_dms import DMSTagger
        >>> DMSTagger().tag(["They", "can", "fish"], fixed={1: "MD"})
        [('They', 'PRP'), ('can', 'MD'), ('fish', 'VB')]
        """
        return self.engine.tag(tokens, fixed)

    def tag_sents(self, sentences: Iterable[Iterable[str]]) -> list[Tagged]:
        """Tag several sentences, each as `tag` would. Other threads run meanwhile.

        Examples
        --------
        >>> from nltk_dms import DMSTagger
        >>> DMSTagger().tag_sents([["They", "swim"], ["We", "watched"]])
        [[('They', 'PRP'), ('swim', 'VBP')], [('We', 'PRP'), ('watched', 'VBD')]]
        """
        return self.engine.tag_sents(sentences)

    def tag_text(self, text: str, *, abbreviations: Iterable[str] = ()) -> list[list[Token]]:
        """Cut raw text into sentences and words, and tag them, as the function `tag_text` does.

        Examples
        --------
        >>> from nltk_dms import DMSTagger
        >>> DMSTagger().tag_text("They swim.")[0][1]
        Token(word='swim', tag='VBP', start=5, end=9)
        """
        self._warn_unless_english()
        return self.engine.tag_text(tokenizer(abbreviations), text)

    def tag_table(
        self,
        texts: Iterable[Any],
        *,
        columns: Iterable[str] | None = None,
        n_jobs: int = 1,
        abbreviations: Iterable[str] = (),
    ) -> "pa.Table":
        """Tag a column of raw texts, with a row for each token, as the function `tag_table` does.

        Examples
        --------
        >>> from nltk_dms import DMSTagger
        >>> DMSTagger().tag_table(["They swim."], columns=["word", "tag"]).to_pylist()[1]
        {'word': 'swim', 'tag': 'VBP'}
        """
        self._warn_unless_english()
        return table_tagger(self.engine, columns, abbreviations).tag(texts, thread_count(n_jobs))

    def lemmatize(self, tagged_tokens: Iterable[Any]) -> list[str]:
        """The lemma of each (word, tag) pair or token. A model without lemmas raises `ValueError`.

        Examples
        --------
        >>> from nltk_dms import DMSTagger
        >>> tagger = DMSTagger()
        >>> tagger.lemmatize(tagger.tag(["They", "swam"]))
        ['they', 'swim']
        """
        return lemmatizer_of(self.engine.model).lemmatize(tagged_tokens)

    def tag_probs(
        self, tokens: Iterable[str], theta: float = 0.01, fixed: Mapping[int, Tags] | None = None
    ) -> list[tuple[str, dict[str, float]]]:
        """Each word with its tags' probabilities, the likeliest first.

        Parameters
        ----------
        tokens : iterable of str
        theta : float, default 0.01
            A tag under `theta` times the likeliest is left out; the rest are not scaled up.
        fixed : dict, optional
            As for `tag`.

        Returns
        -------
        list of (word, {tag: probability})

        Examples
        --------
        >>> from nltk_dms import DMSTagger
        >>> DMSTagger().tag_probs(["I", "saw", "her", "duck"], theta=0.001)[2]
        ('her', {'PRP$': 0..., 'PRP': 0...})
        """
        return self.engine.tag_probs(tokens, theta, fixed)

    def tag_nbest(
        self, tokens: Iterable[str], n: int, fixed: Mapping[int, Tags] | None = None
    ) -> list[tuple[Tagged, float]]:
        """The likeliest taggings of a sentence with their probabilities, the best first.

        Parameters
        ----------
        tokens : iterable of str
        n : int
            How many, from 1 to 1,000. A very short sentence may have fewer.
        fixed : dict, optional
            As for `tag`.

        Returns
        -------
        list of ([(word, tag)], probability)

        Examples
        --------
        >>> from nltk_dms import DMSTagger
        >>> DMSTagger().tag_nbest(["They", "swim"], 1)
        [([('They', 'PRP'), ('swim', 'VBP')], 0.9...)]
        """
        return self.engine.tag_nbest(tokens, n, fixed)

    def with_lexicon(self, lexicon: Mapping[str, Tags]) -> Self:
        """A new tagger that gives each of these words one of its tags. Letter case counts.

        Examples
        --------
        >>> from nltk_dms import DMSTagger
        >>> ward = DMSTagger().with_lexicon({"nocte": {"RB"}})
        >>> ward.tag(["Give", "oxygen", "nocte"])[-1]
        ('nocte', 'RB')
        """
        return self.from_engine(self.engine.with_lexicon(lexicon))

    def _warn_unless_english(self) -> None:
        model = self.engine.model
        if not model.ontonotes and not is_penn(model.tags):
            warnings.warn(
                "raw text is cut into sentences and words by English rules; for another language, "
                "tokenise it yourself and call tag_sents()",
                stacklevel=3,
            )


def _own_attributes(attributes: Mapping[str, Any]) -> dict[str, Any]:
    """Those that the user or a subclass has given a tagger."""
    return {name: value for name, value in attributes.items() if name not in _NOT_PICKLED}
