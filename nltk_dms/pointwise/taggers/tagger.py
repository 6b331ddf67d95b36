"""The pointwise tagger of Mori et al., and what it shares with their reranking tagger."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.decoding.reference import Tagged
from nltk_dms.documents.corpus import Sentence
from nltk_dms.documents.tokens import check_sentences, check_tokens, describe
from nltk_dms.model import file
from nltk_dms.pointwise.decoding.tagging import PointwiseDecoder, Sentences, batches
from nltk_dms.pointwise.model.tagger import PointwiseModel
from nltk_dms.pointwise.taggers.segmenter import Segmenter
from nltk_dms.pointwise.taggers.selection import Place, choose_words
from nltk_dms.pointwise.training.corpus import Dictionary, read_dictionary, read_labelled
from nltk_dms.pointwise.training.segmenter import adapt_segmenter
from nltk_dms.pointwise.training.settings import PointwiseSettings, checked, provenance, resolve
from nltk_dms.pointwise.training.tagger import adapt_pointwise, into_words, train_pointwise
from nltk_dms.taggers.base import Tagger, constructor
from nltk_dms.training.task import tag_list


class PointwiseBase(Tagger):
    """A tagger whose model is saved under the name of its class."""

    _KIND: ClassVar[str]
    _MODEL: ClassVar[type]
    _model: Any
    segmenter: Segmenter | None

    def __init__(self, model: Any = None) -> None:
        if not isinstance(model, self._MODEL):
            raise TypeError(f"no such tagger ships; use {self._KIND}.train(corpus) or .load(path)")
        self._model = model

    @constructor
    def load(cls: Any, path: file.StrPath) -> Any:
        """Open a saved tagger, with its segmenter if it has one."""
        return cls(file.read(path).build(cls._KIND, cls._MODEL))

    def save(self, path: file.StrPath) -> None:
        """Write the tagger to one file. If that fails, an older file there stays whole."""
        file.write(path, self._KIND, self._model)

    @property
    def about(self) -> Mapping[str, Any]:
        """The settings and the size of the training data."""
        return deepcopy(self._model.about)

    @property
    def tags(self) -> list[str]:
        """The tags that this tagger can give, sorted."""
        raise NotImplementedError

    def tag(self, tokens: Iterable[str]) -> Tagged:
        """Tag one sentence. `tag_sents` is much faster for many."""
        return self.tag_sents([check_tokens(tokens)])[0]

    def tag_sents(self, sentences: Iterable[Iterable[str]]) -> list[Tagged]:
        """Tag several sentences, each as `tag` would."""
        names, tagged = np.array(self.tags, object), []
        for batch in batches(check_tokens(s, i) for i, s in enumerate(check_sentences(sentences))):
            tags = iter(names[self._best(batch)].tolist())
            tagged += [list(zip(sentence, tags, strict=False)) for sentence in batch]
        return tagged

    def _best(self, sentences: Sentences) -> NDArray[np.intp]:
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._model,)


class PointwiseTagger(PointwiseBase):
    """Tags each word by itself, so it can learn from a single labelled word in a sentence.

    Get one from `train` or `load`.

    Attributes
    ----------
    segmenter : Segmenter or None
        For unsegmented text, if the tagger was trained with `segment`.

    Examples
    --------
    >>> notes = [[("Pain", "N"), ("eased", "V")], [("Fever", "N"), ("rose", None)]] * 10
    >>> PointwiseTagger.train(notes).tag(["Fever", "eased"])
    [('Fever', 'N'), ('eased', 'V')]
    """

    _KIND, _MODEL = "PointwiseTagger", PointwiseModel
    _model: PointwiseModel

    def __init__(self, model: PointwiseModel | None = None) -> None:
        super().__init__(model)
        self.segmenter = Segmenter(self._model.segmenter) if self._model.segmenter else None

    @constructor
    def train(
        cls: Any,
        /,
        corpus: Any,
        preset: str = "default",
        seed: int = 0,
        n_jobs: int = 1,
        *,
        dictionary: Any = None,
        segment: bool | Segmenter = False,
        progress: bool = True,
        **settings: Any,
    ) -> "PointwiseTagger":
        """Train a new tagger, for any language and tag set.

        Parameters
        ----------
        corpus : reader, documents or sentences
            A sentence is a list of (word, tag) pairs, in which a tag may be None, or a
            `PartialSentence`. A list of readers will do too.
        preset : {"default", "paper"}
        seed : int
        n_jobs, progress
            As for the other taggers, but of no effect: the fits are short.
        dictionary : words, tagged sentences or a reader, optional
            Words without tags help only the segmenter.
        segment : bool or Segmenter
            Whether to train a segmenter on the same corpus; or a segmenter to carry.
        **settings
            Overrides of the preset, such as ``window=4``.
        """
        chosen, seed = resolve(PointwiseSettings, preset, settings), checked("seed", seed, int)
        sentences, tags, words, segmenter = prepare(corpus, dictionary, segment, preset, seed)
        about = provenance(preset, seed, chosen)
        model = train_pointwise(sentences, tags, words, chosen, seed, about)
        return cls(replace(model, segmenter=segmenter))

    def adapt(self, corpus: Any, *, dictionary: Any = None, seed: int = 0) -> Self:
        """A new tagger that has also learned these labels, without the old corpus.

        The segmenter, if there is one, learns the boundaries. Beside a dictionary, the corpus
        may be empty.
        """
        words = read_dictionary(dictionary)
        labelled = read_labelled(corpus, required=not words)
        seed, old = checked("seed", seed, int), self._model.segmenter
        segmenter = old and adapt_segmenter(old, labelled, words, seed)
        model = adapt_pointwise(self._model, into_words(labelled, segmenter), words, seed)
        return type(self)(replace(model, segmenter=segmenter))

    @property
    def tags(self) -> list[str]:
        return list(self._model.tags)

    def confidences(self, tokens: Iterable[str]) -> list[tuple[str, dict[str, float]]]:
        """Each word with its candidate tags, the best first.

        A confidence is a tag's margin less the second best's. An only candidate has 100, and
        the paper preset's noun for an unknown word has 0.
        """
        words, result = check_tokens(tokens), []
        for word, row in zip(words, self._decoder.confidences([words]), strict=True):
            ranked = np.argsort(-row, kind="stable")[: np.isfinite(row).sum()]
            result.append((word, {self._model.tags[i]: float(row[i]) for i in ranked}))
        return result

    def choose_words(
        self,
        sentences: Iterable[str | Iterable[str]],
        count: int,
        answered: Iterable[tuple[int, int]] = (),
    ) -> list[Place]:
        """The (sentence, position) of the words that most need a label, the neediest first.

        Parameters
        ----------
        sentences : iterable
            Each is a list of tokens or, if there is a segmenter, a string. In a string, a
            position is that of some character of the word.
        count : int
            The most places to return.
        answered : iterable of (sentence, position)
            Places to leave out.
        """
        return choose_words(self.segmenter, self._decoder, sentences, count, answered)

    @cached_property
    def _decoder(self) -> PointwiseDecoder:
        return PointwiseDecoder(self._model)

    def _best(self, sentences: Sentences) -> NDArray[np.intp]:
        return self._decoder.best(sentences)


def prepare(
    corpus: Any, dictionary: Any, segment: Any, preset: str, seed: int
) -> tuple[list[Sentence], tuple[str, ...], Dictionary, Any]:
    """The sentences, the tags, the dictionary and the segmenter's model, if one is wanted."""
    if not isinstance(segment, bool | Segmenter):
        raise TypeError(f"segment is {describe(segment)}; give True, False or a Segmenter")
    labelled, words = read_labelled(corpus), read_dictionary(dictionary)
    if not tag_list([into_words(labelled, None)]):
        raise ValueError("corpus has no tagged word; to learn only boundaries, train a Segmenter")
    if segment is True:
        segment = Segmenter.train(labelled, preset, seed, dictionary=words)
    segmenter = segment._model if segment else None
    sentences = into_words(labelled, segmenter)
    entries: Sentence = [(word, tag) for word, tags in words.items() for tag in tags]
    return sentences, tuple(tag_list([sentences, [entries]])), words, segmenter
