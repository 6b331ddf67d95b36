"""NLTK's interface to an engine: tags, probabilities and constraints."""

from collections.abc import Collection, Iterable, Mapping
from typing import Self

from nltk_dms.decoding.engine import Engine
from nltk_dms.decoding.reference import Tagged
from nltk_dms.taggers.base import Tagger

Tags = str | Collection[str]


class ProbabilisticTagger(Tagger):
    engine: Engine
    _engine = property(lambda self: self.engine)

    @classmethod
    def from_engine(cls, engine: Engine) -> Self:
        tagger = cls.__new__(cls)
        tagger.engine = engine
        return tagger

    @property
    def tags(self) -> list[str]:
        """The tags that this tagger can give, sorted."""
        return self.engine.tagset_naming.all_names()

    def tag(self, tokens: Iterable[str], fixed: Mapping[int, Tags] | None = None) -> Tagged:
        """Tag one sentence.

        Parameters
        ----------
        tokens : iterable of str
        fixed : dict, optional
            The tag, or a set of allowed tags, for some positions, counted from 0. The words on
            both sides are tagged to fit.
        """
        return self.engine.tag(tokens, fixed)

    def tag_sents(self, sentences: Iterable[Iterable[str]]) -> list[Tagged]:
        """Tag several sentences, each as `tag` would. Other threads run meanwhile."""
        return self.engine.tag_sents(sentences)

    def tag_probs(
        self, tokens: Iterable[str], theta: float = 0.01, fixed: Mapping[int, Tags] | None = None
    ) -> list[tuple[str, dict[str, float]]]:
        """Each word with its tags' probabilities, the likeliest first.

        A tag under `theta` times the likeliest is left out; the rest are not scaled up.
        """
        return self.engine.tag_probs(tokens, theta, fixed)

    def tag_nbest(
        self, tokens: Iterable[str], n: int, fixed: Mapping[int, Tags] | None = None
    ) -> list[tuple[Tagged, float]]:
        """The `n` likeliest taggings of a sentence with their probabilities, the best first."""
        return self.engine.tag_nbest(tokens, n, fixed)

    def with_lexicon(self, lexicon: Mapping[str, Tags]) -> Self:
        """A new tagger that gives each of these words, spelled exactly so, one of its tags."""
        return self.from_engine(self.engine.with_lexicon(lexicon))
