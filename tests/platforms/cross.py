"""Build the kernel for other platforms and other Pythons, and test it there.

    tox -e cross                                        # all of them, with the usual tests
    tox -e cross -- --only windows tests/cli -x         # one, with other arguments for pytest

It runs on Debian or Ubuntu on x86-64. It installs the emulators with apt, and keeps each
platform's Python, from conda-forge, in build/cross.
"""

import argparse
import asyncio
import configparser
import os
import shlex
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import rattler
from rattler.package_streaming import download_and_extract

from build_support import kernel, zig

WORK = Path("build/cross").resolve()
PYTHON = "3.12"
USUAL_TESTS = "@tests/platforms/everywhere.txt"
PACKAGES = ["nltk_dms", "corpora_readers"]
TEST_FILES = ["tests", "conftest.py", "pyproject.toml"]
# The versions that conda is told each system has.
SYSTEMS = {
    "linux": {"__unix": "0", "__linux": "5", "__glibc": "2.28"},
    "osx": {"__unix": "0", "__osx": "11"},
    "win": {"__win": "10"},
}


def run(*command: str | Path, **options) -> None:
    print("$", shlex.join(map(str, command)), flush=True)
    subprocess.run(command, check=True, **options)


def install_debian_packages(*packages: str) -> None:
    if subprocess.run(["dpkg", "--status", *packages], capture_output=True).returncode == 0:
        return
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    if os.geteuid() != 0:
        apt.insert(0, "sudo")
    run(*apt, "update")
    run(*apt, "install", "--yes", "--no-install-recommends", *packages)


def fetch_python(name: str, conda_platform: str, requirement: str = f"python={PYTHON}") -> Path:
    """The folder of a Python from conda-forge, which is kept under `name` for the next run."""
    prefix = WORK / name / "python"
    if not prefix.exists():
        unfinished = prefix.with_suffix(".part")
        shutil.rmtree(unfinished, ignore_errors=True)
        asyncio.run(_unpack_python(conda_platform, requirement, unfinished))
        unfinished.rename(prefix)
    return prefix


async def _unpack_python(conda_platform: str, requirement: str, prefix: Path) -> None:
    system = SYSTEMS[conda_platform.partition("-")[0]]
    virtual_packages = [
        rattler.GenericVirtualPackage(
            rattler.PackageName(name), rattler.Version(version), rattler.BuildString("0")
        )
        for name, version in system.items()
    ]
    packages = await rattler.solve(
        ["conda-forge"],
        [requirement],
        platforms=[conda_platform, "noarch"],
        virtual_packages=virtual_packages,
    )
    # Python runs wherever it is unpacked. A real install would need the platform's own tools.
    for package in packages:
        await download_and_extract(rattler.Client(), package.url, prefix, package.sha256)


def install_requirements(site_packages: Path, uv_platform: str) -> None:
    setup = configparser.ConfigParser()
    setup.read("setup.cfg", encoding="utf-8")
    requirements = setup["options"]["install_requires"].split()
    run(
        *("uv", "pip", "install", "--quiet", "--only-binary=:all:"),
        *(f"--target={site_packages}", f"--python-platform={uv_platform}"),
        f"--python-version={PYTHON}",
        *(*requirements, "pytest", "hypothesis"),
    )


def copy_project(project: Path, names: list[str]) -> Path:
    """A fresh copy of these files and folders, without this machine's kernel."""
    shutil.rmtree(project, ignore_errors=True)
    project.mkdir()
    built = shutil.ignore_patterns("*.so", "__pycache__")
    for path in map(Path, names):
        if path.is_dir():
            shutil.copytree(path, project / path, ignore=built)
        else:
            shutil.copy(path, project)
    return project


def module_path(project: Path, suffix: str) -> Path:
    return project.joinpath(*kernel.MODULE.split(".")).with_suffix(suffix)


def compile_with_zig(project: Path, target: zig.Target, suffix: str) -> None:
    """Compile the kernel as an install does on a machine with no compiler."""
    print(f"Compiling for {target.triple}", flush=True)
    zig.compile_module(
        sources=kernel.sources(),
        output=module_path(project, suffix),
        target=target,
        flags=[*kernel.GNU_FLAGS, "-Wall", "-Werror"],
        work_folder=WORK / "zig",
    )


def arm(pytest_arguments: list[str]) -> None:
    """Linux on aarch64: compiled by GCC, as the wheel is, and run by QEMU."""
    install_debian_packages("qemu-user", "gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross")
    prefix = fetch_python("arm", "linux-aarch64")
    install_requirements(prefix / f"lib/python{PYTHON}/site-packages", "aarch64-manylinux_2_28")

    project = copy_project(prefix.with_name("project"), PACKAGES + TEST_FILES)
    run(
        *("aarch64-linux-gnu-gcc", "-shared", "-fPIC", *kernel.GNU_FLAGS, "-Wall", "-Werror"),
        *("-isystem", prefix / f"include/python{PYTHON}"),
        *(*kernel.sources(), "-o", module_path(project, ".so")),
    )

    # Python takes this script for sys.executable, so the tests' subprocesses are emulated too.
    python = prefix / "bin/emulated-python"
    interpreter = shlex.quote(str(prefix / f"bin/python{PYTHON}"))
    script = f'#!/bin/sh\nexec qemu-aarch64 -L /usr/aarch64-linux-gnu -0 "$0" {interpreter} "$@"\n'
    python.write_text(script, encoding="utf-8")
    python.chmod(0o755)
    environment = os.environ | {"PYTHONPATH": str(project)}
    run(python, "-m", "pytest", *pytest_arguments, cwd=project, env=environment)


def windows(pytest_arguments: list[str]) -> None:
    """Windows on x86-64: compiled by Zig, and run by Wine."""
    install_debian_packages("wine", "wine64")
    prefix = fetch_python("windows", "win-64")
    install_requirements(prefix / "Lib/site-packages", "x86_64-pc-windows-msvc")

    project = copy_project(prefix.with_name("project"), PACKAGES + TEST_FILES)
    library = prefix / "libs" / f"python{PYTHON.replace('.', '')}.lib"
    compile_with_zig(project, zig.windows("x86_64", prefix / "include", library), ".pyd")

    environment = _prepare_wine(prefix) | {"PYTHONPATH": f"Z:{project}"}
    # Under Wine, Python starts only if its standard streams are pipes or a terminal.
    through_pipes = ["bash", "-o", "pipefail", "-c", ': | "$@" 2>&1 | cat', "bash"]
    pytest = ["wine", prefix / "python.exe", "-m", "pytest", *pytest_arguments]
    run(*through_pipes, *pytest, cwd=project, env=environment)


def _prepare_wine(prefix: Path) -> dict[str, str]:
    """Make a Windows 10 beside this Python, and return the environment that selects it."""
    drive = prefix.with_name("wine")
    environment = os.environ | {
        "WINEPREFIX": str(drive),
        "WINEDEBUG": "-all",
        # Ask for no .NET and no browser, and use the C library that came with Python.
        "WINEDLLOVERRIDES": "mscoree,mshtml=;ucrtbase=n,b",
    }
    if not drive.exists():
        run("wine", "winecfg", "-v", "win10", env=environment)
    # Wine 8 lacks what these two call, and Python can do without them.
    (prefix / "DLLs/_wmi.pyd").unlink(missing_ok=True)
    at_start = prefix / "Lib/site-packages/sitecustomize.py"
    at_start.write_text("import _winapi\ndel _winapi.CopyFile2\n", encoding="utf-8")
    return environment


def macos(pytest_arguments: list[str]) -> None:
    """macOS on both its processors: compiled by Zig. Nothing here can run it."""
    for conda_platform, processor in {"osx-arm64": "aarch64", "osx-64": "x86_64"}.items():
        prefix = fetch_python(f"macos-{processor}", conda_platform)
        target = zig.macos(processor, prefix / f"include/python{PYTHON}")
        compile_with_zig(prefix.with_name("project"), target, ".so")


def other_python(name: str, requirement: str, pytest_arguments: list[str]) -> None:
    """Another Python on this machine: the package is installed in it as a user would."""
    prefix = fetch_python(name, "linux-64", requirement)
    venv = prefix.with_name("venv")
    python = venv / "bin/python"
    run("uv", "venv", "--quiet", "--clear", "--python", prefix / "bin/python3", venv)
    run("uv", "pip", "install", "--quiet", "--python", python, ".", "pytest", "hypothesis")

    project = copy_project(prefix.with_name("project"), TEST_FILES)
    run(python, "-m", "pytest", *pytest_arguments, cwd=project)


PLATFORMS = {
    "arm": arm,
    "windows": windows,
    "macos": macos,
    "3.14": partial(other_python, "3.14", "python 3.14.* *_cp314"),
    "3.14t": partial(other_python, "3.14t", "python 3.14.* *_cp314t"),
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--only", choices=PLATFORMS, action="append")
    options, pytest_arguments = parser.parse_known_args()

    failed = []
    for name in options.only or PLATFORMS:
        try:
            PLATFORMS[name](pytest_arguments or [USUAL_TESTS])
        except subprocess.CalledProcessError as error:
            print(error, file=sys.stderr)
            failed.append(name)
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
