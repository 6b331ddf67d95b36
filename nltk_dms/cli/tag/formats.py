"""The output formats. To add one, write a function from a `Sentence` to its lines, and list it
in `FORMATS`.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

# Only the one who writes the output can count sentences across chunks, so a format that wants a
# sentence's number leaves this mark for it. No text has a NUL.
SENTENCE_NUMBER = "\0"

_to_json = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


class Sentence(NamedTuple):
    """All that is known of one tagged sentence. Whatever was not asked for is None."""

    tagged: Sequence[tuple[str, str | None]]  # A segmenter alone gives no tags.
    probabilities: Sequence[Mapping[str, float]] | None = None
    text: str | None = None
    file: str | None = None


def word_tag(sentence: Sentence) -> str:
    """A line of word/TAG.

    Examples
    --------
    >>> word_tag(Sentence([("Pain", "NN"), ("eased", "VBD")]))
    'Pain/NN eased/VBD\\n'
    """
    if sentence.probabilities:
        words = [word for word, _ in sentence.tagged]
        listed = [_listed(tags, "=", "|") for tags in sentence.probabilities]
        return " ".join(map("/".join, zip(words, listed, strict=True))) + "\n"
    return " ".join([f"{word}/{tag}" if tag else word for word, tag in sentence.tagged]) + "\n"


def conllu(sentence: Sentence) -> str:
    """Two comments, a row for each token, and a blank line."""
    if not sentence.tagged:
        return ""
    words = [word for word, _ in sentence.tagged]
    lines = [f"# sent_id = {SENTENCE_NUMBER}", f"# text = {sentence.text or ' '.join(words)}"]
    notes = _conllu_notes(sentence, words)
    for i, (word, tag) in enumerate(sentence.tagged):
        misc = "|".join(notes[i]) or "_"
        lines.append(f"{i + 1}\t{word}\t_\t_\t{tag or '_'}\t_\t_\t_\t_\t{misc}")
    return "\n".join(lines) + "\n\n"


def jsonl(sentence: Sentence) -> str:
    """A JSON object on one line."""
    fields: dict[str, object] = {}
    if sentence.file is not None:
        fields["file"] = sentence.file
    if sentence.text is not None:
        fields["text"] = sentence.text
    fields["tokens"] = [word for word, _ in sentence.tagged]
    fields["tags"] = [tag for _, tag in sentence.tagged]
    if sentence.probabilities is not None:
        fields["probs"] = [_rounded(tags) for tags in sentence.probabilities]
    return _to_json(fields) + "\n"


class Format(NamedTuple):
    """How a sentence is spelled, and the ending of a file of such sentences."""

    spell: Callable[[Sentence], str]
    ending: str


FORMATS = {
    "word/TAG": Format(word_tag, ""),
    "conllu": Format(conllu, ".conllu"),
    "jsonl": Format(jsonl, ".jsonl"),
}


def _listed(tags: Mapping[str, float], equals: str, separator: str) -> str:
    return separator.join(f"{tag}{equals}{p:.3f}" for tag, p in tags.items())


def _rounded(tags: Mapping[str, float]) -> dict[str, float]:
    return {tag: float(f"{p:.4g}") for tag, p in tags.items()}


def _conllu_notes(sentence: Sentence, words: list[str]) -> list[list[str]]:
    """What stands in each token's MISC column."""
    notes: list[list[str]] = [[] for _ in words]
    if sentence.text is not None:
        end = 0
        for i, (word, following) in enumerate(pairwise(words)):
            end = sentence.text.find(word, end) + len(word)
            if sentence.text.startswith(following, end):
                notes[i].append("SpaceAfter=No")
    for i, tags in enumerate(sentence.probabilities or ()):
        notes[i].append(f"TagProbs={_listed(tags, ':', ';')}")
    return notes
