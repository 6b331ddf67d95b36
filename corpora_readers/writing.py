"""Writing sentences, fully or partly labelled, in layouts that the readers read back."""

import os
import re
from collections.abc import Iterable, Iterator
from typing import IO

from corpora_readers.document import Document, Lemmas, TaggedSentence
from corpora_readers.errors import CorpusError
from corpora_readers.formats import check_layout
from corpora_readers.formats.conllu import conllu_comment, conllu_sentence
from corpora_readers.formats.kytea import UNKNOWN_BOUNDARY, format_full, format_partial
from corpora_readers.io.atomic import replacing
from corpora_readers.partial import PartialSentence
from corpora_readers.tables.rows import BLANK

Sentence = TaggedSentence | PartialSentence

_COLUMN_LAYOUTS = ("conllu", "two-column")
WRITABLE = (*_COLUMN_LAYOUTS, "kytea", "kytea-dictionary", *UNKNOWN_BOUNDARY)
_UNWRITABLE = re.compile(r"[\r\n\0]|^\ufeff|^$")


def write_corpus(
    sentences: Iterable[Sentence | Document],
    target: str | os.PathLike[str] | IO[str],
    layout: str = "conllu",
) -> None:
    """Write sentences or documents. A tag of None is written as an unlabelled token.

    Parameters
    ----------
    sentences : iterable of tagged sentences, PartialSentence or Document
        The column layouts keep the ids of documents, and CoNLL-U their lemmas.
        In a dictionary each word gets a line.
    target : path or text stream
        A file is UTF-8, and is replaced only once it is complete.
    layout : str, default "conllu"
        Or "two-column", "kytea", "kytea-dictionary", "kytea-partial" or "three-valued".
        Only the last two can hold unknown word boundaries. CoNLL-U composes accents (NFC).

    Examples
    --------
    >>> import sys
    >>> write_corpus([[("子猫", "名詞"), ("だ", None)]], sys.stdout, "three-valued")
    |子-猫/名詞|だ|
    """
    name = check_layout(layout)
    if name not in WRITABLE:
        raise CorpusError(f"cannot write {name!r}; choose from {', '.join(WRITABLE)}")
    lines = (f"{line}\n" for line in _lines(sentences, name))
    if not isinstance(target, str | os.PathLike):
        target.writelines(lines)
        return
    try:
        with replacing(target) as stream:
            stream.writelines(line.encode() for line in lines)
    except OSError as error:
        raise CorpusError(f"{target}: cannot be written: {error.strerror}") from None


def _lines(items: Iterable[Sentence | Document], layout: str) -> Iterator[str]:
    number = 0
    for item in items:
        if isinstance(item, Document) and layout in _COLUMN_LAYOUTS:
            name = " ".join(item.id.split())
            yield conllu_comment("newdoc id", name).rstrip("\n") if name else "# newdoc"
        sentences: Iterable[Sentence] = item if isinstance(item, Document) else [item]
        lemmas = item.lemmas if isinstance(item, Document) else None
        for i, sentence in enumerate(sentences):
            number += 1
            try:
                lines = _format(sentence, lemmas[i] if lemmas else None, layout)
            except CorpusError as problem:
                raise CorpusError(f"sentence {number}: {problem}") from None
            yield from lines


def _format(sentence: Sentence, lemmas: Lemmas | None, layout: str) -> list[str]:
    if layout in UNKNOWN_BOUNDARY:
        if not isinstance(sentence, PartialSentence):
            sentence = PartialSentence.from_tagged(sentence)
        if not sentence.text:
            return []
        _check([sentence.text, *(tag for _, _, tag in sentence.tags)], layout)
        return [format_partial(sentence, layout)]
    tokens = sentence.to_tagged() if isinstance(sentence, PartialSentence) else list(sentence)
    _check([text for token in tokens for text in token if text is not None], layout)
    if layout == "kytea-dictionary" or not tokens:
        return [format_full([token]) for token in tokens]
    if layout == "kytea":
        return [format_full(tokens)]
    if layout == "two-column":
        return [*(f"{word}\t{tag or '_'}" for word, tag in tokens), ""]
    return conllu_sentence(tokens, lemmas=lemmas).removesuffix("\n").split("\n")


def _check(texts: list[str], layout: str) -> None:
    for text in texts:
        spaced = layout in _COLUMN_LAYOUTS and ("\t" in text or text != text.strip(BLANK))
        if spaced or _UNWRITABLE.search(text):
            raise CorpusError(
                f"a word or tag is empty, or has a line break or blank that {layout} cannot "
                "hold; clean it first"
            )
