"""Fuzz the tagging kernel with models that Python has not checked: it refuses them, or tags.

Run with `tox -e fuzz`. Most edits to a file never get past the loader, so this edits what the
loader hands to the kernel. An input is:

    byte 0       which model, and which method
    byte 1       how many edits
    3 for each   the edits
    the rest     the text to tag
"""

import gc
import struct
import sys
from functools import cache, lru_cache
from typing import Any, NamedTuple

from nltk_dms.decoding import specs
from nltk_dms.decoding.reference import SELECT
from nltk_dms.decoding.tagsets import TagNames
from nltk_dms.kernel import _core
from nltk_dms.model.linear import Beam
from tests.fuzz.models import tiny_taggers

ODD_FLOATS = [0.0, -1.0, 1e-300, 2e-9, 0.3, 1e6, 1e308, float("nan"), float("inf")]
ODD_INTEGERS = [*range(-10, 17), -100, 64, 65, 99, 255, 256, 4097, 2**16, 2**31 - 1, -(2**31)]
WIDE = Beam(5, 9.0)


class Seed(NamedTuple):
    """A model as the kernel takes it, and what else a decoder needs."""

    spec: specs.ModelSpec
    places: list  # Of each value in the spec, as the indexes that lead to it.
    selector: specs.SelectorSpec
    tags: tuple
    features: Any


@cache
def seeds():
    dynamic, bidirectional = (tagger.model for tagger in tiny_taggers())
    selector = specs.selector_spec(dynamic.selector)
    return [
        _seed(dynamic.general, selector),
        _seed(bidirectional.classifiers, selector._replace(is_cosine=True)),
    ]


def _seed(model, selector):
    tables = {
        name: _core.WordTable(table.entries, table.values)
        for name, table in model.features.tables.items()
    }
    spec = specs.model_spec(model, tables)
    return Seed(spec, list(_places(spec)), selector, model.tags, model.features)


def _places(node, above=()):
    for i, item in enumerate(node):
        yield (*above, i)
        if isinstance(item, tuple):
            yield from _places(item, (*above, i))


def _edited(node, place, number):
    """A copy with one value changed. An earlier edit may have removed the place."""
    if not place:
        return _changed(node, number)
    if not isinstance(node, tuple) or place[0] >= len(node):
        return node
    items = list(node)
    items[place[0]] = _edited(node[place[0]], place[1:], number)
    return node._make(items) if hasattr(node, "_make") else tuple(items)


def _changed(value, number):
    if isinstance(value, int):
        return ODD_INTEGERS[number % len(ODD_INTEGERS)]
    if isinstance(value, float):
        return ODD_FLOATS[number % len(ODD_FLOATS)]
    if type(value) is tuple:
        return value[number % 4 :] * (1 + number // 4 % 3)
    if isinstance(value, memoryview | bytes):
        data = bytearray(value)
        if number % 4 == 0 or not data:
            return bytes(data[: number // 4])
        data[number * 37 % len(data)] ^= number >> 8
        return bytes(data)
    return None


@lru_cache(maxsize=512)
def _decoder(seed_number, edits):
    """The decoder of an edited model, or None if it is refused.

    Most mutations change only the text, so decoders are kept. That also fills their word caches.
    """
    seed = seeds()[seed_number]
    spec = seed.spec
    for place, number in struct.iter_unpack("<BH", edits):
        spec = _edited(spec, seed.places[place % len(seed.places)], number)
    tag_names = TagNames(seed.tags, {"a": (None, *seed.tags[1:])})
    callbacks = specs.callbacks_spec(dict.fromkeys((0, 1), seed.features), tag_names)
    [lexicon] = specs.lexicon_specs(tag_names)
    try:
        scorer = _core.Scorer(spec)
        return _core.Decoder(
            scorers=(scorer, scorer),
            selector=seed.selector,
            lexicon=lexicon,
            converter=None,
            lemmatizer=None,
            callbacks=callbacks,
            cuts_passages=True,
        )
    except (ValueError, TypeError, AttributeError):
        assert edits
        return None


def check(data):
    """Returns "refused" or "works"; anything else that happens is a finding."""
    if len(data) < 2:
        return None
    method, seed_number = divmod(data[0] % 8, 2)
    edits_end = 2 + 3 * (data[1] % 3)
    edits = data[2:edits_end].ljust(edits_end - 2)
    decoder = _decoder(seed_number, edits)
    if decoder is None:
        return "refused"
    tokens = data[edits_end:].decode("utf-8", "surrogateescape").split(" ")
    try:
        tagged = _use(decoder, method, tokens, seeds()[seed_number].tags)
    except ValueError as error:  # An edit can make the model expect more forms than it is given.
        assert edits and "malformed" in str(error)
        return "refused"
    assert [word for word, _ in tagged] == tokens
    return "works"


def _use(decoder, method, tokens, tags):
    fixed = {0: (tags[0], None, None)}
    if method == 0:
        return decoder.tag(tokens, SELECT)
    if method == 1:
        return decoder.tag_sents([[], tokens, tokens], SELECT)[-1]
    if method == 2:
        return decoder.probabilities(tokens, SELECT, fixed, WIDE, 0.0)
    return decoder.nbest(tokens, SELECT, fixed, WIDE, 6)[-1][0]


if __name__ == "__main__":
    import atheris

    seeds()
    gc.freeze()  # All is imported now, and the collector need not visit it again.
    atheris.Setup([*sys.argv, "-len_control=0", "-max_len=160"], check)
    atheris.Fuzz()
