"""Which of the files that were found, and which of their documents, a corpus is made of."""

import os
import re
from itertools import islice
from pathlib import Path

from corpora_readers.errors import CorpusError
from corpora_readers.formats.parsing import parse
from corpora_readers.formats.records import Request
from corpora_readers.io.files import Files, keep, split_ending, without_twins
from corpora_readers.io.text import read_lines

_LIKE_DOCUMENTATION = re.compile(r"(README|LICEN[CS]E|COPYING|CHANGELOG|CITATION)[._-]", re.I)


class Selection:
    """Every document, once. OntoNotes has a subclass with its own rules.

    Parameters
    ----------
    encoding : str, optional
        For the files that must be opened to be judged.
    """

    def __init__(self, encoding: str | None) -> None:
        self.encoding = encoding

    def choose_files(self, files: Files) -> Files:
        """Count once a file that is also there gzipped, or as both Treebank .mrg and .pos."""
        best_first = sorted(files, key=lambda fileid: (split_ending(fileid).ending, len(fileid)))
        files = without_twins(files, best_first, _identity)
        tagged = {fileid for fileid, path in files.items() if not self._is_documentation(path)}
        return keep(files, tagged or set(files), "that seem to be documentation")

    def wants_document(self, document_id: str) -> bool:
        """Whether a document of the chosen files is part of the corpus."""
        return True

    def _is_documentation(self, path: Path) -> bool:
        """LICENSE-CC-BY.txt is; license-renewal.tsv, which has tags, is not."""
        if not _LIKE_DOCUMENTATION.match(path.name):
            return False
        try:
            list(islice(parse(read_lines(path, self.encoding), Request()).records, 1))
        except CorpusError:
            return True
        return False


def _identity(fileid: str) -> tuple[str, str]:
    stem, ending = split_ending(fileid)
    name = os.path.basename(stem)
    if ending in (".mrg", ".pos") and name.lower().startswith("wsj_"):
        return name, ""
    return stem, ending
