"""What one run of `tag` does to each chunk. A job pickles, so that any process can do it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from corpora_readers.layouts.words import BLANK, split_around_placeholders
from nltk_dms.cli.options import tagger_and_segmenter
from nltk_dms.cli.tag.formats import FORMATS, Pairs
from nltk_dms.cli.tag.inputs import Chunk, Reading
from nltk_dms.cli.tag.lexicon import read_lexicon
from nltk_dms.decoding import engine, tagsets
from nltk_dms.model import file

_BATCH_LINES = 100


@dataclass(frozen=True)
class Job:
    """`theta` is None unless probabilities are wanted, and `format` unless one was named."""

    tagger: Any
    segmenter: Any
    reading: Reading
    format: str | None
    theta: float | None

    def tag_sents(self, sentences: list[list[str]]) -> Sequence[Pairs]:
        if self.tagger is None:
            return [[(word, None) for word in words] for words in sentences]
        return self.tagger.tag_sents(sentences)

    def run(self, chunk: Chunk) -> bytes:
        write, lines = FORMATS[self.format or "word/TAG"].write, chunk.text.split("\n")
        results = []
        # Small batches stay in the processor's cache.
        for start in range(0, len(lines), _BATCH_LINES):
            texts, sentences = self.split(lines[start : start + _BATCH_LINES], chunk.kind)
            for text, words, pairs in zip(texts, sentences, self.tag_sents(sentences), strict=True):
                probs = None
                if self.theta is not None:
                    probs = [tags for _, tags in self.tagger.tag_probs(words, self.theta)]
                results.append(write(pairs, probs, text, chunk.document))
        return "".join(results).encode(errors="backslashreplace")

    def split(self, lines: list[str], kind: str) -> tuple[Sequence[str | None], list[list[str]]]:
        """The raw text of each sentence, where there is one, and its words."""
        if kind == "tokens":
            # A no-break space belongs to its word, unless the line has no other kind.
            words = [split_around_placeholders(x) if " " in x else x.split() for x in lines]
            return [None] * len(lines), words
        if kind == "columns":
            return [None] * len(lines), [line.split("\t") for line in lines]
        if self.segmenter is not None:
            texts = [line.strip(BLANK) for line in lines]
            return texts, list(self.segmenter.tokenize_sents(texts))
        from nltk_dms.tokenize import tokenizing  # Only raw text is worth NLTK's slow import.

        if kind == "lines":
            found = list(map(tokenizing.sentence, lines))
        else:
            found = [sentence for line in lines for sentence in tokenizing.sentences(line)]
        return [text for text, _ in found], [words for _, words in found]


def open_tagger(path: str | None, tagset: str | None) -> tuple[Any, Any]:
    """A model's tagger and its segmenter, either of which may be None."""
    if path is None:
        return engine.shipped_engine(tagset), None
    source = file.read(path)
    if source.kind == engine.KIND:
        return engine.Engine.open(source, tagset), None
    return tagger_and_segmenter(path, tagset)


def with_lexicon(tagger: Any, path: str) -> Any:
    if not hasattr(tagger, "with_lexicon"):
        raise ValueError("this kind of model takes no lexicon; drop --lexicon")
    is_engine = isinstance(tagger, engine.Engine)
    tags = tagsets.all_labels(tagger.tag_set) if is_engine else tagger.tags
    return tagger.with_lexicon(read_lexicon(path, tags))
