"""What one run of `tag` does to each chunk."""

from collections.abc import Sequence
from dataclasses import dataclass

from nltk_dms.cli.models import Model
from nltk_dms.cli.tag.cutting import cut
from nltk_dms.cli.tag.formats import FORMATS, Sentence
from nltk_dms.cli.tag.inputs import Chunk, InputOptions
from nltk_dms.documents.protocols import GivesProbabilities

_BATCH_LINES = 100  # Small batches stay in the processor's cache.


@dataclass(frozen=True)
class Job:
    """A model and the options for using it. It pickles, so that any process can do it.

    Attributes
    ----------
    format : str or None
        A key of `FORMATS`, if the user named one.
    theta : float or None
        None unless probabilities are wanted.
    """

    model: Model
    stated: InputOptions
    format: str | None
    theta: float | None

    def run(self, chunk: Chunk) -> bytes:
        """A chunk's part of the output."""
        spell = FORMATS[self.format or "word/TAG"].spell
        lines = chunk.text.split("\n")
        output = []
        for start in range(0, len(lines), _BATCH_LINES):
            found = cut(lines[start : start + _BATCH_LINES], chunk.kind, self.model.segmenter)
            for i, tagged in enumerate(self.tag_sents(found.words)):
                probabilities = self._probabilities(found.words[i])
                output.append(spell(Sentence(tagged, probabilities, found.texts[i], chunk.file)))
        return "".join(output).encode(errors="backslashreplace")

    def tag_sents(self, sentences: list[list[str]]) -> Sequence[Sequence[tuple[str, str | None]]]:
        """Each word with its tag, or with None if the model is a segmenter alone."""
        if self.model.tagger is None:
            return [[(word, None) for word in words] for words in sentences]
        return self.model.tagger.tag_sents(sentences)

    def _probabilities(self, words: list[str]) -> list[dict[str, float]] | None:
        if self.theta is None or not isinstance(self.model.tagger, GivesProbabilities):
            return None
        return [tags for _, tags in self.model.tagger.tag_probs(words, self.theta)]
