"""The quirks of published corpora, in invented files."""

import pytest

from corpora_readers import CorpusError, CorpusWarning, open_corpus
from corpora_readers.formats.trees import MAX_TREE_DEPTH
from tests.corpora_readers.layouts import NOTES, WRITERS

ROW = "1\tOwls\towl\tNOUN\tNNS\t_\t0\troot\t_\t_"


def read(path, tagset=None, **options):
    sentences = open_corpus(path, **options).tagged_sents(tagset=tagset)
    return [" ".join(f"{word}/{tag}" for word, tag in sentence) for sentence in sentences]


@pytest.mark.parametrize(
    ("layout", "text", "sentences"),
    [
        (
            "conll2008",
            "1\tsea-born\t_\tJJ\t_\tsea\tsea\tNN\t3\tHMOD\t_\t_\t_\n"
            "2\t_\t_\t_\t_\t-\t-\tHYPH\t1\tHYPH\t_\t_\t_\n"
            "3\t_\t_\t_\t_\tborn\tbear\tVBN\t4\tNMOD\t_\t_\t_\n"
            "4\tgulls\tgull\tNNS\t_\tgulls\tgull\tNNS\t0\tROOT\t_\t_\t_\n",
            ["sea-born/JJ gulls/NNS"],
        ),
        (
            "conll2002",
            "-DOCSTART- -DOCSTART- O\nDe Art O\notter N O\nin Prep O\nGent N B-LOC\n. Punc O\n",
            ["De/Art otter/N in/Prep Gent/N ./Punc"],
        ),
        ("conll2002", "Hola Fz O\nmundo Ncms O\n", ["Hola/Fz mundo/Ncms"]),
        ("two-column", "De\tArt\notter\tnoun\n", ["De/Art otter/noun"]),
        (
            "columns",
            "Der d ART I-NC O\nOtter Otter NN I-NC O\nschlief schlafen VVFIN I-VC O\n",
            ["Der/ART Otter/NN schlief/VVFIN"],
        ),
        (
            "treetagger",
            "Mara\tNP\t<unknown>\nslept\tVVD\tsleep\n.\tSENT\t.\n2\tCD\t@card@\n!\tSENT\t!\n\n",
            ["Mara/NP slept/VVD ./SENT", "2/CD !/SENT"],
        ),
        (
            "vertical",
            '<?xml version="1.0"?>\n<doc id="d">\n<s n="1">\nA\ta\tDT\n&amp;\t&amp;\tCC\n<g/>\n'
            "<\t<\tSYM\n</s>\n<s>\nGo\tgo\tVB\n.\t.\t.\nnow\tnow\tRB\n</s>\n</doc>\n",
            ["A/DT &/CC </SYM", "Go/VB ./. now/RB"],
        ),
        ("word-tag-head", "Gulls\tNNS\t2\tSUB\ncried\tVBD\t0\tROOT\n", ["Gulls/NNS cried/VBD"]),
        (
            "trees",
            "(\n  (S\n    (NP (NNS Gulls))\n    (VP (VBD cried))))\n",
            ["Gulls/NNS cried/VBD"],
        ),
        ("word_TAG-rows", "Go_VB\nhome_NN\n\nStop_VB\n", ["Go/VB home/NN", "Stop/VB"]),
        ("word/TAG", "Yes/UH\nNo/UH\n", ["Yes/UH", "No/UH"]),
        ("word/TAG", "It/PRP=1.000 rose/VBD=0.912|NN=0.080\n", ["It/PRP rose/VBD"]),
        ("jsonl", '{"id": 1, "words": ["Go"], "tags": ["O"], "pos": ["VB"]}\n', ["Go/VB"]),
    ],
)
def test_a_layout_is_detected_and_read(layout, text, sentences, write):
    path = write(text)
    assert (open_corpus(path).layout, read(path)) == (layout, sentences)


def test_joined_tokens_on_lines_of_their_own_are_cut_at_full_stops(write):
    with pytest.warns(CorpusWarning, match="cut after full stops"):
        assert read(write("Go_VB\n._.\nStop_VB\n._.\n")) == ["Go/VB ./.", "Stop/VB ./."]


def test_a_word_with_a_space_is_read_with_a_notice(write):
    path = write("It/PRP grew/VBD\nThe/DT Q7- mouse/JJ cells/NNS\n")
    with pytest.warns(CorpusWarning, match=":2: a word without a tag"):
        assert open_corpus(path).sents()[1] == ["The", "Q7- mouse", "cells"]


@pytest.mark.parametrize("gap", range(9))
@pytest.mark.parametrize("good_rows", [0, 3])
def test_a_space_for_any_tab_of_conllu_is_an_error_at_its_line(gap, good_rows, write):
    cells = ROW.split("\t")
    damaged = "\t".join(cells[: gap + 1]) + " " + "\t".join(cells[gap + 1 :])
    with pytest.raises(CorpusError, match=f":{2 * good_rows + 1}: expected 10 .* space in place"):
        read(write(f"{ROW}\n\n" * good_rows + damaged))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Gulls\t28\ncried\t42\n", {}),
        ("Gulls\t28\ncried\t42\n", {"columns": (0, 1)}),
        ("Gulls\t28.0\ncried\t42.0\n", {"layout": "two-column"}),
        ("Gulls/28 cried/42\n", {}),
        (ROW.replace("NNS", "28"), {}),
        ('{"tokens": ["Gulls"], "pos_tags": [28]}', {}),
        ('{"tokens": ["Gulls"], "pos_tags": ["28"]}', {}),
    ],
)
def test_numbers_never_pass_for_tags(text, options, write):
    with pytest.raises(CorpusError, match=":1: found a number where a tag should be"):
        read(write(text), **options)


def test_numbers_are_tags_if_the_user_lists_them(write):
    assert read(write("Gulls\t1\ncried\t2\n"), tags=["1", "2"]) == ["Gulls/1 cried/2"]


def test_hugging_face_numbers_may_be_text_but_must_be_in_the_list(write):
    record = '{"document_id": "a", "sentences": [{"words": ["Gulls"], "pos_tags": ["%d"]}]}'
    assert read(write(record % 28), layout="huggingface-v12") == ["Gulls/NNS"]
    with pytest.raises(CorpusError, match=":1: a tag's number is not one of the 51"):
        read(write(record % 51), layout="huggingface-v12")


def test_a_tree_that_is_too_deep_names_the_limit(write):
    depth = 3 * MAX_TREE_DEPTH
    with pytest.raises(CorpusError, match=f":1: the tree is deeper .* {MAX_TREE_DEPTH}"):
        read(write("(S " * depth + "(NN x)" + ")" * depth))


def test_upos_is_read_where_the_corpus_has_it(write):
    assert read(write(ROW), "upos") == ["Owls/NOUN"]
    assert read(write(ROW.replace("NNS", "_")), "upos") == ["Owls/NOUN"]
    assert read(write("Owls/NOUN hoot/VERB"), "upos") == ["Owls/NOUN hoot/VERB"]
    with pytest.raises(CorpusError, match=":1: the UPOS column is _ throughout"):
        read(write(ROW.replace("NOUN", "_")), "upos")
    with pytest.raises(CorpusError, match=":1: the tag is not one of the 17 UPOS tags"):
        read(write(WRITERS["two-column"](NOTES)), "upos")


@pytest.mark.parametrize("blank", ["", " \t", "\f", "\x1c\x1e"])
def test_a_line_of_any_blanks_is_no_sentence_of_word_tag(write, blank):
    path = write(f"Gulls/NNS cry/VBP\n{blank}\nOtters/NNS swim/VBP\n")
    assert [len(sentence) for sentence in open_corpus(path).tagged_sents()] == [2, 2]
