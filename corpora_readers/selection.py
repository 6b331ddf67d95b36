"""Which of the files that were found, and which of their documents, a corpus is made of."""

import os
import re
from itertools import islice
from pathlib import Path

from corpora_readers.errors import CorpusError
from corpora_readers.formats.parsing import parse
from corpora_readers.formats.records import Request
from corpora_readers.io.files import (
    Files,
    Names,
    Paths,
    find_files,
    keep,
    known,
    split_ending,
    without_twins,
)
from corpora_readers.io.text import read_lines

_LIKE_DOCUMENTATION = re.compile(r"(README|LICEN[CS]E|COPYING|CHANGELOG|CITATION)[._-]", re.I)
_UD_FILE = re.compile(r"[^/]+-ud-(?P<split>train|dev|test)(-[\w-]+)?\.conllu(\.gz)?")
_BESIDE_TREEBANK = re.compile(
    r".*-ud-.*\.txt|stats\.xml|.*\.(log|pdf|py|pl|sh|ya?ml|json|bib|cff)|Makefile"
    r"|(README|LICEN[CS]E|CONTRIBUT|CHANGE).*"
)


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


class TreebankSelection(Selection):
    """The CoNLL-U files of a Universal Dependencies treebank's folder: all, or some splits'.

    Beside them lie their raw text, statistics, logs and sources, none of which is more data.
    """

    def __init__(self, encoding: str | None, splits: Names) -> None:
        super().__init__(encoding)
        self._splits = [splits] if isinstance(splits, str) else splits and list(splits)

    def choose_files(self, files: Files) -> Files:
        splits = treebank_files(files)
        names = ["dev" if name == "development" else name for name in self._splits or ()]
        wanted = known(names, splits.values(), "split") or splits.values()
        return super().choose_files(
            {fileid: files[fileid] for fileid, split in splits.items() if split in wanted}
        )


def treebank_files(files: Files) -> dict[str, str]:
    """The split of each file of a Universal Dependencies treebank, if the files are of one."""
    splits = {}
    folders = set()
    for fileid, path in files.items():
        match = _UD_FILE.fullmatch(path.name)
        if match and "not-to-release" not in fileid.split("/"):
            splits[fileid] = match["split"]
            folders.add(path.parent)
    # Anything else that may be a corpus was meant to be read too.
    others = (files[fileid] for fileid in files if fileid not in splits)
    is_treebank = all(_is_beside_treebank(path, folders) for path in others)
    return splits if is_treebank else {}


def ud_splits(paths: Paths) -> set[str]:
    """The splits in the folder of a Universal Dependencies treebank. Any other corpus has none."""
    return set(treebank_files(find_files(paths, None).files).values())


def _is_beside_treebank(path: Path, folders: set[Path]) -> bool:
    if path.parent in folders:
        return bool(_BESIDE_TREEBANK.fullmatch(path.name))
    return any(folder / "not-to-release" in path.parents for folder in folders)


def _identity(fileid: str) -> tuple[str, str]:
    stem, ending = split_ending(fileid)
    name = os.path.basename(stem)
    if ending in (".mrg", ".pos") and name.lower().startswith("wsj_"):
        return name, ""
    return stem, ending
