"""Training the network that gives a second opinion, and rounding it to integers.

It must learn where a linear model goes wrong on new text. So the tags that it sees in training come
from two quick linear models, each of which has learned only the other half of the documents.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import torch
from torch import nn
from tqdm.auto import tqdm

from nltk_dms.features.forms import STYLES
from nltk_dms.features.hashing import ABSENT, BOUNDARY, hash_text
from nltk_dms.features.tables import Keys, find
from nltk_dms.features.templates import Template
from nltk_dms.model import network as shape
from nltk_dms.model.dynamic import DOMAIN, GENERAL, ROLES
from nltk_dms.model.network import HIDDEN, TAG_REACH, VECTOR_SIZE, WORD_REACH, Network
from nltk_dms.recipe.knowledge import word_descriptions
from nltk_dms.recipe.teacher import number_type
from nltk_dms.recipe.training_data import Knowledge
from nltk_dms.training.calibration import THE_MODEL, plain_decoder, predicted_tags
from nltk_dms.training.linear import train_linear
from nltk_dms.training.task import Task
from nltk_dms.training.tokens import Ints, Mask, Tokens

_WORD = Template.parse("lower[0]")
_PARTS = (
    *("shape[0]", "lower.guess[0]", "tail.guess[0]"),
    *("lower.prefix3[0]", "lower.suffix2[0]", "lower.suffix3[0]", "lower.suffix4[0]"),
)
_FEWEST_WORD_TOKENS = 15  # A rarer word gets a vector only if an encoder has it in one piece.
_FEWEST_PART_TOKENS = 100
_EARLY_MARGIN = 3.0  # The network learns from the words that such a first stage leaves open.
_DOMAIN_SHARE = 0.2  # Of the text that both models learn, this much is shown as the domain's.

# A word of n tokens is hidden with probability h / (h + n): wholly, or but for its description.
_HIDING = 1
_OWN_VECTOR_HIDING = 8
_OWN_TAG_HIDING = 0.5  # Or the network would learn little but to repeat the linear model's tag.
_TAG_HIDING = 0.1  # Of any tag around the word.
_DROPOUT = 0.15
_EPOCHS = 8
_BATCH_SIZE = 2048
_WARM_UP_STEPS = 50
_LEARNING_RATE = 8e-3
_WORD_LEARNING_RATE = 0.1
_WEIGHT_DECAY = 0.05

# So many integers stand for 1 in the vectors and the hidden units, and in the output weights.
_ACTIVATION_ONE = 16
_OUTPUT_ONE = 64
_LARGEST_ACTIVATION = shape.HIGHEST / _ACTIVATION_ONE
_INPUT_OFFSET = shape.ZERO / _ACTIVATION_ONE


def train_networks(task: Task, knowledge: Knowledge) -> list[Network]:
    """A network for each role. They differ only in a bias, and are not yet tuned."""
    torch.manual_seed(0)
    vocabulary = _Vocabulary(task, knowledge)
    examples = _examples(task, *_held_out_tags(task))
    module = _Module(vocabulary, len(task.tokens.tags))
    _fit(module, examples)
    with torch.no_grad():
        return [module.rounded(role) for role in (DOMAIN, GENERAL)]


def _held_out_tags(task: Task) -> tuple[Ints, Mask]:
    """Each token's tag from a model that has not seen it, and whether that model scored it."""
    tokens = task.tokens
    settings = replace(task.settings[GENERAL], epochs=1, max_features=0)
    tags = np.zeros(len(tokens), np.int32)
    is_open = np.zeros(len(tokens), bool)
    for half in tqdm((tokens.document % 2 == 0, tokens.document % 2 == 1), "Tagging halves"):
        model = train_linear(tokens.subset(~half), task.features[GENERAL], settings, task.seed)
        decoder = plain_decoder(replace(model, early_margin=_EARLY_MARGIN))
        unseen = tokens.subset(half)
        tags[half] = predicted_tags(decoder, unseen)
        margins = [m for words in unseen.sentences() for m in decoder.margins(words, THE_MODEL)]
        is_open[half] = np.isfinite(margins)
    return tags, is_open


class _Vocabulary:
    """The features that get a vector, and those of each word type. The last type is the boundary.

    Words and parts are numbered from 1, so that 0 stands for none.
    """

    def __init__(self, task: Task, knowledge: Knowledge) -> None:
        tokens = task.tokens
        lower = tokens.form("lower")
        counts = dict(zip(lower.texts, np.bincount(lower.numbers).tolist(), strict=True))
        frequent = [word for word, count in counts.items() if count >= _FEWEST_WORD_TOKENS]
        words = sorted({*frequent, *knowledge.clusters})
        numbers = {word: number for number, word in enumerate(words, 1)}
        type_numbers = np.array([numbers.get(word, 0) for word in lower.texts])

        self.word_keys = np.array([_WORD.key([hash_text(word)]) for word in words], np.uint64)
        self.word_counts = torch.tensor([0, *(counts.get(word, 0) for word in words)])
        self.descriptions = torch.from_numpy(word_descriptions(["", *words], knowledge))
        self.words = torch.tensor([*type_numbers[tokens.words.form("lower").numbers], 0])

        keys = np.column_stack([self._type_keys(task, text) for text in _PARTS])
        distinct, places = np.unique(keys.ravel(), return_inverse=True)
        type_counts = np.append(np.bincount(tokens.word), len(tokens.starts))
        totals = np.bincount(places, type_counts.repeat(len(_PARTS)))
        self.part_keys = distinct[(totals >= _FEWEST_PART_TOKENS) & (distinct != ABSENT)]
        self.parts = torch.from_numpy(find(self.part_keys, keys) + 1)

    @staticmethod
    def _type_keys(task: Task, text: str) -> Keys:
        template = Template.parse(text)
        values = task.tokens.words.values(template.atoms[0].attribute, task.features[GENERAL])
        return template.column([np.append(values, np.uint64(BOUNDARY))], len(values) + 1)


class _Examples(NamedTuple):
    """Each tensor has a row for each example."""

    words: torch.Tensor  # The word types around it.
    context: torch.Tensor  # The tags around it, then the style and the role.
    gold: torch.Tensor
    runner_up: torch.Tensor
    doubt: torch.Tensor


def _examples(task: Task, tags: Ints, is_open: Mask) -> _Examples:
    tokens = task.tokens
    chosen = np.flatnonzero(is_open)
    style_values = np.array([hash_text(style) for style in STYLES], np.uint64)
    styles = (tokens.style[chosen, None] == style_values).argmax(axis=1)
    is_lent = np.random.default_rng(0).random(len(tokens)) < _DOMAIN_SHARE
    roles = np.where(task.in_domain | (is_lent & ~task.general_only), DOMAIN, GENERAL)
    around = _windows(tokens, chosen, tags, TAG_REACH, boundary=len(tokens.tags))
    words = _windows(tokens, chosen, tokens.word, WORD_REACH, boundary=len(tokens.words.texts))
    return _Examples(
        words=torch.from_numpy(words),
        context=torch.from_numpy(np.column_stack([around, styles, roles[chosen]])),
        gold=torch.from_numpy(tokens.tag[chosen]),
        runner_up=torch.from_numpy(tokens.runner_up[chosen]),
        doubt=torch.from_numpy(tokens.doubt[chosen]),
    )


def _windows(tokens: Tokens, chosen: np.ndarray, values: Ints, reach: int, boundary: int) -> Ints:
    """For each chosen token, the values of the tokens within reach."""
    offsets = np.arange(-reach, reach + 1)
    is_inside = (offsets >= -tokens.before[chosen, None]) & (offsets <= tokens.after[chosen, None])
    return np.where(is_inside, values.take(chosen[:, None] + offsets, mode="clip"), boundary)


class _Module(nn.Module):
    """The network in floating point.

    A word's vector is a projection of what the pretrained encoders know of it, plus its own.
    """

    def __init__(self, vocabulary: _Vocabulary, tag_count: int) -> None:
        super().__init__()
        self.vocabulary = vocabulary
        self.tag_count = tag_count
        word_count, description_size = vocabulary.descriptions.shape
        self.own = nn.Embedding(word_count, VECTOR_SIZE, padding_idx=0, sparse=True)
        self.projection = nn.Linear(description_size, VECTOR_SIZE)
        self.parts = nn.Embedding(len(vocabulary.part_keys) + 1, VECTOR_SIZE, padding_idx=0)
        nn.init.zeros_(self.own.weight)
        self.parts.weight.data *= 0.1
        self.hidden = nn.Linear(shape.INPUTS, HIDDEN)
        self.output = nn.Linear(HIDDEN, tag_count)

        # The rows of the model file, then one for each role, and two for hidden tags.
        sizes = [tag_count + 1] * (2 * TAG_REACH + 1) + [len(STYLES), len(ROLES)]
        self.row_starts = torch.tensor([0, *sizes]).cumsum(0)[:-1]
        self.rows = nn.Parameter(torch.zeros(sum(sizes) + 2, HIDDEN))

    def forward(self, words: torch.Tensor, context: torch.Tensor) -> torch.Tensor:
        types, places = torch.unique(words, return_inverse=True)
        inputs = nn.functional.embedding(places, self._vectors(types)).flatten(1)
        inputs = nn.functional.dropout(inputs, _DROPOUT)
        rows = context + self.row_starts
        tag_rows = rows[:, : 2 * TAG_REACH + 1]
        tag_rows[torch.rand(len(rows)) < _OWN_TAG_HIDING, TAG_REACH] = len(self.rows) - 2
        tag_rows[torch.rand(tag_rows.shape) < _TAG_HIDING] = len(self.rows) - 1
        precision = number_type()
        with torch.autocast("cpu", enabled=precision is torch.bfloat16):
            fires = torch.zeros(len(rows), len(self.rows), dtype=precision).scatter_(1, rows, 1.0)
            hidden = (self.hidden(inputs) + fires @ self.rows).clamp(0, _LARGEST_ACTIVATION)
            return self.output(hidden).float()

    def _vectors(self, types: torch.Tensor) -> torch.Tensor:
        words = self.vocabulary.words[types]
        counts = self.vocabulary.word_counts[words]
        chance = torch.rand(len(words))
        is_known = (words > 0) & (chance > _HIDING / (_HIDING + counts))
        has_own = chance > _OWN_VECTOR_HIDING / (_OWN_VECTOR_HIDING + counts)
        vectors = self.projection(self.vocabulary.descriptions[words]) * is_known[:, None]
        vectors += self.own(words * has_own) + self.parts(self.vocabulary.parts[types]).sum(1)
        return vectors.clamp(-_INPUT_OFFSET, _LARGEST_ACTIVATION - _INPUT_OFFSET)

    def keep_in_range(self) -> None:
        """Let no weight grow past what 8 bits can hold."""
        for weights, one in (
            (self.hidden.weight, shape.HIDDEN_UNIT),
            (self.output.weight, _OUTPUT_ONE),
        ):
            weights.data.clamp_(-shape.HIGHEST / one, shape.HIGHEST / one)

    def rounded(self, role: int) -> Network:
        """The network of one role, in integers."""
        vocabulary = self.vocabulary
        word_vectors = self.projection(vocabulary.descriptions) + self.own.weight
        vectors = torch.cat([word_vectors[1:], self.parts.weight[1:]])
        all_keys = np.concatenate([vocabulary.word_keys, vocabulary.part_keys])
        keys, order = np.unique(all_keys, return_index=True)

        total_one = _ACTIVATION_ONE * shape.HIDDEN_UNIT
        score_one = _ACTIVATION_ONE * _OUTPUT_ONE
        hidden_weights = _bytes(self.hidden.weight.T * shape.HIDDEN_UNIT)
        role_start = self.row_starts[-1]
        bias = total_one * (self.hidden.bias + self.rows[role_start + role])
        bias += shape.HIDDEN_UNIT / 2  # So that the division rounds to the nearest.
        bias -= shape.ZERO * torch.from_numpy(hidden_weights).reshape(-1, HIDDEN).sum(0)
        return Network(
            templates=(_WORD.text, *_PARTS),
            keys=keys,
            vectors=_bytes(vectors[order] * _ACTIVATION_ONE),
            hidden_weights=hidden_weights,
            hidden_bias=bias.round().int().numpy(),
            context_rows=_bytes(self.rows[:role_start] * total_one / shape.ROW_UNIT),
            output_weights=_bytes(self.output.weight.T * _OUTPUT_ONE),
            output_bias=(self.output.bias * score_one).round().int().numpy(),
            linear_weight=0,
            margin=_EARLY_MARGIN,
            scale=1 / score_one,
        )


def _bytes(numbers: torch.Tensor) -> np.ndarray:
    return numbers.round().clamp(-shape.HIGHEST, shape.HIGHEST).to(torch.int8).flatten().numpy()


def _fit(module: _Module, examples: _Examples) -> None:
    batches: list[torch.Tensor] = []
    for _ in range(_EPOCHS):
        batches += torch.randperm(len(examples.gold)).split(_BATCH_SIZE)
    shared = [weights for weights in module.parameters() if weights is not module.own.weight]
    optimizers = [
        torch.optim.AdamW(shared, _LEARNING_RATE, weight_decay=_WEIGHT_DECAY, fused=True),
        torch.optim.Adagrad(
            [module.own.weight], _WORD_LEARNING_RATE, initial_accumulator_value=1e-7
        ),
    ]

    def rate(step: int) -> float:
        return min((step + 1) / _WARM_UP_STEPS, 1 - step / len(batches))

    schedules = [torch.optim.lr_scheduler.LambdaLR(optimizer, rate) for optimizer in optimizers]
    with torch.sparse.check_sparse_tensor_invariants(False):
        for batch in tqdm(batches, "Training the network", mininterval=30):
            words, context, gold, runner_up, doubt = (column[batch] for column in examples)
            logs = module(words, context).log_softmax(1)
            rows = torch.arange(len(batch))
            loss = -torch.lerp(logs[rows, gold], logs[rows, runner_up], doubt).mean()
            loss.backward()
            for optimizer, schedule in zip(optimizers, schedules, strict=True):
                optimizer.step()
                optimizer.zero_grad()
                schedule.step()
            module.keep_in_range()
