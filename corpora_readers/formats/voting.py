"""How a file's first lines decide a question about it."""

from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")


def most(test: Callable[[T], object], items: Iterable[T]) -> bool:
    """Whether more than half pass, so that a broken row is reported as such and hides no layout.

    Examples
    --------
    >>> most(str.isupper, ["NN", "VBD", "eased"]), most(str.isupper, [])
    (True, False)
    """
    results = list(map(test, items))
    return 2 * sum(map(bool, results)) > len(results)
