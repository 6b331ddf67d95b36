"""Optional dependencies."""

from importlib import import_module
from typing import Any


def require(module: str, extra: str) -> Any:
    """Import a module that an extra brings, or say how to install that."""
    try:
        return import_module(module)
    except ImportError as error:
        package, command = module.partition(".")[0], f'pip install "nltk-dms[{extra}]"'
        raise ImportError(f"this needs {package}; install it with: {command}") from error
