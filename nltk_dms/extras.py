"""Optional dependencies."""

from importlib import import_module
from types import ModuleType


def require(module: str, extra: str) -> ModuleType:
    """Import a module that an extra brings, or raise an `ImportError` that says how to get it.

    Parameters
    ----------
    module
        The name to import, such as ``"matplotlib.figure"``.
    extra
        The extra in setup.cfg that installs it, such as ``"plot"``.
    """
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        command = f'pip install "nltk-dms[{extra}]"'
        raise ImportError(f"this needs {package}; install it with: {command}") from error
