"""Tables with a token on each row, tagged in place. Only the tag column may change."""

from pathlib import Path

import pytest

from tests.cli.conftest import write

# Each with {} in its tag column.
TABLES = {
    "pandas.tsv": "\tsent_id\tword\tpos\n0\t1\tPain\t{}\n1\t1\teased\t{}\n",
    "spacy.tsv": "text\tlemma\tpos\ttag\nPain\tpain\tNOUN\t{}\neased\tease\tVERB\t{}\n",
    "kaggle.csv": "Sentence #,Word,POS,Tag\nSentence: 1,Pain,{},B-sym\n,eased,{},O\n",
    "titled.csv": "Ward 7\r\nNote;TOKEN;Pos\r\n12;Pain;{}\r\n12;eased;{}\r\n",
    "vertical.vrt": '<text id="a">\n<s>\nPain\t{}\tpain\neased\t{}\tease\n</s>\n</text>\n',
    "plain.txt": "Pain\t{}\neased\t{}\n",
}


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("old_tags", [("_", "_"), ("NNP", "VBN")])
def test_the_tag_column_is_found_and_filled(tag, name, old_tags):
    tag(write(name, TABLES[name].format(*old_tags)), "-o", name)
    assert Path(name).read_bytes() == TABLES[name].format("NN", "VBD").encode()


def test_one_column_of_tokens_gains_a_second(tag):
    tag(write("a.tsv", "Pain\neased\n.\n\nThe\nfever\n"), "-o", "a.tsv")
    assert Path("a.tsv").read_bytes() == b"Pain\tNN\neased\tVBD\n.\t.\n\nThe\tDT\nfever\tNN\n"


def test_an_unknown_column_is_refused_until_an_option_settles_it(tag):
    table = "word,mood\nPain,grim\neased,glad\n"
    error = tag(write("a.csv", table), "-o", "a.csv", status=1).stderr
    assert "'mood'" in error and "--columns" in error
    assert Path("a.csv").read_bytes() == table.encode()
    added = tag("a.csv", "--columns", "word,pos").stdout
    assert added == "word,mood,pos\nPain,grim,NN\neased,glad,VBD\n"
    assert tag("a.csv", "--columns", "word,mood").stdout == "word,mood\nPain,NN\neased,VBD\n"


def test_several_inputs_do_not_replace_one_of_them(tag):
    inputs = [write("a.tsv", "Pain\t_\n"), write("b.tsv", "eased\t_\n")]
    assert "also an input" in tag(*inputs, "-o", "a.tsv", status=1).stderr
