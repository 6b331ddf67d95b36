"""What a model file says of how it was trained."""

from collections.abc import Mapping

import numpy as np

from nltk_dms.training.tokens import Tokens
from nltk_dms.version import __version__

About = Mapping[str, object]  # JSON data.


def signed(about: About, seed: int) -> dict[str, object]:
    """`about`, with the release and the seed that will train the same model again."""
    return {**about, "written_by": f"nltk-dms {__version__}", "seed": seed}


def data_size(tokens: Tokens) -> dict[str, int]:
    """The size of a corpus, without its recased copies."""
    return {
        "documents": len(np.unique(tokens.document)),
        "sentences": int(tokens.original[tokens.starts].sum()),
        "tokens": int(tokens.original.sum()),
    }
