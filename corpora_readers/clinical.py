"""Clinical notes in any of the column layouts."""

from corpora_readers.reader import Reader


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
