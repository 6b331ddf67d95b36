"""The extension module, and the command that compiles it."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from setuptools import Extension
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError, CompileError

from build_support import zig

KERNEL = Path("nltk_dms", "kernel")
MODULE = "nltk_dms.kernel._core"
# For GCC and Clang. Fused multiply-adds would round differently from the reference decoder.
GNU_FLAGS = ["-O3", "-ffp-contract=off", "-fvisibility=hidden"]
MSVC_FLAGS = ["/std:c11", "/utf-8"]
COMPILER_ERRORS = (BaseError, CCompilerError)


def sources() -> list[Path]:
    """The core's C files, and the binding's."""
    return sorted(KERNEL.rglob("*.c"))


def headers() -> list[Path]:
    return sorted(KERNEL.rglob("*.h"))


def extension() -> Extension:
    """The kernel, as setuptools takes it."""
    return Extension(
        MODULE,
        sources=[source.as_posix() for source in sources()],
        depends=[header.as_posix() for header in headers()],
        optional=True,  # If no compiler works, the Python reference runs.
    )


class BuildKernel(build_ext):
    """Compiles the kernel with the system's compiler or, if that fails, with Zig's."""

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
                sources=extension.sources,
                output=Path(self.get_ext_fullpath(extension.name)),
                target=zig.running_python(),
                flags=GNU_FLAGS,
                work_folder=Path(self.build_temp, "zig"),
            )
        except (OSError, subprocess.CalledProcessError) as error:
            # Setuptools lets an optional extension fail only with an error of its own.
            raise CompileError(str(error)) from error
