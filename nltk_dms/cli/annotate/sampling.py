"""The part of the user's text from which the questions are chosen."""

import os
import random
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from corpora_readers.io.files import data_files
from nltk_dms.active_learning.project import Text
from nltk_dms.cli.tag.chunking import read_chunks
from nltk_dms.cli.tag.cutting import cut
from nltk_dms.cli.tag.inputs import InputOptions, opened
from nltk_dms.cli.terminal import say


def sample_text(
    paths: Sequence[str], stated: InputOptions, left_out: Iterable[Path], most_tokens: int
) -> Text:
    """Sentences of about `most_tokens` in all, from the files in a shuffled but fixed order."""
    unwanted = {path.resolve() for path in left_out}
    files = [str(file) for file in _files(paths) if file.resolve() not in unwanted]
    random.Random(0).shuffle(files)
    say("Reading the text...")
    text = []
    token_count = 0
    for words in _sentences(files, stated):
        if token_count >= most_tokens:
            say(f"Choosing among {token_count:,} tokens of the text; --pool sets how many.")
            break
        text.append(words)
        token_count += len(words)
    if not text:
        raise ValueError(f"found no words in {', '.join(paths)}; name files or folders of text")
    return text


def _files(paths: Iterable[str]) -> Iterator[Path]:
    for path in paths:
        if os.path.isdir(path):
            yield from data_files(path)
        else:
            yield Path(path)


def _sentences(files: Iterable[str], stated: InputOptions) -> Iterator[tuple[str, ...]]:
    for source in opened(files, stated):
        for chunk in read_chunks(source, stated):
            for sentence in cut(chunk).spellings:
                if words := _without_marks(sentence):
                    yield words


def _without_marks(sentence: Iterable[str]) -> tuple[str, ...]:
    """Joined files have byte-order marks inside, and no corpus file can hold those."""
    words = (word.strip("\ufeff") for word in sentence)
    return tuple(word for word in words if word)
