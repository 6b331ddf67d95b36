"""The one way in: open a corpus without saying what it is."""

import os
from typing import Any

from .files import Paths, find_files
from .ontonotes import OntoNotesReader, is_ontonotes
from .reader import Names, Reader

_ONTONOTES_OPTIONS = {"sources", "sections", "splits", "language"}


def open_corpus(path: Paths, fileids: Names = None, **options: Any) -> Reader:
    r"""Open a tagged corpus, detecting the layout of each file.

    Parameters
    ----------
    path : path or list of paths
        Files or folders. Files may be gzipped.
    fileids : str or list of str, optional
        The files to read: a regular expression for their whole paths from the root, or a list.
    layout : str, optional
        One of ``corpora_readers.layouts.LAYOUTS``.
    columns : (int, int), optional
        The word's column and the tag's, counted from 0.
    encoding : str, optional
        Needed for anything but UTF-8, UTF-16 and Windows-1252.
    document : str, int or callable, optional
        What makes a document: ``"file"``, ``"folder"``, ``"section"``, the number or heading of
        a column, the key of a comment, or a function from a document's id to its group's.
        By default the file's own marks, or else the file.
    document_size : int, optional
        Cut documents into blocks of this many sentences.
    genre : str or callable, optional
        ``"folder"``, a regular expression whose first group is the genre (searched in the
        document's id, then the file's), or a function of the document's id. By default the ids
        of EWT, GUM and OntoNotes give the genre, or else the folder.
    tags : collection of str, optional
        The allowed tags. Any other is an error.
    drop_edited : bool, default False
        Leave out speech repairs (``EDITED`` nodes) in trees.
    sources, sections, splits, language : optional
        As for `OntoNotesReader`.

    Returns
    -------
    Reader
        With ``tagged_docs``, ``tagged_sents``, ``words`` and NLTK's other methods.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("notes.txt").write_text("Pain_NN eased_VBD ._.\n")
    >>> corpus = open_corpus("notes.txt")
    >>> corpus.layout, corpus.tagged_sents()
    ('word_TAG', [[('Pain', 'NN'), ('eased', 'VBD'), ('.', '.')]])
    """
    paths = [path] if isinstance(path, str | os.PathLike) else list(path)
    fileids = fileids if fileids is None or isinstance(fileids, str) else list(fileids)
    options = {name: value for name, value in options.items() if value is not None}
    if _ONTONOTES_OPTIONS & options.keys() or is_ontonotes(find_files(paths, fileids)[1]):
        return OntoNotesReader(paths, fileids, **options)
    return Reader(paths, fileids, **options)
