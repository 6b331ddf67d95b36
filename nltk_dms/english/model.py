"""The shipped English model, which a process reads once."""

from functools import cache, partial
from os.path import dirname, join
from typing import Any, NamedTuple

from nltk_dms.decoding.engine import KIND, Engine, Saved, fields_of
from nltk_dms.model import file
from nltk_dms.model.dynamic import DynamicModel

SHIPPED = join(dirname(__file__), "english.dms")


class _Shipped(NamedTuple):
    model: DynamicModel
    checksum: int


class _EnglishEngine(Engine):
    """An engine that started from the shipped model."""

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the shipped model only by name."""
        arguments = fields_of(self, Engine)
        if self.model is not shipped_model():
            return partial(Engine, **arguments), ()
        del arguments["model"]
        return partial(shipped_engine, **arguments), ()


@cache
def _shipped() -> _Shipped:
    source = file.read(SHIPPED)
    return _Shipped(source.build(KIND, Saved).model, source.checksum)


def shipped_model() -> DynamicModel:
    return _shipped().model


def shipped_checksum() -> int:
    """The checksum of the English model in memory, whatever has become of its file since."""
    return _shipped().checksum


def shipped_engine(tagset: str | None = None, **others: Any) -> Engine:
    """An engine of the English model."""
    return _EnglishEngine(shipped_model(), tagset, **others)
