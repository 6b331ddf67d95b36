"""When the build asks for Zig. `installs.py` goes on to install with it."""

import os
import sysconfig
from zipfile import ZipFile

import pytest

from build_support import backend

pytestmark = pytest.mark.skipif(os.name == "nt", reason="setuptools finds MSVC whatever CC says")


@pytest.fixture
def index(tmp_path, monkeypatch):
    """An empty folder, which is the only place where pip looks for packages."""
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path))
    monkeypatch.delenv("NLTK_DMS_FETCH_ZIG", raising=False)
    return tmp_path


@pytest.fixture
def zig_on_offer(index):
    files = {
        "METADATA": "Metadata-Version: 2.1\nName: ziglang\nVersion: 1.0\n",
        "WHEEL": "Wheel-Version: 1.0\n",
    }
    with ZipFile(index / "ziglang-1.0-py3-none-any.whl", "w") as wheel:
        for name, text in files.items():
            wheel.writestr(f"ziglang-1.0.dist-info/{name}", text)


@pytest.fixture
def no_compiler(monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")


def test_a_machine_with_a_compiler_downloads_nothing_more(zig_on_offer):
    assert backend.compiler_requirements() == []


@pytest.mark.parametrize("compiler", ["no-such-compiler", "false"])
def test_a_missing_or_broken_compiler_brings_zig(compiler, zig_on_offer, monkeypatch):
    monkeypatch.setenv("CC", compiler)
    assert backend.compiler_requirements() == [backend.ZIG]


def test_an_index_without_zig_does_not_end_the_install(no_compiler, index):
    assert backend.compiler_requirements() == []


def test_zig_is_not_fetched_for_a_python_without_headers(no_compiler, zig_on_offer, monkeypatch):
    monkeypatch.setattr(sysconfig, "get_path", lambda name: "no-such-folder")
    assert backend.compiler_requirements() == []


def test_the_user_can_refuse_zig(no_compiler, zig_on_offer, monkeypatch):
    monkeypatch.setenv("NLTK_DMS_FETCH_ZIG", "no")
    assert backend.compiler_requirements() == []


def test_the_user_can_insist_on_zig(no_compiler, index, monkeypatch):
    monkeypatch.setenv("NLTK_DMS_FETCH_ZIG", "yes")
    assert backend.compiler_requirements() == [backend.ZIG]


def test_an_unclear_answer_names_the_choices(no_compiler, monkeypatch):
    monkeypatch.setenv("NLTK_DMS_FETCH_ZIG", "perhaps")
    with pytest.raises(SystemExit, match="yes or no"):
        backend.compiler_requirements()
