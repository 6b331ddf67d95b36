"""The recipe's last step, from a little invented material to a model file."""

import random
from types import SimpleNamespace

import numpy as np

from nltk_dms import DMSTagger
from nltk_dms.decoding.engine import Engine
from nltk_dms.recipe import training_data
from nltk_dms.recipe.assembly import english_model
from nltk_dms.recipe.grammar import Grammar
from nltk_dms.recipe.sources import Kind
from nltk_dms.recipe.training_data import Knowledge, Material
from nltk_dms.training.task import tag_list
from tests.invented import random_network

WORDS = "Ann_NNP fed_VBD the_DT tame_JJ otter_NN and_CC eels_NNS seen_VBN to_TO dive_VB ._."
UPOS = "PROPN VERB DET ADJ NOUN CCONJ NOUN VERB PART VERB PUNCT"


def invented_material():
    sentence = [tuple(token.split("_")) for token in WORDS.split()]
    universal = [(word, tag) for (word, _), tag in zip(sentence, UPOS.split(), strict=True)]
    notes = Grammar("clinical", {"NN": [["otter_NN"]]}).documents("LINE", 300, random.Random(0))
    general = [[sentence] * 5] * 6
    tag_count = len(tag_list(general))
    guesses = {"heron": np.full(tag_count, 1 / tag_count, np.float32)}
    return Material(
        general=general,
        universal=[[universal] * 5] * 6,
        masc=general[:1],
        biomedical=notes[:1],
        labelled={Kind.GENERAL: general[:1], Kind.NOTES: notes[1:], Kind.MEDICAL: []},
        knowledge=Knowledge(tag_list(general), guesses, clusters={"otter": "1", "heron": "1"}),
        general_dev={"Invented": general[:1]},
        universal_dev={"Invented": [[universal] * 5]},
        biomedical_dev=notes[:1],
    )


def idle_networks(task, knowledge):
    """Networks that add nothing to the linear scores. Training real ones needs torch."""
    model = SimpleNamespace(tags=task.tokens.tags, features=task.features[0])
    return [random_network(model, [], ("lower[0]",), largest=0)] * 2


def test_the_material_becomes_a_model_that_selects_and_gives_upos(tmp_path, monkeypatch):
    monkeypatch.setattr(training_data, "_EVERYDAY_LINES", {"COMMAND": 100})
    monkeypatch.setattr(training_data, "_CLINICAL_LINES", 300)
    Engine.trained(english_model(invented_material(), idle_networks, n_jobs=1)).save(
        tmp_path / "english.dms"
    )

    tagger = DMSTagger.load(tmp_path / "english.dms", tagset="upos")
    words = [token.split("_")[0] for token in WORDS.split()]
    assert [tag for _, tag in tagger.tag(words)] == UPOS.split()
    assert tagger.select("No edema or tenderness noted".split()).model == "domain"
