"""From the options to a report: what is scored, what it is compared with, and what is trained."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import nltk

from corpora_readers import Document
from corpora_readers.tagsets import UPOS
from nltk_dms.cli.corpora import parse_reader_options
from nltk_dms.cli.evaluate.options import Options, named_path
from nltk_dms.cli.evaluate.reading import GoldCorpus, Scored, documents_of, read_gold, read_tagged
from nltk_dms.cli.models import Model, open_model
from nltk_dms.cli.options import comma_list, refuse
from nltk_dms.cli.settings import parse_settings
from nltk_dms.cli.terminal import say
from nltk_dms.documents.corpus import Corpus, read_sentences
from nltk_dms.documents.protocols import Tagging
from nltk_dms.evaluation.baselines import baseline_names, train_baseline
from nltk_dms.evaluation.curve import learning_curve
from nltk_dms.evaluation.experiment import evaluate
from nltk_dms.evaluation.gold import Gold
from nltk_dms.evaluation.report import Report
from nltk_dms.evaluation.tagset_choice import corpus_tagset
from nltk_dms.evaluation.unsegmented import UnsegmentedReport, evaluate_unsegmented
from nltk_dms.taggers.dms import DMSTagger

# What is scored: a tagger, or a copy of the gold corpus that some program has tagged.
Contestant = Tagging | list[Document]

_EXAMPLES = 3  # Words quoted for each confusion.


def run_experiment(options: Options) -> Report | UnsegmentedReport:
    """Score what the options name, training it first if need be."""
    if options.predictions:
        scored = Scored(options.tagset)
        gold = _checked_gold(options, scored)
        tagged = read_tagged([options.predictions], options.reader_options, scored)
        return _compare(tagged, gold, options, scored)
    if options.train and not options.model:
        scored = Scored(options.tagset)
        return _compare(None, _checked_gold(options, scored), options, scored)

    model = _open_scored(options.model, options.tagset)
    scored = Scored(options.tagset, model.maps_by_word)
    gold = _checked_gold(options, scored)
    if options.tagset is None and model.has_open_tagset:
        scored = Scored(_picked_tagset(gold, model))
        model = open_model(options.model, scored.tagset)
    if model.segmenter is None:
        return _compare(model.nltk_tagger(), gold, options, scored)
    refuse(["against", "train", "plots"], "does not apply to a model that segments text; drop it")
    return evaluate_unsegmented(model.segmenter, model.tagger, gold, _genres(options))


def _checked_gold(options: Options, scored: Scored) -> GoldCorpus:
    gold = read_gold(options, scored)
    Gold.read(gold).in_genres(_genres(options))  # A fault here must not wait for the training.
    return gold


def _open_scored(path: str | None, tagset: str | None) -> Model:
    """A model in the tag set that is scored. One that was trained on UPOS tags has it already."""
    if tagset == "upos":
        model = open_model(path)
        if model.tags and set(model.tags) <= UPOS:
            return model
    return open_model(path, tagset)


def _picked_tagset(gold: GoldCorpus, model: Model) -> str | None:
    """The corpus's tag set, if the model offers it."""
    sentences = [sentence for document in documents_of(gold) for sentence in document]
    tagset = corpus_tagset(sentences)
    if tagset is None or tagset not in model.tagsets:
        say("Scoring with the classic Penn tags; --tagset chooses others.")
        return None
    say(f"Scoring with --tagset {tagset}, since the corpus uses those tags.")
    return tagset


def _compare(
    contestant: Contestant | None, gold: GoldCorpus, options: Options, scored: Scored
) -> Report:
    """Score the contestant beside its rivals. With none, a new tagger is trained."""
    baselines = baseline_names(comma_list(options.baselines) if options.baselines else [])
    rivals = {}
    for rival in map(named_path, options.against):
        rivals[rival.name or rival.path] = _rival(rival.path, options, scored)
    training = _training_corpus(options, scored)
    if contestant is None:
        contestant = _new_tagger(training, options)
    if baselines:
        say(f"Training NLTK's taggers: {', '.join(baselines)}")
    report = evaluate(
        contestant,
        gold,
        against=rivals,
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


def _rival(path: str, options: Options, scored: Scored) -> Contestant:
    if path == "nltk":
        return _nltks_tagger(scored.tagset)
    if not path.endswith(".dms"):
        return read_tagged([path], options.reader_options, scored)
    model = open_model(path)
    # A model that a user trained gives the corpus's tags unasked, unless they are to be mapped.
    is_mapped = options.tagset in ("universal", "upos")
    if is_mapped or (model.has_open_tagset and scored.tagset in model.tagsets):
        model = _open_scored(path, scored.tagset)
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
    return read_tagged(options.train, reader_options, scored)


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
