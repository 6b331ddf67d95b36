"""Plain text of many kinds, sampled from GPT-2, for the teacher to label.

The fast model gains from every doubling of its text, and little real text is free for any use.
"""

from collections.abc import Sequence
from typing import Any

import torch
from nltk.tokenize import NLTKWordTokenizer, PunktSentenceTokenizer
from transformers import AutoModel, AutoTokenizer

from nltk_dms.recipe.sources import Text

WRITER = "openai-community/gpt2"
_BATCH = 192
_PIECES = 112
_CHOICES = 200  # Each piece is drawn from so many of the likeliest.

# Each sets the kind of text, and is not kept. With none, GPT-2 writes news and blogs.
OPENINGS = (
    "",
    "Business news: company earnings, markets and the economy.\n\n",
    "Case report. History, examination, treatment and discharge of the patient.\n\n",
    "How to do it yourself, step by step.\n\nStep 1:",
    "",
    "Chapter Seven\n\n",
    "Local news from the council, the courts and the police.\n\n",
    "Transcript of our conversation.\n\nQ: So, um, what happened then?\n\nA:",
    "",
    "From the encyclopedia: history, geography and culture.\n\n",
    "Industry report: manufacturers, banks, investors and regulators.\n\n",
    "Symptoms, diagnosis, dosage and side effects.\n\n",
    "",
    "Customer reviews and forum posts. Anyone else tried this?\n\n",
    "The court's opinion on the contract and the statute.\n\n",
    "Technical manual: installation, operation and maintenance.\n\n",
    "World news: governments, elections, trade and conflict.\n\n",
    "Sport: match report and analysis.\n\n",
    "A textbook of physics, chemistry and mathematics.\n\n",
    "Recipe. Ingredients and directions:\n\n",
)


class Writer:
    """GPT-2 in 8 bits with a cache that is never copied: several times `generate`'s speed."""

    def __init__(self) -> None:
        self._tokenizer = AutoTokenizer.from_pretrained(WRITER)
        self._network = AutoModel.from_pretrained(WRITER).eval()
        for block in self._network.h:
            for part, name in (block.attn, "c_attn"), (block.attn, "c_proj"), (block.mlp, "c_fc"):
                setattr(part, name, _linear(getattr(part, name)))
            block.mlp.act = torch.nn.GELU()
            block.mlp.c_proj.bfloat16()  # Its inputs have outliers that 8 bits cannot hold.
        torch.backends.quantized.engine = "onednn"
        setting = {torch.nn.Linear: torch.ao.quantization.per_channel_dynamic_qconfig}
        torch.ao.quantization.quantize_dynamic(self._network, setting, inplace=True)
        words = self._network.wte.weight.detach()
        self._words = (words - words.mean(0)).bfloat16()  # Centred, so that logits stay small.

    @torch.inference_mode()
    def batch(self, number: int) -> list[str]:
        """Some passages. The number chooses their opening and seeds the sampling."""
        torch.manual_seed(number)
        config, end = self._network.config, self._tokenizer.eos_token_id
        opening = [end, *self._tokenizer(OPENINGS[number % len(OPENINGS)]).input_ids]
        length, size = len(opening) + _PIECES, config.n_embd // config.n_head
        cache = torch.zeros(config.n_layer, 2, _BATCH, config.n_head, length, size).bfloat16()
        for place, piece in enumerate(opening):
            state = self._step(torch.tensor([piece]), place, cache[:, :, :1])
        cache[:, :, 1:], state, drawn = cache[:, :, :1], state.expand(_BATCH, -1), []
        for place in range(len(opening), length):
            logits, pieces = (state.bfloat16() @ self._words.T).topk(_CHOICES, sorted=False)
            drawn.append(pieces.gather(1, logits.float().softmax(-1).multinomial(1))[:, 0])
            state = self._step(drawn[-1], place, cache)
        passages = self._tokenizer.batch_decode(torch.stack(drawn, 1))
        return [passage.replace(self._tokenizer.eos_token, "\n") for passage in passages]

    def _step(self, pieces: Any, place: int, cache: Any) -> Any:
        network = self._network
        state = network.wte(pieces) + network.wpe.weight[place]
        for block, (keys, values) in zip(network.h, cache, strict=True):
            parts = block.attn.c_attn(block.ln_1(state)).bfloat16()
            parts = parts.view(len(state), 3, network.config.n_head, -1)
            query, keys[:, :, place], values[:, :, place] = parts.unbind(1)
            seen = torch.nn.functional.scaled_dot_product_attention(
                query[:, :, None], keys[:, :, : place + 1], values[:, :, : place + 1]
            )
            state = state + block.attn.c_proj(seen.flatten(1).float())
            inner = block.mlp.act(block.mlp.c_fc(block.ln_2(state)))
            state = state + block.mlp.c_proj(inner.bfloat16())
        return network.ln_f(state)


def _linear(layer: Any) -> Any:
    linear = torch.nn.Linear(*layer.weight.shape)
    linear.weight.data, linear.bias.data = layer.weight.T.contiguous(), layer.bias
    return linear


def tokenised(passages: Sequence[str]) -> list[Text]:
    """Each passage's sentences, less the last, which was cut short, and any that are not prose."""
    splitter, tokenizer = PunktSentenceTokenizer("\n".join(passages)), NLTKWordTokenizer()

    def sentences(passage: str) -> Text:
        found = [s for line in passage.splitlines() for s in splitter.tokenize(line)][:-1]
        return [tokenizer.tokenize(s) for s in found if _is_prose(s)]

    return [sentences(passage) for passage in passages]


def _is_prose(sentence: str) -> bool:
    return "\ufffd" not in sentence and sum(map(str.isalpha, sentence)) > len(sentence) / 2
