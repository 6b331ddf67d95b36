"""Tagging in batches, which the pointwise tagger and the reranking one do alike."""

import re
from abc import abstractmethod
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from nltk_dms.documents.protocols import Tagged
from nltk_dms.documents.tokens import check_sentences, check_tokens
from nltk_dms.pointwise.decoding.scoring import batches
from nltk_dms.pointwise.model.features import Sentences
from nltk_dms.pointwise.taggers.segmenter import Segmenter
from nltk_dms.taggers.base import Tagger
from nltk_dms.tokenize import Token, join_tags, locate
from nltk_dms.tokenize.checking import not_text

_LINE = re.compile(r"[^\r\n]+")


class BatchTagger(Tagger):
    """A tagger that decides many words at once, and may have a segmenter."""

    segmenter: Segmenter | None

    @property
    @abstractmethod
    def tags(self) -> list[str]:
        """The tags that this tagger can give, sorted."""

    @abstractmethod
    def _best(self, sentences: Sentences) -> NDArray[np.intp]:
        """The place in `tags` of each word's tag."""

    def tag(self, tokens: Iterable[str]) -> Tagged:
        """Tag one sentence. `tag_sents` is much faster for many.

        Examples
        --------
        >>> from nltk_dms import PointwiseTagger
        >>> tagger = PointwiseTagger.train([[("Pain", "N"), ("eased", "V")]] * 10)
        >>> tagger.tag(["Pain", "eased"])
        [('Pain', 'N'), ('eased', 'V')]
        """
        return self.tag_sents([check_tokens(tokens)])[0]

    def tag_sents(self, sentences: Iterable[Iterable[str]]) -> list[Tagged]:
        """Tag several sentences, each as `tag` would.

        Examples
        --------
        >>> from nltk_dms import PointwiseTagger
        >>> tagger = PointwiseTagger.train([[("Pain", "N"), ("eased", "V")]] * 10)
        >>> tagger.tag_sents([["Pain"], ["Pain", "eased"]])
        [[('Pain', 'N')], [('Pain', 'N'), ('eased', 'V')]]
        """
        numbered = enumerate(check_sentences(sentences))
        checked = (check_tokens(tokens, number) for number, tokens in numbered)
        names = np.array(self.tags, object)
        tagged = []
        for batch in batches(checked):
            tags = iter(names[self._best(batch)].tolist())
            # Each sentence takes as many of the batch's tags as it has words.
            tagged += [list(zip(words, tags, strict=False)) for words in batch]
        return tagged

    def tag_text(self, text: str) -> list[list[Token]]:
        """Cut raw text into sentences and words, and tag them.

        A tagger with a segmenter uses that, and takes each line that has words as a sentence.
        Any other cuts the text as the function `tag_text` does.

        Returns
        -------
        list of list of (word, tag, start, end)
            Sentences of named tuples. ``text[start:end] == word`` always holds.

        Examples
        --------
        >>> from nltk_dms import PointwiseTagger
        >>> corpus = [[("子猫", "名詞"), ("が", "助詞"), ("鳴く", "動詞")]] * 10
        >>> PointwiseTagger.train(corpus, segment=True).tag_text("子猫が鳴く")[0][1]
        Token(word='が', tag='助詞', start=2, end=3)
        """
        if self.segmenter is None:
            return super().tag_text(text)
        if not isinstance(text, str):
            raise not_text(text)
        lines = self.segmenter.tokenize_sents(_LINE.findall(text))
        sentences = [words for words in lines if words]
        return join_tags(locate(text, sentences), self.tag_sents(sentences))
