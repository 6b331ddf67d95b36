"""PyInstaller cannot see the modules that the readers load at first use."""

from PyInstaller.utils.hooks import collect_submodules

hiddenimports = collect_submodules("corpora_readers")
