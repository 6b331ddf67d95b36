"""All the C: one library that knows no Python, and its binding. docs/kernel.md explains it."""

import os
import warnings
from functools import cache
from importlib import import_module
from types import ModuleType


@cache
def core() -> ModuleType | None:
    """The compiled module; None if it is missing, or if NLTK_DMS_DECODER is ``reference``."""
    if os.environ.get("NLTK_DMS_DECODER") == "reference":
        return None
    try:
        return import_module("nltk_dms.kernel._core")
    except ImportError:
        warnings.warn(
            "nltk-dms is running without its compiled kernel: the results are the same, but come "
            "hundreds of times slower. Install a C compiler and Python's headers, then reinstall "
            "it with pip's --force-reinstall --no-cache-dir.",
            RuntimeWarning,
            stacklevel=2,
        )
        return None
