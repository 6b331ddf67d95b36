"""The build backend: setuptools', but it asks for ``ziglang`` on a machine with no compiler."""

import os
import subprocess
import sys
import sysconfig
from pathlib import Path
from tempfile import TemporaryDirectory

from setuptools import Distribution, Extension, build_meta
from setuptools.build_meta import (
    build_editable,
    build_sdist,
    build_wheel,
    get_requires_for_build_sdist,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

from build_support.kernel import COMPILER_ERRORS

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]

Settings = dict[str, str | list[str] | None] | None

ZIG = "ziglang>=0.13"
_EMPTY_MODULE = "#include <Python.h>\nPyMODINIT_FUNC PyInit_trial(void) { return NULL; }\n"


def get_requires_for_build_wheel(config_settings: Settings = None) -> list[str]:
    """What the installer must fetch before it builds a wheel."""
    return build_meta.get_requires_for_build_wheel(config_settings) + compiler_requirements()


def get_requires_for_build_editable(config_settings: Settings = None) -> list[str]:
    """What the installer must fetch before an editable install."""
    return build_meta.get_requires_for_build_editable(config_settings) + compiler_requirements()


def compiler_requirements() -> list[str]:
    """Zig, if it is needed, would help and can be had. Otherwise nothing."""
    if _system_compiler_works() or not _python_has_headers():
        return []
    match os.environ.get("NLTK_DMS_FETCH_ZIG", ""):
        case "yes":
            return [ZIG]
        case "no":
            return []
        case "":
            return [ZIG] if _can_be_fetched(ZIG) else []
        case other:
            raise SystemExit(f"NLTK_DMS_FETCH_ZIG is {other!r}; set it to yes or no, or unset it")


def _system_compiler_works() -> bool:
    """Whether setuptools can compile and link an empty extension module."""
    with TemporaryDirectory() as folder:
        source = Path(folder, "trial.c")
        source.write_text(_EMPTY_MODULE, encoding="utf-8")
        project = Distribution({"ext_modules": [Extension("trial", [str(source)])]})
        command = project.get_command_obj("build_ext")
        command.build_lib = folder
        command.build_temp = folder
        try:
            project.run_command("build_ext")
        except COMPILER_ERRORS:
            return False
    return True


def _python_has_headers() -> bool:
    return Path(sysconfig.get_path("include"), "Python.h").is_file()


def _can_be_fetched(requirement: str) -> bool:
    """Whether pip finds a package. Asking for one that it cannot find would end the install."""
    if not _pip_succeeds("--version"):
        return True  # Another installer is at work, and we cannot ask that one.
    # With both --dry-run and --report, pip also answers for a Python that the system manages.
    rehearsal = ["install", "--dry-run", "--report=-", "--ignore-installed", "--retries=1"]
    return _pip_succeeds(*rehearsal, "--only-binary=:all:", requirement)


def _pip_succeeds(*arguments: str) -> bool:
    # -I leaves the isolated environment of the build, which hides pip.
    command = [sys.executable, "-I", "-m", "pip", "--no-input", *arguments]
    return subprocess.run(command, capture_output=True).returncode == 0
