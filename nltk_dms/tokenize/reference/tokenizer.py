"""The steps put together."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from nltk_dms.tokenize.knowledge import Votes
from nltk_dms.tokenize.reference import layout, words
from nltk_dms.tokenize.reference.kinds import WordLists
from nltk_dms.tokenize.reference.passages import passage_ends
from nltk_dms.tokenize.reference.sentences import sentence_spans
from nltk_dms.tokenize.reference.sketch import Sketch, draw
from nltk_dms.tokenize.reference.treebank import treebank_words
from nltk_dms.tokenize.results import Scan, Span, pack_offsets
from nltk_dms.tokenize.spelling import respell


class Tokenizer:
    """A tokeniser with this sentence model."""

    def __init__(self, lists: Mapping[str, frozenset[str]], model: Sequence[Votes]) -> None:
        self._lists = WordLists(lists)
        self._model = model

    def sentences(self, text: str, /) -> list[str]:
        """The sentences. Between them they hold every character but white space."""
        cuts = [0]
        for sentence, following in pairwise(self._sketched_sentences(text)):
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
        """The sentences' words as they were written, with their spellings and offsets."""
        return _scan(text, self._sketched_sentences(text), offset, self._lists)

    def scan_lines(self, text: str, offset: int, /) -> Scan:
        """The same, where each line is a sentence."""
        return _scan(text, _sketched_lines(text), offset, self._lists)

    def last_safe_place(self, text: str, /) -> int:
        """The end of the last complete passage in the start of a stream, or 0."""
        sketch = draw(text.removesuffix("\r"))  # A line feed may yet follow it.
        ends = list(passage_ends(sketch.stand_ins, self._lists))
        return sketch.origins[ends[-1] - 1] + 1 if ends else 0

    def _sketched_sentences(self, text: str) -> Iterator[Sketch]:
        sketch = draw(text)
        edges = [0, *passage_ends(sketch.stand_ins, self._lists), len(sketch.stand_ins)]
        for passage_start, passage_end in pairwise(edges):
            passage = layout.mark_breaks(sketch.stand_ins[passage_start:passage_end], self._lists)
            passage = layout.mask_placeholders(passage)
            for start, end in sentence_spans(passage, self._lists, self._model):
                origins = sketch.origins[passage_start + start : passage_start + end]
                yield Sketch(passage[start:end], origins)


def _sketched_lines(text: str) -> Iterator[Sketch]:
    start = 0
    for line in text.split("\n"):
        sketch = draw(line)
        origins = [start + origin for origin in sketch.origins]
        yield Sketch(layout.mask_placeholders(sketch.stand_ins), origins)
        start += len(line) + 1


def _scan(text: str, sentences: Iterable[Sketch], offset: int, lists: WordLists) -> Scan:
    all_words = []
    all_spellings = []
    spans = []
    for sentence in sentences:
        written = []
        spellings = []
        for span in words.word_spans(sentence.stand_ins, lists):
            start, end = sentence.text_span(*span)
            written.append(text[start:end])
            spellings.append(_spelling(text[start:end], sentence.stand_ins, span))
            spans.append((offset + start, offset + end))
        all_words.append(written)
        all_spellings.append(written if spellings == written else spellings)
    return Scan(all_words, all_spellings, pack_offsets(spans))


def _spelling(word: str, sentence: str, span: Span) -> str:
    start, end = span
    stand_ins = sentence[start:end]
    if stand_ins in ('"', "''"):
        return "``" if words.opens_quotation(sentence, start, end) else "''"
    if stand_ins == "'":
        return "`" if words.opens_quotation(sentence, start, end) else "'"
    is_plain = word.isascii() and word == stand_ins and "_" not in word and "\n" not in word
    return word if is_plain else respell(word)
