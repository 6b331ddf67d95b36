import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from corpora_readers import CorpusError, fill_tags
from tests.corpora_readers.layouts import COLUMNS, NOTES, sentences_of
from tests.corpora_readers.test_layouts import ORDINARY
from tests.corpora_readers.test_saved_tables import EXPORTS, SENTENCES, saved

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


@pytest.mark.parametrize("export", EXPORTS)
def test_a_saved_table_gets_its_tags_and_keeps_its_bytes(export):
    def tag_sents(sentences):
        assert sentences == [[word for word, _ in sentence] for sentence in SENTENCES]
        return SENTENCES

    wrong = [[(word, "FW" if tag == "CD" else tag) for word, tag in pairs] for pairs in SENTENCES]
    for delimiter in "\t,;":
        for quoting in (csv.QUOTE_MINIMAL, csv.QUOTE_ALL):
            right = "Ward 7\r\n" + saved(export, delimiter, quoting=quoting)
            before = "Ward 7\r\n" + saved(export, delimiter, wrong, quoting=quoting)
            if "upos" in EXPORTS[export].values():
                right = right.replace("NUM", "PUNCT")
            target = io.BytesIO()
            fill_tags(io.BytesIO(before.encode()), target, tag_sents)
            assert target.getvalue().decode() == right


@pytest.mark.parametrize(
    ("before", "options", "after"),
    [
        ("pain\neased\n\n.\n", {}, "pain\tNN\neased\tVBD\n\n.\t.\n"),
        ("pain\t\neased\tFW\n.\t\n", {}, "pain\tNN\neased\tVBD\n.\t.\n"),
        ("Token\r\npain\r\n", {}, "Token\tpos\r\npain\tNN\r\n"),
        ("word\tpos\npain\n", {}, "word\tpos\npain\tNN\n"),
        ("sent_id;word\n1;pain\n", {}, "sent_id;word;pos\n1;pain;NN\n"),
        ("word,pos,x\npain,,1\n", {}, "word,pos,x\npain,NN,1\n"),
        ("word,x\npain,1\n", {"columns": "word,my tag"}, "word,x,my tag\npain,1,NN\n"),
        ("word,pos\npain,1\n", {"columns": "0,2"}, "word,pos,xpos\npain,1,NN\n"),
        ("pain B-x\neased O\n", {"columns": "0,2"}, "pain B-x NN\neased O VBD\n"),
        ("word,tag\npain,NN-TL\neased,JJ|VBN\n.,SENT\n", {}, "word,tag\npain,NN\neased,VBD\n.,.\n"),
        ('word\tpos\tx\r\npain\t\t"a\r\n\tb"\r\n', {}, 'word\tpos\tx\r\npain\tNN\t"a\r\n\tb"\r\n'),
        ('x,word\r\n"a\r\nb",pain\r\n', {"columns": "1,2"}, 'x,word,pos\r\n"a\r\nb",pain,NN\r\n'),
        ("```\nword,pos\npain,\n```\n", {}, "```\nword,pos\npain,NN\n```\n"),
        ('"word" "pos"\n"1" "pain" NA\n', {}, '"word" "pos"\n"1" "pain" NN\n'),
        ("pain\tSYMPTOM\n", {"columns": "0,1"}, "pain\tNN\n"),
        ('word,tag\n"\n",_SP\npain,\n', {}, 'word,tag\n"\n",_SP\npain,NN\n'),
    ],
)
def test_a_missing_tag_column_is_added_and_an_empty_one_filled(before, options, after):
    assert filled(before.encode(), **options).decode() == after


@pytest.mark.parametrize(
    "text",
    [
        "id\ttext\tlabel\n1\tThe otter slept.\tpositive\n",
        "word\tlabel\ngood\tpositive\n",
        "word\tlabel\ngood\tPOS\nbad\tNEG\n",
        "word\tgloss\nGo\tgehen\n",
        "word\ttag\nMara\tB-PER\nslept\tO\n",
        "word\ttag\nAspirin\tDRUG\neased\tO\nfever\tSYMPTOM\n",
        "word,pos\nHello,greeting\n",
        "word,tag\nRain,NP\nin,PP\n",
        "word,xpos\na,DT\nb,NN\nc,NN\nd,NN\ne,DRUG\n",
        "word,tag\ngood,POS\nfine,POS\n",
        "word,tag\n" + "pain,\n" * 600 + "Oslo,LOC\n",
        "word\tpos\nMara\t1\nslept\t2\n",
        "good\tpos\nbad\tneg\n",
        "good\tPOS\nfine\tPOS\n",
        "Mara\tPERSON\nOslo\tPLACE\n",
        "1\taspirin\tPO\n2\tinsulin\tIV\n",
        "pain\t_\n\n" * 300 + "eased\tsee the chart\n",
        "pain\n\n" * 300 + "eased\tNN\n",
    ],
    ids=lambda text: text[:30],
)
def test_a_column_that_may_hold_anything_else_is_never_overwritten(text):
    with pytest.raises(CorpusError, match="(?=.*the columns are 0 ).* option"):
        filled(text.encode())


def test_the_coarse_column_is_guarded_too():
    with pytest.raises(CorpusError, match="column 1 'upos' holds no tag"):
        filled(b"word,upos,xpos\npain,SYMPTOM,NN\n", upos_sents=look_up)


def test_a_taggers_own_tags_are_known_however_they_are_spelled():
    target = io.BytesIO()
    fill_tags(io.BytesIO(b"a\tK1\nb\tK2\n"), target, lambda _: [[("a", "K2"), ("b", "K1")]])
    assert target.getvalue() == b"a\tK2\nb\tK1\n"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("1\tpain\t_\t_\t_\t_\t0\troot\t_\t_\n", "1\tpain\t_\tNOUN\tNN\t_\t0\troot\t_\t_\n"),
        ("1\tpain\t_\tX\tFW\t_\t0\troot\t_\t_\n", "1\tpain\t_\tNOUN\tFW\t_\t0\troot\t_\t_\n"),
        ("text,pos,tag\npain,,\n", "text,pos,tag\npain,NOUN,NN\n"),
        ("pain\tFW\n", "pain\tNOUN\n"),
    ],
)
def test_upos_goes_beside_xpos_or_in_the_only_tag_column(before, after):
    def nouns(sentences):
        return [[(word, "NOUN") for word in sentence] for sentence in sentences]

    assert filled(before.encode(), upos_sents=nouns).decode() == after


WORDS = st.sampled_from(["Pain", "eased", "a,b", '"', "l'été", "pos", "word", "in"])
TAGS_OR_BLANKS = st.sampled_from(["NN", "VBD", "DET", "_", ""])
LABELS = st.sampled_from(["PERSON", "NEG", "positive", "Y", "N"])
OTHER_CELLS = st.sampled_from(
    ["The otter slept.", 'She said "no", twice.', "Two\n\tlines", "3", ""]
)


@st.composite
def tables(draw, under_tag_heading):
    """The rows of a table of words, with its columns in any order, and its tag column."""
    cells = {"word": WORDS, draw(st.sampled_from(["pos", "Tag", "xpos"])): under_tag_heading}
    tag_heading = list(cells)[1]
    cells |= dict.fromkeys(draw(st.sets(st.sampled_from(["remark", "Kind"]))), OTHER_CELLS)
    headings = draw(st.permutations(sorted(cells)))
    rows = draw(st.lists(st.tuples(*map(cells.get, headings)).map(list), min_size=1, max_size=6))
    return [headings, *rows], headings.index(tag_heading)


def filled_with_wrb(rows, delimiter):
    source, target = io.StringIO(), io.BytesIO()
    csv.writer(source, delimiter=delimiter).writerows(rows)
    fill_tags(
        io.BytesIO(source.getvalue().encode()),
        target,
        lambda sentences: [[(word, "WRB") for word in words] for words in sentences],
    )
    after = io.StringIO(target.getvalue().decode(), newline="")
    return list(csv.reader(after, delimiter=delimiter))


@settings(max_examples=150)
@given(table=tables(TAGS_OR_BLANKS), delimiter=st.sampled_from("\t,;"))
def test_in_any_table_the_tags_change_and_no_other_cell_does(table, delimiter):
    (header, *rows), column = table
    expected = [[*row[:column], "WRB", *row[column + 1 :]] for row in rows]
    assert filled_with_wrb([header, *rows], delimiter) == [header, *expected]


@given(table=tables(LABELS), delimiter=st.sampled_from("\t,;"))
def test_in_any_table_labels_under_a_tag_heading_are_refused(table, delimiter):
    rows, column = table
    with pytest.raises(CorpusError, match=f":2: column {column} '{rows[0][column]}' holds no tag"):
        filled_with_wrb(rows, delimiter)
