"""The shipped English model, which a process reads once."""

from functools import cache
from os.path import dirname, join
from typing import Any, NamedTuple

from nltk_dms import pickles
from nltk_dms.decoding.engine import KIND, Engine, Saved, fields_of
from nltk_dms.model import file
from nltk_dms.model.dynamic import DynamicModel

SHIPPED = join(dirname(__file__), "english.dms")


class _Shipped(NamedTuple):
    model: DynamicModel
    checksum: int


class EnglishEngine(Engine):
    """An engine that started from the shipped model."""

    def __reduce__(self) -> tuple[Any, ...]:
        """The shipped model stands as its checksum, which is cheap to send to other processes."""
        if self.model is not shipped_model():
            return Engine(**fields_of(self, Engine)).__reduce__()
        lexicon = dict(self.lexicon)
        return pickles.reduced(self, shipped_checksum(), self.tagset, lexicon, self.choice)

    @classmethod
    def __restore__(cls, *contents: Any) -> Engine:
        checksum, tagset, lexicon, choice = contents
        if checksum != shipped_checksum():
            pickles.warn_of_other_english()
        return shipped_engine(tagset, lexicon=lexicon, choice=choice)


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
    return EnglishEngine(shipped_model(), tagset, **others)
