"""From the options to a report: what is scored, what it is compared with, and what is trained."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import nltk

from corpora_readers import Document
from corpora_readers.tagsets import UNIVERSAL, has_universal_tag, universal_tag
from nltk_dms.cli.corpora import ReaderOptions, open_tagged, parse_reader_options
from nltk_dms.cli.evaluate.options import Options, named_path
from nltk_dms.cli.options import comma_list, parse_settings, refuse
from nltk_dms.cli.terminal import say
from nltk_dms.documents.corpus import Corpus, read_sentences
from nltk_dms.documents.protocols import Tagging
from nltk_dms.evaluation.baselines import baseline_names, train_baseline
from nltk_dms.evaluation.conventions import corpus_tagset
from nltk_dms.evaluation.curve import learning_curve
from nltk_dms.evaluation.experiment import evaluate
from nltk_dms.evaluation.gold import Gold
from nltk_dms.evaluation.report import Report
from nltk_dms.evaluation.unsegmented import UnsegmentedReport, evaluate_unsegmented
from nltk_dms.pipeline.models import Model, open_model
from nltk_dms.taggers.dms import DMSTagger

# The documents, or those of each genre if the user has named the genres.
GoldCorpus = list[Document] | dict[str, list[Document]]

# What is scored: a tagger, or a copy of the gold corpus that some program has tagged.
System = Tagging | list[Document]

_EXAMPLES = 3  # Words quoted for each confusion.


class Scored(NamedTuple):
    """The tag set that is scored.

    With `by_word`, Penn tags become universal ones as the English model maps them, so that *to*
    is always PRT. A user's model from a version 1 file goes by the tag alone.
    """

    tagset: str | None
    by_word: bool = True


def _read_gold(options: Options, scored: Scored) -> GoldCorpus:
    """CORPUS, in the order given, so that a tagged copy lines up with it."""
    parts = [named_path(argument) for argument in options.corpus]
    if not any(part.name for part in parts):
        return _read_tagged(options.corpus, options.reader_options, scored)
    paths_by_genre: dict[str, list[str]] = {}
    for part in parts:
        paths_by_genre.setdefault(part.name or part.path, []).append(part.path)
    return {
        genre: _read_tagged(paths, options.reader_options, scored)
        for genre, paths in paths_by_genre.items()
    }


def _read_tagged(
    paths: Sequence[str], reader_options: ReaderOptions, scored: Scored, split: str = "test"
) -> list[Document]:
    """The documents of some files and folders."""
    column = "upos" if scored.tagset == "upos" else None
    documents = open_tagged(paths, reader_options, column, split).tagged_docs(tagset=column)
    if scored.tagset == "universal":
        return [_with_universal_tags(document, scored.by_word) for document in documents]
    return list(documents)


def _documents_of(gold: GoldCorpus) -> list[Document]:
    """The documents of all the genres."""
    if isinstance(gold, dict):
        return [document for documents in gold.values() for document in documents]
    return gold


def _with_universal_tags(document: Document, by_word: bool) -> Document:
    sentences = []
    for sentence in document:
        sentences.append([(word, _universal(word, tag, by_word)) for word, tag in sentence])
    return Document(sentences, document.id, document.genre, lemmas=document.lemmas)


def _universal(word: str, tag: str | None, by_word: bool) -> str | None:
    """An unknown tag stays, so that a warning names it; the reader would make it X."""
    if tag is None or not has_universal_tag(tag):
        return tag
    if tag in UNIVERSAL and not by_word:
        return UNIVERSAL[tag]
    return universal_tag(word, tag)


def run_experiment(options: Options) -> Report | UnsegmentedReport:
    """Score what the options name, training it first if need be."""
    if options.predictions:
        scored = Scored(options.tagset)
        gold = _checked_gold(options, scored)
        tagged = _read_tagged([options.predictions], options.reader_options, scored)
        return _compare(tagged, gold, options, scored)
    if options.train and not options.model:
        scored = Scored(options.tagset)
        return _compare(None, _checked_gold(options, scored), options, scored)

    model = open_model(options.model, options.tagset)
    scored = Scored("upos" if model.is_upos else options.tagset, model.maps_by_word)
    gold = _checked_gold(options, scored)
    if options.tagset is None and model.has_open_tagset:
        scored = Scored(_picked_tagset(gold, model))
        model = open_model(options.model, scored.tagset)
    if model.segmenter is None:
        return _compare(model.nltk_tagger(), gold, options, scored)
    refuse(["against", "train", "plots"], "does not apply to a model that segments text; drop it")
    return evaluate_unsegmented(model.segmenter, model.tagger, gold, _genres(options))


def _checked_gold(options: Options, scored: Scored) -> GoldCorpus:
    gold = _read_gold(options, scored)
    Gold.read(gold).in_genres(_genres(options))  # A fault here must not wait for the training.
    return gold


def _picked_tagset(gold: GoldCorpus, model: Model) -> str | None:
    """The corpus's tag set, if the model offers it."""
    sentences = [sentence for document in _documents_of(gold) for sentence in document]
    tagset = corpus_tagset(sentences)
    if tagset is None or tagset not in model.tagsets:
        say("Scoring with the classic Penn tags; --tagset chooses others.")
        return None
    say(f"Scoring with --tagset {tagset}, since the corpus uses those tags.")
    return tagset


def _compare(system: System | None, gold: GoldCorpus, options: Options, scored: Scored) -> Report:
    """Score the system beside its others. With none, a new tagger is trained."""
    baselines = baseline_names(comma_list(options.baselines) if options.baselines else [])
    others = {}
    for other in map(named_path, options.against):
        others[other.name or other.path] = _other(other.path, options, scored)
    training = _training_corpus(options, scored)
    if system is None:
        system = _new_tagger(training, options)
    if baselines:
        say(f"Training NLTK's taggers: {', '.join(baselines)}")
    report = evaluate(
        system,
        gold,
        against=others,
        train=training or None,
        baselines=baselines,
        genres=_genres(options),
        examples=0 if options.no_words else _EXAMPLES,
        seed=options.seed,
    )
    if not options.learning_curve:
        return report
    trainers: dict[str, Callable[..., Tagging]]
    trainers = {report.name: partial(_train, options=options, tune=False, progress=False)}
    trainers |= {name: partial(_train_baseline, name=name, seed=options.seed) for name in baselines}
    curves = learning_curve(trainers, training, gold, genres=_genres(options), seed=options.seed)
    return replace(report, curves=curves)


def _genres(options: Options) -> list[str] | None:
    return comma_list(options.genres) if options.genres else None


def _other(path: str, options: Options, scored: Scored) -> System:
    if path == "nltk":
        return _nltks_tagger(scored.tagset)
    if not path.endswith(".dms"):
        return _read_tagged([path], options.reader_options, scored)
    model = open_model(path)
    # A model that a user trained gives the corpus's tags unasked, unless they are to be mapped.
    is_mapped = options.tagset == "universal" or scored.tagset == "upos"
    if is_mapped or (model.has_open_tagset and scored.tagset in model.tagsets):
        model = open_model(path, scored.tagset)
    if (tagger := model.nltk_tagger()) is None:
        raise ValueError(f"{path} holds a {model.kind}, which gives no tags; name a tagger")
    return tagger


def _nltks_tagger(tagset: str | None) -> Tagging:
    try:
        tagger = nltk.PerceptronTagger()
    except LookupError:
        raise ValueError(
            "--against nltk needs NLTK's model; get it with: "
            "python -m nltk.downloader averaged_perceptron_tagger_eng"
        ) from None
    if tagset in ("universal", "upos"):
        raise ValueError(f"--against nltk compares Penn tags, not {tagset} ones; drop one of them")
    return tagger


def _training_corpus(options: Options, scored: Scored) -> list[Document]:
    if not options.train:
        return []
    reader_options = parse_reader_options(options.train_options) or options.reader_options
    return _read_tagged(options.train, reader_options, scored, "train")


def _new_tagger(training: Corpus, options: Options) -> DMSTagger:
    tagger = _train(training, options)
    if options.save_model:
        tagger.save(options.save_model)
    return tagger


def _train(corpus: Corpus, options: Options, **overrides: bool) -> DMSTagger:
    keywords = {"tune": options.tune, **parse_settings(options.settings), **overrides}
    preset = options.preset or "default"
    return DMSTagger.train(corpus, preset, seed=options.seed, n_jobs=options.jobs, **keywords)


def _train_baseline(corpus: Corpus, name: str, seed: int) -> Tagging:
    return train_baseline(name, read_sentences(corpus), seed)
