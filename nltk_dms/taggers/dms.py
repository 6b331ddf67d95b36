"""The tagger with dynamic model selection."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

from nltk_dms.adaptation.adapting import adapted
from nltk_dms.decoding.engine import Engine
from nltk_dms.documents.corpus import Corpus, as_documents, read_named_documents
from nltk_dms.documents.tokens import is_sequence
from nltk_dms.english.model import shipped_engine
from nltk_dms.features.templates import Hook
from nltk_dms.model import file
from nltk_dms.model.dynamic import DOMAIN, GENERAL, Selection
from nltk_dms.taggers.base import constructor
from nltk_dms.taggers.explanation import Explanation, explain
from nltk_dms.taggers.probabilistic import ProbabilisticTagger
from nltk_dms.training.cross_validation import Grid, tuned
from nltk_dms.training.lemmas import lemmas_of_corpus
from nltk_dms.training.models import train_dynamic
from nltk_dms.training.settings import BIDIRECTIONAL_PRESETS, PRESETS, resolve
from nltk_dms.training.task import Task


class DMSTagger(ProbabilisticTagger):
    """Two linear models, and a selector that picks one for each sentence.

    Called directly, it is the shipped English tagger. `train` and `load` give others.

    Parameters
    ----------
    tagset : {None, "ontonotes", "universal", "upos"}
        None gives the classic Penn Treebank tags, as NLTK does.

    Examples
    --------
    >>> DMSTagger().tag(["Otters", "hold", "hands"])
    [('Otters', 'NNS'), ('hold', 'VBP'), ('hands', 'NNS')]
    """

    def __init__(self, tagset: str | None = None) -> None:
        if is_sequence(tagset) or hasattr(tagset, "tagged_sents"):  # As NLTK's taggers take it.
            raise ValueError(
                "DMSTagger() is the English tagger, and takes a tagset, not a corpus; "
                "to train a tagger, call DMSTagger.train(corpus)"
            )
        self.engine = shipped_engine(tagset)

    @constructor
    def train(
        cls: Any,
        /,
        corpus: Corpus,
        preset: str = "default",
        seed: int = 0,
        n_jobs: int = 1,
        *,
        domain: Corpus | None = None,
        features: Mapping[str, Hook] | None = None,
        tune: bool | Grid = False,
        lemmas: bool = True,
        progress: bool = True,
        **settings: Any,
    ) -> "DMSTagger":
        """Train a new tagger, for any language and tag set.

        Parameters
        ----------
        corpus : reader, documents or sentences
            A reader of ours or NLTK's, an iterable of documents, or an iterable of tagged
            sentences. A tag of None marks an unlabelled token.
        preset : {"default", "paper"}
        seed : int
            The same data and seed give the same model, whatever `n_jobs` is.
        n_jobs : int
            Processes to train in; -1 for one on each core.
        domain : reader, documents or sentences, optional
            More documents, which only the domain model learns from.
        features : dict, optional
            Features of your own: a name, and a function from a word to its value.
        tune : bool or dict
            Choose each model's `C` and `intercept_scaling` by cross-validation, around their
            settings or on a grid such as ``{"C": [0.1, 0.2], "intercept_scaling": [0.4, 0.9]}``.
        lemmas : bool
            Whether to learn the corpus's lemmas, if it has some. They put words into the model
            as readable text.
        progress : bool
            Whether to show a progress bar on standard error.
        **settings
            Overrides of the preset, such as ``C=0.1`` or ``C={"general": 0.2}``. With
            ``bidirectional=True``, both models are those of a `BidirectionalTagger`.

        Examples
        --------
        >>> notes = [[[("Pain", "N"), ("eased", "V")], [("Fever", "N"), ("rose", "V")]]] * 10
        >>> DMSTagger.train(notes).tag(["Fever", "eased"])
        [('Fever', 'N'), ('eased', 'V')]
        """
        presets = BIDIRECTIONAL_PRESETS if settings.get("bidirectional") else PRESETS
        chosen = resolve(preset, settings, presets)
        general = read_named_documents(corpus)
        special = [] if domain is None else read_named_documents(domain, "domain")
        documents = as_documents(general)
        extra = as_documents(special, "domain") if special else []
        task = Task.of(documents, extra, chosen, seed, features)
        task, tuning = tuned(task, tune, n_jobs, progress)
        model = train_dynamic(task, {"preset": preset, **tuning}, n_jobs, progress)
        if lemmas:
            model = replace(model, lemmas=lemmas_of_corpus([*general, *special], model.tags))
        return cls.from_engine(Engine.trained(model))

    @constructor
    def load(
        cls: Any,
        path: file.StrPath,
        tagset: str | None = None,
        *,
        features: Mapping[str, Hook] | None = None,
    ) -> "DMSTagger":
        """Open a saved tagger.

        Parameters
        ----------
        path : str or path
        tagset : str, optional
            In place of the tag set that it was saved with.
        features : dict, optional
            The same that it was trained with, since a file holds no code.

        Examples
        --------
        >>> DMSTagger().save("english.dms")
        >>> DMSTagger.load("english.dms", "universal").tag(["They", "swim"])
        [('They', 'PRON'), ('swim', 'VERB')]
        """
        return cls.from_engine(Engine.open(file.read(path), tagset, features))

    def save(self, path: file.StrPath) -> None:
        """Write the tagger to one file. If that fails, an older file there stays whole.

        Examples
        --------
        >>> DMSTagger().with_lexicon({"nocte": "RB"}).save("ward.dms")
        >>> DMSTagger.load("ward.dms").tag(["nocte"])
        [('nocte', 'RB')]
        """
        self.engine.save(path)

    @cached_property
    def domain(self) -> ProbabilisticTagger:
        """The domain model alone, as a tagger.

        Examples
        --------
        >>> DMSTagger().domain.tag(["Cells", "were", "washed"])
        [('Cells', 'NNS'), ('were', 'VBD'), ('washed', 'VBN')]
        """
        return ProbabilisticTagger.from_engine(replace(self.engine, choice=DOMAIN))

    @cached_property
    def general(self) -> ProbabilisticTagger:
        """The general model alone, as a tagger.

        Examples
        --------
        >>> DMSTagger().general.tag(["They", "swim"])
        [('They', 'PRP'), ('swim', 'VBP')]
        """
        return ProbabilisticTagger.from_engine(replace(self.engine, choice=GENERAL))

    def select(self, tokens: Iterable[str]) -> Selection:
        """The selector's choice for one sentence.

        Returns
        -------
        named tuple
            `model`, "domain" or "general"; the sentence's `similarity`; and the `threshold`.

        Examples
        --------
        >>> DMSTagger().select("We stained the mutant embryos".split()).model
        'domain'
        """
        return self.engine.select(tokens)

    def explain(self, tokens: Iterable[str]) -> Explanation:
        """Which model tags this sentence and why, and the features behind each tag.

        Examples
        --------
        >>> otters = DMSTagger().explain(["Otters", "hold", "hands"])[0]
        >>> otters.tag, round(otters.score - sum(c.tag for c in otters.contributions), 9) == 0
        ('NNS', True)
        """
        return explain(self._left_to_right("explain"), tokens)

    def adapt(self, sentences: Corpus) -> Self:
        """A new tagger that has also learned these labels. No other training data is needed.

        The domain model learns them and is sent text like theirs. The general one stays as it is.

        Parameters
        ----------
        sentences : reader, documents or sentences
            With tags from `tags`. A tag of None marks an unlabelled token.

        Examples
        --------
        >>> order = [("Give", None), ("fluids", None), ("nocte", "RB")]
        >>> DMSTagger().adapt([order]).tag(["Give", "oxygen", "nocte"])[-1]
        ('nocte', 'RB')
        """
        return self.from_engine(adapted(self.engine, sentences))

    def with_selector(self, selector: Callable[[list[str]], str]) -> Self:
        """A new tagger in which your function of the tokens says "domain" or "general".

        Examples
        --------
        >>> always = DMSTagger().with_selector(lambda tokens: "general")
        >>> always.select("We stained the mutant embryos".split()).model
        'general'
        """
        if not callable(selector):
            raise TypeError("the selector must be a function from tokens to 'domain' or 'general'")
        return self.from_engine(replace(self.engine, choice=selector))

    def _left_to_right(self, method: str) -> Engine:
        if self.engine.model.domain.bidirectional or self.engine.model.general.bidirectional:
            raise ValueError(
                f"{method}() needs left-to-right models; train without bidirectional=True"
            )
        return self.engine
