"""What the three public classes share: each holds one model, which is saved and pickled."""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any, ClassVar, Generic, Self, TypeVar

from nltk_dms import pickles
from nltk_dms.model import file
from nltk_dms.pointwise.model.segmenter import SegmenterModel
from nltk_dms.pointwise.model.tagger import PointwiseModel, RerankingModel
from nltk_dms.taggers.base import constructor

Model = TypeVar("Model", SegmenterModel, PointwiseModel, RerankingModel)


class Stored(Generic[Model]):
    """An object that is built from a model.

    `model` and `decoder` serve the rest of the package, and may change in any release.
    """

    _KIND: ClassVar[str]  # What a model file calls it.
    _MODEL_TYPE: ClassVar[type]

    def __init__(self, model: Model | None = None) -> None:
        if model is None or not isinstance(model, self._MODEL_TYPE):
            raise TypeError(f"no {self._KIND} ships; use {self._KIND}.train(corpus) or .load(path)")
        self.model: Model = model

    @constructor
    def load(cls: Any, path: file.StrPath) -> Any:
        """Open a saved model. A tagger comes with its segmenter, if it has one.

        Examples
        --------
        >>> from nltk_dms import Segmenter
        >>> Segmenter.train([["子猫", "が", "鳴く"]] * 10).save("words.dms")
        >>> Segmenter.load("words.dms").tokenize("子猫が鳴く")
        ['子猫', 'が', '鳴く']
        """
        return cls(file.read(path).build(cls._KIND, cls._MODEL_TYPE))

    def save(self, path: file.StrPath) -> None:
        """Write the model to one file. If that fails, an older file there stays whole.

        Examples
        --------
        >>> from nltk_dms import PointwiseTagger
        >>> PointwiseTagger.train([[("Pain", "N"), ("eased", "V")]] * 10).save("notes.dms")
        """
        file.write(path, self._KIND, self.model)

    @property
    def about(self) -> Mapping[str, Any]:
        """The settings and the size of the training data.

        Examples
        --------
        >>> from nltk_dms import Segmenter
        >>> Segmenter.train([["子猫", "が", "鳴く"]] * 10).about["data"]
        {'sentences': 10, 'gaps': 40, 'dictionary': 0}
        """
        return deepcopy(self.model.about)

    def __reduce__(self) -> tuple[Any, ...]:
        return pickles.reduced(self, file.to_bytes(self._KIND, self.model))

    @classmethod
    def __restore__(cls, content: bytes) -> Self:
        return cls(file.from_bytes(content).build(cls._KIND, cls._MODEL_TYPE))
