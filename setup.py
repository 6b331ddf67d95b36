"""The compiled kernel. All else about the package is in setup.cfg."""

from setuptools import setup

from build_support.kernel import BuildKernel, extension

setup(ext_modules=[extension()], cmdclass={"build_ext": BuildKernel})
