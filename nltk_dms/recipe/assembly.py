"""The shipped model: its features and settings, its training, and its tuning on the dev sets.

The dev sets give the probabilities' scale, the margins of the first stage and of the network, and
the selector's threshold. Cross-validation, as in `DMSTagger.train`, would triple the time, and this
model's training text is mostly model-labelled.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from nltk_dms.decoding.engine import WIDE
from nltk_dms.evaluation.metrics import word_verdicts
from nltk_dms.features.tables import WordTable
from nltk_dms.model.dynamic import DOMAIN, GENERAL, ROLES, DynamicModel, Selector, UposConverter
from nltk_dms.model.linear import LinearModel
from nltk_dms.model.network import LARGEST_LINEAR_WEIGHT, Network
from nltk_dms.recipe.conventions import Documents, Sentence
from nltk_dms.recipe.training_data import Knowledge, Material, TrainingData, training_data
from nltk_dms.training.calibration import (
    THE_MODEL,
    Scored,
    best_factor,
    held_out_scores,
    plain_decoder,
    scaled,
)
from nltk_dms.training.selection import count_vocabulary, derive_threshold
from nltk_dms.training.settings import resolve
from nltk_dms.training.task import Task, data_size, provenance, run_all
from nltk_dms.training.tokens import Floats, Tokens
from nltk_dms.training.upos import converter_documents, train_upos

# Over one word. These are summed once for each word type, and make up the first stage.
_SINGLE_WORD = (
    *(f"lower[{offset}]" for offset in (-2, -1, 0, 1, 2)),
    *(f"lower.class[{offset}]" for offset in (-2, -1, 0, 1, 2)),
    *(f"lower.cluster[{offset}]" for offset in (-2, -1, 0, 1, 2)),
    *(f"lower.guess[{offset}]" for offset in (-1, 0, 1, 2)),
    *(f"shape[{offset}]" for offset in (-2, -1, 0, 1, 2)),
    *(f"lower.prefix{length}[0]" for length in (1, 2, 3, 4)),
    *(f"lower.suffix{length}[0]" for length in (1, 2, 3, 4, 5)),
    *("lower.suffix3[-1]", "lower.suffix3[1]"),
    *("simple[0]", "head[0]", "tail[0]", "tail.class[0]", "tail.guess[0]"),
)
# Each of these costs time at every token that the first stage leaves open.
_IN_CONTEXT = (
    "lower[-1] lower[0]",
    "lower[0] lower[1]",
    "lower[-1] lower.class[0]",
    "lower.class[0] lower[1]",
    "lower[0] lower.class[1]",
    "lower.class[1] lower.class[2]",
    "lower.class[-1] lower.class[0] lower.class[1]",
    "lower.guess[0] lower.guess[1]",
    "lower.cluster[0] lower.class[1]",
    "case[-1] case[0] case[1]",
    "case[-1] case[0] lower.class[0]",
    "style case[0]",
    "style lower[0]",
    "style lower.class[0]",
    # An auxiliary some way back tells of a bare verb, as in "Does the lid fit ?"
    "lower[-3] case[1]",
    "lower[-4] case[1]",
    "tag[-1]",
    "tag[-2] tag[-1]",
    "tag[-3] tag[-2] tag[-1]",
    "tag[-1] lower[0]",
    "tag[-1] lower.class[0]",
    "tag[-1] lower.cluster[0]",
    "tag[-2] lower[-1]",
)
# Each new article brings new terms, so the domain model leans more on spelling and context.
_FOR_TERMS = (
    *("word[0]", "lower.prefix5[0]", "lower.suffix6[0]", "lower.suffix2[1]"),
    *("lower[-1] shape[0]", "shape[0] lower[1]", "lower[-2] lower[-1]", "lower[1] lower[2]"),
)
_TEMPLATES = _SINGLE_WORD + _IN_CONTEXT
SETTINGS: Mapping[str, object] = {
    "templates": {"domain": _TEMPLATES + _FOR_TERMS, "general": _TEMPLATES},
    "learner": "loglinear",
    "C": 1.0,
    "epochs": 3,
    "hiding": {"domain": 3.0, "general": 1.0},
    "min_count": 3,
    "recase": 0.15,
    "sure": 0.997,
    "document_frequency": {"domain": 0, "general": 1},
    "max_features": {"domain": 195_000, "general": 235_000},  # What memory at start-up allows.
}
_ABOUT = {
    "name": "english",
    "sources": "EWT, GUM, MASC and CRAFT; model-labelled text: see MODEL_CARD.md",
    "licence": "CC BY-SA 4.0: see MODEL_CARD.md",
}
_GUESS_LEVELS = [0.03, 0.2, 0.6, 0.9]  # The shares at which a guessed tag counts as likelier.

DevSets = Mapping[str, Documents]
TrainNetworks = Callable[[Task, Knowledge], Sequence[Network]]  # It needs torch.

_MARGINS = np.arange(6, 1.9, -0.25).tolist()  # The first stage's, in log probability.
_MOST_LOSS = 0.04  # The points of word accuracy that the first stage may cost on any dev set.
_MOST_UPOS_LOSS = 0.02
_NO_SHARE = 1e-9  # Stands for a probability of 0, which has no logarithm.
# What the linear scores count for beside the network's.
_LINEAR_SHARES = (0.15, 0.3, 0.45, 0.6, 0.8)
_DOUBT_MARGINS = (1.0, 1.5, 2.0, 2.5)  # A wider one sends more words to the network,
_WORTH_WIDENING = 0.03  # which must gain so many points.


def english_model(material: Material, train_networks: TrainNetworks, n_jobs: int) -> DynamicModel:
    """The two models with their networks, their selector and the converter to UPOS, all tuned."""
    data = training_data(material)
    task = training_task(data, material.knowledge)
    jobs = [partial(task.train, DOMAIN), partial(task.train, GENERAL)]
    domain, general = run_all(jobs, "Training", n_jobs, progress=True)
    networks = train_networks(task, material.knowledge)
    domain = with_network(tuned(domain, data.domain_dev), networks[DOMAIN], data.domain_dev)
    general = with_network(tuned(general, data.general_dev), networks[GENERAL], data.general_dev)
    dev_sets = data.domain_dev | data.general_dev
    return DynamicModel(
        domain=domain,
        general=general,
        selector=with_threshold(task.selector(), domain, general, dev_sets),
        vocabulary=count_vocabulary(task.tokens, task.in_domain),
        about=_record(task),
        ontonotes=True,
        cuts_passages=True,
        upos=upos_converter(material),
    )


def upos_converter(material: Material) -> UposConverter:
    """The converter, with a first stage of its own."""
    converter = train_upos(material.general, material.universal)
    dev_sets = {
        title: converter_documents(material.general_dev[title], universal, converter.masked)
        for title, universal in material.universal_dev.items()
    }
    return replace(converter, classifier=tuned(converter.classifier, dev_sets, _MOST_UPOS_LOSS))


def training_task(
    data: TrainingData, knowledge: Knowledge, settings: Mapping[str, object] = SETTINGS
) -> Task:
    """The training data as arrays, with the tables of word knowledge."""
    corpus = [*data.both, *data.general_only]
    tables = {
        "guess": WordTable.of_strings(_summaries(knowledge.guesses, knowledge.tags)),
        "cluster": WordTable.of_strings(knowledge.clusters),
    }
    task = Task.of(corpus, data.domain_only, resolve("default", settings), 0, tables=tables)
    return replace(
        task,
        tokens=replace(task.tokens, guesses=knowledge.guesses_over(task.tokens.tags)),
        general_only=(task.tokens.document >= len(data.both)) & ~task.in_domain,
    )


def _summaries(guesses: Mapping[str, Floats], tags: Sequence[str]) -> dict[str, str]:
    """Each guess as its two likeliest tags with their levels, such as ``NN:2|VB:1``."""
    shares = np.array(list(guesses.values()))
    best_two = np.argsort(-shares, axis=1, kind="stable")[:, :2]
    levels = np.digitize(np.take_along_axis(shares, best_two, axis=1), _GUESS_LEVELS) - 1
    summaries = {}
    for word, numbers, own_levels in zip(guesses, best_two.tolist(), levels.tolist(), strict=True):
        pairs = zip(numbers, own_levels, strict=True)
        summaries[word] = "|".join(f"{tags[n]}:{level}" for n, level in pairs if level >= 0)
    return summaries


def _record(task: Task) -> dict[str, object]:
    """What the model's file says of how it was made."""
    record = provenance(_ABOUT, task.seed)
    record["settings"] = {name: asdict(task.settings[role]) for role, name in enumerate(ROLES)}
    record["data"] = {name: data_size(task.learned_by(role)) for role, name in enumerate(ROLES)}
    return record


def tuned(model: LinearModel, dev_sets: DevSets, most_loss: float = _MOST_LOSS) -> LinearModel:
    """The model calibrated, and with the smallest early margin that costs little."""
    documents = [document for dev_set in dev_sets.values() for document in dev_set]
    scored = held_out_scores(model, Tokens.of(documents, model.tags, model.features))
    model = scaled(model, best_factor(scored))

    in_full = _accuracies(model, dev_sets)
    for margin in _MARGINS:
        hastier = replace(model, early_margin=margin)
        if np.max(in_full - _accuracies(hastier, dev_sets)) > most_loss:
            break
        model = hastier
    return model


def with_network(model: LinearModel, network: Network, dev_sets: DevSets) -> LinearModel:
    """The model with its network, weighed, calibrated, and given the words on which it pays."""

    def accuracy(candidate: Network) -> float:
        return float(_accuracies(replace(model, network=candidate), dev_sets).mean())

    one = model.weights.scale / network.scale
    weights = [min(round(share * one), LARGEST_LINEAR_WEIGHT) for share in _LINEAR_SHARES]
    network = max((replace(network, linear_weight=weight) for weight in weights), key=accuracy)

    candidates = [replace(network, margin=margin) for margin in _DOUBT_MARGINS]
    accuracies = np.array(list(map(accuracy, candidates)))
    network = candidates[np.argmax(accuracies > accuracies.max() - _WORTH_WIDENING)]

    factor = best_factor(_second_opinions(replace(model, network=network), dev_sets))
    return replace(model, network=replace(network, scale=network.scale * factor))


def _second_opinions(model: LinearModel, dev_sets: DevSets) -> Scored:
    """The log probabilities at the doubtful words."""
    assert model.network is not None
    decoder = plain_decoder(model)
    rows = []
    gold = []
    for sentence in (s for dev_set in dev_sets.values() for s in _sentences(dev_set)):
        words = [word for word, _ in sentence]
        found = decoder.probabilities(words, THE_MODEL, None, WIDE, 0.0)
        margins = decoder.margins(words, THE_MODEL)
        for (_, tag), (_, shares), margin in zip(sentence, found, margins, strict=True):
            if margin < model.network.margin:
                rows.append([max(shares.get(other, 0), _NO_SHARE) for other in model.tags])
                gold.append(model.tags.index(tag))
    scores = np.log(np.array(rows, np.float32).reshape(-1, len(model.tags)))
    return Scored(scores, np.array(gold, np.int32))


def with_threshold(
    selector: Selector, domain: LinearModel, general: LinearModel, dev_sets: DevSets
) -> Selector:
    """The selector with the threshold that gets the most words of the dev sets right."""
    sentences = [sentence for dev_set in dev_sets.values() for sentence in _sentences(dev_set)]
    decoder = plain_decoder(general, selector)
    similarities = np.array([decoder.similarity(words) for words in _untagged(sentences)])
    gains = _words_right(domain, sentences) - _words_right(general, sentences)
    return replace(selector, threshold=derive_threshold(selector.measure, similarities, gains))


def _accuracies(model: LinearModel, dev_sets: DevSets) -> NDArray[np.float64]:
    """The word accuracy on each dev set, in per cent."""
    decoder = plain_decoder(model)
    accuracies = []
    for dev_set in dev_sets.values():
        sentences = _sentences(dev_set)
        verdicts = word_verdicts(sentences, decoder.tag_sents(_untagged(sentences), THE_MODEL))
        accuracies.append(100 * np.mean(verdicts))
    return np.array(accuracies)


def _words_right(model: LinearModel, sentences: list[Sentence]) -> NDArray[np.int64]:
    """How many words of each sentence the model tags right."""
    tagged = plain_decoder(model).tag_sents(_untagged(sentences), THE_MODEL)
    pairs = zip(sentences, tagged, strict=True)
    return np.array([sum(word_verdicts([gold], [found])) for gold, found in pairs])


def _sentences(documents: Documents) -> list[Sentence]:
    return [sentence for document in documents for sentence in document]


def _untagged(sentences: list[Sentence]) -> list[list[str]]:
    return [[word for word, _ in sentence] for sentence in sentences]
