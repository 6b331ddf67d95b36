"""`nltk-dms train`: train a model of any kind, or adapt one that exists."""

import os
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any, Protocol, runtime_checkable

import click

import corpora_readers
import nltk_dms
from nltk_dms.cli.corpora import ReaderOptions, all_reader_flags, open_tagged, parse_reader_options
from nltk_dms.cli.options import (
    EXISTING_PATH,
    jobs_option,
    parse_settings,
    refuse,
    settings_option,
    tagset_option,
)
from nltk_dms.cli.terminal import say
from nltk_dms.documents.corpus import Corpus
from nltk_dms.documents.protocols import Adaptable
from nltk_dms.pipeline import cluster
from nltk_dms.pipeline.models import open_model
from nltk_dms.pipeline.outputs import MODEL, check_output

CLASSES = {
    "dms": "DMSTagger",
    "bidirectional": "BidirectionalTagger",
    "pointwise": "PointwiseTagger",
    "reranking": "RerankingTagger",
    "segmenter": "Segmenter",
}
# These can learn from a corpus that has word boundaries and no tags.
_POINTWISE = ("pointwise", "reranking", "segmenter")

# The options that only some taggers take, those that only training takes, and only adapting.
_TAGGERS_THAT_TAKE = {
    "domain": ("dms",),
    "domain_options": ("dms",),
    "tune": ("dms",),
    "segment": ("pointwise", "reranking"),
    "dictionary": _POINTWISE,
}
_FOR_TRAINING = ("tagger", "preset", "seed", "settings", "scheduler", *_TAGGERS_THAT_TAKE)


class _Savable(Protocol):
    def save(self, path: str) -> None: ...


@runtime_checkable
class _Learner(Adaptable, _Savable, Protocol):
    """A model that can be adapted, and then saved."""


@dataclass(frozen=True)
class _Options:
    """What the user gave. The help below says what each means."""

    corpus: tuple[str, ...]
    output: str
    tagger: str
    preset: str
    seed: int
    settings: tuple[str, ...]
    domain: tuple[str, ...]
    domain_options: tuple[str, ...]
    tune: bool
    segment: bool
    dictionary: tuple[str, ...]
    adapt: bool
    model: str | None
    tagset: str | None
    jobs: int
    scheduler: str | None
    quiet: bool
    reader_options: ReaderOptions


@click.command()
@click.argument("corpus", nargs=-1, required=True, type=EXISTING_PATH)
@click.option("-o", "--output", required=True, metavar="FILE", help="Where to save the model.")
@click.option("--tagger", type=click.Choice(list(CLASSES)), default="dms", show_default=True)
@click.option(
    "--preset", type=click.Choice(["default", "paper"]), default="default", show_default=True
)
@click.option("--seed", default=0, help="The same data and seed give the same file. [default: 0]")
@settings_option
@click.option(
    "--domain",
    multiple=True,
    type=EXISTING_PATH,
    help="Documents that only the domain model learns.",
)
@click.option(
    "--domain-option",
    "domain_options",
    multiple=True,
    metavar="NAME=VALUE",
    help="A reader option for --domain, as in columns=1,2.",
)
@click.option("--tune", is_flag=True, help="Choose the learner's settings by cross-validation.")
@click.option("--segment", is_flag=True, help="Also learn to cut unspaced text into words.")
@click.option(
    "--dictionary", multiple=True, type=EXISTING_PATH, help="A word, or word/TAG, on each line."
)
@click.option("--adapt", is_flag=True, help="Teach an existing model these full or partial labels.")
@click.option("-m", "--model", metavar="FILE", help="What to adapt. [default: the English model]")
@tagset_option(
    "Learn the corpus's UPOS column, or its tags mapped to universal ones; with --adapt, the "
    "labels' tags. [default: the corpus's own, or XPOS]"
)
@jobs_option
@click.option("--scheduler", metavar="ADDRESS", help="Train and tune on this Dask cluster.")
@click.option("-q", "--quiet", is_flag=True, help="Show no progress.")
@all_reader_flags
def command(**given: Any) -> None:
    """Train a model on the tagged files and folders of CORPUS.

    \b
      nltk-dms train treebank/ -o model.dms --jobs 2
      nltk-dms train news/ --domain notes/ --tune -o clinical.dms
      nltk-dms train labels.conllu --adapt -o adapted.dms
      nltk-dms train japanese.txt --tagger reranking --segment -o ja.dms
    """
    options = _Options(**given)
    _refuse_unused(options)
    check_output(options.output, MODEL)
    model = _adapted(options) if options.adapt else _trained(options)
    model.save(options.output)
    if not options.quiet:
        say(f"Saved {options.output} ({os.path.getsize(options.output) / 1e6:.1f} MB)")


def _refuse_unused(options: _Options) -> None:
    if options.adapt:
        refuse(_FOR_TRAINING, "does not go with --adapt")
        return
    refuse(["model"], "needs --adapt")
    if options.tagset == "ontonotes":
        refuse(["tagset"], "ontonotes needs --adapt; a new model learns the corpus's own tags")
    for name, taggers in _TAGGERS_THAT_TAKE.items():
        if options.tagger not in taggers:
            refuse([name], f"needs --tagger {' or '.join(taggers)}")
    if not options.domain:
        refuse(["domain_options"], "needs --domain")


def _trained(options: _Options) -> _Savable:
    keywords = _settings(options)
    corpus: Corpus
    if options.tagger in _POINTWISE and options.tagset is None:
        corpus = corpora_readers.open_corpus(options.corpus, **options.reader_options)
    else:
        corpus = _tagged(options.corpus, options.reader_options, options.tagset)
    keywords |= _other_corpora(options)
    trainable = getattr(nltk_dms, CLASSES[options.tagger])
    with cluster.joblib_backend(options.scheduler) if options.scheduler else nullcontext():
        return trainable.train(
            corpus,
            preset=options.preset,
            seed=options.seed,
            n_jobs=-1 if options.scheduler else options.jobs,
            progress=not options.quiet,
            **keywords,
        )


def _tagged(paths: Sequence[str], reader_options: ReaderOptions, tagset: str | None) -> Corpus:
    return open_tagged(paths, reader_options, tagset).tagged_docs(tagset=tagset)


def _settings(options: _Options) -> dict[str, object]:
    """Only the keywords that were asked for, since no class takes them all."""
    switches: dict[str, object] = {}
    if options.tune:
        switches["tune"] = True
    if options.segment:
        switches["segment"] = True
    return switches | parse_settings(options.settings)


def _other_corpora(options: _Options) -> dict[str, object]:
    """The keywords for --domain and --dictionary. They share only CORPUS's encoding."""
    shared: ReaderOptions = {"encoding": options.reader_options.get("encoding")}
    corpora: dict[str, object] = {}
    if options.domain:
        stated = parse_reader_options(options.domain_options)
        corpora["domain"] = _tagged(options.domain, {**shared, **stated}, options.tagset)
    if options.dictionary:
        words = corpora_readers.open_corpus(options.dictionary, layout="kytea-dictionary", **shared)
        corpora["dictionary"] = words.tagged_sents()
    return corpora


def _adapted(options: _Options) -> _Savable:
    model = open_model(options.model, options.tagset)
    learner = model.nltk_tagger() or model.segmenter
    if not isinstance(learner, _Learner):
        raise ValueError(f"a {model.kind} cannot be adapted; train one on all the data")
    # Told the tags, the reader gives a wrong label's file and line.
    tags = model.tags or None
    labels = corpora_readers.open_corpus(options.corpus, **options.reader_options, tags=tags)
    was_trained_on_upos = model.is_upos and model.for_xpos.tagger is None
    return learner.adapt(labels.tagged_docs(tagset="upos") if was_trained_on_upos else labels)
