"""The compiled kernel. All else about the package is in setup.cfg."""

import sys
from glob import glob

from setuptools import Extension, setup

kernel = Extension(
    "nltk_dms.decoding._kernel",
    sources=["nltk_dms/decoding/kernel/module.c"],
    depends=sorted(glob("nltk_dms/decoding/kernel/*.h")),
    # Fused multiply-adds would round differently from the reference decoder.
    extra_compile_args=["/std:c11"] if sys.platform == "win32" else ["-O3", "-ffp-contract=off"],
    optional=True,  # Without a compiler, the reference decoder runs.
)
setup(ext_modules=[kernel])
