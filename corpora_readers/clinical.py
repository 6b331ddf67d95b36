"""Clinical notes in any of the column layouts."""

from .errors import CorpusError
from .layouts import Fallback, Parsed
from .layouts.records import Request
from .reader import Reader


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

    def _parse(self, fileid: str, request: Request, fallback: Fallback = None) -> Parsed:
        parsed = super()._parse(fileid, request, fallback)
        if parsed.layout and not parsed.table:
            raise CorpusError.at(
                str(self._files[fileid]),
                1,
                f"expected columns, found the layout {parsed.layout}; read it with open_corpus",
            )
        return parsed
