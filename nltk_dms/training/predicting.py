"""Tagging a corpus's own tokens with a model that is being trained or adapted."""

import numpy as np

from nltk_dms.decoding import backend
from nltk_dms.decoding.backend import Decoder
from nltk_dms.decoding.naming import Naming
from nltk_dms.model.linear import LinearModel
from nltk_dms.model.selector import Selector
from nltk_dms.training.tokens import Ints, Tokens

THE_MODEL = 0  # The number by which a `plain_decoder` knows its model.


def plain_decoder(model: LinearModel, selector: Selector | None = None) -> Decoder:
    """A decoder for one model, which shows its own tags. A selector serves only to measure."""
    models = [model] if selector is None else [model, model]
    return backend.decoder(models, selector, Naming(model.tags, {}))


def predicted_tags(decoder: Decoder, tokens: Tokens) -> Ints:
    """The number of the tag that a `plain_decoder` gives each token."""
    number_of = {tag: number for number, tag in enumerate(tokens.tags)}
    tagged = decoder.tag_sents(tokens.sentences(), THE_MODEL)
    return np.array([number_of[tag] for sentence in tagged for _, tag in sentence], np.int32)
