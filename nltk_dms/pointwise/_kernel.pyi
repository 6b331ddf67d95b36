"""The compiled segmenter, from kernel/module.c. `decoding.segmenting` is its specification."""

from typing import final

import numpy as np
from numpy.typing import NDArray

@final
class Segmenter:
    def __new__(
        cls,
        *,
        weights: NDArray[np.uint64],
        dictionary: NDArray[np.uint64],
        properties: NDArray[np.uint8],
        attributes: tuple[tuple[int, bytes, bytes], ...],  # Each a `backend.KernelAttribute`.
        templates: tuple[tuple[int, tuple[tuple[int, int], ...]], ...],  # `backend.KernelTemplate`.
    ) -> Segmenter: ...
    def scores(self, text: str, /) -> bytes: ...
    def tokenize(self, text: str, /) -> list[str]: ...
