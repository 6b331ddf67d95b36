"""Writing CoNLL-U. It is read as any other file with a token on each row.

Blanks that the FORM column cannot hold, such as the ideographic space, are written as ``_``, and
the word itself goes in the MISC column, percent-encoded.
"""

import re
import unicodedata
from collections.abc import Sequence
from urllib.parse import quote, unquote

Tagged = Sequence[tuple[str, str | None]]

_BLANK_RUN = re.compile(r"\s{2,}|[\t\n\r\v\f\x1c-\x1e\x85\u2028\u2029]")
_ANY_BLANK = re.compile(r"\s")


def conllu_sentence(
    tagged: Tagged,
    *,
    sent_id: str | int | None = None,
    text: str | None = None,
    upos: Sequence[str | None] | None = None,
    lemmas: Sequence[str | None] | None = None,
    offsets: Sequence[tuple[int, int]] | None = None,
    notes: Sequence[Sequence[str]] | None = None,
) -> str:
    r"""A sentence's comments, its rows and the blank line after them.

    As CoNLL-U demands, accents are composed (NFC), no word has blanks at its ends or two in a
    row, and no tag has any. `form_of` says how such a word is kept.

    Parameters
    ----------
    tagged : sequence of (word, tag)
        The tag is the XPOS, or None.
    sent_id : str or int, optional
        With one, a ``text`` comment is written too, of the words if there is no `text`.
    text : str, optional
        The sentence as it was typed. It gives ``SpaceAfter=No``.
    upos, lemmas : sequence of str, optional
    offsets : sequence of (start, end), optional
        They become ``TokenRange=start:end``.
    notes : sequence of sequences of str, optional
        More items for each token's MISC column.

    Examples
    --------
    >>> conllu_sentence([("Go", "VB")], upos=["VERB"], offsets=[(0, 2)])
    '1\tGo\t_\tVERB\tVB\t_\t_\t_\t_\tTokenRange=0:2\n\n'
    """
    if not tagged:
        return ""
    words = [word for word, _ in tagged]
    lines = []
    if sent_id is not None:
        lines.append(conllu_comment("sent_id", str(sent_id)))
    if sent_id is not None or text:
        lines.append(conllu_comment("text", text or " ".join(words)))

    forms = _forms(words)
    misc = _misc_column(words, forms, text, offsets, notes)
    xpos_column = _tag_column([tag for _, tag in tagged])
    upos_column = _tag_column(upos or [None] * len(words))
    lemma_column = _forms([lemma or "_" for lemma in lemmas or [None] * len(words)])
    for i, form in enumerate(forms):
        tags = f"{upos_column[i]}\t{xpos_column[i]}"
        lines.append(f"{i + 1}\t{form}\t{lemma_column[i]}\t{tags}\t_\t_\t_\t_\t{misc[i]}\n")
    return unicodedata.normalize("NFC", "".join(lines)) + "\n"


def conllu_comment(key: str, value: str) -> str:
    r"""A comment line of CoNLL-U, with its line end.

    Examples
    --------
    >>> conllu_comment("newdoc id", "ward\n7")
    '# newdoc id = ward 7\n'
    """
    line = f"# {key} = {_on_one_line(value)}"
    return unicodedata.normalize("NFC", line.rstrip()) + "\n"


def _on_one_line(text: str) -> str:
    return _BLANK_RUN.sub(" ", text.strip())


def _forms(words: list[str]) -> list[str]:
    if all(words) and not _ANY_BLANK.search("".join(words)):
        return words
    return [form_of(word) for word in words]


def _tag_column(tags: Sequence[str | None]) -> list[str]:
    cells = [tag or "_" for tag in tags]
    if _ANY_BLANK.search("".join(cells)):
        return [_ANY_BLANK.sub("_", cell) for cell in cells]
    return cells


def _misc_column(
    words: list[str],
    forms: list[str],
    text: str | None,
    offsets: Sequence[tuple[int, int]] | None,
    notes: Sequence[Sequence[str]] | None,
) -> list[str]:
    items: list[list[str]] = [[] for _ in words]
    if text:
        end = 0
        for i, word in enumerate(words[:-1]):
            start = text.find(word, end)
            if start >= 0:
                end = start + len(word)
                if text.startswith(words[i + 1], end):
                    items[i].append("SpaceAfter=No")
    if forms != words:
        for i, word in enumerate(words):
            if word and forms[i] != word:
                items[i].append(exact_form_note(word))
    for i, token_notes in enumerate(notes or ()):
        items[i] += token_notes
    for i, (start, end) in enumerate(offsets or ()):
        items[i].append(f"TokenRange={start}:{end}")
    return ["|".join(token_items) or "_" for token_items in items]


_FORBIDDEN_BLANKS = re.compile(r"\A\s|\s\Z|(?<=\s)\s|[\t\n\r\v\f\x1c-\x1e\x85\u2028\u2029]")
_NOTE = re.compile(r"(?:\A|\|)ExactForm=([^|]+)")


def form_of(word: str) -> str:
    r"""What stands for a word in the FORM column.

    Examples
    --------
    >>> form_of("5 000"), form_of("\u3000")
    ('5 000', '_')
    """
    return _FORBIDDEN_BLANKS.sub("_", word) or "_"


def exact_form_note(word: str) -> str:
    """The item of the MISC column that keeps a word."""
    return f"ExactForm={quote(word, errors='replace')}"


def word_of(form: str, misc: str) -> str:
    r"""The word that a FORM and a MISC column stand for.

    Examples
    --------
    >>> word_of("_", "SpaceAfter=No|" + exact_form_note("\u3000"))
    '\u3000'
    """
    note = _NOTE.search(misc)
    return unquote(note[1]) if note else form
