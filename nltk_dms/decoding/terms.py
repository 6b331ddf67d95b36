"""What the reference and the kernel share. With the kernel, the reference need not be loaded."""

import math

from nltk_dms.model.linear import LinearModel

FINE = 256  # The units of a step in one unit of a weight.
SELECT = -1  # In place of a model's number: let the selector choose.


def early_lead(model: LinearModel) -> int:
    """The lead, in units of a weight, by which the first stage decides; 0 if it never does."""
    if model.early_margin is None:
        return 0
    return max(1, math.ceil(min(model.early_margin / model.weights.scale, 2**16)))
