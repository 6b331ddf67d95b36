"""The shipped selector beside each of its models, and beside one model trained on everything.

Usage: python -m tests.benchmarks.selector [WORK]

WORK is the folder that `python -m nltk_dms.recipe` left. With it, one model learns from all the
text of both, with the general model's settings and as many features as the two have together.
It has no network, so the shipped models are then tried without theirs.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from nltk_dms import DMSTagger
from nltk_dms.decoding.engine import Engine
from nltk_dms.english.model import shipped_model
from nltk_dms.evaluation.metrics import mcnemar, word_verdicts
from nltk_dms.model.dynamic import GENERAL
from nltk_dms.recipe.assembly import training_task, tuned
from nltk_dms.recipe.sources import Corpora
from nltk_dms.recipe.steps import Steps
from nltk_dms.recipe.training_data import training_data
from nltk_dms.training.linear import train_linear
from tests.benchmarks.accuracy import UNSEEN
from tests.benchmarks.common import TEST_SPLITS, corpora, gold, table, untagged

TESTS = TEST_SPLITS | {"Wall Street Journal": "wsj"} | UNSEEN


def one_model(work):
    """An engine of one model that has learned what both of the shipped ones did."""
    material = Steps(Corpora(corpora()), Path(), work).material()
    data = training_data(material)
    task = training_task(data, material.knowledge)
    feature_count = sum(settings.max_features for settings in task.settings)
    settings = replace(task.settings[GENERAL], max_features=feature_count)
    model = train_linear(task.tokens, task.features[GENERAL], settings, task.seed)
    model = tuned(model, data.general_dev | data.domain_dev)
    return Engine(replace(shipped_model(), domain=model, general=model))


def main(work):
    model = shipped_model()
    if work:
        domain, general = (replace(linear, network=None) for linear in model.linear_models)
        model = replace(model, domain=domain, general=general)
    shipped = DMSTagger.from_engine(Engine(model))
    taggers = {"Selected": shipped, "Domain": shipped.domain, "General": shipped.general}
    if work:
        taggers["One model"] = one_model(work)
    rows = []
    verdicts = {name: [] for name in taggers}
    for corpus, split in TESTS.items():
        sentences = gold(split)
        words = untagged(sentences)
        found = [word_verdicts(sentences, tagger.tag_sents(words)) for tagger in taggers.values()]
        sent = np.mean([shipped.select(tokens).model == "domain" for tokens in words])
        rows.append([corpus, *(100 * np.mean(right) for right in found), f"{sent:.0%}"])
        for name, right in zip(taggers, found, strict=True):
            verdicts[name] += right
    rows.append(["All together", *(100 * np.mean(right) for right in verdicts.values()), ""])
    table(["Word accuracy", *taggers, "Sent to the domain model"], rows)
    tests = {name: mcnemar(verdicts["Selected"], verdicts[name]) for name in list(taggers)[1:]}
    rows = [[name, wins, losses, f"{p:.1g}"] for name, (wins, losses, p) in tests.items()]
    table(["Against", "Only the selected model right", "Only the other right", "p"], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None)
