"""The command that rebuilds the sentence splitter's data: its common words, then its model.

Run ``python -m nltk_dms.recipe.splitter CORPORA``. The model is a sparse logistic regression over
the gaps that the rules leave open.
"""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import click
from sklearn.feature_extraction import DictVectorizer
from sklearn.linear_model import LogisticRegression

from corpora_readers.io.atomic import replacing
from corpora_readers.io.text import read_lines
from nltk_dms.tokenize import resources
from nltk_dms.tokenize.alphabet import SPACES, classify, skip
from nltk_dms.tokenize.reference import layout, sentences
from nltk_dms.tokenize.reference.features import NOTHING, Features, read_features
from nltk_dms.tokenize.reference.runs import Gap, WordLists
from nltk_dms.tokenize.resources import WeightedTemplate

Paragraph = list[str]  # The text of each of its sentences.

# GUM's documents whose licences keep them out of what ships, by the start of their names.
_LEFT_OUT = tuple(
    f"GUM_{name}"
    for name in ("essay", "fiction", "letter", "podcast", "whow", "conversation", "court_carpet")
)
# A common word stands this often in small letters inside a sentence,
_FEWEST_USES = 40
# and has a capital there at most this share of the time.
_MOST_CAPITALISED = 0.08

# The features of each table.
TEMPLATES = [
    "stop",
    "stop right_case",
    "ending",
    "left_shape",
    "left_word",
    "right_word",
    "right_shape",
    "ending right_case",
    "ending right_shape",
    "ending left_word",
    "ending right_word",
    "ending left_kind right_case",
    "ending right_kind right_case",
    "ending first_case right_case",
    "ending length",
    "ending bracket",
    "ending right_case later_case",
    "ending right_case right_ending",
    "left_shape right_case",
    "left_shape earlier_case",
    "left_shape length",
    "right_word right_case",
    "right_word right_case later_case",
    "left_word right_case",
]
_INVERSE_PENALTY = 1.0  # LIBLINEAR's C. A smaller one keeps fewer weights.
# Treebanks often end a sentence at a dash or a bracket, where few readers would. This is taken
# from the log odds of a gap with no stop.
_CAUTION = 1.0
_SCALE = 100  # Weights are stored as whole hundredths of a log odds.


def training_paragraphs(corpora: Path) -> list[Paragraph]:
    """The paragraphs of the treebanks that the shipped model may learn from."""
    gum = sorted((corpora / "gum/train").glob("*.conllu"))
    allowed = [path for path in gum if not path.name.startswith(_LEFT_OUT)]
    return list(paragraphs([corpora / "ewt/train.conllu", *allowed]))


def paragraphs(paths: Iterable[Path]) -> Iterator[Paragraph]:
    """The ``# text`` lines of CoNLL-U files, grouped by ``# newpar`` and ``# newdoc``."""
    for path in paths:
        paragraph: Paragraph = []
        for line in read_lines(path):
            if line.startswith("# text = "):
                paragraph.append(line.removeprefix("# text = ").strip())
            elif paragraph and line.startswith(("# newpar", "# newdoc")):
                yield paragraph
                paragraph = []
        if paragraph:
            yield paragraph


def common_words(corpora: Path) -> list[str]:
    """The words of the untagged text that hardly ever have a capital inside a sentence."""
    inside: Counter[str] = Counter()
    for path in sorted((corpora / "text").glob("*.txt.gz")):
        for line in read_lines(path):
            runs = line.split()
            # After a word in small letters, so neither a sentence's start nor a heading.
            inside.update(
                run
                for earlier, run in zip(runs, runs[1:], strict=False)
                if earlier.islower() and earlier.isalpha()
            )
    common = []
    for word, uses in inside.items():
        is_word = len(word) > 1 and word.isascii() and word.isalpha() and word.islower()
        if is_word and uses >= _FEWEST_USES and inside[word.title()] <= _MOST_CAPITALISED * uses:
            common.append(word)
    return sorted(common)


class Example(NamedTuple):
    """A gap that the rules leave open, and whether a sentence ends there."""

    features: Features
    ends: bool


def examples(paragraph: Paragraph) -> list[Example]:
    """The examples in a paragraph whose sentences are joined by spaces."""
    classified = [layout.mask_placeholders(classify(sentence).classes) for sentence in paragraph]
    lists = WordLists(resources.word_lists())
    found = []

    def judge(end: int, gap: Gap, position: int) -> bool:
        if position <= end:
            found.append(Example(read_features(gap, lists), ends=position == end))
        return position >= end

    for number, classes in enumerate(classified):
        rest = " ".join(classified[number : number + 4])  # A gap looks three runs ahead.
        end = len(classes)
        while end > 0:  # The rules may cut where the treebank does not.
            size = sentences.sentence_size(rest, lists, partial(judge, end))
            start = skip(rest, size, SPACES)
            rest = rest[start:]
            end -= start
    return found


def learn(paragraphs: Iterable[Paragraph]) -> list[WeightedTemplate]:
    """A sentence model for these paragraphs. The same ones give the same model."""
    all_examples = [example for paragraph in paragraphs for example in examples(paragraph)]
    vectorizer = DictVectorizer()
    matrix = vectorizer.fit_transform(_features(example.features) for example in all_examples)
    matrix.indices = matrix.indices.astype("int32")  # LIBLINEAR takes no others.
    matrix.indptr = matrix.indptr.astype("int32")
    classifier = LogisticRegression(
        l1_ratio=1, C=_INVERSE_PENALTY, solver="liblinear", fit_intercept=False, random_state=0
    )
    classifier.fit(matrix, [example.ends for example in all_examples])

    model = {template: WeightedTemplate(template.split(), {}) for template in TEMPLATES}
    for feature, weight in zip(vectorizer.feature_names_, classifier.coef_[0], strict=True):
        template, _, values = feature.partition("=")
        if round(_SCALE * weight):
            model[template].weights[values] = round(_SCALE * weight)
    by_stop = model["stop"].weights
    by_stop[NOTHING] = by_stop.get(NOTHING, 0) - round(_SCALE * _CAUTION)
    return [table for table in model.values() if table.weights]


def _features(features: Features) -> dict[str, str]:
    return {
        template: " ".join(getattr(features, name) for name in template.split())
        for template in TEMPLATES
    }


def model_lines(model: list[WeightedTemplate]) -> list[str]:
    """A model as `resources.sentence_model` reads it."""
    lines = ["# The sentence model: each template, then a weight and its values on each line."]
    for table in model:
        lines += ["", f"[{' '.join(table.features)}]"]
        lines += [f"{weight} {values}" for values, weight in table.weights.items()]
    return lines


def _write(path: str, lines: list[str]) -> None:
    heading = "# Written by nltk_dms.recipe.splitter. docs/raw-text.md credits the data."
    with replacing(path) as stream:
        stream.write("\n".join([heading, *lines, ""]).encode())


@click.command()
@click.argument(
    "corpora",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    envvar="NLTK_DMS_CORPORA",
)
def main(corpora: Path) -> None:
    """Rebuild the sentence splitter's data files from CORPORA."""
    words = textwrap.wrap(" ".join(common_words(corpora)), width=100)
    comment = "# Words that hardly ever have a capital, except at the start of a sentence."
    _write(resources.COMMON_WORDS_FILE, [comment, "[common]", *words])
    resources.word_lists.cache_clear()  # The rules and the features read the new list.
    model = learn(training_paragraphs(corpora))
    _write(resources.WEIGHTS_FILE, model_lines(model))


if __name__ == "__main__":
    main()
