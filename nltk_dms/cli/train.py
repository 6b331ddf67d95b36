"""`nltk-dms train`: train a model of any kind, or adapt one that exists."""

import os
from contextlib import nullcontext
from typing import Any

import click
from click.core import ParameterSource

import corpora_readers
import nltk_dms
from nltk_dms.cli import cluster
from nltk_dms.cli.options import (
    check_output,
    corpus_options,
    jobs_option,
    load_model,
    open_tagged,
    parse_reading,
    tagset_option,
)
from nltk_dms.cli.settings import parse_settings, settings_option
from nltk_dms.cli.terminal import say

CLASSES = {
    "dms": "DMSTagger",
    "bidirectional": "BidirectionalTagger",
    "pointwise": "PointwiseTagger",
    "reranking": "RerankingTagger",
    "segmenter": "Segmenter",
}
# The options that not every kind of training takes, with the kinds that do.
_ONLY_FOR = {
    **dict.fromkeys(["tagger", "preset", "seed", "settings", "scheduler"], tuple(CLASSES)),
    **dict.fromkeys(["domain", "domain_options", "tune"], ("dms",)),
    **dict.fromkeys(["model", "tagset"], ("adapt",)),
    "segment": ("pointwise", "reranking"),
    "dictionary": ("pointwise", "reranking", "segmenter"),
}
_EXISTING = click.Path(exists=True, readable=False)


@click.command()
@click.argument("corpus", nargs=-1, required=True, type=_EXISTING)
@click.option("-o", "--output", required=True, metavar="FILE", help="Where to save the model.")
@click.option("--tagger", type=click.Choice(list(CLASSES)), default="dms", show_default=True)
@click.option(
    "--preset", type=click.Choice(["default", "paper"]), default="default", show_default=True
)
@click.option("--seed", default=0, help="The same data and seed give the same file. [default: 0]")
@settings_option
@click.option(
    "--domain", multiple=True, type=_EXISTING, help="Documents that only the domain model learns."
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
    "--dictionary", multiple=True, type=_EXISTING, help="A word, or word/TAG, on each line."
)
@click.option("--adapt", is_flag=True, help="Teach an existing model these full or partial labels.")
@click.option("-m", "--model", metavar="FILE", help="What to adapt. [default: the English model]")
@tagset_option("The tags of --adapt's labels.")
@jobs_option
@click.option("--scheduler", metavar="ADDRESS", help="Train and tune on this Dask cluster.")
@click.option("-q", "--quiet", is_flag=True, help="Show no progress.")
@corpus_options
def command(
    corpus: tuple[str, ...], output: str, adapt: bool, reading: dict[str, Any], **options: Any
) -> None:
    """Train a model on the tagged files and folders of CORPUS.

    \b
      nltk-dms train treebank/ -o model.dms --jobs 2
      nltk-dms train news/ --domain notes/ --tune -o clinical.dms
      nltk-dms train labels.conllu --adapt -o adapted.dms
      nltk-dms train japanese.txt --tagger reranking --segment -o ja.dms
    """
    _check_options("adapt" if adapt else options["tagger"])
    check_output(output)
    if adapt:
        result = _adapted(corpus, reading, options["model"], options["tagset"])
    else:
        result = _trained(corpus, reading, options)
    result.save(output)
    if not options["quiet"]:
        say(f"Saved {output} ({os.path.getsize(output) / 1e6:.1f} MB)")


def _trained(corpus: tuple[str, ...], reading: dict[str, Any], options: dict[str, Any]) -> Any:
    arguments: dict[str, Any] = {name: True for name in ("tune", "segment") if options[name]}
    arguments |= parse_settings(options["settings"])
    if options["tagger"] in ("dms", "bidirectional"):
        reader = open_tagged(corpus, reading)
    else:  # These can learn from word boundaries alone.
        reader = corpora_readers.open_corpus(corpus, **reading)
    if options["domain"]:
        stated = {"encoding": reading.get("encoding"), **parse_reading(options["domain_options"])}
        arguments["domain"] = open_tagged(options["domain"], stated)
    if options["dictionary"]:
        arguments["dictionary"] = corpora_readers.open_corpus(
            options["dictionary"], layout="kytea-dictionary", encoding=reading.get("encoding")
        ).tagged_sents()
    address = options["scheduler"]
    with cluster.joblib_backend(address) if address else nullcontext():
        return getattr(nltk_dms, CLASSES[options["tagger"]]).train(
            reader,
            preset=options["preset"],
            seed=options["seed"],
            n_jobs=-1 if address else options["jobs"],
            progress=not options["quiet"],
            **arguments,
        )


def _adapted(
    corpus: tuple[str, ...], reading: dict[str, Any], path: str | None, tagset: str | None
) -> Any:
    model = load_model(path, tagset)
    if not hasattr(model, "adapt"):
        raise ValueError(f"a {type(model).__name__} cannot be adapted; train one on all the data")
    # Told the tags, the reader gives a wrong label's file and line.
    tags = getattr(model, "tags", None)
    return model.adapt(corpora_readers.open_corpus(corpus, **reading, tags=tags))


def _check_options(kind: str) -> None:
    """Refuse an option that would be ignored."""
    context = click.get_current_context()
    for option in context.command.params:
        name = str(option.name)
        kinds = _ONLY_FOR.get(name, (kind,))
        if kind not in kinds and context.get_parameter_source(name) != ParameterSource.DEFAULT:
            needs = "needs --adapt" if "adapt" in kinds else f"needs --tagger {' or '.join(kinds)}"
            problem = "does not go with --adapt" if kind == "adapt" else needs
            raise click.UsageError(f"{option.opts[-1]} {problem}")
    if context.params["domain_options"] and not context.params["domain"]:
        raise click.UsageError("--domain-option needs --domain")
