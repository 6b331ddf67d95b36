"""Fuzz the model loader and the kernel: any file is refused by name, or tags without a crash.

Run with `tox -e fuzz`, which builds the kernel under AddressSanitizer. An input is:

    byte 0       which file
    byte 1       how many edits
    4 for each   the edits; the checksum is repaired, so that they get past it
    the rest     the text to tag

A run's time goes with the size of its model. So most runs take a tiny model, which has one of each
kind of field and template, and only a few take one of the stored files.
"""

import gc
import json
import struct
import sys
import tempfile
import zlib
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import nltk_dms

FORMATS = Path(__file__).parents[1] / "formats"
ODD_VALUES = [0, 1, -1, 2, 255, 256, 4096, 2**31, 2**64, 1e-300, 1e308, float("nan"), float("inf")]
ODD_VALUES += [None, True, "", "bias", "tag[2]", "lower[-8] tag[-4] style", [], [0], {}, "<u2"]
TOKENS = ("The", "otter", "猫", "sees", "3,000", "", "ducks", ".")
TINY_TEMPLATES = ("bias", "lower.class[0]", "shape.suffix2[1]", "style tail[-1]", "tag[-2] word[0]")
START_SIZE = 32


def resealed(data):
    """The file with its checksum made right again."""
    return data[:12] + struct.pack("<I", zlib.crc32(data[START_SIZE:])) + data[16:]


class Parts(NamedTuple):
    """A model file taken apart."""

    header: Any
    places: list  # Of each value in the header: its list or dict, and its index or key.
    arrays: bytes


@lru_cache(maxsize=16)
def _parts(data):
    (size,) = struct.unpack_from("<Q", data, 16)
    header = json.loads(data[START_SIZE : START_SIZE + size])
    return Parts(header, list(_places(header)), data[START_SIZE + size :])


def _places(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from _places(node[key])


def edited(data, edits):
    """Each four bytes of `edits` change one value of the header or one byte of the arrays."""
    parts = _parts(data)
    arrays = bytearray(parts.arrays)
    replaced = []
    for kind, place, value in struct.iter_unpack("<BHB", edits[: len(edits) // 4 * 4]):
        if kind % 2:
            arrays[(place + (kind >> 1 << 16)) % len(arrays)] = value
        else:
            parent, key = parts.places[place % len(parts.places)]
            replaced.append((parent, key, parent[key]))
            parent[key] = ODD_VALUES[value % len(ODD_VALUES)]
    header = json.dumps(parts.header).encode()
    for parent, key, original in reversed(replaced):  # The next run uses the same parts.
        parent[key] = original
    header += b" " * (-len(header) % 8)
    sizes = struct.pack("<QQ", len(header), len(header) + len(arrays))
    return resealed(data[:16] + sizes + header + arrays)


def open_and_use(path, tokens=TOKENS, kind=None):
    """Returns "refused" or "works"; anything else that happens is a finding."""
    from nltk_dms.model import file

    try:
        kind = kind or file.read(path).kind
        model = getattr(nltk_dms, kind if kind in nltk_dms.__all__ else "DMSTagger").load(path)
    except file.ModelFileError as error:
        assert path.name in str(error)
        return "refused"
    if kind == "Segmenter":
        assert set("".join(model.tokenize("".join(tokens)))) <= set("".join(tokens))
        return "works"
    assert [word for word, _ in model.tag(tokens)] == list(tokens)
    if hasattr(model, "tag_nbest"):
        assert len(model.tag_probs(tokens)) == len(tokens)
        first_tag = model.tags[0]
        [(best, _), *_] = model.tag_nbest(tokens, 2, {0: first_tag})
        assert best[0] == (tokens[0], first_tag)
    return "works"


def tiny_taggers():
    """A tagger with the newest fields, and a bidirectional one."""
    from nltk_dms.decoding.engine import Engine
    from nltk_dms.features.templates import FeatureSet
    from nltk_dms.model.bidirectional import BidirectionalModel
    from nltk_dms.model.dynamic import ZERO, DynamicModel, Selector, Vocabulary
    from tests.invented import random_model, random_network

    linear = random_model([TOKENS], TINY_TEMPLATES, tag_count=3, seed=0)
    general = replace(linear, features=replace(linear.features, normalised=True), early_margin=1.0)
    domain = replace(general, features=FeatureSet(("bias",), respelled=True, normalised=True))
    network = random_network(general, [TOKENS], ("lower.class[0]", "word[0]"))
    general = replace(general, network=network)
    counts = np.ones(len(linear.sure.entries), np.uint32)
    dynamic = DynamicModel(
        domain=domain,
        general=general,
        selector=Selector("mean", linear.sure, unknown=ZERO, threshold=-1e3),
        vocabulary=Vocabulary(linear.sure.keys, counts, counts),
        about={},
        cuts_passages=True,
    )
    both_ways = replace(linear.features, templates=("word[0] pattern", "tag[-1] tag[2]", "bias"))
    classifiers = replace(linear, features=both_ways, bidirectional=True)
    stored = nltk_dms.BidirectionalTagger.load(FORMATS / "v1-BidirectionalTagger.dms").engine
    return [
        Engine(dynamic, lexicon={"ducks": ("T1",)}),
        replace(stored, model=BidirectionalModel(classifiers, about={}), lexicon={}),
    ]


@cache
def files():
    """A file for each value of an input's first byte."""
    stored = [path.read_bytes() for path in sorted(FORMATS.glob("*.dms"))]
    tiny = []
    with tempfile.TemporaryDirectory() as folder:
        for tagger in tiny_taggers():
            tagger.save(Path(folder, "tiny.dms"))
            tiny.append(Path(folder, "tiny.dms").read_bytes())
    return (tiny * 256)[: 256 - len(stored)] + stored


def check(data, path):
    """Edit a file as the input says, and tag its text with it."""
    if len(data) < 2:
        return None
    original = files()[data[0]]
    edits_end = 2 + 4 * (1 + data[1] % 3)
    path.write_bytes(edited(original, data[2:edits_end]))
    tokens = data[edits_end:].decode("utf-8", "surrogateescape").split(" ")[:40]
    return open_and_use(path, tokens, _parts(original).header["kind"])


def main():
    import atheris

    # Coverage of the kernel and of the loader leads the search. Tracing more would slow it.
    with atheris.instrument_imports(include=["nltk_dms.model"], enable_loader_override=False):
        import nltk_dms.model.dynamic
        import nltk_dms.model.file  # noqa: F401

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "fuzzed.dms")
        for first_byte in range(256):
            check(bytes([first_byte, 0]), path)
        gc.freeze()  # All is imported now, and the collector need not visit it again.
        arguments = [*sys.argv, "-len_control=0", "-max_len=200"]
        atheris.Setup(arguments, lambda data: check(data, path))
        atheris.Fuzz()


if __name__ == "__main__":
    main()
