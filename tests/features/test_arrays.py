"""The checks on a model's arrays, with the kernel and with NumPy."""

import pickle

import numpy as np
import pytest

from nltk_dms import kernel
from nltk_dms.features.arrays import summarize_keys, summarize_numbers
from nltk_dms.features.tables import WordTable


@pytest.fixture(params=["kernel", "NumPy"], autouse=True)
def checker(request, monkeypatch):
    if request.param == "NumPy":
        monkeypatch.setattr(kernel, "core", lambda: None)


@pytest.mark.parametrize("place", [1, 500, 999])
def test_a_repeated_key_is_refused_wherever_it_stands(place):
    entries = np.arange(1, 1001, dtype=np.uint64) << np.uint64(24) | np.uint64(1)
    WordTable(entries)
    entries[place] = entries[place - 1] + np.uint64(1)  # Only the number differs.
    with pytest.raises(ValueError, match="must be sorted and distinct"):
        WordTable(entries)


def test_the_numbers_below_the_keys_are_found():
    entries = np.array([7, 2**24 + 3, 2**64 - 2], np.uint64)
    assert summarize_keys(memoryview(entries)) == (True, 3, 2**24 - 2)


@pytest.mark.parametrize("numbers", [np.uint8([255, 1, 255]), np.uint16([300, 9]), np.uint8([])])
def test_numbers_are_summed_without_overflow(numbers):
    expected = (sum(numbers.tolist()), max(numbers.tolist(), default=0))
    assert summarize_numbers(memoryview(numbers)) == expected


def test_a_table_from_a_files_bytes_is_used_and_pickled_like_any_other():
    table = WordTable.of_strings({"otter": "NN"})
    from_bytes = WordTable(memoryview(table.entries.tobytes()).cast("Q"), table.values)
    assert from_bytes["otter"] == pickle.loads(pickle.dumps(from_bytes))["otter"] == "NN"
