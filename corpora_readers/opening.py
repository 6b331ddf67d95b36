"""Open a CoNLL-U or CoNLL-X corpus."""

import re
from pathlib import Path
from typing import Any

from .document import Document, TaggedSentence
from .text import data_files, read_lines

_GENRE = re.compile(r"(?:GUM_|GENTLE_)?([a-z]+)[-_]")


class _Reader:
    def __init__(self, paths: list[Path]) -> None:
        self._files = [f for p in paths for f in (data_files(p) if p.is_dir() else [p])]

    def tagged_docs(self, categories: Any = None) -> list[Document]:
        found: dict[str, list[TaggedSentence]] = {}
        for file in self._files:
            name, sentence = file.stem, []
            for line in [*read_lines(file), ""]:
                cells = line.split("\t")
                if line.startswith("# newdoc id = "):
                    name = line.partition("= ")[2]
                elif cells[0].isdigit():
                    sentence.append((cells[1], None if cells[4] == "_" else cells[4]))
                elif not line and sentence:
                    found.setdefault(name, []).append(sentence)
                    sentence = []
        wanted = [categories] if isinstance(categories, str) else categories
        docs = [Document(s, n, m[1] if (m := _GENRE.match(n)) else None) for n, s in found.items()]
        return [doc for doc in docs if wanted is None or doc.genre in wanted]

    def tagged_sents(self, categories: Any = None) -> list[TaggedSentence]:
        return [sentence for doc in self.tagged_docs(categories) for sentence in doc]


def open_corpus(path: Any) -> _Reader:
    """Open a file, a folder or several."""
    return _Reader([Path(p) for p in (path if isinstance(path, list | tuple) else [path])])
