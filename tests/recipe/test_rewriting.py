"""Treebank sentences in other conventions, and rewritten as other kinds of text."""

import random

import pytest

from nltk_dms.recipe import conventions, rewriting


def tagged(text):
    return [tuple(token.rsplit("_", 1)) for token in text.split()]


def lowered(sentence):
    return [(word.lower(), tag) for word, tag in sentence]


@pytest.mark.parametrize(
    ("split", "joined"),
    [
        ("a_DT long_JJ -_HYPH term_NN plan_NN", "a_DT long-term_JJ plan_NN"),
        ("the_DT check_NN -_HYPH up_RP", "the_DT check-up_NN"),
        ("co_AFX -_HYPH authors_NNS", "co-authors_NNS"),
        ("pre_AFX -_HYPH ,_,", "pre_AFX -_HYPH ,_,"),
        ("his_PRP$ /_SYM her_PRP$ otter_NN", "his/her_PRP$ otter_NN"),
        ("2_CD /_SYM day_NN", "2_CD /_SYM day_NN"),
    ],
)
def test_treebank_tokens_are_joined_as_nltk_leaves_them(split, joined):
    assert conventions.as_nltk_cuts(tagged(split), random.Random(0)) == tagged(joined)


@pytest.mark.parametrize(
    ("rewrite", "before", "after"),
    [
        (rewriting.command, "You_PRP should_MD feed_VB the_DT otter_NN", "feed_VB the_DT otter_NN"),
        (rewriting.telegram, "She_PRP fed_VBD an_DT old_JJ otter_NN", "fed_VBD old_JJ otter_NN"),
        (rewriting.noun_phrase, "An_DT old_JJ fish_NN trap_NN sank_VBD", "old_JJ fish_NN trap_NN"),
        (rewriting.left_whole, "we_PRP ca_MD n’t_RB go_VB", "we_PRP can't_MD go_VB"),
        (rewriting.left_whole, "gon_VBG na_TO go_VB", "gonna_VBG go_VB"),
        (rewriting.without_apostrophe, "it_PRP is_VBZ n't_RB", "it_PRP isnt_VBZ"),
        (rewriting.cut_at_apostrophe, "did_VBD n't_RB", "didn_VBD ’_'' t_RB"),
        (rewriting.cut_at_apostrophe, "ann_NNP 's_POS", "ann_NNP ’_POS s_POS"),
    ],
)
def test_a_rewrite_keeps_each_words_tag(rewrite, before, after):
    assert lowered(rewrite(tagged(before), random.Random(0))) == tagged(after)


@pytest.mark.parametrize("text", ["we_PRP 're_VBP in_RB", "the_DT otter_NN 's_POS", "go_VB"])
def test_no_apostrophe_is_dropped_where_that_makes_another_word(text):
    assert rewriting.without_apostrophe(tagged(text), random.Random(0)) is None


@pytest.mark.parametrize("rewrite", rewriting.REWRITES)
@pytest.mark.parametrize("text", ["._.", "Ann_NNP", "I_PRP 'll_MD ask_VB Ann_NNP now_RB ._."])
def test_no_rewrite_gives_an_empty_word_or_changes_its_input(rewrite, text):
    sentence = tagged(text)
    for seed in range(30):
        assert all(word and tag for word, tag in rewrite(sentence, random.Random(seed)) or [])
    assert sentence == tagged(text)


def test_only_a_sentence_without_a_final_mark_runs_on():
    heading, first, second = map(tagged, ["Otters_NNS", "They_PRP swim_VBP ._.", "Look_VB !_."])
    assert rewriting.run_on([heading, first, second]) == [heading + first]


def test_a_negated_noun_phrase_becomes_a_line_of_notes():
    sentence = tagged("She_PRP has_VBZ no_DT new_JJ rash_NN now_RB")
    lines = [lowered(rewriting.negation(sentence, random.Random(seed))) for seed in range(60)]
    assert {tuple(line[:3]) for line in lines} == {
        tuple(tagged(f"{negator}_DT new_JJ rash_NN")) for negator in ("no", "nil")
    }


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("So_UH ,_, now_UH we_PRP go_VBP", "So_RB ,_, now_RB we_PRP go_VBP"),
        ("Right_RB ,_, well_RB ._.", "Right_JJ ,_, well_UH ._."),
        ("Go_VB right_RB ,_, swim_VB well_RB", "Go_VB right_RB ,_, swim_VB well_RB"),
        ("No_UH rash_NN ,_, nil_JJ cough_NN", "No_DT rash_NN ,_, nil_DT cough_NN"),
        ("No_UH Ann_NNP ,_, no_RB better_JJR", "No_UH Ann_NNP ,_, no_RB better_JJR"),
    ],
)
def test_discourse_words_and_negators_follow_one_convention(before, after):
    assert conventions.with_one_convention(tagged(before)) == tagged(after)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("Abdomen_NNP :_: soft_JJ", "Abdomen_NN :_: soft_JJ"),
        ("Pt_NNP had_VBD two_CD CT_NNP scans_NNS", "Pt_NN had_VBD two_CD CT_NN scans_NNS"),
        ("on_IN aspirin_NNP and_CC Advil_NNP", "on_IN aspirin_NN and_CC Advil_NNP"),
        ("Dr._NNP X_NNP :_: Ann_NNP B_NNP", "Dr._NNP X_NNP :_: Ann_NNP B_NNP"),
    ],
)
def test_headings_and_abbreviations_of_notes_are_no_names(before, after):
    assert conventions.with_fewer_names(tagged(before)) == tagged(after)


def outcomes(rewrite, text):
    """All that a rewrite makes of a sentence, as text."""
    sentences = [rewrite(tagged(text), random.Random(seed)) for seed in range(200)]
    return {" ".join(map("_".join, sentence or [])) for sentence in sentences}


def test_like_is_put_only_where_it_can_be_no_preposition():
    assert outcomes(rewriting.with_like, "it_PRP was_VBD far_JJ") == {
        "it_PRP was_VBD like_UH far_JJ"
    }
    assert outcomes(rewriting.with_like, "it_PRP was_VBD a_DT seal_NN") == {""}


def test_a_slip_keeps_the_tag_and_both_ends_of_its_word():
    slips = "sals seeals saels sels seaals selas".split()
    assert outcomes(rewriting.mistyped, "seals_NNS") == {f"{slip}_NNS" for slip in slips}


def test_emphasis_changes_only_the_case():
    assert outcomes(rewriting.emphatic, "I_PRP swim_VBP") == {"I_PRP SWIM_VBP"}


def test_a_heading_is_a_noun_of_its_sentence():
    assert outcomes(rewriting.headed, "low_JJ tide_NN") == {
        f"{heading}_NN {mark}_: low_JJ tide_NN" for heading in ("Tide", "TIDE") for mark in "-:"
    }
