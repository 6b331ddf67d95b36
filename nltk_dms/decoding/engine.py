"""A tagger's work, without NLTK: importing that takes longer than all the rest of a short run."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from numbers import Integral, Real
from os.path import dirname, join
from typing import Any, ClassVar, Self

from nltk_dms.decoding import backend, tagsets
from nltk_dms.decoding.naming import Fixed, Naming, TagNames
from nltk_dms.decoding.reference import SELECT, Decoder, Tagged
from nltk_dms.documents.tokens import check_sentences, check_tokens, describe
from nltk_dms.features.featureset import Hook
from nltk_dms.model import file
from nltk_dms.model.dynamic import DynamicModel
from nltk_dms.model.linear import Beam
from nltk_dms.model.selector import ROLES, Selection

KIND = "DMSTagger"
SHIPPED = join(dirname(dirname(__file__)), "english", "english.dms")
MOST_SEQUENCES = 1000
WIDE = Beam(16, 9.0)  # Paths under exp(-9) times the best hardly move a probability.
# With three tags of history, most of those paths differ only in the oldest. This beam is over
# twice as fast, and moves the shipped model's best probabilities by about 0.002.
_MODERATE = Beam(8, 6.5)
_WIDEST = Beam(64, 1e6)


@dataclass(frozen=True, eq=False)
class Saved:
    """What a model file holds: a model, and how its tagger showed and restricted the tags."""

    model: DynamicModel
    tagset: str | None = None
    lexicon: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


@cache
def shipped_model() -> DynamicModel:
    return file.read(SHIPPED).build(KIND, Saved).model


@dataclass(frozen=True, eq=False)
class Engine(Saved):
    """`choice` is the number of the model that tags, SELECT, or a user's selector."""

    choice: int | Callable[[list[str]], str] = SELECT
    kind: ClassVar[str] = KIND
    saved_type: ClassVar[Any] = Saved

    def __post_init__(self) -> None:
        self.naming  # noqa: B018 - An unknown tag or tag set fails now, not at first use.

    @classmethod
    def open(
        cls, source: file.ModelFile, tagset: str | None, hooks: Mapping[str, Hook] | None = None
    ) -> Self:
        saved = source.build(cls.kind, cls.saved_type, hooks)
        if tagset not in (None, saved.tagset) and saved.lexicon:
            raise ValueError(f"{source.path} has a lexicon in another tag set; give no tagset")
        if tagset is not None:
            return cls(saved.model, tagset, saved.lexicon)
        with file.refusing(source.path):
            return cls(saved.model, saved.tagset, saved.lexicon)

    def save(self, path: file.StrPath) -> None:
        if callable(self.choice):
            raise ValueError(
                "a model file holds no code, so it would lose your selector; save the tagger "
                "from before with_selector(), and call that again after loading"
            )
        file.write(path, self.kind, self.saved_type(self.model, self.tagset, self.lexicon))

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle no decoder, and the shipped model only by name."""
        is_shipped = shipped_model.cache_info().currsize and self.model is shipped_model()
        make = shipped_engine if is_shipped else partial(type(self), self.model)
        return make, (self.tagset, self.lexicon, self.choice)

    @cached_property
    def tagset_naming(self) -> Naming:
        return tagsets.naming(self.model.tags, self.model.ontonotes, self.tagset)

    @cached_property
    def naming(self) -> Naming:
        return tagsets.with_lexicon(self.tagset_naming, self.lexicon)

    tag_set = property(lambda self: self.tagset_naming)

    @cached_property
    def decoder(self) -> Decoder:
        models = self.model.domain, self.model.general
        return backend.decoder(models, self.model.selector, self.naming)

    @cached_property
    def usual_beam(self) -> Beam:
        model = self.model.general
        return WIDE if model.bidirectional or model.features.history < 3 else _MODERATE

    def with_lexicon(self, lexicon: Mapping[str, Any]) -> Self:
        if not isinstance(lexicon, Mapping) or not all(isinstance(word, str) for word in lexicon):
            raise TypeError("the lexicon must map words to tags, such as {'stat': {'RB'}}")
        added = {
            str(word): tagsets.allowed_tags(tags, f"lexicon entry {i}")
            for i, (word, tags) in enumerate(lexicon.items())
        }
        tagsets.with_lexicon(self.tagset_naming, added)  # So that errors count the new entries.
        return replace(self, lexicon={**self.lexicon, **added})

    def select(self, tokens: Iterable[str]) -> Selection:
        words = check_tokens(tokens)
        similarity, threshold = self.decoder.similarity(words), self.model.selector.threshold
        number = self._model_for(words)
        role = ROLES[similarity <= threshold if number == SELECT else number]
        return Selection(role, similarity, threshold)

    def tag(self, tokens: Iterable[str], fixed: Mapping[int, Any] | None = None) -> Tagged:
        if fixed is None and isinstance(self.choice, int):
            return self.decoder.tag(tokens, self.choice)
        words, model, names = self._prepare(tokens, fixed)
        # A given tag tells of the tags before it only if the search has kept them open.
        return self.decoder.tag(words, model, names, WIDE if names else None)

    def tag_sents(self, sentences: Iterable[Iterable[str]]) -> list[Tagged]:
        if isinstance(self.choice, int):
            return self.decoder.tag_sents(check_sentences(sentences), self.choice)
        return [self.tag(check_tokens(s, i)) for i, s in enumerate(check_sentences(sentences))]

    def tag_probs(
        self, tokens: Iterable[str], theta: float = 0.01, fixed: Mapping[int, Any] | None = None
    ) -> list[tuple[str, dict[str, float]]]:
        if not isinstance(theta, float | Real) or not 0 <= theta <= 1:
            raise ValueError(f"theta is {theta!r}; it must be a number from 0 to 1")
        usual = self.usual_beam if theta >= 0.01 and not fixed else WIDE
        beam = usual if theta >= 1e-3 else _WIDEST
        return self.decoder.probabilities(*self._prepare(tokens, fixed), beam, theta)

    def tag_nbest(
        self, tokens: Iterable[str], n: int, fixed: Mapping[int, Any] | None = None
    ) -> list[tuple[Tagged, float]]:
        if not isinstance(n, Integral) or not 1 <= int(n) <= MOST_SEQUENCES:
            raise ValueError(f"n is {n!r}; it must be a whole number from 1 to {MOST_SEQUENCES}")
        prepared, best = self._prepare(tokens, fixed), []
        # A tag set may show several of the model's sequences alike, so ask for more than n.
        for beam, count in (WIDE, 4 * n + 12), (Beam(max(64, n), _WIDEST.margin), 64 * n):
            sums: dict[tuple[tuple[str, str], ...], float] = {}
            for tagged, probability in self.decoder.nbest(*prepared, beam, count):
                sums[tuple(tagged)] = sums.get(tuple(tagged), 0.0) + probability
            best = sorted(sums.items(), key=lambda item: -item[1])[:n]
            if len(best) == n:
                break
        return [(list(tagged), min(1.0, probability)) for tagged, probability in best]

    def _prepare(
        self, tokens: Iterable[str], fixed: Mapping[int, Any] | None
    ) -> tuple[list[str], int, Fixed | None]:
        words = check_tokens(tokens)
        if not isinstance(fixed, Mapping | None):
            raise TypeError(f"fixed is {describe(fixed)}; give a dict such as {{3: 'VB'}}")
        names: dict[int, TagNames] = {}
        for i, given in (fixed or {}).items():
            if not isinstance(i, Integral) or not 0 <= int(i) < len(words):
                raise PositionError(
                    f"fixed position {i!r} is out of range: the sentence has {len(words)} "
                    "tokens, counted from 0"
                )
            tags = tagsets.allowed_tags(given, f"fixed[{i}]")
            names[int(i)] = tagsets.restricted(self.tagset_naming, words[i], tags, f"fixed[{i}]")
        return words, self._model_for(words), names

    def _model_for(self, words: list[str]) -> int:
        if isinstance(self.choice, int):
            return self.choice
        role = self.choice(list(words))
        if not isinstance(role, str) or role not in ROLES:
            raise ValueError(f"your selector returned {role!r}; return 'domain' or 'general'")
        return ROLES.index(role)


class PositionError(IndexError, ValueError):
    """A fixed position is not in the sentence."""


def shipped_engine(*view: Any) -> Engine:
    return Engine(shipped_model(), *view)
