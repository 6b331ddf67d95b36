"""Tagging in UPOS: a model gives Penn tags, and its converter turns those into UPOS tags.

A user restricts a word in UPOS. That binds the converter, and also limits the word's Penn tags to
those from which the allowed UPOS tags come, so that its neighbours follow.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from nltk_dms import kernel
from nltk_dms.decoding import backend
from nltk_dms.decoding.passages import sentence_spans
from nltk_dms.decoding.tagsets import Fixed, Names, TagNames
from nltk_dms.documents.protocols import Tagged
from nltk_dms.model.dynamic import DynamicModel, joined
from nltk_dms.model.linear import Beam

if TYPE_CHECKING:
    from nltk_dms.tokenize import Token
    from nltk_dms.tokenize.backend import Tokenizer

_ONLY_MODEL = 0  # The converter's decoder has one model, and no selector.
_CONTEXT = 6  # The converter's templates look at most this many words away.
_CONVERTER_BEAM = Beam(4, 6.0)
# Unlikelier Penn tags than this are not worth converting, unless the user asks for all tags.
_PENN_THETA = 1e-4


def upos_decoder(
    model: DynamicModel, tag_names: TagNames, penn: TagNames | None = None
) -> "UposDecoder":
    """The fastest `UposDecoder` that there is."""
    decoder_type = UposDecoder if kernel.core() is None else _KernelUposDecoder
    return decoder_type(model, tag_names, penn)


class UposDecoder:
    """A decoder whose tags are UPOS. `tag_names` and `fixed` name the converter's tags."""

    def __init__(
        self, model: DynamicModel, tag_names: TagNames, penn: TagNames | None = None
    ) -> None:
        """`penn` restricts the model's own tags. By default, that follows from `tag_names`."""
        if model.upos is None:
            raise ValueError("this model gives no UPOS tags")
        self._model = model
        self._classifier = model.upos.classifier
        self._sources = model.upos.sources
        self._tag_names = tag_names
        if penn is None:
            special = {word: self._penn_names(names) for word, names in tag_names.special.items()}
            penn = type(tag_names)(model.tags, special)
        self.penn_tag_names = penn

    @cached_property
    def _penn(self) -> backend.Decoder:
        return backend.decoder_of(self._model, self.penn_tag_names)

    @cached_property
    def _converter(self) -> backend.Decoder:
        return backend.decoder([self._classifier], None, TagNames(self._tag_names.usual, {}))

    def similarity(self, tokens: Iterable[str]) -> float:
        return self._penn.similarity(tokens)

    def margins(self, tokens: Iterable[str], model: int) -> list[float]:
        return self._penn.margins(tokens, model)

    def tag(
        self,
        tokens: Iterable[str],
        model: int,
        fixed: Fixed | None = None,
        beam: Beam | None = None,
    ) -> Tagged:
        tagged = self._penn.tag(tokens, model, self._penn_fixed(fixed), beam)
        return self.converted_passage(tagged) if fixed is None else self.converted(tagged, fixed)

    def tag_sents(self, sentences: Iterable[Iterable[str]], model: int) -> list[Tagged]:
        return [self.converted_passage(tagged) for tagged in self._penn.tag_sents(sentences, model)]

    def bare_tags(self, sentences: Iterable[Iterable[str]], model: int) -> list[list[str]]:
        return [[tag for _, tag in tagged] for tagged in self.tag_sents(sentences, model)]

    def tag_text(self, tokenizer: "Tokenizer", text: str, model: int) -> "list[list[Token]]":
        from nltk_dms.tokenize import join_tags  # `pos_tag` starts sooner without it.

        found = tokenizer.scan(text, 0)
        return join_tags(found, self.bare_tags(found.norms, model))

    def converted_passage(self, tagged: Tagged) -> Tagged:
        """`converted` for each sentence, if the model cuts passages."""
        if not self._model.cuts_passages:
            return self.converted(tagged)
        spans = sentence_spans([word for word, _ in tagged])
        return [pair for span in spans for pair in self.converted(tagged[span])]

    def converted(self, tagged: Tagged, fixed: Fixed | None = None) -> Tagged:
        """A sentence with OntoNotes tags as one with UPOS tags."""
        restrictions = self._restrictions(tagged, fixed)
        found = self._converter.tag(joined(tagged), _ONLY_MODEL, restrictions or None, None)
        return [(word, tag) for (word, _), (_, tag) in zip(tagged, found, strict=True)]

    def nbest(
        self, tokens: Iterable[str], model: int, fixed: Fixed | None, beam: Beam, n: int
    ) -> list[tuple[Tagged, float]]:
        """The best Penn sequences, each converted. Several may come out alike."""
        best = self._penn.nbest(tokens, model, self._penn_fixed(fixed), beam, n)
        return [(self.converted(tagged, fixed), probability) for tagged, probability in best]

    def probabilities(
        self, tokens: Iterable[str], model: int, fixed: Fixed | None, beam: Beam, theta: float
    ) -> list[tuple[str, dict[str, float]]]:
        """p(u) = sum over t of p(t) p(u | t), with the neighbours at their likeliest Penn tags."""
        penn_theta = min(theta, _PENN_THETA)
        penn = self._penn.probabilities(tokens, model, self._penn_fixed(fixed), beam, penn_theta)
        likeliest = [(word, next(iter(shares))) for word, shares in penn]
        restrictions = self._restrictions(likeliest, fixed)
        result = []
        for i, (word, penn_shares) in enumerate(penn):
            sums: dict[str, float] = {}
            for penn_tag, penn_share in penn_shares.items():
                for tag, share in self._given(penn_tag, i, likeliest, restrictions).items():
                    sums[tag] = sums.get(tag, 0.0) + penn_share * share
            ranked = sorted(sums.items(), key=lambda item: -item[1])
            least = theta * ranked[0][1]
            result.append((word, {tag: min(1.0, share) for tag, share in ranked if share >= least}))
        return result

    def _given(
        self, penn_tag: str, i: int, tagged: Tagged, restrictions: Fixed
    ) -> dict[str, float]:
        """The probability of each UPOS tag of word `i`, if it had this Penn tag."""
        start = max(0, i - _CONTEXT)
        centre = i - start
        window = tagged[start : i + _CONTEXT + 1]
        window[centre] = (tagged[i][0], penn_tag)
        own = {centre: restrictions[i]} if i in restrictions else None
        found = self._converter.probabilities(joined(window), _ONLY_MODEL, own, _CONVERTER_BEAM, 0)
        return found[centre][1]

    def _restrictions(self, tagged: Sequence[tuple[str, str]], fixed: Fixed | None) -> Fixed:
        """The UPOS tags that the lexicon and `fixed` allow, at the positions that they restrict."""
        restrictions = {}
        if self._tag_names.special:
            for i, (word, _) in enumerate(tagged):
                names = self._tag_names.of(word)
                if names is not self._tag_names.usual:
                    restrictions[i] = names
        restrictions.update(fixed or {})
        return restrictions

    def _penn_fixed(self, fixed: Fixed | None) -> Fixed | None:
        if fixed is None:
            return None
        return {i: self._penn_names(names) for i, names in fixed.items()}

    def _penn_names(self, names: Names) -> Names:
        allowed = {penn_tag for name in names if name for penn_tag in self._sources[name]}
        return tuple(tag if tag in allowed else None for tag in self._model.tags)


class _KernelUposDecoder(UposDecoder):
    """For the best tags, the kernel goes from the Penn tags' numbers to UPOS by itself."""

    @cached_property
    def _both(self) -> backend.Decoder:
        model = self._model
        return backend.kernel_decoder(
            model.linear_models,
            model.selector,
            self.penn_tag_names,
            cuts_passages=model.cuts_passages,
            converter=(self._classifier, self._tag_names),
        )

    def tag(
        self,
        tokens: Iterable[str],
        model: int,
        fixed: Fixed | None = None,
        beam: Beam | None = None,
    ) -> Tagged:
        if fixed is None and beam is None:
            return self._both.tag(tokens, model)
        return super().tag(tokens, model, fixed, beam)

    def tag_sents(self, sentences: Iterable[Iterable[str]], model: int) -> list[Tagged]:
        return self._both.tag_sents(sentences, model)

    def bare_tags(self, sentences: Iterable[Iterable[str]], model: int) -> list[list[str]]:
        return self._both.bare_tags(sentences, model)

    def tag_text(self, tokenizer: "Tokenizer", text: str, model: int) -> "list[list[Token]]":
        return self._both.tag_text(tokenizer, text, model)
