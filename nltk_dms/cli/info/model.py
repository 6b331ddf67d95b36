"""The facts about a model file.

They are read from its header, so that one function serves every kind of model, and no feature
function of the user's is needed. Only the tags of a named tag set come from the model itself.
"""

import os
from collections import deque

from nltk_dms.cli.models import open_model
from nltk_dms.decoding import backend
from nltk_dms.model import file

# The keys under these fields are the user's own strings, and might spell the name of a field.
_FREE_FORM = ("about", "lexicon")


def model_facts(path: str, tagset: str | None) -> dict[str, object]:
    """What `info` tells of the model at `path`. Whatever it lacks is left out."""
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
