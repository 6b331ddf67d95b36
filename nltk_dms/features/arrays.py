"""A model's arrays. Tagging hands them from the file to the kernel without importing NumPy.

A model keeps an array as it was given: as NumPy's, or as a memoryview of its file. Reading the
attribute gives NumPy's in either case, and `stored` gives a memoryview.
"""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from nltk_dms import kernel
from nltk_dms.features.hashing import KEY, PAYLOAD

T = TypeVar("T")

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

    np = numpy
    Array = NDArray[Any]
    Keys = NDArray[numpy.uint64]
else:

    class _NumPy:
        """NumPy, imported at first use."""

        def __getattr__(self, name: str) -> Any:
            value = getattr(import_module("numpy"), name)
            setattr(self, name, value)
            return value

    class Array:
        """The type of an array, in annotations that are read without NumPy."""

    np = _NumPy()
    Keys = Array


def lazy_arrays(*names: str) -> Callable[[type[T]], type[T]]:
    """Let these fields of a dataclass be given as memoryviews."""

    def array_property(name: str) -> property:
        def read(self: object) -> Array:
            return np.asarray(vars(self)[name])

        def write(self: object, array: Array | memoryview) -> None:
            vars(self)[name] = array

        return property(read, write)

    def state(self: object) -> dict[str, Any]:
        """A memoryview cannot be pickled."""
        return vars(self) | {name: getattr(self, name) for name in names}

    def decorate(cls: type[T]) -> type[T]:
        for name in names:
            setattr(cls, name, array_property(name))
        setattr(cls, "__getstate__", state)  # noqa: B010 - mypy would refuse the assignment.
        return cls

    return decorate


def stored(instance: object, name: str) -> memoryview:
    """One of the fields that `lazy_arrays` names."""
    array = vars(instance)[name]
    return array if isinstance(array, memoryview) else memoryview(array)


def is_unsigned(array: memoryview, bits: int) -> bool:
    """Whether it is a flat array of unsigned integers of so many bits."""
    return array.ndim == 1 and array.format[-1] in "BHILQ" and 8 * array.itemsize == bits


class KeysSummary(NamedTuple):
    """Whether some keys rise, and the range of the numbers below them."""

    do_rise: bool
    least: int
    greatest: int


def summarize_keys(keys: memoryview) -> KeysSummary:
    if core := kernel.core():
        return KeysSummary(*core.summarize_keys(keys))
    bare_keys = np.asarray(keys) & np.uint64(KEY)
    numbers = np.asarray(keys) & np.uint64(PAYLOAD)
    do_rise = bool(np.all(bare_keys[1:] > bare_keys[:-1]))
    return KeysSummary(do_rise, int(numbers.min(initial=PAYLOAD)), int(numbers.max(initial=0)))


class NumbersSummary(NamedTuple):
    total: int
    greatest: int


def summarize_numbers(numbers: memoryview) -> NumbersSummary:
    """For unsigned numbers of 8 or 16 bits."""
    if core := kernel.core():
        return NumbersSummary(*core.summarize_numbers(numbers))
    array = np.asarray(numbers)
    return NumbersSummary(int(array.sum(dtype=np.uint64)), int(array.max(initial=0)))
