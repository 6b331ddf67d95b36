"""Model dataclasses to JSON data plus arrays, and back, led by their type annotations.

Only the classes that the annotations name are ever built, so a file cannot run code. The names
of the fields are therefore part of the file format. A new field needs a default, and names the
format that brought it, as in ``field(default=None, metadata={"format_version": 2})``. While it has
its default it is not written, so a model that uses nothing new still opens in older releases.
"""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

from nltk_dms.features.arrays import Array, np
from nltk_dms.features.templates import Hook

_field_types = cache(get_type_hints)


class MissingHookError(ValueError):
    """The model uses a feature function that was not supplied."""


class Encoded(NamedTuple):
    """A model as JSON data, in which a number stands for each array: its place in `arrays`."""

    data: Any
    arrays: list[Array]
    format_version: int  # The oldest that has all the fields in `data`.


def encode(model: Any) -> Encoded:
    encoder = _Encoder()
    data = encoder.encode(model)
    return Encoded(data, encoder.arrays, encoder.format_version)


def decode(kind: Any, data: Any, arrays: Sequence[memoryview], hooks: Mapping[str, Hook]) -> Any:
    """Build a value of type `kind`; raise ValueError or TypeError if the data do not fit it."""
    return _Decoder(arrays, hooks).decode(kind, data)


class _Encoder:
    def __init__(self) -> None:
        self.arrays: list[Array] = []
        self.format_version = 1

    def encode(self, value: Any) -> Any:
        if isinstance(value, np.ndarray):
            return self._place_of(value)
        if dataclasses.is_dataclass(value):
            return self._fields_of(value)
        if isinstance(value, Mapping):
            return {key: self.encode(item) for key, item in value.items()}
        if isinstance(value, tuple | list):
            return [self.encode(item) for item in value]
        if isinstance(value, np.generic):
            return value.item()
        if callable(value):
            return None  # Of a hook, only the name is stored.
        return value

    def _place_of(self, array: Array) -> int:
        """Equal arrays, such as a table that both models use, are stored once."""
        for place, stored in enumerate(self.arrays):
            if stored.dtype == array.dtype and np.array_equal(stored, array):
                return place
        self.arrays.append(array)
        return len(self.arrays) - 1

    def _fields_of(self, instance: Any) -> dict[str, Any]:
        data = {}
        for field in dataclasses.fields(instance):
            value = getattr(instance, field.name)
            since = field.metadata.get("format_version", 1)
            if since > 1 and value is field.default:
                continue
            self.format_version = max(self.format_version, since)
            data[field.name] = self.encode(value)
        return data


class _Decoder:
    def __init__(self, arrays: Sequence[memoryview], hooks: Mapping[str, Hook]) -> None:
        self._arrays = arrays
        self._hooks = hooks

    def decode(self, kind: Any, data: Any) -> Any:
        if type(data) is kind:  # A plain number or string.
            return data
        origin, arguments = _taken_apart(kind)
        if kind is Any or (origin is Literal and data in arguments):
            return data
        if origin in (Union, UnionType):  # Only "X | None".
            if data is None and NoneType in arguments:
                return None
            return self.decode(arguments[0], data)
        if kind is Array:  # The class must have `lazy_arrays`.
            return self._array(data)
        if origin is Mapping:
            return self._mapping(arguments[1], data)
        if origin is tuple:  # Only "tuple[X, ...]".
            return self._tuple(arguments[0], data)
        if isinstance(kind, type) and dataclasses.is_dataclass(kind):
            return self._dataclass(kind, data)
        if isinstance(kind, type) and issubclass(kind, tuple):
            return self._named_tuple(kind, data)
        if kind is float and type(data) is int:
            return float(data)
        return _expect(kind, data)

    def _array(self, place: Any) -> memoryview:
        if not 0 <= _expect(int, place) < len(self._arrays):
            raise ValueError("an array is missing")
        return self._arrays[place]

    def _mapping(self, value_kind: Any, data: Any) -> dict[str, Any]:
        items = _expect(dict, data)
        if get_origin(value_kind) is Callable:
            return {name: self._hook(name) for name in items}
        return {key: self.decode(value_kind, item) for key, item in items.items()}

    def _hook(self, name: str) -> Hook:
        if name not in self._hooks:
            raise MissingHookError(name)
        return self._hooks[name]

    def _tuple(self, item_kind: Any, data: Any) -> tuple[Any, ...]:
        items = _expect(list, data)
        if item_kind is str:  # Thousands of them: spare the recursion.
            return tuple([_expect(str, item) for item in items])
        return tuple(self.decode(item_kind, item) for item in items)

    def _dataclass(self, kind: type, data: Any) -> Any:
        types = _field_types(kind)
        unknown = _expect(dict, data).keys() - types.keys()
        if unknown:
            raise ValueError(f"{kind.__name__} has no field {min(unknown)!r:.40}")
        fields = {name: self.decode(types[name], item) for name, item in data.items()}
        return kind(**fields)

    def _named_tuple(self, kind: Any, data: Any) -> Any:
        typed_items = zip(_field_types(kind).values(), _expect(list, data), strict=True)
        return kind(*(self.decode(item_kind, item) for item_kind, item in typed_items))


@cache
def _taken_apart(kind: Any) -> tuple[Any, tuple[Any, ...]]:
    """A type's origin and arguments, such as tuple and (str, ...)."""
    return get_origin(kind), get_args(kind)


def _expect(kind: Any, data: Any) -> Any:
    if type(data) is not kind:
        raise TypeError(f"found {type(data).__name__} in place of {kind.__name__}")
    return data
