"""What every install must have. The wheels and the other platforms run these tests too."""

import os
import platform
import subprocess
import sys
import sysconfig
from importlib import import_module

import pytest

from nltk_dms import pos_tag

KERNEL = "nltk_dms.kernel._core"


def test_the_kernel_was_compiled():
    # The install succeeds without it, and the tests that compare it with the reference would skip.
    assert import_module(KERNEL).__file__.endswith((".so", ".pyd"))


@pytest.mark.skipif("NLTK_DMS_DECODER" in os.environ, reason="a decoder was chosen by hand")
def test_the_decoder_uses_the_processors_vector_instructions():
    instructions = import_module(KERNEL).instructions
    match platform.machine().lower():
        case "aarch64" | "arm64":
            assert instructions == "NEON"
        case "x86_64" | "amd64":
            assert instructions in ("SSE2", "AVX2", "AVX-512")
        case other:
            pytest.skip(f"there is no vector code for {other}")


def test_the_english_model_came_with_the_package():
    assert pos_tag(["The", "otters", "swam"]) == [("The", "DT"), ("otters", "NNS"), ("swam", "VBD")]


@pytest.mark.skipif(
    not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="needs free-threaded Python"
)
def test_the_kernel_leaves_the_gil_off():
    # In a new process, since another library may have switched it on in this one.
    program = f"import sys, {KERNEL}; print(sys._is_gil_enabled())"
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b"False"
