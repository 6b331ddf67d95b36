"""A tagger's work, without NLTK: importing that takes longer than all the rest of a short run."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property, partial
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from nltk_dms import pickles
from nltk_dms.decoding import backend, tagsets
from nltk_dms.decoding.backend import Decoder
from nltk_dms.decoding.nbest import Ranked, check_size, distinct_best, joined_best
from nltk_dms.decoding.passages import sentence_spans
from nltk_dms.decoding.tagsets import Fixed, Names, TagNames
from nltk_dms.decoding.upos import UposDecoder, penn_tag_names, upos_decoder
from nltk_dms.documents.protocols import Tagged
from nltk_dms.documents.tokens import check_sentences, check_tokens, describe, quote
from nltk_dms.features.templates import Hook
from nltk_dms.model import file
from nltk_dms.model.dynamic import ROLES, SELECT, DynamicModel, Selection
from nltk_dms.model.linear import LARGEST_MARGIN, Beam

if TYPE_CHECKING:
    from nltk_dms.tokenize import Token
    from nltk_dms.tokenize.backend import Tokenizer

KIND = "DMSTagger"
shipped_engine = pickles.shipped_engine  # Old pickles look for it here.

WIDE = Beam(16, 9.0)  # Paths under exp(-9) times the best hardly move a probability.
# With three tags of history, most of those paths differ only in the oldest. This beam is about
# 1.5 times as fast, and moves the shipped model's best probabilities by about 0.002.
_MODERATE = Beam(8, 6.5)
_WIDEST = Beam(64, LARGEST_MARGIN)
# The smallest theta for which the usual beam, and the wide one, keep every tag that is asked for.
_USUAL_THETA = 0.01
_WIDE_THETA = 0.001


class PositionError(IndexError, ValueError):
    """A fixed position is not in the sentence."""


class Request(NamedTuple):
    """One checked sentence, as a decoder takes it."""

    words: list[str]
    model: int  # A model's number, or SELECT.
    fixed: Fixed


@dataclass(frozen=True, eq=False)
class Saved:
    """What a model file holds: a model, and how its tagger showed and restricted the tags.

    With `universal_by_word`, a model of Penn tags maps to universal tags as the readers and NLTK
    do: *to* is always PRT. Models of version 1 files go by the tag alone, and keep doing so.
    """

    model: DynamicModel
    tagset: str | None = None
    lexicon: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    universal_by_word: bool = field(default=False, metadata={"format_version": 2})


@dataclass(frozen=True, eq=False)
class Engine:
    """A model with its decoder. It checks what the user passes, and gives what a tagger returns.

    `choice` is the number of the model that tags, SELECT, or a user's selector. The other fields
    are as in `Saved`.
    """

    model: DynamicModel
    tagset: str | None = None
    lexicon: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    universal_by_word: bool = False
    choice: int | Callable[[list[str]], str] = SELECT
    kind: ClassVar[str] = KIND
    saved_type: ClassVar[Any] = Saved

    def __post_init__(self) -> None:
        self.tag_names  # noqa: B018 - An unknown tag or tag set fails now, not at first use.

    @classmethod
    def trained(cls, model: Any) -> Self:
        """The engine of a model that has just been trained."""
        return cls(model, universal_by_word=tagsets.maps_otherwise_by_word(model.tags))

    @classmethod
    def open(
        cls, source: file.ModelFile, tagset: str | None, hooks: Mapping[str, Hook] | None = None
    ) -> Self:
        """The engine in a file, with its own tag set unless another is given."""
        saved = source.build(cls.kind, cls.saved_type, hooks)
        with file.refusing(source.path):
            engine = cls(**fields_of(saved, cls.saved_type))
        if tagset is None or tagset == engine.tagset:
            return engine
        if engine.lexicon:
            raise ValueError(f"{source.path} has a lexicon in another tag set; give no tagset")
        return replace(engine, tagset=tagset)

    def save(self, path: file.StrPath) -> None:
        if callable(self.choice):
            raise ValueError(
                "a model file holds no code, so it would lose your selector; save the tagger "
                "from before with_selector(), and call that again after loading"
            )
        file.write(path, self.kind, self._saved())

    def _saved(self) -> Any:
        return self.saved_type(**fields_of(self, self.saved_type))

    def __reduce__(self) -> tuple[Any, ...]:
        """The model file, and the user's functions, which it cannot hold."""
        content = file.to_bytes(self.kind, self._saved())
        return pickles.reduced(self, content, dict(self.hooks), self.choice)

    @classmethod
    def __restore__(cls, *contents: Any) -> "Engine":
        content, hooks, choice = contents
        return replace(cls.open(file.from_bytes(content), None, hooks), choice=choice)

    @property
    def hooks(self) -> Mapping[str, Hook]:
        """The user's feature functions."""
        feature_sets = [model.features for model in self.model.linear_models]
        return {name: hook for features in feature_sets for name, hook in features.hooks.items()}

    @cached_property
    def tagset_names(self) -> TagNames:
        """The names of the model's tags in the tag set."""
        return tagsets.names_in(self.model, self.tagset, self.universal_by_word)

    @cached_property
    def tag_names(self) -> TagNames:
        """The same, without the tags that the lexicon rules out for a word."""
        return tagsets.with_lexicon(self.tagset_names, self.lexicon)

    @cached_property
    def decoder(self) -> Decoder:
        if self.converts:
            return upos_decoder(self.model, self.tag_names, self.own_tag_names)
        return backend.decoder_of(self.model, self.tag_names)

    @property
    def converts(self) -> bool:
        """Whether its tags come from the converter to UPOS."""
        return self.tagset == "upos" and self.model.upos is not None

    @cached_property
    def own_tag_names(self) -> TagNames:
        """The model's own tags, without those that the lexicon rules out for a word."""
        if self.converts:
            return penn_tag_names(self.model, self.tag_names)
        return tagsets.with_own_names(self.tag_names, self.model.tags)

    @cached_property
    def upos_decoder(self) -> UposDecoder:
        """For UPOS beside this engine's Penn tags, under the same lexicon. CoNLL-U has both."""
        upos_names = tagsets.names_in(self.model, "upos", self.universal_by_word)
        return upos_decoder(self.model, upos_names, self.own_tag_names)

    @property
    def tags(self) -> list[str]:
        """The tags that it can give, sorted."""
        return self.tagset_names.all_names()

    @cached_property
    def usual_beam(self) -> Beam:
        """The beam for probabilities, unless the caller asks for unlikely tags."""
        model = self.model.general
        if model.bidirectional or model.features.history < 3:
            return WIDE
        return _MODERATE

    def with_lexicon(self, lexicon: Mapping[str, Any]) -> Self:
        if not isinstance(lexicon, Mapping) or not all(isinstance(word, str) for word in lexicon):
            raise TypeError("the lexicon must map words to tags, such as {'stat': {'RB'}}")
        added = {
            str(word): tagsets.allowed_tags(tags, f"lexicon entry {number}")
            for number, (word, tags) in enumerate(lexicon.items())
        }
        tagsets.with_lexicon(self.tagset_names, added)  # So that errors count the new entries.
        return replace(self, lexicon={**self.lexicon, **added})

    def select(self, tokens: Iterable[str]) -> Selection:
        words = check_tokens(tokens)
        selector = self.model.selector
        similarity = self.decoder.similarity(words)
        number = self._model_for(words)
        if number == SELECT:
            number = selector.choose(similarity)
        return Selection(ROLES[number], similarity, selector.threshold)

    def tag(self, tokens: Iterable[str], fixed: Mapping[int, Any] | None = None) -> Tagged:
        if fixed is None and isinstance(self.choice, int):
            return self.decoder.tag(tokens, self.choice)
        tagged = []
        for request in self.requests(tokens, fixed):
            # A given tag tells of the tags before it only if the search has kept them open.
            beam = WIDE if request.fixed else None
            tagged += self.decoder.tag(*request, beam)
        return tagged

    def tag_sents(self, sentences: Iterable[Iterable[str]]) -> list[Tagged]:
        sentences = check_sentences(sentences)
        if isinstance(self.choice, int):
            return self.decoder.tag_sents(sentences, self.choice)
        return [self.tag(check_tokens(tokens, number)) for number, tokens in enumerate(sentences)]

    def bare_tags(self, sentences: Iterable[Iterable[str]]) -> list[list[str]]:
        """The tags of `tag_sents`, which come faster without their pairs."""
        if isinstance(self.choice, int):
            return self.decoder.bare_tags(check_sentences(sentences), self.choice)
        return [[tag for _, tag in tagged] for tagged in self.tag_sents(sentences)]

    def tag_text(self, tokenizer: "Tokenizer", text: str) -> "list[list[Token]]":
        if not isinstance(text, str):
            from nltk_dms.tokenize.checking import not_text

            raise not_text(text)
        if isinstance(self.choice, int):
            return self.decoder.tag_text(tokenizer, text, self.choice)
        from nltk_dms.tokenize import scan_and_tag  # `pos_tag` starts sooner without it.

        return scan_and_tag(tokenizer, text, self.bare_tags)

    def tag_probs(
        self, tokens: Iterable[str], theta: float = 0.01, fixed: Mapping[int, Any] | None = None
    ) -> list[tuple[str, dict[str, float]]]:
        if not isinstance(theta, float | Real) or not 0 <= theta <= 1:
            raise ValueError(f"theta is {quote(theta)}; it must be a number from 0 to 1")
        if theta >= _USUAL_THETA and not fixed:
            beam = self.usual_beam
        else:
            beam = WIDE if theta >= _WIDE_THETA else _WIDEST
        probabilities = []
        for request in self.requests(tokens, fixed):
            probabilities += self.decoder.probabilities(*request, beam, theta)
        return probabilities

    def tag_nbest(
        self, tokens: Iterable[str], n: int, fixed: Mapping[int, Any] | None = None
    ) -> Ranked:
        words = check_tokens(tokens)
        check_size(n, len(words))
        by_sentence = [
            distinct_best(partial(self.decoder.nbest, *request), len(request.words), WIDE, n)
            for request in self.requests(words, fixed)
        ]
        return joined_best(by_sentence, n)

    def requests(
        self, tokens: Iterable[str], fixed: Mapping[int, Any] | None = None
    ) -> list[Request]:
        """Check the user's arguments, and make a request for each sentence among the tokens."""
        words = check_tokens(tokens)
        names = self._fixed_names(words, fixed)
        if not self.model.cuts_passages:
            return [Request(words, self._model_for(words), names)]
        requests = []
        for span in sentence_spans(words):
            positions = range(span.start, span.stop) if names else ()
            own_names = {i - span.start: names[i] for i in positions if i in names}
            requests.append(Request(words[span], self._model_for(words[span]), own_names))
        return requests

    def _fixed_names(self, words: list[str], fixed: Mapping[int, Any] | None) -> Fixed:
        if fixed is None:
            return {}
        if not isinstance(fixed, Mapping):
            raise TypeError(f"fixed is {describe(fixed)}; give a dict such as {{3: 'VB'}}")
        names: dict[int, Names] = {}
        for i, given in fixed.items():
            if not isinstance(i, Integral) or not 0 <= int(i) < len(words):
                raise PositionError(
                    f"fixed position {quote(i)} is out of range: the sentence has {len(words)} "
                    "tokens, counted from 0"
                )
            place = f"fixed[{i}]"
            tags = tagsets.allowed_tags(given, place)
            names[int(i)] = tagsets.restricted(self.tagset_names, words[i], tags, place)
        return names

    def _model_for(self, words: list[str]) -> int:
        if isinstance(self.choice, int):
            return self.choice
        role = self.choice(list(words))
        if not isinstance(role, str) or role not in ROLES:
            raise ValueError(f"your selector returned {quote(role)}; return 'domain' or 'general'")
        return ROLES.index(role)


def fields_of(instance: object, dataclass_type: Any) -> dict[str, Any]:
    return {field.name: getattr(instance, field.name) for field in fields(dataclass_type)}
