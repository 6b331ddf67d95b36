"""Tagging in UPOS: a model gives Penn tags, and its converter turns those into UPOS tags.

A user restricts a word in UPOS. That binds the converter, and also limits the word's Penn tags to
those from which the allowed UPOS tags come, so that its neighbours follow.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property, partial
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

_ONLY_MODEL = 0  # The classifier's decoder has one model, and no selector.
_CONTEXT = 6  # The converter's templates look at most this many words away.
_CONVERTER_BEAM = Beam(4, 6.0)
# Unlikelier Penn tags than this are not worth converting, unless the user asks for all tags.
_PENN_THETA = 1e-4


def upos_decoder(model: DynamicModel, tag_names: TagNames, penn: TagNames) -> "UposDecoder":
    """The fastest `UposDecoder` that there is."""
    decoder_type = UposDecoder if kernel.core() is None else _KernelUposDecoder
    return decoder_type(model, tag_names, penn)


def penn_tag_names(model: DynamicModel, upos: TagNames) -> TagNames:
    """The model's own tags, without those from which no UPOS tag of a word comes."""
    special = {word: _penn_names(model, names) for word, names in upos.special.items()}
    return type(upos)(model.tags, special)


def _penn_names(model: DynamicModel, upos: Names) -> Names:
    assert model.upos is not None
    allowed = {penn_tag for name in upos if name for penn_tag in model.upos.sources[name]}
    return tuple(tag if tag in allowed else None for tag in model.tags)


class UposDecoder:
    """A decoder whose tags are UPOS. `tag_names` and `fixed` name the converter's tags."""

    def __init__(self, model: DynamicModel, tag_names: TagNames, penn: TagNames) -> None:
        """`penn` restricts the model's own tags."""
        if model.upos is None:
            raise ValueError("this model gives no UPOS tags")
        self._model = model
        self._converter = model.upos
        self._tag_names = tag_names
        self._penn_tag_names = penn

    @cached_property
    def _penn(self) -> backend.Decoder:
        return backend.decoder_of(self._model, self._penn_tag_names)

    @cached_property
    def _classifier(self) -> backend.Decoder:
        tag_names = TagNames(self._tag_names.usual, {})
        return backend.decoder([self._converter.classifier], None, tag_names)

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
        from nltk_dms.tokenize import scan_and_tag  # `pos_tag` starts sooner without it.

        return scan_and_tag(tokenizer, text, partial(self.bare_tags, model=model))

    def converted_passage(self, tagged: Tagged) -> Tagged:
        """`converted` for each sentence, if the model cuts passages."""
        if not self._model.cuts_passages:
            return self.converted(tagged)
        spans = sentence_spans([word for word, _ in tagged])
        return [pair for span in spans for pair in self.converted(tagged[span])]

    def converted(self, tagged: Tagged, fixed: Fixed | None = None) -> Tagged:
        """A sentence with OntoNotes tags as one with UPOS tags."""
        restrictions = self._restrictions(tagged, fixed)
        words = joined(self._converter.masked(tagged))
        found = self._classifier.tag(words, _ONLY_MODEL, restrictions or None, None)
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
        masked = self._converter.masked(likeliest)
        result = []
        for i, (word, penn_shares) in enumerate(penn):
            sums: dict[str, float] = {}
            for penn_tag, penn_share in penn_shares.items():
                for tag, share in self._given(penn_tag, i, masked, restrictions).items():
                    sums[tag] = sums.get(tag, 0.0) + penn_share * share
            ranked = sorted(sums.items(), key=lambda item: -item[1])
            least = theta * ranked[0][1]
            result.append((word, {tag: min(1.0, share) for tag, share in ranked if share >= least}))
        return result

    def _given(
        self, penn_tag: str, i: int, masked: Tagged, restrictions: Fixed
    ) -> dict[str, float]:
        """The probability of each UPOS tag of word `i`, if it had this Penn tag."""
        start = max(0, i - _CONTEXT)
        centre = i - start
        window = masked[start : i + _CONTEXT + 1]
        window[centre] = (masked[i][0], penn_tag)
        own = {centre: restrictions[i]} if i in restrictions else None
        found = self._classifier.probabilities(joined(window), _ONLY_MODEL, own, _CONVERTER_BEAM, 0)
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
        return {i: _penn_names(self._model, names) for i, names in fixed.items()}


class _KernelUposDecoder(UposDecoder):
    """For the best tags, the kernel goes from the Penn tags' numbers to UPOS by itself."""

    @cached_property
    def _both(self) -> backend.Decoder:
        return backend.kernel_decoder_of(self._model, self._penn_tag_names, self._tag_names).decoder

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
