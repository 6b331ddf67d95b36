"""A training task: what each model learns from, its settings, and the record of its training."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self, TypeVar

import numpy as np
from joblib import Parallel, delayed
from tqdm.auto import tqdm

from nltk_dms.documents.corpus import GivenSentence, ReadOnlyDocuments
from nltk_dms.features.tables import WordTable
from nltk_dms.features.templates import BIAS, FeatureSet, Hook, Template
from nltk_dms.model.dynamic import DOMAIN, Selector
from nltk_dms.model.linear import MOST_TAGS, LinearModel
from nltk_dms.training import selection
from nltk_dms.training.bidirectional import train_bidirectional
from nltk_dms.training.checking import checked_seed
from nltk_dms.training.linear import train_linear
from nltk_dms.training.settings import Settings
from nltk_dms.training.tokens import Mask, Tokens
from nltk_dms.training.word_tables import CLASSES
from nltk_dms.version import __version__

Result = TypeVar("Result")
Trial = TypeVar("Trial")

About = Mapping[str, object]  # JSON data.


@dataclass(frozen=True)
class Task:
    """All that training needs. A *role* is DOMAIN or GENERAL."""

    tokens: Tokens
    in_domain: Mask  # The tokens that only the domain model learns from.
    general_only: Mask  # The tokens that the domain model does without.
    trusted: Mask  # The tokens whose tags are good enough to be held out.
    features: tuple[FeatureSet, ...]  # For each role.
    settings: tuple[Settings, ...]  # For each role.
    seed: int

    @classmethod
    def of(
        cls,
        corpus: ReadOnlyDocuments,
        domain: ReadOnlyDocuments,
        settings: tuple[Settings, ...],
        seed: int,
        hooks: Mapping[str, Hook] | None = None,
        tables: Mapping[str, WordTable] | None = None,
    ) -> Self:
        """The task in which both models learn `corpus`, and the domain model also `domain`.

        `hooks` are the user's own forms, and `tables` are word tables that templates may name.
        """
        seed = checked_seed(seed)
        documents = [*corpus, *domain]
        features = tuple(feature_set(own, hooks or {}, tables or {}) for own in settings)
        tokens = Tokens.of(
            documents,
            tags=tag_list(documents),
            features=features[DOMAIN],
            recase=settings[DOMAIN].recase,
            seed=seed,
        )
        return cls(
            tokens=tokens,
            in_domain=tokens.document >= len(corpus),
            general_only=np.zeros(len(tokens), bool),
            trusted=np.ones(len(tokens), bool),
            features=features,
            settings=settings,
            seed=seed,
        )

    def only(self, kept: Mask) -> Self:
        """The same task on these tokens, which must be whole sentences."""
        return replace(
            self,
            tokens=self.tokens.subset(kept),
            in_domain=self.in_domain[kept],
            general_only=self.general_only[kept],
            trusted=self.trusted[kept],
        )

    def learned_by(self, role: int) -> Tokens:
        """The tokens that one model learns from."""
        left_out = self.general_only if role == DOMAIN else self.in_domain
        return self.tokens.subset(~left_out)

    def meant_for(self, role: int) -> Mask:
        """The tokens of the kind of text that the selector should send to one model."""
        return self.in_domain if role == DOMAIN else ~self.in_domain

    def train(self, role: int) -> LinearModel:
        """One model, not yet calibrated."""
        settings = self.settings[role]
        train = train_bidirectional if settings.bidirectional else train_linear
        return train(self.learned_by(role), self.features[role], settings, self.seed)

    def selector(self) -> Selector:
        """The selector, without its threshold."""
        vocabulary = selection.count_vocabulary(self.tokens, self.in_domain)
        return selection.build_selector(self.tokens, vocabulary, self.settings[DOMAIN])

    def folds(self) -> list[Mask]:
        """The tokens of each group of whole documents that can be held out."""
        count = self.settings[DOMAIN].folds
        groups = self.tokens.document if isinstance(count, str) else self.tokens.document % count
        labelled = self.tokens.labelled
        folds = []
        for group in np.unique(groups[labelled & self.trusted]):
            fold = (groups == group) & self.trusted
            leaves_general_text = np.any(labelled & ~fold & ~self.in_domain)
            if leaves_general_text:
                folds.append(fold)
        return folds


def tag_list(documents: Iterable[Iterable[GivenSentence]]) -> list[str]:
    """The distinct tags of some documents, sorted."""
    tags: set[str] = set()
    for document in documents:
        for sentence in document:
            tags.update(tag for _, tag in sentence if tag)
    if len(tags) > MOST_TAGS:
        raise ValueError(
            f"the corpus has {len(tags):,} distinct tags, over the limit of {MOST_TAGS:,}; "
            "check that each pair is (word, tag) and not the reverse"
        )
    return sorted(tags)


def feature_set(
    settings: Settings, hooks: Mapping[str, Hook], tables: Mapping[str, WordTable]
) -> FeatureSet:
    """The bias, the settings' templates, and a template for each hook that none of them names."""
    for name, hook in hooks.items():
        is_plain_name = isinstance(name, str) and name.isidentifier() and name.isascii()
        if not is_plain_name or not callable(hook):
            raise ValueError(f"features[{name!r}]: give a plain name, and a function of one word")
    parsed = [BIAS, *map(Template.parse, settings.templates)]
    named = {atom.attribute.form for template in parsed for atom in template.atoms}
    texts = [template.text for template in parsed]
    texts += [f"{name}[0]" for name in hooks if name not in named]
    return FeatureSet(
        templates=tuple(dict.fromkeys(texts)),
        respelled=settings.respell,
        normalised=settings.respell and settings.normalise,
        tables={**tables, CLASSES: WordTable.of_strings({})},
        hooks=dict(hooks),
    )


def run_all(
    jobs: Sequence[Callable[[], Result]], name: str, n_jobs: int, progress: bool
) -> Iterator[Result]:
    """The jobs' results, in order, with a progress bar of this name."""
    results = Parallel(n_jobs, return_as="generator")(delayed(job)() for job in jobs)
    yield from tqdm(results, desc=name, total=len(jobs), unit="model", disable=not progress)


def run_with_trials(
    fits: Sequence[Callable[[], LinearModel]],
    trials: Sequence[Callable[[], Trial]],
    n_jobs: int,
    progress: bool,
) -> tuple[list[LinearModel], list[Trial]]:
    """The models, and the results of the held-out trials. All share one queue, longest first."""
    jobs: list[Callable[[], Any]] = [*fits, *trials]
    results = list(run_all(jobs, "Training", n_jobs, progress))
    return results[: len(fits)], results[len(fits) :]


def provenance(about: About, seed: int) -> dict[str, object]:
    """`about`, with the release and the seed that will train the same model again."""
    return {**about, "written_by": f"nltk-dms {__version__}", "seed": seed}


def data_size(tokens: Tokens) -> dict[str, int]:
    """The size of a corpus, without its recased copies."""
    return {
        "documents": len(np.unique(tokens.document)),
        "sentences": int(tokens.original[tokens.starts].sum()),
        "tokens": int(tokens.original.sum()),
    }
