"""The one way in: open a corpus without saying what it is."""

import os
from typing import Unpack

from corpora_readers.io.files import Names, Paths, find_files
from corpora_readers.ontonotes import OntoNotesReader, Sections, is_ontonotes
from corpora_readers.reader import Reader, ReaderOptions
from corpora_readers.selection import TreebankSelection, treebank_files


def open_corpus(
    path: Paths,
    fileids: Names = None,
    *,
    sources: Names = None,
    sections: Sections = None,
    splits: Names = None,
    language: str | None = None,
    **options: Unpack[ReaderOptions],
) -> Reader:
    r"""Open a tagged corpus, detecting the layout of each file.

    Parameters
    ----------
    path : path or list of paths
        Files or folders. Files may be gzipped.
    fileids : str or list of str, optional
        The files to read: a regular expression for their whole paths from the root, or a list.
    layout : str, optional
        One of ``corpora_readers.formats.LAYOUTS``.
    columns : pair of int or str, optional
        The word's column and the tag's: numbers counted from 0, or headings.
    encoding : str, optional
        By default it is detected.
    quoting : str, optional
        How a table puts cells in quotes: ``"double"``, ``"backslash"`` or ``"none"``. It is
        needed only where the rows can be read in two ways.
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
        As for `OntoNotesReader`. `splits` also selects in a Universal Dependencies treebank.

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
    # Either may be an iterator, and both are read twice.
    paths = [path] if isinstance(path, str | os.PathLike) else list(path)
    if fileids is not None and not isinstance(fileids, str):
        fileids = list(fileids)
    files = find_files(paths, fileids).files
    selects = any(option is not None for option in (sources, sections, language))
    if not selects and treebank_files(files):
        selection = TreebankSelection(options.get("encoding"), splits)
        return Reader(paths, fileids, selection=selection, **options)
    if not selects and splits is None and not is_ontonotes(files):
        return Reader(paths, fileids, **options)
    return OntoNotesReader(
        paths,
        fileids,
        sources=sources,
        sections=sections,
        splits=splits,
        language=language,
        **options,
    )


class ClinicalCoNLLReader(Reader):
    r"""Read column files, a token on each row, as documents.

    The layout is detected, and a file that is not in columns is refused. De-identification
    placeholders pass through, and errors never quote a note.

    Parameters
    ----------
    path : path or list of paths
        Files or folders.
    **options
        As for `open_corpus`.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("notes.tsv").write_text("n1\tPain\tNN\nn1\teased\tVBD\n\nn2\tStable\tJJ\n")
    >>> notes = ClinicalCoNLLReader("notes.tsv", columns=(1, 2), document=0)
    >>> [(note.id, list(note)) for note in notes.tagged_docs()]
    [('n1', [[('Pain', 'NN'), ('eased', 'VBD')]]), ('n2', [[('Stable', 'JJ')]])]
    """

    _ONLY_TABLES = True
