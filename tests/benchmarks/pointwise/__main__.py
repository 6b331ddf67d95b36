"""Run both experiments, and time the taggers, for Japanese and for English."""

import argparse
import random
import statistics
import time
from pathlib import Path
from typing import NamedTuple

from nltk_dms import RerankingTagger
from tests.benchmarks.common import gold, table, timed, token_count
from tests.benchmarks.pointwise.labelling import active_learning, plot
from tests.benchmarks.pointwise.reranking import RUN, compare, unknown_words
from tests.benchmarks.pointwise.scoring import raw

POOL = 200_000  # Words of the target's training set, at most.
PASSES = 9  # For a speed.


class Language(NamedTuple):
    general: str
    target: str
    segment: bool
    most_words: int  # Of any one set but the pool.


LANGUAGES = {
    "japanese": Language("ja-wikipedia", "ja-web", segment=True, most_words=250_000),
    "english": Language("ewt", "craft", segment=False, most_words=50_000),
}


def read(split, most_words):
    """A split's sentences; of a large one, runs that are drawn at random."""
    whole = gold(split)
    runs = [whole[start : start + RUN] for start in range(0, len(whole), RUN)]
    share = min(1, most_words / token_count(whole))
    kept = sorted(random.Random(0).sample(range(len(runs)), round(share * len(runs))))
    sentences = [sentence for number in kept for sentence in runs[number]]
    print(f"{split}: {len(sentences):,} sentences, {token_count(sentences):,} words")
    return sentences


def speed(tagger, sentences):
    segmenter = tagger.segmenter
    texts = raw(sentences, segmenter)
    into_words = segmenter.tokenize_sents if segmenter else list
    jobs = {"Segmenter": lambda: into_words(texts)} if segmenter else {}
    jobs["PointwiseTagger"] = lambda: tagger.pointwise.tag_sents(into_words(texts))
    jobs["RerankingTagger"] = lambda: tagger.tag_sents(into_words(texts))
    rows = []
    for name, job in jobs.items():
        seconds = statistics.median(timed(job).seconds for _ in range(PASSES))
        rows.append([name, f"{token_count(texts) / seconds:,.0f}"])
    table(["", "Characters a second" if segmenter else "Tokens a second"], rows)


def run(name, split, images):
    print(f"## {name.title()}\n")
    language = LANGUAGES[name]
    train = read(f"{language.general}/train", language.most_words)
    pool = read(f"{language.target}/train", POOL)
    tests = {
        "General": read(f"{language.general}/{split}", language.most_words),
        "Target": read(f"{language.target}/{split}", language.most_words),
    }
    taggers = {}
    for preset in "paper", "default":
        training = timed(
            RerankingTagger.train, train, preset, segment=language.segment, progress=False
        )
        taggers[preset] = training.result
        print(f"Training, {preset}: {training.seconds:.0f} s", flush=True)
    print()
    compare(train, tests, taggers)
    if not language.segment:
        unknown_words(train, tests, taggers["paper"])
    speed(taggers["default"], tests["Target"])
    curves = active_learning(taggers["default"], pool, tests)
    measure = "F, words with tags," if language.segment else "Accuracy"
    plot(images / f"pointwise-{name}.png", curves, f"{measure} on {language.target} {split}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=list(LANGUAGES), help="one language")
    parser.add_argument("--split", choices=["dev", "test"], default="test")
    parser.add_argument("--images", type=Path, default=Path("docs/images"), help="for the plots")
    options = parser.parse_args()
    for name in [options.only] if options.only else LANGUAGES:
        run(name, options.split, options.images)
    print(f"All of this took {time.process_time() / 60:.1f} CPU minutes.")


if __name__ == "__main__":
    main()
