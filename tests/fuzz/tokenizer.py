"""Fuzz the tokeniser: the twins agree, words are slices of the text, and streams cut safely.

Run it with ``tests/fuzz/run.sh SECONDS tokenizer``, which builds the kernel under AddressSanitizer.
"""

import sys

from nltk_dms.tokenize import backend
from tests.tokenize import awkward

KERNEL = backend.compiled_tokenizer()
REFERENCE = backend.reference_tokenizer()
PIECES = list(dict.fromkeys(awkward.PIECES))


def as_text(data):
    """The first byte chooses: UTF-8, any 16-bit code points, or an awkward piece for each byte."""
    choice = data[0] % 4
    if choice == 0:
        return data[1:].decode("utf-8", "surrogateescape")
    if choice == 1:
        return data[1 : len(data) - (len(data) - 1) % 2].decode("utf-16-le", "surrogatepass")
    return "".join(PIECES[(data[0] + byte) % len(PIECES)] for byte in data[1:])


def check(data):
    if not data:
        return
    text = as_text(data)
    awkward.check_agreement(KERNEL, REFERENCE, text)
    awkward.check_offsets(KERNEL, text)
    awkward.check_safe_place(KERNEL, text, arrived=len(text) * data[-1] // 255)


if __name__ == "__main__":
    import atheris

    atheris.Setup([*sys.argv, "-max_len=200", "-len_control=5"], check)
    atheris.Fuzz()
