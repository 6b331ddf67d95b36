"""The output formats. Each turns one sentence into its lines."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

Pairs = Sequence[tuple[str, str | None]]  # A segmenter alone gives no tags.
Probabilities = Sequence[Mapping[str, float]] | None

# Only the writer can count sentences across chunks, so it fills in this mark. No text has a NUL.
SENTENCE_ID = "\0"


def word_tag(pairs: Pairs, probs: Probabilities, text: str | None, document: str | None) -> str:
    if probs:
        pairs = [(word, _listed(p, "=", "|")) for (word, _), p in zip(pairs, probs, strict=True)]
    if pairs and pairs[0][1] is None:
        return " ".join([word for word, _ in pairs]) + "\n"
    return " ".join(map("/".join, pairs)) + "\n"  # type: ignore[arg-type]


def conllu(pairs: Pairs, probs: Probabilities, text: str | None, document: str | None) -> str:
    if not pairs:
        return ""
    words = [word for word, _ in pairs]
    notes = ["_"] * len(words) if text is None else list(_spacing(words, text))
    for i, tags in enumerate(probs or ()):
        notes[i] = f"{notes[i]}|TagProbs={_listed(tags, ':', ';')}".removeprefix("_|")
    rows = [
        f"{i}\t{word}\t_\t_\t{tag or '_'}\t_\t_\t_\t_\t{note}\n"
        for i, ((word, tag), note) in enumerate(zip(pairs, notes, strict=True), 1)
    ]
    return f"{SENTENCE_ID}# text = {text or ' '.join(words)}\n{''.join(rows)}\n"


def jsonl(pairs: Pairs, probs: Probabilities, text: str | None, document: str | None) -> str:
    record: dict[str, Any] = {} if document is None else {"file": document}
    if text is not None:
        record["text"] = text
    record["tokens"], record["tags"] = [word for word, _ in pairs], [tag for _, tag in pairs]
    if probs is not None:
        record["probs"] = [{tag: float(f"{p:.4g}") for tag, p in tags.items()} for tags in probs]
    return _json(record) + "\n"


class Format(NamedTuple):
    write: Callable[[Pairs, Probabilities, str | None, str | None], str]
    ending: str  # What the name of a note's output gains.


FORMATS = {
    "word/TAG": Format(word_tag, ""),
    "conllu": Format(conllu, ".conllu"),
    "jsonl": Format(jsonl, ".jsonl"),
}

_json = json.JSONEncoder(ensure_ascii=False, check_circular=False).encode


def _listed(tags: Mapping[str, float], equals: str, separator: str) -> str:
    return separator.join(f"{tag}{equals}{p:.3f}" for tag, p in tags.items())


def _spacing(words: list[str], text: str) -> Iterator[str]:
    end = 0
    for word, following in pairwise(words):
        end = text.find(word, end) + len(word)
        yield "SpaceAfter=No" if text.startswith(following, end) else "_"
    yield "_"
