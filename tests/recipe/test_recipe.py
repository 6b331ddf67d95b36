"""The parts of the shipped model's recipe that need no pretrained network."""

import random

import pytest

from nltk_dms import DMSTagger
from nltk_dms.recipe import conventions, rewriting, sources
from nltk_dms.recipe.clinical import invented_notes


def tagged(text):
    return [tuple(token.rsplit("_", 1)) for token in text.split()]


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
    assert conventions.join_slashes(conventions.join_hyphens(tagged(split))) == tagged(joined)


def test_a_command_keeps_the_verb_and_what_follows():
    sentence = tagged("You_PRP should_MD feed_VB the_DT otter_NN")
    found = rewriting.command(sentence, random.Random(0))
    assert [(word.lower(), tag) for word, tag in found] == sentence[2:]


def test_invented_notes_use_only_the_models_tags():
    (note,) = invented_notes(1, 2000, random.Random(0))
    assert {tag for line in note for _, tag in line} <= set(DMSTagger("ontonotes").tags)


def test_text_that_overlaps_a_held_out_set_is_not_learned(tmp_path, monkeypatch):
    held = "the old grey heron stood very still in the reeds".split()
    (tmp_path / "dev.txt").write_text(" ".join(f"{word}/NN" for word in held))
    monkeypatch.setattr(sources, "_HELD_OUT", ["dev.txt"])
    fresh = ["An", "otter", "swam", "by"]
    assert sources.usable([[["So", *held[:8]], fresh, fresh]], tmp_path) == [[fresh]]
