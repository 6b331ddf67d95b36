"""The recipe's teacher, on the sets of docs/results/accuracy.md. It needs the extra ``rebuild``.

Usage: python -m tests.benchmarks.teacher WORK

WORK is the folder that `python -m nltk_dms.recipe` left.
"""

import sys
from pathlib import Path

from nltk_dms.recipe.labelling import GENERAL_CONVENTIONS, labelled_sentence, likely_tags
from nltk_dms.recipe.teacher import Teacher
from tests.benchmarks.common import gold, table, word_accuracy

SPLITS = ("ewt/dev", "gum/dev", "unseen/speech", "unseen/tweets", "clinical-notes")


def main(work):
    teacher = Teacher(work / "teacher")

    def tag_sents(sentences):
        return [
            labelled_sentence(words, likely_tags(words, rows, GENERAL_CONVENTIONS, teacher.tags))
            for words, rows in zip(sentences, teacher.probabilities(sentences), strict=True)
        ]

    rows = [[split, word_accuracy(tag_sents, gold(split))] for split in SPLITS]
    table(["Word accuracy", "The teacher"], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
