"""From chunks of input to their part of the output."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self, cast

from corpora_readers.errors import CorpusError
from corpora_readers.io.text import read_lines
from corpora_readers.tables.texts import TextField
from nltk_dms.documents.protocols import GivesProbabilities
from nltk_dms.pipeline.chunks import Chunk, cut, is_raw
from nltk_dms.pipeline.formats import FORMATS, RowFormatter, Sentence
from nltk_dms.pipeline.models import BareTags, Model, open_model, with_lexicon_file
from nltk_dms.pipeline.options import Options
from nltk_dms.tokenize import Scan, check_abbreviations, one_line


class Batch(NamedTuple):
    """Chunks of one input that go to a process together.

    It has a `file` name if that input is one of several.
    """

    chunks: list[Chunk]
    file: str | None
    text_field: TextField | None


@dataclass(frozen=True)
class Counts:
    """How many `tokens` were tagged, and how many rows were skipped because they have no text."""

    tokens: int = 0
    skipped_rows: int = 0

    def __add__(self, other: "Counts") -> "Counts":
        return Counts(self.tokens + other.tokens, self.skipped_rows + other.skipped_rows)


class Output(NamedTuple):
    """A batch's part of the output, in UTF-8."""

    data: bytes
    counts: Counts


@dataclass(frozen=True)
class Pipeline:
    """A model and the options for using it. It pickles, so that any process can run it."""

    model: Model
    options: Options
    abbreviations: frozenset[str] = frozenset()

    @classmethod
    def open(cls, options: Options) -> Self:
        """Open the model that the options name, which must be able to give what they ask."""
        model = open_model(options.model, options.tagset)
        if options.lexicon is not None:
            model = with_lexicon_file(model, options.lexicon)
        if options.theta is not None and not isinstance(model.tagger, GivesProbabilities):
            raise ValueError("this kind of model gives no probabilities; drop --probs and --theta")
        if options.lemmas and model.lemmatizer is None:
            raise ValueError(
                "this model has no lemmas; drop --lemmas, or train one with --tagger dms or "
                "bidirectional on a corpus with a lemma column"
            )
        if options.abbreviations is None:
            return cls(model, options)
        if model.segmenter is not None:
            raise ValueError("this model's segmenter reads no abbreviations; drop --abbreviations")
        return cls(model, options, _read_abbreviations(os.fspath(options.abbreviations)))

    def run(self, batch: Batch) -> Output:
        options = self.options
        lines: list[str] = []
        tokens = 0
        skipped_rows = 0
        for chunk in batch.chunks:
            sentences = self._tagged(chunk, batch.file)
            tokens += sum(len(sentence.words) for sentence in sentences)
            if chunk.row is None or batch.text_field is None:
                lines += map(FORMATS[options.to or "word/TAG"].lines, sentences)
                continue
            formatter = RowFormatter(
                text_field=batch.text_field,
                format=options.to,
                file=batch.file,
                offsets=options.offsets,
                probabilities=options.theta is not None,
                lemmas=options.lemmas,
            )
            lines.append(formatter.lines(chunk.row, sentences))
            if chunk.row.fields and chunk.row.text is None:
                skipped_rows += 1
        data = "".join(lines).encode(errors="backslashreplace")
        return Output(data, Counts(tokens, skipped_rows))

    def lemma_sents(self, sentences: list[list[str]]) -> list[list[str]]:
        """The lemmas of sentences that are yet to be tagged."""
        finest = self.model.for_xpos if self.model.for_xpos.tagger else self.model
        return self._lemmas(sentences, finest.bare_tags(sentences)) or []

    def _tagged(self, chunk: Chunk, file: str | None) -> list[Sentence]:
        options = self.options
        found = cut(chunk, self.model.segmenter, options.offsets, self.abbreviations)
        # Each of these has an item for every sentence.
        nothing = [None] * len(found.words)
        tags, upos = self._tags_and_upos(found.norms)
        probabilities = self._probabilities(found.norms)
        is_detailed = options.to is not None and FORMATS[options.to].detailed
        texts = _sentence_texts(chunk, found) if is_detailed and is_raw(chunk) else nothing
        offsets = found.spans() if options.offsets else nothing
        files = [file] * len(found.words)
        lemmas = None
        if options.lemmas or options.to == "conllu":
            has_xpos = self.model.for_xpos.tagger is not None
            lemmas = self._lemmas(found.words, tags if has_xpos or upos is None else upos)
        columns = (
            probabilities or nothing,
            texts,
            offsets,
            upos or nothing,
            files,
            lemmas or nothing,
        )
        return list(map(Sentence, found.words, tags, *columns))

    def _tags_and_upos(self, sentences: list[list[str]]) -> tuple[BareTags, BareTags | None]:
        """CoNLL-U has a column for each. Any other format has the tags of the one tag set."""
        tags = self.model.bare_tags(sentences)
        if self.options.to != "conllu":
            return tags, None
        if self.model.is_upos:
            return self.model.for_xpos.bare_tags(sentences), tags
        return tags, self.model.upos_tags(sentences)

    def _lemmas(self, sentences: list[list[str]], tags: BareTags) -> list[list[str]] | None:
        lemmatizer = self.model.lemmatizer
        if lemmatizer is None:
            return None
        pairs = zip(sentences, cast(list[list[str]], tags), strict=True)
        return [list(map(lemmatizer.lemma, words, their_tags)) for words, their_tags in pairs]

    def _probabilities(self, sentences: list[list[str]]) -> list[list[dict[str, float]]] | None:
        tagger = self.model.tagger
        theta = self.options.theta
        if theta is None or not isinstance(tagger, GivesProbabilities):
            return None
        return [[tags for _, tags in tagger.tag_probs(words, theta)] for words in sentences]


def _read_abbreviations(path: str) -> frozenset[str]:
    """One on each line. Blank lines, and those that start with #, are skipped."""
    found: set[str] = set()
    for number, line in enumerate(read_lines(path), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        try:
            found |= check_abbreviations([line])
        except ValueError as error:
            problem = str(error).replace("abbreviation 0", "this abbreviation")
            raise CorpusError.at(path, number, problem) from None
    return frozenset(found)


def _sentence_texts(chunk: Chunk, found: Scan) -> Sequence[str]:
    """Each sentence as it was typed, on one line. Only its outer offsets are unpacked."""
    offsets = memoryview(found.offsets).cast("q")
    texts = []
    first = 0
    for words in found.words:
        after = first + 2 * len(words)
        text = ""
        if words:
            text = chunk.text[offsets[first] - chunk.offset : offsets[after - 1] - chunk.offset]
        is_on_one_line = text.isprintable() and "  " not in text
        texts.append(text if is_on_one_line else one_line(text))
        first = after
    return texts
