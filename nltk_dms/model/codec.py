"""Model dataclasses to JSON data plus arrays, and back, led by their type annotations.

Only the classes that the annotations name are ever built, so a file cannot run code. The names
of the fields are therefore part of the file format: a new field needs a default.
"""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

from nltk_dms.features.featureset import Hook


class MissingHookError(ValueError):
    """The model uses a feature function that was not supplied."""


def encode(value: Any, arrays: list[NDArray[Any]]) -> Any:
    """JSON data for a value. Each array joins `arrays`, once, and is replaced by its place."""
    if isinstance(value, np.ndarray):
        for place, array in enumerate(arrays):
            if array.dtype == value.dtype and np.array_equal(array, value):
                return place
        arrays.append(value)
        return len(arrays) - 1
    if dataclasses.is_dataclass(value):
        return {f.name: encode(getattr(value, f.name), arrays) for f in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {key: encode(item, arrays) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [encode(item, arrays) for item in value]
    if isinstance(value, np.generic):
        return value.item()
    return None if callable(value) else value  # Of a hook, only the name is stored.


def decode(kind: Any, data: Any, arrays: Sequence[NDArray[Any]], hooks: Mapping[str, Hook]) -> Any:
    """Build a value of type `kind`; raise ValueError or TypeError if the data do not fit it."""

    def build(kind: Any, data: Any) -> Any:
        origin, args = get_origin(kind), get_args(kind)
        if kind is Any or (origin is Literal and data in args):
            return data
        if origin in (Union, UnionType):  # Only "X | None".
            return None if data is None and NoneType in args else build(args[0], data)
        if origin is np.ndarray or origin is NDArray:  # The second, from NumPy 2.5 on.
            if not 0 <= _expect(int, data) < len(arrays):
                raise ValueError("an array is missing")
            return arrays[data]
        if origin is Mapping and get_origin(args[1]) is Callable:
            return {name: _hook(name, hooks) for name in _expect(dict, data)}
        if origin is Mapping:
            return {key: build(args[1], item) for key, item in _expect(dict, data).items()}
        if origin is tuple:  # Only "tuple[X, ...]".
            if args[0] is str:  # Thousands of them: spare the recursion.
                return tuple([_expect(str, item) for item in _expect(list, data)])
            return tuple(build(args[0], item) for item in _expect(list, data))
        if dataclasses.is_dataclass(kind) and isinstance(kind, type):
            types = _field_types(kind)
            if unknown := _expect(dict, data).keys() - types.keys():
                raise ValueError(f"{kind.__name__} has no field {min(unknown)!r}")
            return kind(**{name: build(types[name], item) for name, item in data.items()})
        if hasattr(kind, "_fields"):
            parts = zip(_field_types(kind).values(), _expect(list, data), strict=True)
            return kind(*(build(*part) for part in parts))
        if kind is float and type(data) is int:
            return float(data)
        return _expect(kind, data)

    return build(kind, data)


_field_types = cache(get_type_hints)


def _expect(kind: Any, data: Any) -> Any:
    if type(data) is not kind:
        raise TypeError(f"found {type(data).__name__} in place of {kind.__name__}")
    return data


def _hook(name: str, hooks: Mapping[str, Hook]) -> Hook:
    if name not in hooks:
        raise MissingHookError(name)
    return hooks[name]
