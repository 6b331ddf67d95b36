"""What one run of `tag` does to each chunk."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from corpora_readers.tables.texts import TextField
from nltk_dms.cli.models import BareTags, Model
from nltk_dms.cli.tag.chunking import Chunk
from nltk_dms.cli.tag.cutting import cut, is_raw
from nltk_dms.cli.tag.formats import FORMATS, Sentence
from nltk_dms.cli.tag.inputs import InputOptions
from nltk_dms.cli.tag.rows import RowSpeller
from nltk_dms.documents.protocols import GivesProbabilities
from nltk_dms.tokenize import Scan, one_line


class Parcel(NamedTuple):
    """Chunks of one input that go to a process together.

    It has a `file` name if that input is one of several.
    """

    chunks: list[Chunk]
    file: str | None
    text_field: TextField | None


@dataclass(frozen=True)
class Plan:
    """A model and the options for using it. It pickles, so that any process can follow it.

    Attributes
    ----------
    format : str or None
        A key of `FORMATS`, if the user named one.
    theta : float or None
        None unless probabilities are wanted.
    offsets : bool
    """

    model: Model
    stated: InputOptions
    format: str | None
    theta: float | None
    offsets: bool

    def run(self, parcel: Parcel) -> bytes:
        """A parcel's part of the output, in UTF-8."""
        spell = FORMATS[self.format or "word/TAG"].spell
        output: list[str] = []
        for chunk in parcel.chunks:
            sentences = self._tagged(chunk, parcel.file)
            if chunk.row is None or parcel.text_field is None:
                output += map(spell, sentences)
            else:
                wants_probabilities = self.theta is not None
                speller = RowSpeller(
                    parcel.text_field, self.format, parcel.file, self.offsets, wants_probabilities
                )
                output.append(speller.spell(chunk.row, sentences))
        return "".join(output).encode(errors="backslashreplace")

    def _tagged(self, chunk: Chunk, file: str | None) -> list[Sentence]:
        found = cut(chunk, self.model.segmenter, self.offsets)
        # Each of these has an item for every sentence.
        nothing = [None] * len(found.words)
        tags, upos = self._tags_and_upos(found.spellings)
        probabilities = self._probabilities(found.spellings)
        wants_text = is_raw(chunk) and self.format is not None and FORMATS[self.format].detailed
        texts = _sentence_texts(chunk, found) if wants_text else nothing
        offsets = found.spans() if self.offsets else nothing
        files = [file] * len(found.words)
        columns = (probabilities or nothing, texts, offsets, upos or nothing, files)
        return list(map(Sentence, found.words, tags, *columns))

    def _tags_and_upos(self, sentences: list[list[str]]) -> tuple[BareTags, BareTags | None]:
        """CoNLL-U has a column for each. Any other format has the tags of the one tag set."""
        tags = self.model.bare_tags(sentences)
        if self.format != "conllu":
            return tags, None
        if self.model.is_upos:
            return self.model.before_conversion.bare_tags(sentences), tags
        return tags, self.model.upos_tags(sentences)

    def _probabilities(self, sentences: list[list[str]]) -> list[list[dict[str, float]]] | None:
        tagger = self.model.tagger
        if self.theta is None or not isinstance(tagger, GivesProbabilities):
            return None
        return [[tags for _, tags in tagger.tag_probs(words, self.theta)] for words in sentences]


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
