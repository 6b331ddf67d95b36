"""The reference segmenter: the specification, which kernel/segmenter.h matches score for score.

White space cuts a text into runs, and each run is a sentence. A gap's score is the sum of the
weights of the features that fire there, and a word starts where that is above zero. The start
of a run scores CUT. A space scores SKIP, and a mark or what follows a joiner scores -CUT.
"""

import re
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nltk_dms.decoding import backend
from nltk_dms.features.tables import Keys, find
from nltk_dms.pointwise.model import characters
from nltk_dms.pointwise.model.segmenter import DICTIONARY_ATTRIBUTES, ZERO, SegmenterModel, match

CUT = 2**31 - 1
SKIP = -CUT - 1
_RUN = re.compile(r"\S+", re.ASCII)

Scores = NDArray[np.int32]


class Reference:
    def __init__(self, model: SegmenterModel) -> None:
        self._model, self._keys = model, model.weights.keys
        self._weights = np.append(model.weights.numbers.astype(np.int32) - ZERO, np.int32(0))

    def scores(self, text: str) -> bytes:
        """A 32-bit score for the gap before each character."""
        model, runs = self._model, _RUN.findall(text)
        keys = model.keys(runs, match(runs, model.dictionary.number), slice(None))
        codes = characters.code_points(text)
        properties = characters.properties()[codes]
        spaces = properties & characters.SPACE > 0
        scores = np.zeros(len(text), np.int32)
        scores[~spaces] = sum(self._weights[find(self._keys, column)] for column in keys)
        scores[(properties & characters.MARK > 0) | np.roll(codes == characters.JOINER, 1)] = -CUT
        scores[np.append(True, spaces)[:-1]] = CUT
        scores[spaces] = SKIP
        return scores.tobytes()

    def tokenize(self, text: str) -> list[str]:
        return [text[start:end] for start, end in spans(np.frombuffer(self.scores(text), np.int32))]


def spans(scores: Scores) -> list[tuple[int, int]]:
    """The start and the end of each word."""
    cuts = np.flatnonzero((scores > 0) | (scores == SKIP)).tolist()
    return [(start, end) for start, end in pairwise([*cuts, len(scores)]) if scores[start] > 0]


def decoder(model: SegmenterModel) -> Reference:
    """The kernel's segmenter where it was built, otherwise the reference."""
    return backend.kernel().Segmenter(*_compiled(model)) if backend.kernel() else Reference(model)


def _compiled(model: SegmenterModel) -> tuple[Any, ...]:
    # The kernel's sources of values: the character, its type, then each relation's lengths.
    sources = {characters.CHAR: (0, b"", b""), characters.TYPE: _coded(1, characters.TYPE_VALUES)}
    sources |= {a: _coded(2 + row, table) for a, (row, table) in DICTIONARY_ATTRIBUTES.items()}
    return (
        model.weights.entries,
        model.dictionary.entries,
        characters.properties(),
        tuple(sources[attribute] for attribute in model.attributes),
        tuple(
            (t.seed, tuple((model.attributes.index(name), offset) for name, offset in t.atoms))
            for t in model.parsed
        ),
    )


def _coded(source: int, table: Keys) -> tuple[int, bytes, bytes]:
    values, codes = np.unique(table, return_inverse=True)
    return source, codes.astype(np.uint8).tobytes(), values.tobytes()
