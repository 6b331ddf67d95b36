"""Fuzz the model loader and the kernel: any file is refused by name, or tags without a crash.

Run with `tox -e fuzz`, which builds the kernel under AddressSanitizer. An input names one of
the stored model files and then edits to it; the checksum is repaired, so that the edits get
past it. The same bytes are also the text to tag.
"""

import json
import struct
import sys
import tempfile
import zlib
from pathlib import Path

STORED = [path.read_bytes() for path in sorted(Path(__file__).parents[1].glob("formats/*.dms"))]
ODD_VALUES = [0, 1, -1, 2, 255, 256, 4096, 2**31, 2**64, 1e-300, 1e308, float("nan"), float("inf")]
ODD_VALUES += [None, True, "", "bias", "tag[2]", "lower[-8] tag[-4] style", [], [0], {}, "<u2"]


def resealed(data):
    """The file with its checksum made right again."""
    return data[:12] + struct.pack("<I", zlib.crc32(data[32:])) + data[16:]


def edited(data, edits):
    """Each four bytes of `edits` change one value of the header or one byte of the arrays."""
    (size,) = struct.unpack_from("<Q", data, 16)
    header, arrays = json.loads(data[32 : 32 + size]), bytearray(data[32 + size :])
    places = list(_places(header))
    for kind, place, value in struct.iter_unpack("<BHB", edits[: len(edits) // 4 * 4]):
        if kind % 2:
            arrays[(place + (kind >> 1 << 16)) % len(arrays)] = value
        else:
            parent, key = places[place % len(places)]
            parent[key] = json.loads(json.dumps(ODD_VALUES[value % len(ODD_VALUES)]))
    text = json.dumps(header).encode()
    text += b" " * (-len(text) % 8)
    sizes = struct.pack("<QQ", len(text), len(text) + len(arrays))
    return resealed(data[:16] + sizes + text + arrays)


def _places(node):
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from _places(node[key])


def open_and_use(path, tokens=("The", "otter", "猫", "sees", "3,000", "", "ducks", ".")):
    """Returns "refused" or "works"; anything else that happens is a finding."""
    import nltk_dms
    from nltk_dms.model import file

    try:
        kind = file.read(path).kind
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
        assert model.tag_nbest(tokens, 3, {0: model.tags[0]})[0][0][0][1] == model.tags[0]
    return "works"


def check(data, path):
    if len(data) > 1:
        path.write_bytes(edited(STORED[data[0] % len(STORED)], data[2 : 2 + data[1] % 4 * 4]))
        open_and_use(path, data.decode("utf-8", "surrogateescape").split(" ")[:40])


if __name__ == "__main__":
    import atheris
    import nltk  # noqa: F401 - Imported first, so that it is not instrumented.

    with atheris.instrument_imports(include=["nltk_dms"]):
        import nltk_dms

        [getattr(nltk_dms, name) for name in nltk_dms.__all__]

    with tempfile.TemporaryDirectory() as folder:
        arguments = [*sys.argv, "-timeout=20", "-len_control=0", "-max_len=200"]
        atheris.Setup(arguments, lambda data: check(data, Path(folder, "fuzzed.dms")))
        atheris.Fuzz()
