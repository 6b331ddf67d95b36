"""Training the two models, and cross-validating over documents for the threshold."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

import numpy as np
from joblib import Parallel, delayed
from numpy.typing import NDArray
from tqdm import tqdm

from nltk_dms import __version__
from nltk_dms.decoding import backend
from nltk_dms.decoding.labels import Labelling
from nltk_dms.documents.corpus import Document
from nltk_dms.features.featureset import FeatureSet, Hook
from nltk_dms.features.tables import WordTable
from nltk_dms.features.templates import BIAS, Template
from nltk_dms.model.dynamic import DynamicModel
from nltk_dms.model.linear import LinearModel
from nltk_dms.model.selector import ROLES, Selector
from nltk_dms.model.weights import MOST_TAGS
from nltk_dms.training import calibration, selection
from nltk_dms.training.bidirectional.classifiers import held_out_marginals, train_bidirectional
from nltk_dms.training.examples import Mask
from nltk_dms.training.linear import CLASSES, train_linear
from nltk_dms.training.settings import Settings
from nltk_dms.training.tokens import UNLABELLED, Tokens

DOMAIN, GENERAL = range(2)


@dataclass(frozen=True)
class Task:
    """All that training needs. Pairs hold the domain model's item, then the general model's."""

    tokens: Tokens
    in_domain: Mask  # The tokens that only the domain model learns from.
    features: tuple[FeatureSet, ...]
    settings: tuple[Settings, ...]
    seed: int
    general_only: Mask  # The tokens that the domain model does without.
    trusted: Mask  # The tokens whose tags are good enough to be held out.

    @classmethod
    def of(
        cls,
        corpus: Sequence[Document],
        domain: Sequence[Document],
        settings: tuple[Settings, ...],
        seed: int,
        hooks: Mapping[str, Hook] | None = None,
        tables: Mapping[str, WordTable] | None = None,
    ) -> Self:
        if not isinstance(seed, int | np.integer) or not 0 <= seed < 2**32:
            raise ValueError(f"seed is {seed!r}; it must be a whole number from 0 to {2**32 - 1}")
        documents = [*corpus, *domain]
        features = tuple(_feature_set(s, hooks or {}, tables or {}) for s in settings)
        tokens = Tokens.of(
            documents, tag_list(documents), features[0], settings[0].recase, int(seed)
        )
        in_domain, every = tokens.document >= len(corpus), np.ones(len(tokens), bool)
        return cls(tokens, in_domain, features, settings, int(seed), ~every, every)

    def only(self, kept: Mask) -> Self:
        masks = {
            name: getattr(self, name)[kept] for name in ("in_domain", "general_only", "trusted")
        }
        return replace(self, tokens=self.tokens.subset(kept), **masks)

    def learned_by(self, role: int) -> Tokens:
        return self.tokens.subset(~self.general_only if role == DOMAIN else ~self.in_domain)

    def train(self, role: int) -> LinearModel:
        train = train_bidirectional if self.settings[role].bidirectional else train_linear
        return train(self.learned_by(role), self.features[role], self.settings[role], self.seed)

    def selector(self) -> Selector:
        vocabulary = selection.count_vocabulary(self.tokens, self.in_domain)
        return selection.build_selector(self.tokens, vocabulary, self.settings[DOMAIN])

    def folds(self) -> list[Mask]:
        """The tokens of each group of whole documents that can be held out."""
        documents, wanted = self.tokens.document, self.settings[DOMAIN].folds
        groups = documents if isinstance(wanted, str) else documents % wanted
        labelled = self.tokens.tag != UNLABELLED
        folds = ((groups == g) & self.trusted for g in np.unique(groups[labelled & self.trusted]))
        return [fold for fold in folds if np.any(labelled & ~fold & ~self.in_domain)]


def tag_list(documents: Iterable[Iterable[Iterable[tuple[str, str | None]]]]) -> list[str]:
    tags = sorted({tag for d in documents for sentence in d for _, tag in sentence if tag})
    if len(tags) > MOST_TAGS:
        raise ValueError(
            f"the corpus has {len(tags):,} distinct tags, over the limit of {MOST_TAGS:,}; "
            "check that each pair is (word, tag) and not the reverse"
        )
    return tags


def _feature_set(
    settings: Settings, hooks: Mapping[str, Hook], tables: Mapping[str, WordTable]
) -> FeatureSet:
    for name, hook in hooks.items():
        if not (
            isinstance(name, str) and name.isidentifier() and name.isascii() and callable(hook)
        ):
            raise ValueError(f"features[{name!r}]: give a plain name, and a function of one word")
    parsed = [BIAS, *map(Template.parse, settings.templates)]
    used = {atom.attribute.form for template in parsed for atom in template.atoms}
    texts = [*(template.text for template in parsed), *(f"{h}[0]" for h in hooks if h not in used)]
    tables = {**tables, CLASSES: WordTable.of_strings({})}
    return FeatureSet(tuple(dict.fromkeys(texts)), settings.respell, tables, dict(hooks))


@dataclass(frozen=True)
class HeldOut:
    """One model's results on one fold."""

    right: NDArray[np.int64]  # Tokens, for each sentence.
    similarities: NDArray[np.float64]
    scores: NDArray[np.float32]
    gold: NDArray[np.int32]


def hold_out(task: Task, role: int, fold: Mask) -> HeldOut:
    """Train one model without a fold, and try it there."""
    rest, unseen = task.only(~fold), task.only(fold & task.tokens.original)
    model, tokens = rest.train(role), unseen.tokens
    # A model is calibrated on the kind of text that the selector will send it.
    own = unseen.in_domain == (role == DOMAIN)
    is_labelled = np.any(tokens.tag[own] != UNLABELLED)
    score = held_out_marginals if model.bidirectional else calibration.held_out_scores
    scores, gold = score(model, tokens.subset(own) if is_labelled else tokens)
    model = calibration.scaled(model, calibration.best_factor(scores, gold))
    decoder = backend.decoder([model, model], rest.selector(), Labelling(model.tags, {}))
    sentences = tokens.sentences()
    predicted = [tag for sentence in decoder.tag_sents(sentences, 0) for _, tag in sentence]
    right = np.array(predicted, object) == np.array([*tokens.tags, None], object)[tokens.tag]
    sums = np.add.reduceat(right.astype(np.int64), np.flatnonzero(tokens.before == 0))
    return HeldOut(sums, np.array([decoder.similarity(s) for s in sentences]), scores, gold)


def run_all(jobs: Sequence[Any], name: str, n_jobs: int, progress: bool) -> Iterator[Any]:
    """The results of joblib's delayed calls, in order, with a progress bar."""
    results = Parallel(n_jobs, return_as="generator")(jobs)
    yield from tqdm(results, name, len(jobs), unit="model", disable=not progress)


def train_dynamic(
    task: Task, about: Mapping[str, Any], n_jobs: int, progress: bool
) -> DynamicModel:
    folds = task.folds()
    jobs = [delayed(task.train)(role) for role in (DOMAIN, GENERAL)]
    jobs += [delayed(hold_out)(task, role, fold) for fold in folds for role in (DOMAIN, GENERAL)]
    results = list(run_all(jobs, "Training", n_jobs, progress))
    models, selector, report = results[:2], task.selector(), {}
    if folds:
        held_out = [_joined(results[2 + role :: 2]) for role in (DOMAIN, GENERAL)]
        factors = [calibration.best_factor(h.scores, h.gold) for h in held_out]
        models = list(map(calibration.scaled, models, factors))
        domain, general = held_out
        gains = domain.right - general.right
        threshold = selection.derive_threshold(selector.measure, domain.similarities, gains)
        selector = replace(selector, threshold=threshold)
        report = _report(task, folds, domain, general, threshold)
    about = {
        **about,
        "written_by": f"nltk-dms {__version__}",
        "seed": task.seed,
        "settings": {role: asdict(s) for role, s in zip(ROLES, task.settings, strict=True)},
        "data": {role: data_size(task.learned_by(i)) for i, role in enumerate(ROLES)},
        "cross_validation": report,
    }
    vocabulary = selection.count_vocabulary(task.tokens, task.in_domain)
    return DynamicModel(models[DOMAIN], models[GENERAL], selector, vocabulary, about)


def _joined(parts: Sequence[HeldOut]) -> HeldOut:
    return HeldOut(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))


def data_size(tokens: Tokens) -> dict[str, int]:
    return {
        "documents": len(np.unique(tokens.document)),
        "sentences": int(np.sum(tokens.original & (tokens.before == 0))),
        "tokens": int(tokens.original.sum()),
    }


def _report(
    task: Task, folds: Sequence[Mask], domain: HeldOut, general: HeldOut, threshold: float
) -> dict[str, Any]:
    """The held-out accuracies, and the histogram that is the paper's Figure 1."""
    labelled = task.tokens.original & (task.tokens.tag != UNLABELLED)
    total = sum(int(np.sum(labelled & fold)) for fold in folds)
    selected = np.where(domain.similarities > threshold, domain.right, general.right)
    right = {"domain": domain.right, "general": general.right, "selected": selected}
    counts, edges = np.histogram(domain.similarities[domain.right > general.right], 40)
    return {
        "folds": len(folds),
        "accuracy": {name: round(int(sums.sum()) / total, 5) for name, sums in right.items()},
        "domain_better": {"counts": counts.tolist(), "edges": edges.round(6).tolist()},
    }
