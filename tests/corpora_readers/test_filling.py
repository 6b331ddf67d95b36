import io

import pytest

from corpora_readers import CorpusError, fill_tags
from tests.corpora_readers.layouts import COLUMNS, NOTES, sentences_of
from tests.corpora_readers.test_layouts import ORDINARY

pytestmark = pytest.mark.filterwarnings("ignore::corpora_readers.CorpusWarning")

TAGS = dict(pair for sentence in sentences_of(NOTES) for pair in sentence)


def look_up(sentences):
    return [[(word, TAGS.get(word, "NN")) for word in sentence] for sentence in sentences]


def filled(data, **options):
    target = io.BytesIO()
    fill_tags(io.BytesIO(data), target, look_up, **options)
    return target.getvalue()


@pytest.mark.parametrize("old", ["_", "FW"])
@pytest.mark.parametrize("layout", [layout for layout in COLUMNS if layout != "conllx"])
def test_only_the_tag_column_changes(layout, old):
    blank = [[[(word, old) for word, _ in sentence] for sentence in note] for note in NOTES]
    for form, save in ORDINARY.items():
        if form != "gzip":
            before, after = save(COLUMNS[layout](blank)), save(COLUMNS[layout](NOTES))
            assert (form, filled(before)) == (form, after)


def test_comments_ranges_and_padding_stay():
    rest = "\t_\t_\t_\t_\tSpaceAfter=No"
    text = f"# text = _\r\n1-2\tab\t_\t_\t_{rest}\n"
    text += f"1\t_\t_\tX\t {{}} {rest}\r2 b _ X  {{}} _ _ _ _ _\n\n#"
    assert filled(text.format("_", "_").encode()) == text.format("NFP", "NN").encode()


def test_the_columns_option_picks_the_column():
    assert filled(b"x\t_\tslept\n", columns=(2, 1)) == b"x\tVBD\tslept\n"


def test_output_starts_before_the_input_ends():
    source, positions = io.BytesIO(b"pain\t_\n\n" * 60_000), []

    def tag_sents(sentences):
        positions.append(source.tell())
        return look_up(sentences)

    assert fill_tags(source, io.BytesIO(), tag_sents) == 60_000
    assert positions[0] < source.tell() / 2


def test_an_empty_file_stays_empty_and_other_layouts_are_refused():
    assert filled(b"\r\n") == b"\r\n"
    with pytest.raises(CorpusError, match="no tag column"):
        filled(b"(S (NN pain))")
