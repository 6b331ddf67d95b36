"""Hooks that tell PyInstaller what a frozen program needs of our two packages."""

from pathlib import Path


def hook_folders() -> list[str]:
    """Where the hooks are. PyInstaller finds this function by an entry point in setup.cfg."""
    return [str(Path(__file__).parent)]
