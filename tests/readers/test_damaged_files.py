import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.fuzz.corpora import check, seeds

pytestmark = pytest.mark.filterwarnings("ignore::corpora_readers.CorpusWarning")

SEEDS = list(seeds())
damage = st.sampled_from([b"", b"\t", b" ", b"\n", b"(", b")", b"#", b"\\", b"|", b"\xff", b"\0"])


@pytest.mark.parametrize("seed", SEEDS, ids=range(len(SEEDS)))
@given(edits=st.lists(st.tuples(st.integers(1, 400), st.integers(0, 6), damage), max_size=4))
def test_a_damaged_file_gives_sentences_or_our_error(seed, edits):
    for place, length, replacement in edits:
        place = 1 + place % len(seed)
        seed = seed[:place] + replacement + seed[place + length :]
    check(seed)
