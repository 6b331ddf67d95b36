"""`nltk-dms info`: describe a model or a corpus."""

import json
import os
import textwrap
from collections import Counter, deque
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import click

import corpora_readers
from nltk_dms.cli.options import corpus_options, is_model_file
from nltk_dms.cli.terminal import printable
from nltk_dms.decoding import backend
from nltk_dms.decoding.engine import SHIPPED
from nltk_dms.model import file

if TYPE_CHECKING:
    from corpora_readers.reader import Reader

_WIDTH = 100
_LONGEST_LIST = 12


@click.command()
@click.argument("paths", nargs=-1, type=click.Path(exists=True, readable=False))
@click.option("--json", "as_json", is_flag=True, help="Print everything, as JSON.")
@corpus_options
def command(paths: tuple[str, ...], as_json: bool, reading: dict[str, Any]) -> None:
    """Describe a model file or a corpus; with no PATHS, the English model.

    For a corpus, this shows what training would see: run it first on unfamiliar files.
    """
    models = [path for path in paths if is_model_file(path) or path.lower().endswith(".dms")]
    if models and len(paths) > 1:
        raise click.UsageError("name one model, or the files and folders of one corpus")
    if paths and not models:
        facts = _corpus(corpora_readers.open_corpus(paths, **reading))
    elif reading:
        raise click.UsageError("the reader options are for a corpus; name one")
    else:
        facts = _model(paths[0] if paths else SHIPPED)
    text = json.dumps(facts, indent=2, ensure_ascii=False) if as_json else "\n".join(_lines(facts))
    click.echo(printable(text))


def _model(path: str) -> dict[str, Any]:
    """Read from the file's header, so that it serves for every kind, and needs no user's code."""
    source = file.read(path)
    selector, lexicon = _outermost(source.data, "selector"), _outermost(source.data, "lexicon")
    about, tags = _outermost(source.data, "about"), _outermost(source.data, "tags")
    facts = {
        "file": path,
        "kind": source.kind,
        "format_version": source.version,
        "bytes": os.path.getsize(path),
        "decoder": backend.description(),
        "tags": tags,
        "tagset": _outermost(source.data, "tagset"),
    }
    if _outermost(source.data, "ontonotes") and not facts["tagset"]:
        facts["tagset"] = "shown as classic Penn tags; --tagset ontonotes gives those above"
    if lexicon and isinstance(lexicon, dict):
        facts["lexicon_words"] = len(lexicon)
    if isinstance(selector, dict):
        facts["selector"] = {name: selector.get(name) for name in ("measure", "threshold")}
    return {name: value for name, value in {**facts, "about": about}.items() if value}


def _outermost(data: Any, key: str) -> Any:
    waiting = deque([data])
    while waiting:
        if isinstance(item := waiting.popleft(), dict):
            if key in item:
                return item[key]
            # The keys of these two are the user's, and no fields.
            waiting += (value for name, value in item.items() if name not in ("about", "lexicon"))
    return None


def _corpus(reader: "Reader") -> dict[str, Any]:
    genres: dict[str | None, Counter[str]] = {}
    tags: Counter[str | None] = Counter()
    for genre, sentences in _documents(reader):
        counts = genres.setdefault(genre, Counter())
        counts["documents"] += 1
        for sentence in sentences:
            counts.update(sentences=1, tokens=len(sentence))
            tags.update(sentence)
    total = sum(genres.values(), Counter[str]())
    unlabelled = tags.pop(None, 0)
    return {
        "layout": reader.layout,
        "files": len(reader.fileids()),
        **{name: total[name] for name in ("documents", "sentences", "tokens")},
        "unlabelled": unlabelled,
        "genres": {genre: dict(genres[genre]) for genre in sorted(filter(None, genres))},
        "distinct_tags": len(tags),
        "tag_counts": dict(tags.most_common()),
    }


def _documents(reader: "Reader") -> Iterator[tuple[str | None, Iterator[list[str | None]]]]:
    """Each document's genre, and the tags of each of its sentences."""
    if reader.layout in ("kytea-partial", "three-valued"):
        for name in reader.fileids():  # Of these, the words that are marked out are counted.
            genre = next(iter(reader.categories(name)), None)
            yield genre, map(_marked_tags, reader.partial_sents(name))
        return
    for document in reader.tagged_docs():
        yield document.genre, ([tag for _, tag in sentence] for sentence in document)


def _marked_tags(sentence: Any) -> list[str | None]:
    tags = {start: tag for start, _, tag in sentence.tags}
    return [tags.get(start) for start, _ in sentence.word_spans()]


def _lines(facts: Mapping[str, Any], indent: str = "") -> Iterator[str]:
    """Names and values in two columns. A mapping of mappings is set out under its name."""
    width = len(indent) + max(map(len, facts), default=0) + 2
    for name, value in facts.items():
        if isinstance(value, dict) and any(isinstance(item, dict) for item in value.values()):
            yield indent + name
            yield from _lines(value, indent + "  ")
            continue
        text = " ".join(value) if name == "tags" and isinstance(value, list) else _shown(value)
        wrapped = textwrap.fill(
            text or "none",
            _WIDTH,
            initial_indent=(indent + name).ljust(width),
            subsequent_indent=" " * width,
            break_long_words=False,
            break_on_hyphens=False,
        )
        yield wrapped.replace("\0", " ")


def _shown(value: Any) -> str:
    if isinstance(value, dict):  # A NUL keeps a name and its value on one line.
        return "  ".join(f"{name}\0{_shown(item)}" for name, item in value.items())
    if isinstance(value, list):
        is_short = len(value) <= _LONGEST_LIST and not any(isinstance(v, dict) for v in value)
        return ", ".join(map(_shown, value)) if is_short else f"({len(value)}\0items)"
    if type(value) is int:
        return f"{value:,}"
    return f"{value:.5g}" if isinstance(value, float) else str(value)
