"""The compiled kernels. All else about the package is in setup.cfg."""

import sys
from pathlib import Path

from setuptools import Extension, setup

PACKAGE = Path("nltk_dms")


def kernels() -> list[Extension]:
    """An extension ``<package>._kernel`` for each package that has a ``kernel/module.c``."""
    # One kernel may include another's headers, so each depends on them all.
    headers = sorted(header.as_posix() for header in PACKAGE.rglob("*.h"))
    # Fused multiply-adds would round differently from the reference decoder.
    flags = ["/std:c11"] if sys.platform == "win32" else ["-O3", "-ffp-contract=off"]
    extensions = []
    for source in sorted(PACKAGE.rglob("kernel/module.c")):
        package = ".".join(source.parent.parent.parts)
        extension = Extension(
            f"{package}._kernel",
            sources=[source.as_posix()],
            depends=headers,
            extra_compile_args=flags,
            optional=True,  # Without a compiler, the Python reference runs.
        )
        extensions.append(extension)
    return extensions


setup(ext_modules=kernels())
