"""The extension modules, and the command that compiles them."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from setuptools import Extension
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError, CompileError

from build_support import zig

PACKAGE = Path("nltk_dms")
# For GCC and Clang. Fused multiply-adds would round differently from the reference decoder.
GNU_FLAGS = ["-O3", "-ffp-contract=off"]
MSVC_FLAGS = ["/std:c11", "/utf-8"]
COMPILER_ERRORS = (BaseError, CCompilerError)


def sources() -> dict[str, Path]:
    """Each kernel's module name and source: a package's ``kernel/module.c`` is its ``_kernel``."""
    found = {}
    for source in sorted(PACKAGE.rglob("kernel/module.c")):
        package = ".".join(source.parent.parent.parts)
        found[f"{package}._kernel"] = source
    return found


def headers() -> list[Path]:
    """The headers of all the kernels."""
    return sorted(PACKAGE.rglob("*.h"))


def extensions() -> list[Extension]:
    """The kernels, as setuptools takes them."""
    return [
        Extension(
            name,
            sources=[source.as_posix()],
            # One kernel may include another's headers, so each depends on them all.
            depends=[header.as_posix() for header in headers()],
            optional=True,  # If no compiler works, the Python reference runs.
        )
        for name, source in sources().items()
    ]


class BuildKernels(build_ext):
    """Compiles each kernel with the system's compiler or, if that fails, with Zig's."""

    def build_extension(self, ext: Extension) -> None:
        is_msvc = self.compiler.compiler_type == "msvc"
        ext.extra_compile_args = MSVC_FLAGS if is_msvc else GNU_FLAGS
        try:
            super().build_extension(ext)
        except COMPILER_ERRORS as error:
            if find_spec("ziglang") is None:
                raise
            print(f"The system's compiler failed ({error}); trying Zig's.", file=sys.stderr)
            self._build_with_zig(ext)

    def _build_with_zig(self, extension: Extension) -> None:
        try:
            zig.compile_module(
                source=Path(extension.sources[0]),
                output=Path(self.get_ext_fullpath(extension.name)),
                target=zig.running_python(),
                flags=GNU_FLAGS,
                work_folder=Path(self.build_temp, "zig"),
            )
        except (OSError, subprocess.CalledProcessError) as error:
            # Setuptools lets an optional extension fail only with an error of its own.
            raise CompileError(str(error)) from error
