"""PyInstaller cannot see the modules that we load at first use, nor the English model."""

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

# No program runs these, and the recipe would bring in PyTorch wherever that is installed.
_LEFT_OUT = ("nltk_dms.recipe", "nltk_dms._pyinstaller")

hiddenimports = collect_submodules("nltk_dms", filter=lambda name: not name.startswith(_LEFT_OUT))
datas = collect_data_files("nltk_dms", excludes=["recipe", "kernel", "**/*.pyi"])
