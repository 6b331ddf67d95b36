"""Strings and features as 64-bit numbers, alike in Python, NumPy and the kernel.

A *value* is the hash of a string. A feature is the sum of its template's seed and its values,
each times the multiplier of its place. The top 40 bits of either are its *key*. These rules are
part of the model format.
"""

MASK = 2**64 - 1
PAYLOAD = 2**24 - 1  # The bits below a key, where a table keeps what the key stands for.
KEY = MASK - PAYLOAD

ABSENT = 0  # A template with an absent value does not fire.
BOUNDARY = 0x9E3779B97F4A7C15  # The value of everything beyond the ends of a sentence.

_PRIME = 0xB7E151628AED41


def _mix(x: int) -> int:
    """A bijection on 64 bits that spreads each bit over all the others."""
    for _ in range(2):
        x = (x ^ x >> 32) * 0xD6E8FEB86659FD93 & MASK
    return x ^ x >> 32


MULTIPLIERS = tuple(_mix(place + 1) | 1 for place in range(6))


def encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def hash_text(text: str) -> int:
    """The value of a string; the empty string is absent."""
    return _mix(int.from_bytes(b"\1" + encode(text)) % _PRIME) if text else ABSENT
