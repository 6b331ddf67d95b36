"""The tagger that takes the easiest word first, and so sees tags on both sides."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from nltk_dms.decoding.engine import WIDE, Engine
from nltk_dms.documents.corpus import Corpus, as_documents, read_named_documents
from nltk_dms.features.templates import Hook
from nltk_dms.model import file
from nltk_dms.model.bidirectional import BidirectionalModel
from nltk_dms.taggers.base import constructor
from nltk_dms.taggers.probabilistic import ProbabilisticTagger
from nltk_dms.training.lemmas import lemmas_of_corpus
from nltk_dms.training.models import train_alone
from nltk_dms.training.settings import BIDIRECTIONAL_PRESETS, resolve
from nltk_dms.training.task import Task


@dataclass(frozen=True, eq=False)
class _Saved:
    """What a model file holds: the fields of `engine.Saved`, for another type of model."""

    model: BidirectionalModel
    tagset: str | None = None
    lexicon: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    universal_by_word: bool = field(default=False, metadata={"format_version": 2})


@dataclass(frozen=True, eq=False)
class BidirectionalEngine(Engine):
    """An engine with one model and no selector."""

    model: BidirectionalModel  # type: ignore[assignment]
    kind = "BidirectionalTagger"
    saved_type = _Saved
    usual_beam = WIDE


_Engine = BidirectionalEngine  # Old pickles look for it by this name.


class BidirectionalTagger(ProbabilisticTagger):
    """Sixteen log-linear classifiers, one for each pattern of known tags around a word.

    No such model ships, so `train` or `load` one.

    Examples
    --------
    >>> notes = [[[("Pain", "N"), ("eased", "V")], [("Fever", "N"), ("rose", "V")]]] * 10
    >>> tagger = BidirectionalTagger.train(notes, progress=False)
    >>> tagger.tag(["Fever", "eased"])
    [('Fever', 'N'), ('eased', 'V')]
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        raise TypeError(
            "no bidirectional model ships; "
            "call BidirectionalTagger.train(corpus) or BidirectionalTagger.load(path)"
        )

    @constructor
    def train(
        cls: Any,
        /,
        corpus: Corpus,
        preset: str = "default",
        seed: int = 0,
        n_jobs: int = 1,
        *,
        features: Mapping[str, Hook] | None = None,
        lemmas: bool = True,
        progress: bool = True,
        **settings: Any,
    ) -> "BidirectionalTagger":
        """Train a new tagger, and calibrate it on held-out documents.

        Parameters
        ----------
        corpus : reader, documents or sentences
            As for `DMSTagger.train`, like `seed`, `n_jobs`, `features`, `lemmas` and `progress`.
        preset : {"default", "paper"}
            The paper's classifiers share no weights, and have fewer features.
        **settings
            Overrides of the preset, such as ``beam=4``, or ``C=0.5`` for the prior's variance.

        Examples
        --------
        >>> notes = [[[("Pain", "N"), ("eased", "V")]]] * 10
        >>> BidirectionalTagger.train(notes, preset="paper", progress=False).tags
        ['N', 'V']
        """
        for name, value in settings.items():
            if name in ("domain", "selector", "bidirectional") or isinstance(value, Mapping):
                raise TypeError(
                    f"{name}: a BidirectionalTagger is one model; "
                    "for two, call DMSTagger.train(corpus, bidirectional=True)"
                )
        chosen = resolve(preset, settings, BIDIRECTIONAL_PRESETS)[:1]
        documents = read_named_documents(corpus)
        task = Task.of(as_documents(documents), [], chosen, seed, features)
        model = train_alone(task, {"preset": preset}, n_jobs, progress)
        if lemmas:
            model = replace(model, lemmas=lemmas_of_corpus(documents, model.tags))
        return cls.from_engine(BidirectionalEngine.trained(model))

    @constructor
    def load(
        cls: Any,
        path: file.StrPath,
        tagset: str | None = None,
        *,
        features: Mapping[str, Hook] | None = None,
    ) -> "BidirectionalTagger":
        """Open a saved tagger. The arguments are those of `DMSTagger.load`.

        Examples
        --------
        >>> notes = [[[("Pain", "N"), ("eased", "V")]]] * 10
        >>> BidirectionalTagger.train(notes, progress=False).save("notes.dms")
        >>> BidirectionalTagger.load("notes.dms").tag(["Pain", "eased"])
        [('Pain', 'N'), ('eased', 'V')]
        """
        return cls.from_engine(BidirectionalEngine.open(file.read(path), tagset, features))

    def save(self, path: file.StrPath) -> None:
        """Write the tagger to one file. If that fails, an older file there stays whole.

        Examples
        --------
        >>> notes = [[[("Pain", "N"), ("eased", "V")]]] * 10
        >>> BidirectionalTagger.train(notes, progress=False).save("notes.dms")
        """
        self.engine.save(path)
