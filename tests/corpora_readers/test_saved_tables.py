"""Tables as people save them: with a header, from a spreadsheet, pandas, R or spaCy."""

import csv
import io

import pytest

from corpora_readers import CorpusError, CorpusWarning, open_corpus

SENTENCES = [
    [("Mara", "NNP"), (",", ","), ('"', "``"), ("1,000", "CD"), (";", ":"), ("#", "#"), (".", ".")],
    [("Word", "NN"), ("'s", "POS"), ("out", "RB"), (".", ".")],
]
COARSE = {"NNP": "PROPN", "CD": "NUM", "NN": "NOUN", "POS": "PART", "RB": "ADV"}

# The headings of each export, and what stands under them.
EXPORTS = {
    "plain": {"word": "word", "pos": "tag"},
    "capitals": {"TOKEN": "word", "POS": "tag"},
    "tag first": {"Part-of-Speech": "tag", "Token": "word"},
    "unknown tag heading": {"Word": "word", "Wortart": "tag"},
    "unknown word heading": {"sent_id": "sentence", "Wort": "word", "POS": "tag"},
    "pandas": {"": "row", "sent_id": "sentence", "word": "word", "pos": "tag"},
    "pandas, saved twice": {"": "row", "Unnamed: 0": "row", "word": "word", "pos": "tag"},
    "one note": {"note_id": "one", "token": "word", "pos": "tag"},
    "sentences as ids": {"id": "sentence", "token": "word", "tag": "tag"},
    "tokens numbered": {"token_id": "position", "token": "word", "xpos": "tag", "upos": "upos"},
    "kaggle": {"Sentence #": "first", "Word": "word", "POS": "tag", "Tag": "entity"},
    "spacy": {"text": "word", "lemma_": "word", "pos_": "upos", "tag_": "tag", "dep_": "dep"},
    "pos for position": {"pos": "position", "word": "word", "tag": "tag"},
    "text beside tokens": {"text": "text", "token": "word", "pos": "tag", "score": "row"},
    "remarks": {"word": "word", "pos": "tag", "note": "first"},
}


def saved(export, delimiter="\t", sentences=SENTENCES, **options):
    rows = [list(EXPORTS[export])]
    for number, sentence in enumerate(sentences, 1):
        for position, (word, tag) in enumerate(sentence):
            values = {
                "word": word,
                "tag": tag,
                "upos": COARSE.get(tag, "PUNCT"),
                "row": len(rows) - 1,
                "sentence": number,
                "position": position,
                "one": 1,
                "first": "" if position else f"Sentence: {number}",
                "entity": "O" if position else "B-per",
                "dep": "dep",
                "text": " ".join(word for word, _ in sentence),
            }
            rows.append([values[kind] for kind in EXPORTS[export].values()])
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter, **options).writerows(rows)
    return stream.getvalue()


def read(path, tagset=None, **options):
    return list(open_corpus(path, **options).tagged_sents(tagset=tagset))


@pytest.mark.filterwarnings("ignore:.*cut after full stops")
@pytest.mark.parametrize("export", EXPORTS)
def test_the_header_decides(export, write):
    for delimiter in "\t,;|":
        for quoting in (csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC):
            text = saved(export, delimiter, quoting=quoting)
            for title in ("", "Ward 7, all notes\r\n\r\n", f"Export{delimiter}\r\n"):
                assert read(write(title + text)) == SENTENCES, (title, delimiter, quoting)


@pytest.mark.parametrize(
    "text",
    [
        '"word" "pos"\n"1" "Go" "VB"\n"2" "home" "NN"\n',  # R has no cell above its row numbers.
        "   word pos\n0    Go  VB\n1  home  NN\n",
        "sep=;\nword;pos\nGo;VB\nhome;NN\n;\n",
        "word,pos,,\nGo,VB,,\nhome,NN,,\n",
        "word\tpos\tremark\nGo\tVB\nhome\tNN\n",
        'word,pos,remark\nGo,VB,"two\nlines"\nhome,NN,\n',
        'text\ttag\tdep\nGo\tVB\tROOT\n"\n"\t_SP\tdep\n \t_SP\tdep\nhome\tNN\tdep\n',
        '"word","pos"\n"a",Go,VB\n"b",home,NN\n',
        "```tsv\nword\tpos\nGo\tVB\nhome\tNN\n```\n",
        "Here is the table:\n```\nword\tpos\nGo\tVB\nhome\tNN\n```\n",
        "| word | pos |\n|---|:---|\n| Go | VB |\n| home | NN |\n",
        "word\tpos\nr1\tGo\tVB\nr2\thome\tNN\n",
        "Token,Annotation\nword,pos\nGo,VB\nhome,NN\n",
        "Wort,Wortart\nword,pos\nGo,VB\nhome,NN\n",
        'word, pos\n"Go" , "VB"\nhome, NN\n',
        "Go,VB\nhome,NN\n",
        "0\tGo\tVB\n1\thome\tNN\n",
        "7\tGo\tVB\n7\thome\tNN\n",
        "Go\tVB\t0.91\tchecked\nhome\tNN\t0.55\tchecked\n",
    ],
)
def test_other_ways_to_save_one_sentence(text, write):
    assert read(write(text)) == [[("Go", "VB"), ("home", "NN")]]


@pytest.mark.parametrize(
    "text",
    [
        "word,pos\nGo,VB\nhome,NN\n,\nStop,VB\n",
        ",word,pos\n0,Go,VB\n1,home,NN\n2,,\n3,Stop,VB\n",
        "word,pos\nGo,VB\nhome,NN\nword,pos\nStop,VB\n",
        "sentence,word,pos\n1.0,Go,VB\n,home,NN\n2.0,Stop,VB\n",
        "1\tGo\tVB\n1\thome\tNN\n2\tStop\tVB\n",
        "0\tGo\tVB\n1\thome\tNN\n0\tStop\tVB\n",
    ],
)
def test_what_ends_a_sentence(text, write):
    assert read(write(text)) == [[("Go", "VB"), ("home", "NN")], [("Stop", "VB")]]


def test_where_nothing_marks_the_sentences_full_stops_end_them(write):
    words = '" Go ! " Stop . " Now " .'.split()
    with pytest.warns(CorpusWarning, match="cut after full stops"):
        sentences = open_corpus(write("".join(f"{word}\tNN\n" for word in words))).sents()
        assert [" ".join(words) for words in sentences] == ['" Go ! "', "Stop .", '" Now " .']


@pytest.mark.parametrize("gap", [",,", ""])
def test_a_sentence_column_overrules_an_empty_row(gap, write):
    text = f"sentence_id,word,pos\n1,Go,VB\n{gap}\n1,home,NN\n2,Stop,VB\n"
    assert read(write(text)) == [[("Go", "VB"), ("home", "NN")], [("Stop", "VB")]]


@pytest.mark.parametrize("second", ["Wort,Wortart", "Token,POS", "string,category"])
def test_a_second_header_is_passed_over_with_a_notice(second, write):
    with pytest.warns(CorpusWarning, match=":2: .* a second header"):
        assert read(write(f"word,pos\n{second}\nGo,VB\n")) == [[("Go", "VB")]]


@pytest.mark.parametrize("gap", ["\t", ","])
@pytest.mark.filterwarnings("ignore:.*encloses no cell")
def test_quotes_that_enclose_nothing_are_words(gap, write):
    pairs = [('"', "``"), ("Go", "VB"), ('"', "''"), ('"now', "RB"), ('5"', "CD")]
    text = "".join(f"{word}{gap}{tag}\n" for word, tag in [("word", "pos"), *pairs])
    assert read(write(text)) == [pairs]


def test_blank_lines_overrule_full_stops(write):
    assert len(read(write("Why\tWRB\n?\t.\nshe\tPRP\nasked\tVBD\n\nNo\tUH\n"))) == 2


@pytest.mark.parametrize("header", ["Wort\tWortart", "WORT\tWORTART", "0\t1"])
def test_a_header_in_unknown_words_is_passed_over_with_a_notice(header, write):
    with pytest.warns(CorpusWarning, match=":1: this row has no tag"):
        assert read(write(f"{header}\nGo\tVB\n")) == [[("Go", "VB")]]


@pytest.mark.parametrize("row", ["word\tNN", "tag\tVB", "text\t_", "'s\tPOS", "Mara\tPOS"])
def test_a_first_row_that_resembles_a_header_may_be_a_token(row, write):
    second = "NEG" if row.startswith("Mara") else "NN"
    assert open_corpus(write(f"{row}\nhome\t{second}\n")).words() == [row.split()[0], "home"]


def test_an_empty_cell_under_a_tag_heading_is_an_unlabelled_token(write):
    assert read(write("word,pos\nGo,\nhome,NN\n")) == [[("Go", None), ("home", "NN")]]


def test_columns_can_be_named_by_their_headings(write):
    path = write("Mot,Gold tag,Guess\nGo,VB,NN\n")
    assert read(path, columns="mot,gold tag") == [[("Go", "VB")]]
    assert read(path, columns=("Mot", 2)) == [[("Go", "NN")]]
    with pytest.raises(CorpusError, match="no column is headed 'Silver'"):
        read(path, columns="Mot,Silver")


@pytest.mark.filterwarnings("ignore:.*cut after full stops")
@pytest.mark.parametrize("export", ["spacy", "tokens numbered"])
def test_upos_comes_from_the_coarse_column(export, write):
    expected = [[(word, COARSE.get(tag, "PUNCT")) for word, tag in pairs] for pairs in SENTENCES]
    assert read(write(saved(export)), "upos") == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,text,label\n1,The otter slept.,good\n", ":1: column 1 holds whole texts.* text-field"),
        ("word,gloss\nGo,gehen\n", ":1: cannot tell that any column .* 0 'word', 1 'gloss'"),
        ("word,gold,guess\nGo,VB,NN\n", ":1: cannot tell that any column has the tags"),
        ("id\ttitle\tprice\n1\tSoup\t3\n", "the columns are 0 'id', 1 'title', 2 'price'"),
        ("n_1,Pain,NN\nn_1,eased,VBD\n", r"the columns are 0 \(words\), 1 \(words\), 2 \(tags\)"),
        ("word,tag\nMara,B-PER\nslept,O\n", ":1: the file has entity labels"),
        ("word,pos\nMara,22\nslept,38\n", ":1: found a number where a tag should be"),
        ("word,pos\nGo,VB\n,,,\nhome,NN\nnow,RB\n", ":3: expected 2 columns .* put quotes around"),
        ("word,pos\nGo,VB\n1,000,CD\nnow,RB\n", ":3: expected 2 columns .* put quotes around"),
        ('word,pos\n",",","\n",``\nnow,RB\n', ":3: a quote is not closed.* line 2"),
        ('word,pos\nGo,VB\n"two\nlines",NN\n', ":3: the word runs over several lines"),
        ("word,pos\nGo,VB\n,NN\n", ":3: the word in column 0 is empty"),
        ("Mara\nslept\n", ":1: the file has a word on each row and no tags"),
    ],
)
def test_a_refusal_gives_the_true_cause(text, message, write):
    with pytest.raises(CorpusError, match=message):
        read(write(text))


@pytest.mark.parametrize("text", ["Mara is ill.\tpos\nIt is bad.\tneg\n", "Mara\tpos\nill\tneg\n"])
def test_a_refusal_never_takes_private_text_for_a_heading(text, write):
    with pytest.raises(CorpusError, match="the columns are 0") as error:
        read(write(text))
    assert "Mara" not in str(error.value)


def test_a_named_layout_that_is_wider_than_the_header_is_refused(write):
    path = write("number\tentry\tcategory\n1\tPain\tNN\n2\teased\tVBD\n")
    with pytest.raises(CorpusError, match="is needed, but the rows have only 3 columns"):
        list(open_corpus(path, layout="conll2012").tagged_sents())
