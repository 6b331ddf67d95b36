"""The teacher: RoBERTa fine-tuned as a tagger. It labels plain text for the fast model."""

import random
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import torch
from tqdm import tqdm
from transformers import AutoModelForTokenClassification, AutoTokenizer

from nltk_dms.recipe.conventions import Sentence

ENCODER = "FacebookAI/roberta-base"
_FROZEN_LAYERS = 4
_RATE = 1.5e-4
_BATCH_PIECES = 640
_PIECES_PER_WORD = 4
# RoBERTa cuts curly punctuation into bytes, and has rarely seen NLTK's quotes.
_PLAIN = str.maketrans({"’": "'", "‘": "'", "“": '"', "”": '"'})


class Teacher:
    """A fine-tuned encoder, read from the folder that `fine_tune` wrote."""

    def __init__(self, folder: Path) -> None:
        self._network = AutoModelForTokenClassification.from_pretrained(folder).bfloat16().eval()

    def tag_sents(self, sentences: Sequence[Sequence[str]]) -> list[Sentence]:
        encoded, tags = _encode(sentences), self._network.config.id2label
        result: list[Sentence] = [[] for _ in sentences]
        with torch.inference_mode():
            for batch in tqdm(list(_batches(encoded)), "Labelling", mininterval=10):
                logits = _word_logits(self._network, [encoded[i] for i in batch])
                best = iter(logits.argmax(-1).tolist())
                for i in batch:
                    result[i] = [(word, tags[next(best)]) for word in sentences[i]]
        return result


def fine_tune(sentences: Sequence[Sentence], folder: Path) -> None:
    """Train the teacher on tagged sentences and save it."""
    torch.manual_seed(0)
    tags = sorted({tag for sentence in sentences for _, tag in sentence})
    network = AutoModelForTokenClassification.from_pretrained(
        ENCODER,
        id2label=dict(enumerate(tags)),
        hidden_dropout_prob=0.0,  # One epoch does not overfit, and dropout is slow on a CPU.
        attention_probs_dropout_prob=0.0,
    ).train()
    # Frozen lower layers keep unseen words in the same space as seen ones.
    network.roberta.embeddings.requires_grad_(False)
    network.roberta.encoder.layer[:_FROZEN_LAYERS].requires_grad_(False)
    encoded = _encode([[word for word, _ in sentence] for sentence in sentences])
    batches = list(_batches(encoded))
    steps = random.Random(0).sample(batches, len(batches))
    learned = [p for p in network.parameters() if p.requires_grad]
    optimizer = torch.optim.AdamW(learned, _RATE, betas=(0.9, 0.98), fused=True)
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimizer, lambda step: min((step + 1) / 50, 1 - step / len(steps))
    )
    for batch in tqdm(steps, "Fine-tuning", mininterval=10):
        gold = torch.tensor([tags.index(tag) for i in batch for _, tag in sentences[i]])
        with torch.autocast("cpu", torch.bfloat16):
            logits = _word_logits(network, [encoded[i] for i in batch])
        torch.nn.functional.cross_entropy(logits, gold).backward()
        torch.nn.utils.clip_grad_norm_(learned, 1.0)
        optimizer.step()
        optimizer.zero_grad()
        schedule.step()
    network.save_pretrained(folder)


_Encoded = tuple[list[int], list[int]]  # The pieces, and the place of each word's first piece.


def _encode(sentences: Sequence[Sequence[str]]) -> list[_Encoded]:
    tokenizer = AutoTokenizer.from_pretrained(ENCODER)
    words = sorted({word for sentence in sentences for word in sentence})
    spelled = [" " + ('"' if w in ("``", "''") else w.translate(_PLAIN)) for w in words]
    pieces = dict(zip(words, tokenizer(spelled, add_special_tokens=False).input_ids, strict=True))
    encoded = []
    for sentence in sentences:
        ids, firsts = [tokenizer.cls_token_id], []
        for word in sentence:
            firsts.append(len(ids))
            ids += pieces[word][:1] + pieces[word][1:][1 - _PIECES_PER_WORD :]
        encoded.append(([*ids, tokenizer.sep_token_id], firsts))
    return encoded


def _batches(encoded: Sequence[_Encoded]) -> Iterator[list[int]]:
    """Sentence numbers, in groups of about one length, so that little is padding."""
    batch: list[int] = []
    for i in sorted(range(len(encoded)), key=lambda i: len(encoded[i][0])):
        if batch and (len(batch) + 1) * len(encoded[i][0]) > _BATCH_PIECES:
            yield batch
            batch = []
        batch.append(i)
    yield batch


def _word_logits(network: Any, batch: Sequence[_Encoded]) -> Any:
    pad = network.config.pad_token_id
    ids = torch.nn.utils.rnn.pad_sequence([torch.tensor(i) for i, _ in batch], True, pad)
    logits = network(input_ids=ids, attention_mask=ids != pad).logits
    return torch.cat([row[firsts] for row, (_, firsts) in zip(logits, batch, strict=True)]).float()
