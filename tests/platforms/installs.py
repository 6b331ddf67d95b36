"""Install the package in each way that a user can, and tag raw text with it, outside the checkout.

These download packages and take minutes, so only ``tox -e installs`` runs them. It needs Linux.
"""

import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.platforms.test_installed import KERNEL

ROOT = Path(__file__).parents[2]
TEXT = "Otters hold hands. They sleep."
TAGGED = ["Otters/NNS hold/VBP hands/NNS ./.", "They/PRP sleep/VBP ./."]
# The dependencies that tagging imports. Some tests save time by installing no others.
FOR_TAGGING = ["--no-deps", "click", "conllu", "numpy", "tqdm"]
WARNING = "without its compiled"
TAGGING_PROGRAM = """
import sys
from nltk_dms import tag_text

for sentence in tag_text(sys.stdin.read()):
    print(*(f"{token.word}/{token.tag}" for token in sentence))
"""


def run(*command, **options):
    """Run a command that must succeed, and return what it printed."""
    result = subprocess.run(command, capture_output=True, encoding="utf-8", **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result


class Laptop:
    """A new virtual environment and an empty home, with no NLTK data."""

    def __init__(self, home):
        self.home = home
        self.bin = home / "venv/bin"
        self.environment = os.environ | {"NLTK_DATA": str(home / "nltk_data"), "PYTHONPATH": ""}
        run(sys.executable, "-m", "venv", home / "venv")

    def remove_compiler(self):
        """Leave nothing on the path but Python and Git."""
        (self.bin / "git").symlink_to(shutil.which("git"))
        self.environment["PATH"] = str(self.bin)
        self.environment.pop("CC", None)

    def run(self, program, *arguments, text=""):
        return run(self.bin / program, *arguments, input=text, cwd=self.home, env=self.environment)

    def install(self, *arguments):
        """Run pip, and return its log."""
        result = self.run("pip", "install", "--verbose", "--no-compile", *arguments)
        return result.stdout + result.stderr

    def check_tags_with_the_kernel(self):
        self.run("python", "-c", f"import {KERNEL}")
        result = self.run("nltk-dms", "tag", text=TEXT)
        assert result.stdout.splitlines() == TAGGED
        assert result.stderr == ""

    def check_tags_with_the_reference(self):
        result = self.run("nltk-dms", "tag", text=TEXT)
        assert result.stdout.splitlines() == TAGGED
        assert result.stderr.count(WARNING) == 1


@pytest.fixture
def laptop(tmp_path):
    yield Laptop(tmp_path)
    shutil.rmtree(tmp_path)  # Hundreds of megabytes.


@pytest.fixture(scope="module")
def sdist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdist")
    run(sys.executable, "-m", "build", "--sdist", "--outdir", folder, ROOT)
    return next(folder.glob("*.tar.gz"))


@pytest.fixture(scope="module")
def wheel(sdist, tmp_path_factory):
    """A manylinux wheel, made from the sdist as cibuildwheel makes it, but in no container."""
    folder = tmp_path_factory.mktemp("wheel")
    log = run(sys.executable, "-m", "pip", "wheel", "-v", "--no-deps", "-w", folder, sdist)
    assert "ziglang" not in log.stdout + log.stderr
    run("auditwheel", "repair", "--wheel-dir", folder / "repaired", *folder.glob("*.whl"))
    return next(folder.glob("repaired/*manylinux*.whl"))


def files_in_git(*patterns):
    return set(run("git", "ls-files", "--", *patterns, cwd=ROOT).stdout.splitlines())


def test_the_sdist_has_the_whole_repository(sdist):
    with tarfile.open(sdist) as archive:
        packed = {name.partition("/")[2] for name in archive.getnames()}
    assert files_in_git(":!.ci", ":!.git*") - packed == set()


def test_the_wheel_has_all_of_the_packages_but_their_c(wheel):
    with ZipFile(wheel) as archive:
        packed = set(archive.namelist())
    assert files_in_git("nltk_dms", "corpora_readers", ":!*.[ch]") - packed == set()


def test_the_wheel_needs_no_compiler_and_passes_the_tests(laptop, wheel):
    laptop.remove_compiler()
    laptop.install(wheel, "pytest", "hypothesis")
    laptop.check_tags_with_the_kernel()

    shutil.copytree(ROOT / "tests", laptop.home / "tests")
    shutil.copy(ROOT / "pyproject.toml", laptop.home)
    laptop.run("pytest", "@tests/platforms/everywhere.txt")


def test_with_no_compiler_the_sdist_is_built_by_zig(laptop, sdist):
    laptop.remove_compiler()
    assert "ziglang" in laptop.install(sdist)
    laptop.check_tags_with_the_kernel()


def test_with_no_compiler_a_git_url_is_built_by_zig(laptop):
    laptop.remove_compiler()
    assert "ziglang" in laptop.install(f"git+{ROOT.as_uri()}")  # The last commit.
    laptop.check_tags_with_the_kernel()


def test_if_zig_fails_too_the_reference_runs_and_warns(laptop, sdist):
    laptop.remove_compiler()
    laptop.environment["ZIG_LIB_DIR"] = "no-such-folder"
    assert "ziglang" in laptop.install(sdist, *FOR_TAGGING)
    laptop.check_tags_with_the_reference()


def test_if_zig_cannot_be_had_the_reference_runs_and_warns(laptop, sdist):
    mirror = laptop.home / "mirror"
    laptop.run("pip", "download", "--dest", mirror, "setuptools", *FOR_TAGGING)
    laptop.remove_compiler()
    laptop.environment |= {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(mirror)}
    laptop.install(sdist, *FOR_TAGGING)
    laptop.check_tags_with_the_reference()


def freeze(laptop, wheel, program, *options):
    """Freeze a program, take its Python away, and return what runs it."""
    laptop.install(wheel, "pyinstaller")
    (laptop.home / "frozen.py").write_text(program, encoding="utf-8")
    laptop.run("pyinstaller", *options, "frozen.py")
    shutil.rmtree(laptop.home / "venv")
    return laptop.home / "dist/frozen/frozen"


def test_a_small_frozen_program_tags_raw_text(laptop, wheel):
    left_out = [f"--exclude-module={name}" for name in ("nltk", "scipy", "sklearn")]
    result = laptop.run(freeze(laptop, wheel, TAGGING_PROGRAM, *left_out), text=TEXT)
    assert result.stdout.splitlines() == TAGGED
    assert result.stderr == ""


def test_a_whole_frozen_program_also_reads_a_corpus_and_trains(laptop, wheel):
    (laptop.home / "corpus.txt").write_text("Otters/NOUN swim/VERB\n" * 40, encoding="utf-8")
    training = """
from corpora_readers import open_corpus
from nltk_dms import DMSTagger

print(DMSTagger.train(open_corpus("corpus.txt")).tag(["Otters", "swim"]))
"""
    result = laptop.run(freeze(laptop, wheel, TAGGING_PROGRAM + training), text=TEXT)
    assert result.stdout.splitlines() == [*TAGGED, "[('Otters', 'NOUN'), ('swim', 'VERB')]"]
    assert WARNING not in result.stderr
