"""The compiled kernels. All else about the package is in setup.cfg."""

from setuptools import setup

from build_support.kernels import BuildKernels, extensions

setup(ext_modules=extensions(), cmdclass={"build_ext": BuildKernels})
