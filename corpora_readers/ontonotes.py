"""OntoNotes, as the LDC releases it and as CoNLL-2012 lays it out."""

import re
from collections.abc import Iterable
from pathlib import Path, PurePosixPath
from typing import TypeVar, Unpack

from corpora_readers.errors import CorpusError, quoted
from corpora_readers.formats.parsing import parse
from corpora_readers.formats.records import Request, is_annotated
from corpora_readers.grouping import ONTONOTES_ID
from corpora_readers.io.files import Files, Names, Paths, keep, known, split_ending, without_twins
from corpora_readers.io.text import read_lines
from corpora_readers.reader import Reader, ReaderOptions
from corpora_readers.selection import Selection

T = TypeVar("T", bound=int | str)
Sections = int | str | Iterable[int | str] | None

# The endings of the files that hold tags, best first, and the grade of each. Only files of one
# grade are ever read together.
_GRADE_BY_ENDING = {
    r"\.(v\d+_)?gold_conll": "gold",
    r"\.parse": "gold",
    r"\.onf": "gold",
    r"\.(v\d+_)?auto_conll": "automatic",
    r"\.(v\d+_)?gold_skel": "skeleton",
    r"\.(v\d+_)?auto_skel": "automatic skeleton",
}
_LANGUAGE = re.compile(r"[/.](arabic|chinese|english)(?=/annotations/|\.[^/]*$)")
_SPLIT = re.compile(r"(?<![a-z])(train|dev|test)(?:elopment)?(?![a-z])")
_SPLIT_FOLDER = re.compile(r"[/-](train|dev|test)(?:elopment)?/data/[a-z]+/annotations/")


class OntoNotesReader(Reader):
    r"""Read OntoNotes from any level of its tree, or from files that hold a whole split.

    Genres are the categories. A document that is there in several forms counts once, and
    documents tagged only ``XX`` are left out; both give a `CorpusWarning`.

    Parameters
    ----------
    path : path or list of paths
    sources : str or list of str, optional
        Such as ``"wsj"``, or ``"bn/cnn"`` where two genres share the name.
    sections : int or iterable of int, optional
    splits : str or list of str, optional
        Of ``"train"``, ``"development"`` (or ``"dev"``) and ``"test"``.
    language : str, optional
        By default English, if there are several.
    **options
        As for `open_corpus`; ``document="section"`` makes each section one document.

    Examples
    --------
    >>> Path("nw/wsj/02").mkdir(parents=True)
    >>> _ = Path("nw/wsj/02/wsj_0201.parse").write_text("(TOP (S (NNS Otters) (VBP swim)))")
    >>> wsj = OntoNotesReader(".", sources="wsj", sections=range(2, 22), document="section")
    >>> wsj.tagged_docs()
    [<Document 'nw/wsj/02' (nw), 1 sentence>]
    """

    def __init__(
        self,
        path: Paths,
        fileids: Names = None,
        *,
        sources: Names = None,
        sections: Sections = None,
        splits: Names = None,
        language: str | None = None,
        **options: Unpack[ReaderOptions],
    ) -> None:
        selection = _OntoNotesSelection(
            options.get("encoding"),
            sources=sources,
            sections=sections,
            splits=splits,
            language=language,
        )
        super().__init__(path, fileids, selection=selection, **options)


def is_ontonotes(files: Files) -> bool:
    """Whether the files' endings, and for trees their folders, are OntoNotes's."""
    for fileid, path in files.items():
        is_any_treebank = split_ending(fileid).ending == ".parse" and not _id_of(path)
        if _rank(fileid) is not None and not is_any_treebank:
            return True
    return False


class _OntoNotesSelection(Selection):
    def __init__(
        self,
        encoding: str | None,
        *,
        sources: Names,
        sections: Sections,
        splits: Names,
        language: str | None,
    ) -> None:
        super().__init__(encoding)
        self._sources = None if sources is None else set(_several(sources))
        self._splits = None if splits is None else _several(splits)
        self._language = language
        try:
            self._sections = None if sections is None else set(map(int, _several(sections)))
        except ValueError:
            problem = f"sections is {quoted(sections)}; give numbers, as range(2, 22)"
            raise CorpusError(problem) from None

    def choose_files(self, files: Files) -> Files:
        # The release has names, coreference and more beside the files with tags.
        with_tags = {fileid: path for fileid, path in files.items() if _rank(fileid) is not None}
        files = self._in_sources(self._in_splits(self._in_language(with_tags or files)))
        files = _in_best_form(files)
        annotated = {fileid for fileid, path in files.items() if not self._is_unannotated(path)}
        return keep(files, annotated, "that are tagged only XX")

    def wants_document(self, document_id: str) -> bool:
        if self._sources is None and self._sections is None:
            return True
        match = ONTONOTES_ID.search(document_id)
        if not match:
            raise CorpusError(
                f"the source and section of the document {quoted(document_id)} are unknown; "
                "keep the files in their genre/source/section folders"
            )
        in_sources = self._sources is None or not self._sources.isdisjoint(_source_names(match))
        in_sections = self._sections is None or int(match["section"]) in self._sections
        return in_sources and in_sections

    def _in_language(self, files: Files) -> Files:
        languages = {fileid: _language_of(path) for fileid, path in files.items()}
        present = set(filter(None, languages.values()))
        if not self._language and len(present) <= 1:
            return files
        wanted = (self._language or "english").lower()
        known(wanted, present or [wanted], "language")
        return {name: path for name, path in files.items() if languages[name] in (wanted, None)}

    def _in_splits(self, files: Files) -> Files:
        if self._splits is None:
            return files
        splits = {fileid: _split_of(path) for fileid, path in files.items()}
        names = ["dev" if split == "development" else split for split in self._splits]
        wanted = known(names, filter(None, splits.values()), "split")
        return {fileid: path for fileid, path in files.items() if splits[fileid] in wanted}

    def _in_sources(self, files: Files) -> Files:
        """A file whose path shows no document's id may hold any, so it stays."""
        ids = {fileid: _id_of(path) for fileid, path in files.items()}
        if self._sources and all(ids.values()):
            present = [name for match in ids.values() if match for name in _source_names(match)]
            known(self._sources, present, "source")
        chosen = {
            fileid: files[fileid]
            for fileid, match in ids.items()
            if not match or self.wants_document(match["id"])
        }
        if not chosen:
            raise CorpusError("no file is in these sources, sections and splits")
        return chosen

    def _is_unannotated(self, path: Path) -> bool:
        """Only wb/sel is opened to see. Any other such document is left out as it is read."""
        if "/wb/sel/" not in path.as_posix():
            return False
        records = parse(read_lines(path, self.encoding), Request(str(path))).records
        return not any(map(is_annotated, records))


def _in_best_form(files: Files) -> Files:
    """One file for each document, and only those of the best grade that is there."""

    def document_of(fileid: str) -> str:
        match = _id_of(files[fileid])
        return match["id"] if match else split_ending(files[fileid].as_posix()).stem

    ranks = {fileid: _rank(fileid) or 0 for fileid in files}
    best_first = sorted(files, key=lambda fileid: (ranks[fileid], "2012-test" in fileid))
    distinct = without_twins(files, best_first, document_of)
    grades = list(_GRADE_BY_ENDING.values())
    best_grade = grades[min(ranks.values())]
    of_that_grade = {fileid for fileid in distinct if grades[ranks[fileid]] == best_grade}
    return keep(distinct, of_that_grade, f"that would mix other annotation with {best_grade} files")


def _rank(fileid: str) -> int | None:
    """The place of a file's ending in `_GRADE_BY_ENDING`."""
    ending = split_ending(fileid).ending
    for rank, pattern in enumerate(_GRADE_BY_ENDING):
        if re.fullmatch(pattern, ending):
            return rank
    return None


def _id_of(path: Path) -> re.Match[str] | None:
    return ONTONOTES_ID.search(split_ending(path.as_posix()).stem)


def _language_of(path: Path) -> str | None:
    match = _LANGUAGE.search(path.as_posix())
    return match[1] if match else None


def _split_of(path: Path) -> str | None:
    """The split named by CoNLL-2012's top folder, or else by the file or its folder."""
    file = PurePosixPath(path.as_posix().lower())
    match = (
        _SPLIT_FOLDER.search(str(file))
        or _SPLIT.search(file.name)
        or _SPLIT.fullmatch(file.parent.name)
    )
    return match[1] if match else None


def _source_names(document_id: re.Match[str]) -> tuple[str, str]:
    """A source's name, alone and with its genre."""
    return document_id["source"], f"{document_id['genre']}/{document_id['source']}"


def _several(values: T | Iterable[T]) -> list[T]:
    return [values] if isinstance(values, str | int) else list(values)
