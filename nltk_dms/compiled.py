"""Whether a compiled kernel or its Python reference runs."""

import os
import warnings
from functools import cache
from importlib import import_module


def has_kernel(name: str) -> bool:
    """Whether to use this extension: it imports, and NLTK_DMS_DECODER is not ``reference``.

    However many are missing, a process gets one warning.
    """
    if os.environ.get("NLTK_DMS_DECODER") == "reference":
        return False
    try:
        import_module(name)
    except ImportError:
        _warn_once()
        return False
    return True


@cache
def _warn_once() -> None:
    warnings.warn(
        "nltk-dms is running without its compiled kernel: the results are the same, but come "
        "hundreds of times slower. Install a C compiler and Python's headers, then reinstall "
        "it with pip's --force-reinstall --no-cache-dir.",
        RuntimeWarning,
        stacklevel=2,
    )
