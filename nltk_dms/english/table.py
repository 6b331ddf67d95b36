"""`tag_table`, for the English model and for any other. It imports pyarrow only when it runs."""

import os
from collections.abc import Iterable
from numbers import Integral
from typing import TYPE_CHECKING, Any

from corpora_readers.tagsets import UPOS
from nltk_dms.decoding.engine import Engine
from nltk_dms.documents.tokens import is_sequence, quote
from nltk_dms.english.lemmas import has_lemmas, lemmatizer_of
from nltk_dms.english.tagging import engine_for
from nltk_dms.extras import require
from nltk_dms.tokenize import check_abbreviations

if TYPE_CHECKING:
    import pyarrow as pa

    from nltk_dms.decoding.table import TableTagger

COLUMNS = ("row", "sentence", "word", "tag", "upos", "lemma", "start", "end")


def tag_table(
    texts: Iterable[Any],
    *,
    columns: Iterable[str] | None = None,
    tagset: str | None = None,
    n_jobs: int = 1,
    abbreviations: Iterable[str] = (),
) -> "pa.Table":
    """Tag a column of raw English texts, and give a table with a row for each token.

    This needs the extra ``table``.

    Parameters
    ----------
    texts : list of str, pandas or Polars series, or Arrow array
        A missing or empty text gives no rows.
    columns : list of str, optional
        Those to keep, in their order. By default all: ``row``, the text's position; ``sentence``,
        counted from 0 in each text; ``word``; ``tag``; ``upos``; ``lemma``; ``start`` and ``end``,
        for which ``text[start:end] == word``.
    tagset : {None, "ontonotes", "universal", "upos"}
        That of the column ``tag``.
    n_jobs : int
        Threads to tag on; -1 for one on each core. The result is the same.
    abbreviations : iterable of str, optional
        More abbreviations, as for `sent_tokenize`.

    Returns
    -------
    pyarrow.Table

    Examples
    --------
    >>> tag_table(["Mice ran.", None, "Go"], columns=["row", "lemma", "tag"]).to_pydict()
    {'row': [0, 0, 0, 2], 'lemma': ['mouse', 'run', '.', 'go'], 'tag': ['NNS', 'VBD', '.', 'VB']}
    """
    tagger = table_tagger(engine_for(tagset, "eng"), columns, abbreviations)
    return tagger.tag(texts, thread_count(n_jobs))


def table_tagger(
    engine: Engine, columns: Iterable[str] | None, abbreviations: Iterable[str]
) -> "TableTagger":
    """What fills these columns with an engine. None is all that its model offers."""
    require("pyarrow", "table")
    from nltk_dms.decoding.table import TableTagger

    offered = list(COLUMNS)
    if engine.model.upos is None and not UPOS.issuperset(engine.tags):
        offered.remove("upos")
    if not has_lemmas(engine.model):
        offered.remove("lemma")
    names = offered if columns is None else _checked_columns(columns, offered)
    lemmatizer = lemmatizer_of(engine.model) if "lemma" in names else None
    return TableTagger(engine, lemmatizer, names, check_abbreviations(abbreviations))


def thread_count(n_jobs: int) -> int:
    """How many threads the user means."""
    if not isinstance(n_jobs, Integral) or (n_jobs < 1 and n_jobs != -1):
        raise ValueError(
            f"n_jobs is {quote(n_jobs)}; give a number of threads, or -1 for all cores"
        )
    return (os.cpu_count() or 1) if n_jobs == -1 else int(n_jobs)


def _checked_columns(columns: Iterable[str], offered: list[str]) -> list[str]:
    names = list(columns) if is_sequence(columns) else []
    if not names:
        raise ValueError(f"columns is {quote(columns)}; give a list such as ['word', 'tag']")
    for name in names:
        if name not in offered:
            raise ValueError(f"no column {quote(name)}; this model offers {', '.join(offered)}")
        if names.count(name) > 1:
            raise ValueError(f"columns names {name!r} twice; name it once")
    return names
