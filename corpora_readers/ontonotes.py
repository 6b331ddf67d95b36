"""OntoNotes, as the LDC releases it and as CoNLL-2012 lays it out."""

import re
from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import Any

from .errors import CorpusError
from .files import Files, Paths, keep, known, split_ending, without_twins
from .grouping import ONTONOTES_ID, is_annotated
from .layouts import parse
from .layouts.records import Request
from .reader import Names, Reader
from .text import read_lines

# The kinds of file that hold tags, best first. Only those of one grade are ever read together.
_ENDINGS = {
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
    >>> from pathlib import Path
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
        sections: int | str | Iterable[int | str] | None = None,
        splits: Names = None,
        language: str | None = None,
        **options: Any,
    ) -> None:
        self._sources = None if sources is None else set(_several(sources))
        self._splits = None if splits is None else _several(splits)
        self._language = language
        try:
            self._sections = None if sections is None else set(map(int, _several(sections)))
        except ValueError:
            raise CorpusError(f"sections is {sections!r}; give numbers, as range(2, 22)") from None
        super().__init__(path, fileids, **options)

    def _choose(self, files: Files) -> Files:
        # The release has names, coreference and more beside the files with tags.
        files = {name: path for name, path in files.items() if _rank(name) is not None} or files
        files = self._select(files)
        ranks = {name: _rank(name) or 0 for name in files}
        grades = list(_ENDINGS.values())

        def identity(name: str) -> str:
            stem = split_ending(files[name].as_posix())[0]
            return match["id"] if (match := ONTONOTES_ID.search(stem)) else stem

        files = without_twins(files, identity, lambda name: (ranks[name], "2012-test" in name))
        best = grades[min(ranks.values())]
        same_grade = {name for name in files if grades[ranks[name]] == best}
        files = keep(files, same_grade, f"that would mix other annotation with {best} files")
        annotated = {name for name in files if not self._is_unannotated(name, files)}
        return keep(files, annotated, "that are tagged only XX")

    def _select(self, files: Files) -> Files:
        paths = {name: path.as_posix() for name, path in files.items()}
        languages = {n: m[1] for n, path in paths.items() if (m := _LANGUAGE.search(path))}
        if self._language or len(set(languages.values())) > 1:
            language = (self._language or "english").lower()
            known(language, languages.values() or [language], "language")
            paths = {n: path for n, path in paths.items() if languages.get(n, language) == language}
        if self._splits is not None:
            splits = {name: _split_of(path) for name, path in paths.items()}
            names = ["dev" if split == "development" else split for split in self._splits]
            wanted = known(names, filter(None, splits.values()), "split")
            paths = {name: path for name, path in paths.items() if splits[name] in wanted}
        ids = {name: ONTONOTES_ID.search(split_ending(path)[0]) for name, path in paths.items()}
        if self._sources and all(ids.values()):
            known(self._sources, (s for id in ids.values() if id for s in _sources(id)), "source")
        chosen = {n: files[n] for n, id in ids.items() if not id or self._wants(id["id"])}
        if not chosen:
            raise CorpusError(f"{self._root}: no file is in these sources, sections and splits")
        return chosen

    def _wants(self, document: str) -> bool:
        if not (match := ONTONOTES_ID.search(document)):
            if self._sources is None and self._sections is None:
                return True
            raise CorpusError(
                f"{self._root}: a document's source and section are unknown; "
                "keep the files in their genre/source/section folders"
            )
        return (self._sources is None or not self._sources.isdisjoint(_sources(match))) and (
            self._sections is None or int(match["section"]) in self._sections
        )

    def _is_unannotated(self, name: str, files: Files) -> bool:
        """Only wb/sel is opened to see. Any other such document is left out as it is read."""
        if "/wb/sel/" not in files[name].as_posix():
            return False
        records = parse(read_lines(files[name], self._encoding), Request(str(files[name]))).records
        return not any(map(is_annotated, records))


def is_ontonotes(files: Files) -> bool:
    """Whether the files' endings, and for trees their folders, are OntoNotes's."""
    return any(
        _rank(name) is not None
        and (split_ending(name)[1] != ".parse" or ONTONOTES_ID.search(path.as_posix()))
        for name, path in files.items()
    )


def _rank(name: str) -> int | None:
    ending = split_ending(name)[1]
    return next((i for i, form in enumerate(_ENDINGS) if re.fullmatch(form, ending)), None)


def _split_of(path: str) -> str | None:
    """The split named by CoNLL-2012's top folder, or else by the file or its folder."""
    file = PurePosixPath(path.lower())
    match = (
        _SPLIT_FOLDER.search(str(file))
        or _SPLIT.search(file.name)
        or _SPLIT.fullmatch(file.parent.name)
    )
    return match[1] if match else None


def _sources(id: re.Match[str]) -> tuple[str, str]:
    return id["source"], f"{id['genre']}/{id['source']}"


def _several(values: Any) -> list[Any]:
    return [values] if isinstance(values, str | int) else list(values)
