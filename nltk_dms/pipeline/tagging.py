"""From chunks of input to their part of the output."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from corpora_readers.tables.texts import TextField
from nltk_dms.documents.protocols import GivesProbabilities
from nltk_dms.pipeline.chunks import Chunk, cut, is_raw
from nltk_dms.pipeline.formats import FORMATS, RowFormatter, Sentence
from nltk_dms.pipeline.models import BareTags, Model, open_model, with_lexicon_file
from nltk_dms.pipeline.options import Options
from nltk_dms.tokenize import Scan, one_line


class Batch(NamedTuple):
    """Chunks of one input that go to a process together.

    It has a `file` name if that input is one of several.
    """

    chunks: list[Chunk]
    file: str | None
    text_field: TextField | None


@dataclass(frozen=True)
class Pipeline:
    """A model and the options for using it. It pickles, so that any process can run it."""

    model: Model
    options: Options

    @classmethod
    def open(cls, options: Options) -> Self:
        """Open the model that the options name, which must be able to give what they ask."""
        model = open_model(options.model, options.tagset)
        if options.lexicon is not None:
            model = with_lexicon_file(model, options.lexicon)
        if options.theta is not None and not isinstance(model.tagger, GivesProbabilities):
            raise ValueError("this kind of model gives no probabilities; drop --probs and --theta")
        return cls(model, options)

    def run(self, batch: Batch) -> bytes:
        """A batch's part of the output, in UTF-8."""
        options = self.options
        output: list[str] = []
        for chunk in batch.chunks:
            sentences = self._tagged(chunk, batch.file)
            if chunk.row is None or batch.text_field is None:
                output += map(FORMATS[options.to or "word/TAG"].lines, sentences)
            else:
                wants_probabilities = options.theta is not None
                formatter = RowFormatter(
                    batch.text_field, options.to, batch.file, options.offsets, wants_probabilities
                )
                output.append(formatter.lines(chunk.row, sentences))
        return "".join(output).encode(errors="backslashreplace")

    def _tagged(self, chunk: Chunk, file: str | None) -> list[Sentence]:
        found = cut(chunk, self.model.segmenter, self.options.offsets)
        # Each of these has an item for every sentence.
        nothing = [None] * len(found.words)
        tags, upos = self._tags_and_upos(found.spellings)
        probabilities = self._probabilities(found.spellings)
        wants_text = (
            is_raw(chunk) and self.options.to is not None and FORMATS[self.options.to].detailed
        )
        texts = _sentence_texts(chunk, found) if wants_text else nothing
        offsets = found.spans() if self.options.offsets else nothing
        files = [file] * len(found.words)
        columns = (probabilities or nothing, texts, offsets, upos or nothing, files)
        return list(map(Sentence, found.words, tags, *columns))

    def _tags_and_upos(self, sentences: list[list[str]]) -> tuple[BareTags, BareTags | None]:
        """CoNLL-U has a column for each. Any other format has the tags of the one tag set."""
        tags = self.model.bare_tags(sentences)
        if self.options.to != "conllu":
            return tags, None
        if self.model.is_upos:
            return self.model.before_conversion.bare_tags(sentences), tags
        return tags, self.model.upos_tags(sentences)

    def _probabilities(self, sentences: list[list[str]]) -> list[list[dict[str, float]]] | None:
        tagger = self.model.tagger
        if self.options.theta is None or not isinstance(tagger, GivesProbabilities):
            return None
        return [
            [tags for _, tags in tagger.tag_probs(words, self.options.theta)] for words in sentences
        ]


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
