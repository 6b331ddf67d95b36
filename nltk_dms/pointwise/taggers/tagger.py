"""The pointwise tagger of Mori et al., alone and with their sequence-based reranking."""

import re
from abc import abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, Generic, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from nltk_dms.documents.protocols import Tagged
from nltk_dms.documents.tokens import check_sentences, check_tokens, describe
from nltk_dms.extras import require
from nltk_dms.pointwise.decoding.reranking import RerankingDecoder
from nltk_dms.pointwise.decoding.scoring import batches
from nltk_dms.pointwise.decoding.tagging import PointwiseDecoder
from nltk_dms.pointwise.model.segmenter import SegmenterModel
from nltk_dms.pointwise.model.tagger import PointwiseModel, RerankingModel, Sentences
from nltk_dms.pointwise.taggers.choosing import Place, choose_words
from nltk_dms.pointwise.taggers.segmenter import Segmenter
from nltk_dms.pointwise.taggers.stored import Stored
from nltk_dms.pointwise.training.corpus import (
    GivenDictionary,
    PartialCorpus,
    into_words,
    read_dictionary,
    read_labelled,
    tagged_entries,
)
from nltk_dms.pointwise.training.reranking import train_reranking
from nltk_dms.pointwise.training.segmenter import adapt_segmenter
from nltk_dms.pointwise.training.settings import (
    POINTWISE_PRESETS,
    RERANKING_PRESETS,
    resolve,
    training_record,
)
from nltk_dms.pointwise.training.tagger import (
    TaggerSettings,
    Task,
    adapt_pointwise,
    train_pointwise,
)
from nltk_dms.taggers.base import Tagger, constructor
from nltk_dms.tokenize import Token, join_tags, locate
from nltk_dms.tokenize.checking import check_abbreviations, not_text
from nltk_dms.training.checking import checked_seed
from nltk_dms.training.task import tag_list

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

    def tag_text(self, text: str, *, abbreviations: Iterable[str] = ()) -> list[list[Token]]:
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
            return super().tag_text(text, abbreviations=abbreviations)
        if check_abbreviations(abbreviations):
            raise ValueError("this tagger's segmenter reads no abbreviations; leave them out")
        if not isinstance(text, str):
            raise not_text(text)
        lines = self.segmenter.tokenize_sents(_LINE.findall(text))
        sentences = [words for words in lines if words]
        return join_tags(locate(text, sentences), self.tag_sents(sentences))


class PointwiseTagger(Stored[PointwiseModel], BatchTagger):
    """A tagger that decides each word by itself, so it can learn from one labelled word.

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

    _KIND = "PointwiseTagger"
    _MODEL_TYPE = PointwiseModel

    def __init__(self, model: PointwiseModel | None = None) -> None:
        super().__init__(model)
        self.segmenter = Segmenter(self.model.segmenter) if self.model.segmenter else None

    @constructor
    def train(
        cls: Any,
        /,
        corpus: PartialCorpus,
        preset: str = "default",
        seed: int = 0,
        n_jobs: int = 1,
        *,
        dictionary: GivenDictionary | None = None,
        segment: bool | Segmenter = False,
        progress: bool = True,
        **settings: object,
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

        Examples
        --------
        >>> notes = [[("Pain", "N"), ("eased", "V")]] * 10
        >>> PointwiseTagger.train(notes, dictionary={"stat": "ADV"}).tag(["stat"])
        [('stat', 'ADV')]
        """
        task, segmenter = prepare(
            corpus,
            dictionary=dictionary,
            segment=segment,
            presets=POINTWISE_PRESETS,
            preset=preset,
            overrides=settings,
            seed=seed,
        )
        return cls(replace(train_pointwise(task), segmenter=segmenter))

    def adapt(
        self, corpus: PartialCorpus, *, dictionary: GivenDictionary | None = None, seed: int = 0
    ) -> Self:
        """A new tagger that has also learned these labels, without the old corpus.

        The segmenter, if there is one, learns the boundaries. Beside a dictionary, the corpus
        may be empty.

        Examples
        --------
        >>> old = PointwiseTagger.train([[("Pain", "N"), ("eased", "V")]] * 10)
        >>> old.adapt([[("Rest", "V"), ("now", None)]] * 3).tag(["Rest", "now"])[0]
        ('Rest', 'V')
        """
        words = read_dictionary(dictionary)
        labelled = read_labelled(corpus, may_be_empty=bool(words))
        seed = checked_seed(seed)
        segmenter = self.model.segmenter
        if segmenter is not None:
            segmenter = adapt_segmenter(segmenter, labelled, words, seed)
        model = adapt_pointwise(self.model, into_words(labelled, segmenter), words, seed)
        return type(self)(replace(model, segmenter=segmenter))

    @property
    def tags(self) -> list[str]:
        """The tags that this tagger can give, sorted.

        Examples
        --------
        >>> PointwiseTagger.train([[("Pain", "N"), ("eased", "V")]] * 10).tags
        ['N', 'V']
        """
        return list(self.model.tags)

    def confidences(self, tokens: Iterable[str]) -> list[tuple[str, dict[str, float]]]:
        """Each word with its candidate tags, the best first.

        A confidence is a tag's margin less the second best's. An only candidate has 100, and
        the paper preset's noun for an unknown word has 0.

        Examples
        --------
        >>> tagger = PointwiseTagger.train([[("Pain", "N"), ("eased", "V")]] * 10, "paper")
        >>> tagger.confidences(["Fever", "eased"])
        [('Fever', {'N': 0.0}), ('eased', {'V': 100.0})]
        """
        words = check_tokens(tokens)
        found = []
        for word, row in zip(words, self.decoder.confidences([words]), strict=True):
            candidate_count = np.isfinite(row).sum()
            best_first = np.argsort(-row, kind="stable")[:candidate_count]
            found.append((word, {self.model.tags[tag]: float(row[tag]) for tag in best_first}))
        return found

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

        Examples
        --------
        >>> tagger = PointwiseTagger.train([[("Pain", "N"), ("eased", "V")]] * 10, "paper")
        >>> tagger.choose_words([["Pain", "eased"], ["Pain", "returned"]], 1)
        [Place(sentence=1, position=1)]
        """
        segmenter = self.segmenter.decoder if self.segmenter else None
        return choose_words(sentences, count, answered, segmenter=segmenter, tagger=self.decoder)

    @cached_property
    def decoder(self) -> PointwiseDecoder:
        return PointwiseDecoder(self.model)

    def _best(self, sentences: Sentences) -> NDArray[np.intp]:
        return self.decoder.best(sentences)


class RerankingTagger(Stored[RerankingModel], BatchTagger):
    """A pointwise tagger, and a CRF that weighs its confidences against likely tag sequences.

    Get one from `train`, which needs the ``crf`` extra, or from `load`, which does not.

    Attributes
    ----------
    pointwise : PointwiseTagger
        The pointwise tagger alone.
    segmenter : Segmenter or None
        For unsegmented text, if the tagger was trained with `segment`.

    Examples
    --------
    >>> notes = [[("Pain", "N"), ("eased", "V")], [("Fever", "N"), ("rose", "V")]] * 10
    >>> RerankingTagger.train(notes, progress=False).tag(["Fever", "eased"])
    [('Fever', 'N'), ('eased', 'V')]
    """

    _KIND = "RerankingTagger"
    _MODEL_TYPE = RerankingModel

    def __init__(self, model: RerankingModel | None = None) -> None:
        super().__init__(model)
        self.pointwise = PointwiseTagger(self.model.pointwise)
        self.segmenter = self.pointwise.segmenter

    @constructor
    def train(
        cls: Any,
        /,
        corpus: PartialCorpus,
        preset: str = "default",
        seed: int = 0,
        n_jobs: int = 1,
        *,
        dictionary: GivenDictionary | None = None,
        segment: bool | Segmenter = False,
        progress: bool = True,
        **settings: object,
    ) -> "RerankingTagger":
        """Train both stages. The arguments are those of `PointwiseTagger.train`.

        The CRF learns only from the fully tagged sentences. The jackknife's folds run in `n_jobs`
        processes, which does not change the model, and `progress` shows bars on standard error.

        Examples
        --------
        >>> notes = [[("Pain", "N"), ("eased", "V")], [("Fever", "N"), ("rose", None)]] * 10
        >>> tagger = RerankingTagger.train(notes, folds=2, progress=False)
        >>> tagger.about["data"]["fully_tagged_sentences"]
        10
        """
        require("pycrfsuite", "crf")  # Fail now, not after the jackknife.
        task, segmenter = prepare(
            corpus,
            dictionary=dictionary,
            segment=segment,
            presets=RERANKING_PRESETS,
            preset=preset,
            overrides=settings,
            seed=seed,
        )
        model = train_reranking(task, n_jobs, progress)
        pointwise = replace(model.pointwise, segmenter=segmenter)
        return cls(replace(model, pointwise=pointwise))

    def adapt(
        self, corpus: PartialCorpus, *, dictionary: GivenDictionary | None = None, seed: int = 0
    ) -> Self:
        """A new tagger with the same CRF, whose pointwise tagger has also learned these labels.

        Examples
        --------
        >>> old = RerankingTagger.train([[("Pain", "N"), ("eased", "V")]] * 10, progress=False)
        >>> old.adapt([[("Fever", "N"), ("rose", None)]]).about["adaptations"]
        [{'sentences': 1, 'tokens': 1}]
        """
        pointwise = self.pointwise.adapt(corpus, dictionary=dictionary, seed=seed).model
        about = {**self.model.about, "adaptations": pointwise.about["adaptations"]}
        return type(self)(RerankingModel(pointwise, self.model.crf, about))

    def choose_words(
        self,
        sentences: Iterable[str | Iterable[str]],
        count: int,
        answered: Iterable[tuple[int, int]] = (),
    ) -> list[Place]:
        """As `PointwiseTagger.choose_words`: the CRF will not learn from the labels.

        Examples
        --------
        >>> notes = [[("Pain", "N"), ("eased", "V")]] * 10
        >>> tagger = RerankingTagger.train(notes, "paper", progress=False)
        >>> tagger.choose_words([["Pain", "returned"]], 1)
        [Place(sentence=0, position=1)]
        """
        return self.pointwise.choose_words(sentences, count, answered)

    @property
    def tags(self) -> list[str]:
        """The tags that this tagger can give, sorted.

        Examples
        --------
        >>> RerankingTagger.train([[("Pain", "N"), ("eased", "V")]] * 10, progress=False).tags
        ['N', 'V']
        """
        return self.pointwise.tags

    @cached_property
    def decoder(self) -> RerankingDecoder:
        return RerankingDecoder(self.pointwise.decoder, self.model.crf)

    def _best(self, sentences: Sentences) -> NDArray[np.intp]:
        return self.decoder.best(sentences)


class Prepared(NamedTuple, Generic[TaggerSettings]):
    """What is left to train, and the segmenter that the tagger will carry."""

    task: Task[TaggerSettings]
    segmenter: SegmenterModel | None


def prepare(
    corpus: PartialCorpus,
    *,
    dictionary: GivenDictionary | None,
    segment: bool | Segmenter,
    presets: Mapping[str, TaggerSettings],
    preset: str,
    overrides: Mapping[str, object],
    seed: int,
) -> Prepared[TaggerSettings]:
    """Check everything, and cut the sentences into words."""
    settings = resolve(presets, preset, overrides)
    seed = checked_seed(seed)
    if not isinstance(segment, bool | Segmenter):
        raise TypeError(f"segment is {describe(segment)}; give True, False or a Segmenter")
    labelled = read_labelled(corpus)
    words = read_dictionary(dictionary)
    if not tag_list([into_words(labelled, segmenter=None)]):
        raise ValueError("corpus has no tagged word; to learn only boundaries, train a Segmenter")

    if segment is True:
        segment = Segmenter.train(labelled, preset, seed, dictionary=words)
    segmenter = segment.model if isinstance(segment, Segmenter) else None
    sentences = into_words(labelled, segmenter)
    task = Task(
        sentences=sentences,
        tags=tuple(tag_list([sentences, [tagged_entries(words)]])),
        dictionary=words,
        settings=settings,
        seed=seed,
        about=training_record(preset, seed, settings),
    )
    return Prepared(task, segmenter)
