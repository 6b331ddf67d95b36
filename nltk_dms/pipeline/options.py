"""What a user can ask of `tag_files` and `tag_folder`."""

import os
from dataclasses import dataclass

from corpora_readers.inspection import check_options
from nltk_dms.pipeline.errors import OptionError
from nltk_dms.pipeline.formats import FORMATS

KINDS = ("text", "lines", "tokens", "columns")

StrPath = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True)
class Options:
    """Each is the option of ``nltk-dms tag`` that has its name, and `kind` is ``--from``.

    Attributes
    ----------
    model, lexicon, abbreviations : path or None
    tagset : str or None
    kind, text_field, encoding, layout, columns, quoting : str or None
        What the input holds. None is left to detection.
    to : str or None
        A key of `FORMATS`.
    id_field : str or None
    offsets, lemmas : bool
    theta : float or None
        None unless probabilities are wanted.
    """

    model: StrPath | None = None
    tagset: str | None = None
    lexicon: StrPath | None = None
    abbreviations: StrPath | None = None
    kind: str | None = None
    text_field: str | None = None
    encoding: str | None = None
    layout: str | None = None
    columns: str | None = None
    quoting: str | None = None
    to: str | None = None
    id_field: str | None = None
    offsets: bool = False
    lemmas: bool = False
    theta: float | None = None

    def __post_init__(self) -> None:
        """A wrong option fails now, and not once for every file."""
        if self.kind not in (None, *KINDS):
            raise OptionError(f"unknown kind {self.kind!r}; choose from {', '.join(KINDS)}")
        if self.to not in (None, *FORMATS):
            raise OptionError(f"unknown format {self.to!r}; choose from {', '.join(FORMATS)}")
        if self.kind not in (None, "columns") and (self.layout or self.columns):
            raise OptionError(
                f"--layout and --columns are for column files, not --from {self.kind}"
            )
        if self.abbreviations is not None and self.kind in ("tokens", "columns"):
            raise OptionError(f"--abbreviations is for raw text, not --from {self.kind}")
        is_columns = self.kind == "columns" or self.layout or self.columns
        if is_columns and self.text_field is not None:
            raise OptionError("--text-field is for rows of texts, not for a token on each row")
        check_options(self.layout, self.columns, self.encoding, self.quoting)
