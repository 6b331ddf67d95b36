"""The teacher: RoBERTa fine-tuned as a tagger. It labels plain text for the fast model."""

import random
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import torch
from tqdm.auto import tqdm
from transformers import AutoModelForTokenClassification, AutoTokenizer, PreTrainedModel

from nltk_dms.recipe.conventions import Sentence

ENCODER = "FacebookAI/roberta-base"
_LAYERS = 9  # Of 12. Parts of speech are settled below the top, so the rest only cost time.
_FROZEN_LAYERS = 4  # Frozen lower layers keep unseen words in the same space as seen ones.
_LEARNING_RATE = 1.5e-4
_WARM_UP_STEPS = 50
_BATCH_PIECES = 640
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
        self._network = AutoModelForTokenClassification.from_pretrained(folder).eval()
        # Not 8 bits, which cost this network up to 0.6 points on the dev sets.
        if _multiplies_in_16_bits():
            self._network.to(torch.bfloat16)

    def tag_sents(self, sentences: Sequence[Sequence[str]]) -> list[Sentence]:
        encoded = _encode(sentences)
        tags = self._network.config.id2label
        tagged: list[Sentence] = [[] for _ in sentences]
        with torch.inference_mode():
            for batch in tqdm(list(_batches(encoded)), "Labelling", mininterval=10):
                logits = _word_logits(self._network, [encoded[i] for i in batch])
                best = iter(logits.argmax(-1).tolist())
                for i in batch:
                    tagged[i] = [(word, tags[next(best)]) for word in sentences[i]]
        return tagged


def fine_tune(sentences: Sequence[Sentence], folder: Path) -> None:
    """Train the teacher for one epoch on tagged sentences, and save it."""
    torch.manual_seed(0)
    tags = sorted({tag for sentence in sentences for _, tag in sentence})
    network = _pretrained(tags)
    encoded = _encode([[word for word, _ in sentence] for sentence in sentences])
    batches = list(_batches(encoded))
    random.Random(0).shuffle(batches)
    learned = [weights for weights in network.parameters() if weights.requires_grad]
    optimizer = torch.optim.AdamW(learned, _LEARNING_RATE, betas=(0.9, 0.98), fused=True)
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimizer, lambda step: min((step + 1) / _WARM_UP_STEPS, 1 - step / len(batches))
    )
    for batch in tqdm(batches, "Fine-tuning", mininterval=10):
        gold = torch.tensor([tags.index(tag) for i in batch for _, tag in sentences[i]])
        with torch.autocast("cpu", torch.bfloat16, enabled=_multiplies_in_16_bits()):
            logits = _word_logits(network, [encoded[i] for i in batch])
        torch.nn.functional.cross_entropy(logits.float(), gold).backward()
        torch.nn.utils.clip_grad_norm_(learned, 1.0)
        optimizer.step()
        optimizer.zero_grad()
        schedule.step()
    network.save_pretrained(folder)


def _multiplies_in_16_bits() -> bool:
    """Whether the processor does. If so, that is several times as fast; if not, far slower."""
    return bool(torch.cpu.get_capabilities().get("avx512_bf16"))


def _pretrained(tags: Sequence[str]) -> PreTrainedModel:
    network = AutoModelForTokenClassification.from_pretrained(
        ENCODER,
        id2label=dict(enumerate(tags)),
        num_hidden_layers=_LAYERS,
        hidden_dropout_prob=0.0,  # One epoch does not overfit, and dropout is slow on a CPU.
        attention_probs_dropout_prob=0.0,
    )
    network.roberta.embeddings.requires_grad_(False)
    network.roberta.encoder.layer[:_FROZEN_LAYERS].requires_grad_(False)
    return network.train()


def _encode(sentences: Sequence[Sequence[str]]) -> list[_Encoded]:
    tokenizer = AutoTokenizer.from_pretrained(ENCODER)
    words = sorted({word for sentence in sentences for word in sentence})
    spelled = [" " + ('"' if word in ("``", "''") else word.translate(_PLAIN)) for word in words]
    cut = tokenizer(spelled, add_special_tokens=False).input_ids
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
    """A row of tag scores for each word of the batch, read at the word's first piece."""
    padding = network.config.pad_token_id
    rows = [torch.tensor(sentence.pieces) for sentence in batch]
    pieces = torch.nn.utils.rnn.pad_sequence(rows, batch_first=True, padding_value=padding)
    logits = network(input_ids=pieces, attention_mask=pieces != padding).logits
    return torch.cat([logits[i, sentence.word_starts] for i, sentence in enumerate(batch)])
