"""The steps put together."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from nltk_dms.tokenize.alphabet import Classified, classify
from nltk_dms.tokenize.norms import norm_of
from nltk_dms.tokenize.reference import layout, words
from nltk_dms.tokenize.reference.runs import WordLists
from nltk_dms.tokenize.reference.sentences import sentence_spans
from nltk_dms.tokenize.reference.treebank import treebank_words
from nltk_dms.tokenize.resources import WeightedTemplate
from nltk_dms.tokenize.results import Scan, Span, pack_offsets


class Tokenizer:
    """A tokeniser with these word lists and this sentence model."""

    def __init__(
        self, lists: Mapping[str, frozenset[str]], model: Sequence[WeightedTemplate]
    ) -> None:
        self._lists = WordLists(lists)
        self._model = model

    def sentences(self, text: str, /) -> list[str]:
        """The sentences. Between them they hold every character but white space."""
        cuts = [0]
        for sentence, following in pairwise(self._classified_sentences(text)):
            # Invisible characters stay with the word that they touch.
            cut = sentence.origins[-1] + 1
            while cut < following.origins[0] and not text[cut].isspace():
                cut += 1
            cuts.append(cut)
        cuts.append(len(text))
        sentences = [text[start:end].strip() for start, end in pairwise(cuts)]
        return [sentence for sentence in sentences if sentence]

    def sentence_words(self, sentence: str, /) -> list[str]:
        """NLTK's words for one sentence."""
        return treebank_words(sentence)

    def text_words(self, text: str, /) -> list[str]:
        """NLTK's words for each of the sentences, in one list."""
        return [word for sentence in self.sentences(text) for word in treebank_words(sentence)]

    def scan(self, text: str, offset: int, /) -> Scan:
        """The sentences' words as they were written, with their norms and offsets."""
        return _scan(text, self._classified_sentences(text), offset, self._lists)

    def scan_lines(self, text: str, offset: int, /) -> Scan:
        """The same, where each line is a sentence."""
        return _scan(text, _classified_lines(text), offset, self._lists)

    def last_safe_place(self, text: str, /) -> int:
        """The end of the last complete block in the start of a stream, or 0."""
        classified = classify(text.removesuffix("\r"))  # A line feed may yet follow it.
        ends = list(layout.block_ends(classified.classes, self._lists))
        return classified.origins[ends[-1] - 1] + 1 if ends else 0

    def _classified_sentences(self, text: str) -> Iterator[Classified]:
        classified = classify(text)
        edges = [0, *layout.block_ends(classified.classes, self._lists), len(classified.classes)]
        for block_start, block_end in pairwise(edges):
            block = layout.mark_breaks(classified.classes[block_start:block_end], self._lists)
            block = layout.mask_placeholders(block)
            for start, end in sentence_spans(block, self._lists, self._model):
                origins = classified.origins[block_start + start : block_start + end]
                yield Classified(block[start:end], origins)


def _classified_lines(text: str) -> Iterator[Classified]:
    start = 0
    for line in text.split("\n"):
        classified = classify(line)
        origins = [start + origin for origin in classified.origins]
        yield Classified(layout.mask_placeholders(classified.classes), origins)
        start += len(line) + 1


def _scan(text: str, sentences: Iterable[Classified], offset: int, lists: WordLists) -> Scan:
    all_words = []
    all_norms = []
    spans = []
    for sentence in sentences:
        written = []
        norms = []
        for span in words.word_spans(sentence.classes, lists):
            start, end = sentence.text_span(*span)
            written.append(text[start:end])
            norms.append(_norm_in_sentence(text[start:end], sentence.classes, span))
            spans.append((offset + start, offset + end))
        all_words.append(written)
        all_norms.append(written if norms == written else norms)
    return Scan(all_words, all_norms, pack_offsets(spans))


def _norm_in_sentence(word: str, sentence: str, span: Span) -> str:
    start, end = span
    classes = sentence[start:end]
    if classes in ('"', "''"):
        return "``" if words.opens_quotation(sentence, start, end) else "''"
    if classes == "'":
        return "`" if words.opens_quotation(sentence, start, end) else "'"
    is_plain = word.isascii() and word == classes and "_" not in word and "\n" not in word
    return word if is_plain else norm_of(word)
