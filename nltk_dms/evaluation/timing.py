"""Timing a tagger by the wall clock."""

import gc
import time
from typing import Self


class Stopwatch:
    """A context that counts its `seconds`. As in `timeit`, no garbage is collected meanwhile.

    One sweep over the corpora in memory can take longer than tagging them.
    """

    seconds = 0.0

    def __enter__(self) -> Self:
        self._was_collecting = gc.isenabled()
        gc.disable()
        self._start = time.perf_counter()
        return self

    def __exit__(self, *error: object) -> None:
        self.seconds = time.perf_counter() - self._start
        if self._was_collecting:
            gc.enable()
