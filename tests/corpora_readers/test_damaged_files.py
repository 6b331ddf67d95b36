import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpora_readers.formats import LAYOUTS
from tests.fuzz.corpora import check, seeds

pytestmark = pytest.mark.filterwarnings("ignore::corpora_readers.CorpusWarning")

SEEDS = list(seeds())
damage = st.sampled_from([b"", *(bytes([byte]) for byte in b'\t \n()#\\|,"<\xff\0')])


@pytest.mark.parametrize("seed", SEEDS, ids=range(len(SEEDS)))
@settings(max_examples=15)
@given(edits=st.lists(st.tuples(st.integers(1, 400), st.integers(0, 6), damage), max_size=4))
def test_a_damaged_file_gives_sentences_or_our_error(seed, edits):
    for place, length, replacement in edits:
        place = 1 + place % len(seed)
        seed = seed[:place] + replacement + seed[place + length :]
    check(seed)


def test_a_row_with_another_blank_for_a_tab_is_filled_where_it_was_read():
    rest = "\tFW\t_\t_\t0\t0\tDEP\tDEP\t_\t_\t_\n"
    text = f"1\tHe\t_\t_\tPRP{rest}2\tslept\t_\x0b_\tVBD{rest}"
    check(bytes([LAYOUTS.index("conll2009")]) + text.encode())
