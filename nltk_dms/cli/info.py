"""`nltk-dms info`: describe a model or a corpus."""

import json
import os
import textwrap
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, NamedTuple

import click

import corpora_readers
from corpora_readers.partial import PartialSentence
from nltk_dms.cli.corpora import ReaderOptions, all_reader_flags
from nltk_dms.cli.options import EXISTING_PATH, tagset_option
from nltk_dms.cli.terminal import show
from nltk_dms.decoding import backend
from nltk_dms.english.model import SHIPPED
from nltk_dms.model import file
from nltk_dms.pipeline.models import open_model
from nltk_dms.pipeline.outputs import MODEL

if TYPE_CHECKING:  # It imports NLTK, which describing a model does without.
    from corpora_readers.reader import Reader

# In these layouts some word boundaries are unknown, so only the words marked out are counted.
_PARTIAL_LAYOUTS = ("kytea-partial", "three-valued")

# The keys under these fields are the user's own strings, and might spell the name of a field.
_FREE_FORM = ("about", "lexicon")

_WIDTH = 100
_LONGEST_LIST = 12  # Of a longer list only the length is given; --json has its items.
_GLUE = "\0"  # Stands for a space at which no line may break.


@click.command()
@click.argument("paths", nargs=-1, type=EXISTING_PATH)
@click.option("--json", "as_json", is_flag=True, help="Print everything, as JSON.")
@tagset_option("Show a model's tags, or count a corpus's, in this tag set.")
@all_reader_flags
def command(
    paths: tuple[str, ...], as_json: bool, tagset: str | None, reader_options: ReaderOptions
) -> None:
    """Describe a model file or a corpus; with no PATHS, the English model.

    For a corpus, this shows what training would see: run it first on unfamiliar files.
    """
    names_model = any(MODEL.matches(path) or path.lower().endswith(".dms") for path in paths)
    if names_model and len(paths) > 1:
        raise click.UsageError("name one model, or the files and folders of one corpus")
    if paths and not names_model:
        if tagset == "ontonotes":
            raise click.UsageError("a corpus cannot be mapped to those tags; drop --tagset")
        facts = _corpus_facts(corpora_readers.open_corpus(paths, **reader_options), tagset)
    elif reader_options:
        raise click.UsageError("the reader options are for a corpus; name one")
    else:
        facts = _model_facts(paths[0] if paths else SHIPPED, tagset)
    text = json.dumps(facts, indent=2, ensure_ascii=False) if as_json else _listing(facts)
    show(text)


class _DocumentTags(NamedTuple):
    """A document's genre, and the tags of each of its sentences."""

    genre: str | None
    sentences: Iterable[list[str | None]]


def _corpus_facts(reader: "Reader", tagset: str | None) -> dict[str, object]:
    """What `info` tells of a corpus."""
    sizes: defaultdict[str | None, Counter[str]] = defaultdict(Counter)
    tag_counts: Counter[str | None] = Counter()
    for document in _documents(reader, tagset):
        sizes[document.genre].update(documents=1)
        for tags in document.sentences:
            sizes[document.genre].update(sentences=1, tokens=len(tags))
            tag_counts.update(tags)
    total = sum(sizes.values(), Counter[str]())
    unlabelled = tag_counts.pop(None, 0)
    genres = sorted(genre for genre in sizes if genre)
    return {
        "layout": reader.layout,
        "files": len(reader.fileids()),
        "documents": total["documents"],
        "sentences": total["sentences"],
        "tokens": total["tokens"],
        "unlabelled": unlabelled,
        "genres": {genre: dict(sizes[genre]) for genre in genres},
        "distinct_tags": len(tag_counts),
        "tag_counts": dict(tag_counts.most_common()),
    }


def _documents(reader: "Reader", tagset: str | None) -> Iterator[_DocumentTags]:
    if reader.layout in _PARTIAL_LAYOUTS and tagset is None:
        for fileid in reader.fileids():
            genre = min(reader.categories(fileid), default=None)
            yield _DocumentTags(genre, map(_tags_of_marked_words, reader.partial_sents(fileid)))
    else:
        for document in reader.tagged_docs(tagset=tagset):
            yield _DocumentTags(document.genre, map(_tags, document))


def _tags(sentence: Iterable[tuple[str, str | None]]) -> list[str | None]:
    return [tag for _, tag in sentence]


def _tags_of_marked_words(sentence: PartialSentence) -> list[str | None]:
    tag_at = {start: tag for start, _, tag in sentence.tags}
    return [tag_at.get(start) for start, _ in sentence.word_spans()]


def _model_facts(path: str, tagset: str | None) -> dict[str, object]:
    """What `info` tells of the model at `path`. Whatever it lacks is left out.

    The facts come from the file's header, so that one function serves every kind of model, and no
    feature function of the user's is needed. Only a named tag set's tags come from the model.
    """
    source = file.read(path)
    facts = {
        "file": path,
        "kind": source.kind,
        "format_version": source.version,
        "bytes": os.path.getsize(path),
        "decoder": backend.description(),
        "tags": open_model(path, tagset).tags if tagset else _field(source, "tags"),
        "tagset": tagset or _tagset(source),
        "upos": "offered, with --tagset upos" if _field(source, "upos") else None,
        "lexicon_words": _lexicon_words(source),
        "selector": _selector(source),
        "about": _field(source, "about"),
    }
    return {name: value for name, value in facts.items() if value}


def _tagset(source: file.ModelFile) -> object:
    saved = _field(source, "tagset")
    if not saved and _field(source, "ontonotes"):
        return "shown as classic Penn tags; --tagset ontonotes gives those above"
    return saved


def _lexicon_words(source: file.ModelFile) -> int | None:
    lexicon = _field(source, "lexicon")
    return len(lexicon) if isinstance(lexicon, dict) else None


def _selector(source: file.ModelFile) -> dict[str, object] | None:
    selector = _field(source, "selector")
    if not isinstance(selector, dict):
        return None
    return {"measure": selector.get("measure"), "threshold": selector.get("threshold")}


def _field(source: file.ModelFile, name: str) -> object:
    """The outermost field of this name in the header, or None."""
    waiting: deque[object] = deque([source.data])
    while waiting:
        part = waiting.popleft()
        if not isinstance(part, dict):
            continue
        if name in part:
            return part[name]
        waiting.extend(value for key, value in part.items() if key not in _FREE_FORM)
    return None


def _listing(facts: Mapping[str, object]) -> str:
    """Set out facts. A mapping of mappings is indented under its name.

    Examples
    --------
    >>> print(_listing({"tokens": 12000, "genres": {"news": {"documents": 2}}}))
    tokens  12,000
    genres
      news  documents 2
    """
    return "\n".join(_entries(facts, indent=""))


def _entries(facts: Mapping[str, object], indent: str) -> Iterator[str]:
    name_width = len(indent) + max(map(len, facts), default=0) + 2
    for name, value in facts.items():
        if isinstance(value, dict) and any(isinstance(item, dict) for item in value.values()):
            yield indent + name
            yield from _entries(value, indent + "  ")
        elif name == "tags" and isinstance(value, list):
            yield _wrapped((indent + name).ljust(name_width), " ".join(value))
        else:
            yield _wrapped((indent + name).ljust(name_width), _shown(value))


def _wrapped(label: str, text: str) -> str:
    lines = textwrap.fill(
        text or "none",
        _WIDTH,
        initial_indent=label,
        subsequent_indent=" " * len(label),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return lines.replace(_GLUE, " ")


def _shown(value: object) -> str:
    match value:
        case dict():
            return "  ".join(f"{name}{_GLUE}{_shown(item)}" for name, item in value.items())
        case list() if len(value) > _LONGEST_LIST or any(isinstance(v, dict) for v in value):
            return f"({len(value)}{_GLUE}items)"
        case list():
            return ", ".join(map(_shown, value))
        case int() if not isinstance(value, bool):
            return f"{value:,}"
        case float():
            return f"{value:.5g}"
        case _:
            return str(value)
