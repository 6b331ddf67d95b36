"""The order of a table's keys, on which every look-up relies."""

import numpy as np
import pytest

from nltk_dms.features.tables import check_keys


@pytest.mark.parametrize("place", [1, 8191, 8192, 8193, 19_999])
def test_a_repeated_key_is_refused_wherever_it_stands(place):
    keys = np.arange(1, 20_001, dtype=np.uint64) << np.uint64(24)
    check_keys(keys, "the keys")
    keys[place] = keys[place - 1] + np.uint64(1)  # Only the payload differs.
    with pytest.raises(ValueError, match="the keys must be sorted and distinct"):
        check_keys(keys, "the keys")
