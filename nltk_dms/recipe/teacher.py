"""The teacher: RoBERTa fine-tuned as a tagger. It labels plain text for the fast model.

The treebanks follow different conventions, so the teacher has an output layer for each, which is
added to one that they share. It learns from every treebank as it is, and one pass over a sentence
gives its tags in each treebank's conventions.

Fine-tuning learns a change of low rank to each matrix (LoRA: Hu et al., 2021), which on a CPU takes
little over half the time of learning the matrices themselves.
"""

import random
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import torch
from torch import nn
from tqdm.auto import tqdm
from transformers import AutoModelForTokenClassification, AutoTokenizer, PreTrainedModel

from corpora_readers.io.atomic import replacing
from nltk_dms.recipe.teacher_data import Example, Treebank
from nltk_dms.training.tokens import Floats

ENCODER = "FacebookAI/roberta-base"
_LAYERS = 10  # Of 12. Parts of speech are settled below the top, so the rest only cost time.
_FROZEN_LAYERS = 1  # Frozen lower layers keep unseen words in the same space as seen ones.
_RANK = 48
_LEARNING_RATE = 1.5e-3
_WARM_UP_STEPS = 60
_BATCH_PIECES = 768
_ATTENTION = "eager"  # On sentences this short, the default takes nearly twice as long.
_CHECKPOINT_SECONDS = 240
_UNKNOWN_TAG = "XX"  # MASC's tag for a word that was not tagged. It teaches nothing.
_IGNORED = -100  # The target that `cross_entropy` skips.
_PIECES_PER_WORD = 4  # A longer word keeps its first piece and its last ones.
# RoBERTa cuts curly punctuation into bytes, and has rarely seen NLTK's quotes.
_PLAIN = str.maketrans({"’": "'", "‘": "'", "“": '"', "”": '"'})


class _Encoded(NamedTuple):
    """A sentence as the network reads it."""

    pieces: list[int]
    word_starts: list[int]


class Teacher:
    """A fine-tuned encoder, read from the folder that `fine_tune` wrote."""

    def __init__(self, folder: Path) -> None:
        self._network = AutoModelForTokenClassification.from_pretrained(
            folder, attn_implementation=_ATTENTION, dtype=number_type()
        )
        self.tags: list[str] = self._network.config.tags

    def probabilities(self, sentences: Sequence[Sequence[str]]) -> list[Floats]:
        """For each sentence, an array with the axes word, `Treebank` and tag."""
        encoded = _encode(sentences)
        found: dict[int, Floats] = {}
        with torch.inference_mode():
            for batch in tqdm(list(_batches(encoded)), "Labelling", mininterval=10):
                logits = _word_logits(self._network, [encoded[i] for i in batch])
                lengths = [len(sentences[i]) for i in batch]
                for i, rows in zip(batch, logits.softmax(-1).split(lengths), strict=True):
                    found[i] = rows.numpy()
        return [found[i] for i in range(len(sentences))]


def fine_tune(examples: Sequence[Example], folder: Path, checkpoint: Path) -> None:
    """Train the teacher for one epoch and save it. A stopped run goes on from `checkpoint`."""
    torch.manual_seed(0)
    tags = sorted({tag for example in examples for _, tag in example.sentence} - {_UNKNOWN_TAG})
    network = _pretrained(tags)
    encoded = _encode([[word for word, _ in example.sentence] for example in examples])
    batches = list(_batches(encoded))
    random.Random(0).shuffle(batches)

    learned = [weights for weights in network.parameters() if weights.requires_grad]
    optimizer = torch.optim.AdamW(learned, _LEARNING_RATE, betas=(0.9, 0.98), fused=True)
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimizer, lambda step: min((step + 1) / _WARM_UP_STEPS, 1 - step / len(batches))
    )
    state = {"network": network, "optimizer": optimizer, "schedule": schedule}
    if checkpoint.exists():
        for name, saved in torch.load(checkpoint).items():
            state[name].load_state_dict(saved)

    saved_at = time.monotonic()
    done = schedule.last_epoch
    progress = tqdm(batches[done:], "Fine-tuning", len(batches), initial=done, mininterval=60)
    for batch in progress:
        logits = _word_logits(network, [encoded[i] for i in batch])
        loss = _loss(logits, [examples[i] for i in batch], tags)
        loss.backward()
        nn.utils.clip_grad_norm_(learned, 1.0)
        optimizer.step()
        optimizer.zero_grad()
        schedule.step()
        progress.set_postfix(loss=loss.item(), refresh=False)
        if time.monotonic() - saved_at > _CHECKPOINT_SECONDS:
            with replacing(checkpoint) as stream:
                torch.save({name: part.state_dict() for name, part in state.items()}, stream)
            saved_at = time.monotonic()
    for name, module in list(network.named_modules()):
        if isinstance(module, _LowRank):
            network.set_submodule(name, module.merged())
    network.save_pretrained(folder)


class _LowRank(nn.Module):
    """A frozen linear layer, plus a learned product of two thin matrices."""

    def __init__(self, frozen: nn.Linear) -> None:
        super().__init__()
        self.frozen = frozen
        deviation = (3 * frozen.in_features) ** -0.5
        self.down = nn.Parameter(deviation * torch.randn(frozen.in_features, _RANK))
        self.up = nn.Parameter(torch.zeros(_RANK, frozen.out_features))

    def forward(self, inputs: torch.Tensor) -> torch.Tensor:
        rows = inputs.flatten(end_dim=-2)
        thin = rows @ self.down.to(rows.dtype)
        outputs = torch.addmm(self.frozen(rows), thin, self.up.to(rows.dtype))
        return outputs.unflatten(0, inputs.shape[:-1])

    def merged(self) -> nn.Linear:
        """One linear layer that does the same."""
        self.frozen.weight.data += (self.down @ self.up).T.detach()
        return self.frozen


def _loss(logits: torch.Tensor, batch: Sequence[Example], tags: Sequence[str]) -> torch.Tensor:
    """The cross-entropy of the gold tags, each under its own treebank's output layer."""
    numbers = {tag: number for number, tag in enumerate(tags)} | {_UNKNOWN_TAG: _IGNORED}
    gold = [numbers[tag] for example in batch for _, tag in example.sentence]
    treebanks = [example.treebank for example in batch for _ in example.sentence]
    own_logits = logits[torch.arange(len(gold)), torch.tensor(treebanks)]
    return nn.functional.cross_entropy(own_logits, torch.tensor(gold), ignore_index=_IGNORED)


def number_type() -> torch.dtype:
    """16 bits are several times as fast if the processor multiplies in them, and else far slower.

    8 bits cost an earlier teacher up to 0.6 points on the dev sets.
    """
    return torch.bfloat16 if torch.cpu.get_capabilities().get("avx512_bf16") else torch.float32


def _pretrained(tags: Sequence[str]) -> PreTrainedModel:
    network = AutoModelForTokenClassification.from_pretrained(
        ENCODER,
        num_labels=(1 + len(Treebank)) * len(tags),
        num_hidden_layers=_LAYERS,
        attn_implementation=_ATTENTION,
        dtype=number_type(),
        hidden_dropout_prob=0.0,  # One epoch does not overfit, and dropout is slow on a CPU.
        attention_probs_dropout_prob=0.0,
    )
    network.config.tags = list(tags)
    network.roberta.requires_grad_(False)
    for layer in network.roberta.encoder.layer[_FROZEN_LAYERS:]:
        for name, module in list(layer.named_modules()):
            if isinstance(module, nn.Linear):
                layer.set_submodule(name, _LowRank(module))
    nn.init.zeros_(network.classifier.float().weight)
    return network.train()


def _encode(sentences: Sequence[Sequence[str]]) -> list[_Encoded]:
    tokenizer = AutoTokenizer.from_pretrained(ENCODER)
    words = sorted({word for sentence in sentences for word in sentence})
    spaced = [" " + ('"' if word in ("``", "''") else word.translate(_PLAIN)) for word in words]
    cut = tokenizer(spaced, add_special_tokens=False).input_ids
    pieces_of = dict(zip(words, cut, strict=True))
    encoded = []
    for sentence in sentences:
        pieces = [tokenizer.cls_token_id]
        word_starts = []
        for word in sentence:
            word_starts.append(len(pieces))
            first, *rest = pieces_of[word]
            pieces += [first, *rest[1 - _PIECES_PER_WORD :]]
        encoded.append(_Encoded([*pieces, tokenizer.sep_token_id], word_starts))
    return encoded


def _batches(encoded: Sequence[_Encoded]) -> Iterator[list[int]]:
    """Sentence numbers, in groups of about one length, so that little is padding."""
    batch: list[int] = []
    for i in sorted(range(len(encoded)), key=lambda i: len(encoded[i].pieces)):
        if batch and (len(batch) + 1) * len(encoded[i].pieces) > _BATCH_PIECES:
            yield batch
            batch = []
        batch.append(i)
    yield batch


def _word_logits(network: PreTrainedModel, batch: Sequence[_Encoded]) -> torch.Tensor:
    """Scores with the axes word, `Treebank` and tag, read at each word's first piece."""
    padding = network.config.pad_token_id
    rows = [torch.tensor(sentence.pieces) for sentence in batch]
    pieces = nn.utils.rnn.pad_sequence(rows, batch_first=True, padding_value=padding)
    states = network.roberta(input_ids=pieces, attention_mask=pieces != padding).last_hidden_state
    sentences = [i for i, sentence in enumerate(batch) for _ in sentence.word_starts]
    starts = [start for sentence in batch for start in sentence.word_starts]
    logits = network.classifier(states[sentences, starts].to(network.classifier.weight.dtype))
    layers = logits.float().reshape(len(starts), 1 + len(Treebank), -1)
    return layers[:, :1] + layers[:, 1:]
