"""Open any model, and tag a stream, a file, a table or a folder with it.

Text passes through these modules, in this order. None imports NLTK, unless the model's class does.

- `inputs` opens a file and tells what it holds, and `chunks` reads and tokenises it;
- `tagging` runs one of the `models` over the chunks, here or in a `pool` of processes;
- one of the `formats` turns the sentences into lines, and `files` sends those to the `outputs`.

A `folder` of notes is a file for each note, tagged here or on a `cluster`, and its `journal` knows
which are done. `parquet` writes a row for each token, by way of `tag_table`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from nltk_dms.pipeline.files import tag_files as tag_files
    from nltk_dms.pipeline.folder import tag_folder as tag_folder
    from nltk_dms.pipeline.models import load_model as load_model

# Names load at first use, so that a single file is tagged without what a folder needs.
_MODULES = {"load_model": "models", "tag_files": "files", "tag_folder": "folder"}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
