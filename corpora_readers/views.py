"""Lazy views: sequences that read their files as they are used."""

import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Generic, SupportsIndex, TypeVar, overload

from nltk.collections import AbstractLazySequence

T = TypeVar("T")
Part = TypeVar("Part")

# `list(view)` asks for the length first. Keeping what that pass reads saves a second pass.
_KEPT_TOKENS = 300_000
_NEAR = 1000  # Reading on for this many items is cheaper than opening the file again.


@dataclass(frozen=True)
class _Cursor(Generic[T]):
    """The item that was last asked for, and the stream of those after it."""

    index: int
    item: T
    rest: Iterator[T]


class View(AbstractLazySequence, Sequence[T]):
    """The items of several parts in turn, in bounded memory.

    Parameters
    ----------
    read : callable
        Streams the items of one part.
    parts : sequence
    size : callable
        The number of tokens in an item.

    Examples
    --------
    >>> View(str.split, ["Pain eased", "today"], len)[1:]
    ['eased', 'today']
    """

    def __init__(
        self, read: Callable[[Part], Iterator[T]], parts: Sequence[Part], size: Callable[[T], int]
    ) -> None:
        self._arguments = (read, parts, size)
        self._readers = [partial(read, part) for part in parts]
        self._size = size
        self._part_lengths: dict[int, int] = {}
        self._length: int | None = None
        self._kept: list[T] = []  # the first items
        self._cursors: list[_Cursor[T]] = []  # one at most; popping it is safe among threads

    def __reduce__(self) -> tuple[object, ...]:
        return View, self._arguments

    def __len__(self) -> int:
        if self._length is None:
            items = self._stream(0)
            kept = []
            tokens = 0
            for item in items:
                kept.append(item)
                tokens += self._size(item)
                if tokens > _KEPT_TOKENS:
                    break
            length = len(kept) + sum(1 for _ in items)
            self._kept = kept
            self._length = length
        return self._length

    def __bool__(self) -> bool:
        return any(True for _ in self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, list | AbstractLazySequence) and list(self) == list(other)

    @overload
    def __getitem__(self, index: SupportsIndex) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[T]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> T | Sequence[T]:
        if isinstance(index, slice):
            return self._slice(index)
        position = operator.index(index)
        if position < 0:
            position += len(self)
        if position < 0:
            raise IndexError("index out of range")
        return self._kept[position] if position < len(self._kept) else self._seek(position)

    def __reversed__(self) -> Iterator[T]:
        return reversed(list(self))

    def iterate_from(self, start: int) -> Iterator[T]:
        """The items from an index on. NLTK's lazy sequences are built on this."""
        # A generator, since `list` may take the iterator before it asks for the length.
        kept = self._kept
        yield from islice(kept, start, None)
        if len(kept) != self._length:
            yield from self._stream(max(start, len(kept)))

    def _slice(self, wanted: slice) -> Sequence[T]:
        if wanted.step in (None, 1):
            return super().__getitem__(slice(wanted.start, wanted.stop))
        indexes = range(len(self))[wanted]
        in_file_order = [self[i] for i in sorted(indexes)]
        return in_file_order if indexes.step > 0 else in_file_order[::-1]

    def _seek(self, index: int) -> T:
        """Read on from the last item asked for, so that a loop over indexes is one pass."""
        try:
            cursor = self._cursors.pop()
        except IndexError:
            return self._advance(self._stream(index), 0, index)
        if index == cursor.index:
            self._cursors = [cursor]
            return cursor.item
        if 0 < index - cursor.index <= _NEAR:
            return self._advance(cursor.rest, index - cursor.index - 1, index)
        # The caller jumps about. Taking the length keeps the first items, which may settle it.
        if index < len(self) and index < len(self._kept):
            return self._kept[index]
        return self._advance(self._stream(index), 0, index)

    def _advance(self, items: Iterator[T], skipped: int, index: int) -> T:
        for item in islice(items, skipped, None):
            self._cursors = [_Cursor(index, item, items)]
            return item
        raise IndexError("index out of range")

    def _stream(self, start: int) -> Iterator[T]:
        """The items from an index on. Parts that are known to end before it are not opened."""
        for number, read in enumerate(self._readers):
            length = self._part_lengths.get(number)
            if length is None or length > start:
                length = 0
                for length, item in enumerate(read(), 1):
                    if length > start:
                        yield item
                self._part_lengths[number] = length
            start = max(0, start - length)
