"""Check the C: its format, that each header stands alone, and that no file draws a warning.

Run ``python -m tests.platforms.lint_c`` in the repository's root, or ``tox -e lint``.
"""

import os
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

from build_support import kernel

COMPILER = [
    *shlex.split(os.environ.get("CC", "cc")),
    *("-std=c11", "-Wall", "-Wextra", "-Werror"),
]


def compiler_for(path: Path) -> list[str]:
    """Only the binding is shown Python's headers."""
    is_binding = path.parent == kernel.KERNEL / "python"
    return [*COMPILER, "-isystem", sysconfig.get_path("include")] if is_binding else COMPILER


def is_formatted(path: Path) -> bool:
    return subprocess.run(["clang-format", "--dry-run", "--Werror", path]).returncode == 0


def stands_alone(header: Path) -> bool:
    """Whether a header includes all that it uses, and can be included twice."""
    program = f'#include "{header.as_posix()}"\n' * 2
    # What a header defines is for other files to use.
    command = [
        *compiler_for(header),
        "-fsyntax-only",
        "-Wno-unused-function",
        "-Wno-unused-variable",
    ]
    return subprocess.run([*command, "-xc", "-"], input=program.encode()).returncode == 0


def draws_no_warning(source: Path) -> bool:
    # Only the optimiser finds uninitialised variables and overruns, so this is a full build.
    command = [*compiler_for(source), *kernel.GNU_FLAGS, "-c", source, "-o", os.devnull]
    return subprocess.run(command).returncode == 0


def main() -> None:
    headers = kernel.headers()
    sources = kernel.sources()
    tests = sorted(Path("tests/kernel").glob("*.[ch]"))
    if not sources:
        sys.exit("No C was found; run this in the repository's root.")

    every_file = headers + sources + tests
    faults = [f"{path} needs clang-format" for path in every_file if not is_formatted(path)]
    faults += [f"{path} does not compile alone" for path in headers if not stands_alone(path)]
    faults += [f"{path} draws a warning" for path in sources if not draws_no_warning(path)]
    if faults:
        sys.exit("\n".join(faults))
    print(f"{len(headers)} headers and {len(sources)} other files are clean.")


if __name__ == "__main__":
    main()
