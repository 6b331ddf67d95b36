"""The text that the sentence splitter learns from, and is measured on."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from corpora_readers.io.text import read_lines

Paragraph = list[str]  # The text of each of its sentences.

# GUM's documents whose licences keep them out of what ships, by the start of their names.
_LEFT_OUT = tuple(
    f"GUM_{name}"
    for name in ("essay", "fiction", "letter", "podcast", "whow", "conversation", "court_carpet")
)
# A common word stands this often in small letters inside a sentence,
_FEWEST_USES = 40
# and has a capital there at most this share of the time.
_MOST_CAPITALISED = 0.08


def training_paragraphs(corpora: Path) -> list[Paragraph]:
    """The paragraphs of the treebanks that the shipped model may learn from."""
    gum = sorted((corpora / "gum/train").glob("*.conllu"))
    allowed = [path for path in gum if not path.name.startswith(_LEFT_OUT)]
    return list(paragraphs([corpora / "ewt/train.conllu", *allowed]))


def paragraphs(paths: Iterable[Path]) -> Iterator[Paragraph]:
    """The ``# text`` lines of CoNLL-U files, grouped by ``# newpar`` and ``# newdoc``."""
    for path in paths:
        paragraph: Paragraph = []
        for line in read_lines(path):
            if line.startswith("# text = "):
                paragraph.append(line.removeprefix("# text = ").strip())
            elif paragraph and line.startswith(("# newpar", "# newdoc")):
                yield paragraph
                paragraph = []
        if paragraph:
            yield paragraph


def common_words(corpora: Path) -> list[str]:
    """The words of the untagged text that hardly ever have a capital inside a sentence."""
    inside: Counter[str] = Counter()
    for path in sorted((corpora / "text").glob("*.txt.gz")):
        for line in read_lines(path):
            runs = line.split()
            # After a word in small letters, so neither a sentence's start nor a heading.
            inside.update(
                run
                for earlier, run in zip(runs, runs[1:], strict=False)
                if earlier.islower() and earlier.isalpha()
            )
    common = []
    for word, uses in inside.items():
        is_word = len(word) > 1 and word.isascii() and word.isalpha() and word.islower()
        if is_word and uses >= _FEWEST_USES and inside[word.title()] <= _MOST_CAPITALISED * uses:
            common.append(word)
    return sorted(common)
