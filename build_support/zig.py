"""Compiling with the ``ziglang`` package, which holds Clang, a linker and the C libraries."""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

# Zig's names for the processors that Python calls otherwise.
_PROCESSORS = {
    "amd64": "x86_64",
    "arm64": "aarch64",
    "i686": "x86",
    "ppc64le": "powerpc64le",
    "win32": "x86",
}


class Target(NamedTuple):
    """The Python that a module is compiled for.

    Attributes
    ----------
    triple
        Zig's name for the processor and system. Given one, Zig assumes the plainest processor of
        the family. Otherwise it would use all that this one has, and the wheel would not travel.
    flags
        What finds Python's headers, and what links to Python.
    """

    triple: str
    flags: list[str]


def linux(processor: str, include: Path) -> Target:
    """A Python on Linux, whose headers are in `include`."""
    is_musl = "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or "")
    library = "musl" if is_musl else "gnu.2.17"  # The oldest glibc that Python 3.11 runs on.
    # Debian's pyconfig.h includes another, by its path from the folder above.
    flags = ["-fPIC", f"-I{include}", "-idirafter", str(include.parent)]
    return Target(f"{processor}-linux-{library}", flags)


def macos(processor: str, include: Path) -> Target:
    """A Python on macOS, whose headers are in `include`."""
    return Target(f"{processor}-macos.11.0", [f"-I{include}", "-undefined", "dynamic_lookup"])


def windows(processor: str, include: Path, library: Path) -> Target:
    """A Python on Windows, whose headers are in `include` and whose import library is `library`."""
    flags = [f"-I{include}", str(library)]
    if processor != "x86":
        flags.append("-DMS_WIN64=")  # Older Pythons work this out for MSVC only.
    if library.stem.endswith("t"):
        flags.append("-DPy_GIL_DISABLED=1")  # Both builds of Python share their headers here.
    return Target(f"{processor}-windows-gnu", flags)


def running_python() -> Target:
    """The Python that runs this."""
    include = Path(sysconfig.get_path("include"))
    if sys.platform == "win32":
        # Not platform.machine(), which says ARM64 to an x86-64 Python that is being emulated.
        processor = _zig_name(sysconfig.get_platform().removeprefix("win-"))
        threading = "t" if sysconfig.get_config_var("Py_GIL_DISABLED") else ""
        library = f"python{sys.version_info.major}{sys.version_info.minor}{threading}.lib"
        return windows(processor, include, Path(sys.base_prefix, "libs", library))
    if sys.platform == "darwin":
        return macos(_zig_name(platform.machine()), include)
    return linux(_zig_name(platform.machine()), include)


def _zig_name(processor: str) -> str:
    return _PROCESSORS.get(processor, processor)


def compile_module(
    *,
    sources: Sequence[str | os.PathLike[str]],
    output: Path,
    target: Target,
    flags: Sequence[str],
    work_folder: Path,
) -> None:
    """Compile C files to the extension module `output`, or raise `CalledProcessError`."""
    work_folder.mkdir(parents=True, exist_ok=True)
    # Zig would keep its cache in the user's home, and leave an import library beside the module.
    cache = str(work_folder.resolve() / "cache")
    environment = os.environ | {"ZIG_GLOBAL_CACHE_DIR": cache, "ZIG_LOCAL_CACHE_DIR": cache}
    module = work_folder / output.name

    command = [sys.executable, "-m", "ziglang", "cc", "-target", target.triple, "-shared", "-s"]
    command += [*flags, *map(str, sources), *target.flags, "-o", str(module)]
    subprocess.run(command, env=environment, check=True)

    output.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(module, output)
