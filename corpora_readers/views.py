"""Lazy views: sequences that read their files as they are used."""

import operator
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, TypeVar

from nltk.collections import AbstractLazySequence

T = TypeVar("T")

# `list(view)` asks for the length first. Keeping what that pass reads saves a second pass.
_KEPT_TOKENS = 300_000
_NEAR = 1000  # reading on for this many items is cheaper than opening the file again


class View(AbstractLazySequence, Sequence[T]):
    """The items of several parts in turn, in bounded memory.

    Parameters
    ----------
    read : callable
        Streams the items of one part.
    parts : sequence
    size : callable
        The number of tokens in an item.
    """

    def __init__(
        self, read: Callable[[Any], Iterator[T]], parts: Sequence[Any], size: Callable[[T], int]
    ) -> None:
        self._read, self._parts, self._size = read, parts, size
        self._lengths: dict[int, int] = {}
        self._length: int | None = None
        self._head: list[T] = []
        self._cursors: list[tuple[int, T, Iterator[T]]] = []

    def __reduce__(self) -> tuple[Any, ...]:
        return View, (self._read, self._parts, self._size)

    def __len__(self) -> int:
        if self._length is None:
            head, tokens, items = [], 0, self._stream(0)
            for item in items:
                head.append(item)
                if (tokens := tokens + self._size(item)) > _KEPT_TOKENS:
                    break
            self._head, self._length = head, len(head) + sum(1 for _ in items)
        return self._length

    def __bool__(self) -> bool:
        return any(True for _ in self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, list | AbstractLazySequence) and list(self) == list(other)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            if index.step in (None, 1):
                return super().__getitem__(slice(index.start, index.stop))
            wanted = range(len(self))[index]
            return [self[i] for i in sorted(wanted)][:: 1 if wanted.step > 0 else -1]
        index = operator.index(index)
        if index < 0:
            index += len(self)
        if index < 0:
            raise IndexError("index out of range")
        return self._head[index] if index < len(self._head) else self._seek(index)

    def __reversed__(self) -> Iterator[T]:
        return reversed(list(self))

    def iterate_from(self, start: int) -> Iterator[T]:
        # A generator, since `list` may take the iterator before it asks for the length.
        head = self._head
        rest = () if len(head) == self._length else self._stream(max(start, len(head)))
        yield from chain(islice(head, start, None), rest)

    def _seek(self, index: int) -> T:
        """Read on from the last item asked for, so that a loop over indexes is one pass."""
        try:
            position, item, items = self._cursors.pop()  # taken, so no two threads share it
        except IndexError:
            position, items = index - 1, self._stream(index)
        if not 0 <= index - position <= _NEAR:
            if index < len(self) and index < len(self._head):
                return self._head[index]
            position, items = index - 1, self._stream(index)
        if index > position:
            try:
                item = next(islice(items, index - position - 1, None))
            except StopIteration:
                raise IndexError("index out of range") from None
        self._cursors = [(index, item, items)]
        return item

    def _stream(self, start: int) -> Iterator[T]:
        for number, part in enumerate(self._parts):
            if self._lengths.get(number, start + 1) > start:
                count = 0
                for count, item in enumerate(self._read(part), 1):
                    if count > start:
                        yield item
                self._lengths[number] = count
            start = max(0, start - self._lengths[number])
