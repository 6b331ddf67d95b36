"""NLTK's interface to an engine: tags, probabilities and constraints."""

from collections.abc import Collection, Iterable, Mapping
from typing import Self

from nltk_dms.decoding.engine import Engine
from nltk_dms.documents.protocols import Tagged
from nltk_dms.taggers.base import Tagger
from nltk_dms.tokenize import Token, scan_and_tag

Tags = str | Collection[str]  # One tag, or the tags that are allowed.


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

    def tag_text(self, text: str) -> list[list[Token]]:
        """Cut raw text into sentences and words, and tag them, as the function `tag_text` does.

        Examples
        --------
        >>> from nltk_dms import DMSTagger
        >>> DMSTagger().tag_text("They swim.")[0][1]
        Token(word='swim', tag='VBP', start=5, end=9)
        """
        return scan_and_tag(text, self.engine.bare_tags)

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
        >>> DMSTagger().tag_probs(["They", "swim"], theta=0.5)[1]
        ('swim', {'VBP': 0.9...})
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
