"""What training on ewt/train costs and gives, for docs/results/training.md.

python -m tests.benchmarks.training [--models FOLDER]
"""

import argparse
from dataclasses import replace

import numpy as np

from nltk_dms.training.calibration import first_guesses
from nltk_dms.training.tokens import Tokens
from tests.benchmarks import ewt_taggers
from tests.benchmarks.common import (
    DEV_SPLITS,
    TEST_SPLITS,
    gold,
    table,
    without_first_stage,
    word_accuracy,
)


def print_costs(results):
    tests = [gold(split) for split in TEST_SPLITS.values()]
    rows = []
    for name, (tagger, seconds, megabytes) in results.items():
        accuracies = [100 * tagger.accuracy(sentences) for sentences in tests]
        rows.append([name, *accuracies, round(seconds), round(megabytes)])
    table(["", *TEST_SPLITS, "CPU seconds", "Peak MB"], rows)


def shares_scored_in_full(model, sentences):
    """Of all tokens, without the first stage and with it."""
    words = [[(word, None) for word, _ in sentence] for sentence in sentences]
    tokens = Tokens.of([words], model.tags, model.features)
    form = tokens.form("word")
    is_unsure = np.array([not model.sure.number(text) for text in form.texts])[form.numbers]
    is_unclear = first_guesses(model, tokens, is_unsure).leads < model.early_margin
    return [f"{is_unsure.mean():.0%}", f"{is_unclear.sum() / len(tokens):.0%}"]


def print_first_stage(tagger):
    model = tagger.engine.model
    print(f"Margins: {model.domain.early_margin}, {model.general.early_margin}.\n")
    slow = tagger.from_engine(replace(tagger.engine, model=without_first_stage(model)))
    rows = []
    for name, split in DEV_SPLITS.items():
        sentences = gold(split)
        accuracies = [word_accuracy(each.tag_sents, sentences) for each in (slow, tagger)]
        change = f"{accuracies[1] - accuracies[0]:+.3f}"
        rows.append([name, *accuracies, change, *shares_scored_in_full(model.general, sentences)])
    table(["Dev set", "Word accuracy, without", "With", "Change", "In full, without", "With"], rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    ewt_taggers.add_models_option(parser)
    folder = parser.parse_args().models
    results = {name: ewt_taggers.trained(name, folder) for name in ewt_taggers.TRAINERS}
    print_costs(results)
    print_first_stage(results[ewt_taggers.DEFAULT].tagger)


if __name__ == "__main__":
    main()
