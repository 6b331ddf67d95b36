"""Two sequence models to compare with. Neither is tuned."""

from collections import Counter
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pycrfsuite

from nltk_dms.features.forms import Spelling, forms
from nltk_dms.pointwise.decoding.reranking import viterbi
from nltk_dms.pointwise.model.characters import narrow, type_set

START = -1  # The row of an HMM's transitions for the start of a sentence.
TRANSITION_SMOOTHING = 0.1
EMISSION_SMOOTHING = 1e-4


class HMM:
    """Tag bigrams. An unknown word is emitted as the words seen once are, by character types."""

    def __init__(self, sentences):
        word_counts = Counter(narrow(word) for sentence in sentences for word, _ in sentence)
        self.tags = sorted({tag for sentence in sentences for _, tag in sentence})
        self.emitted = {}
        follows = np.full((len(self.tags) + 1, len(self.tags)), TRANSITION_SMOOTHING)
        for sentence in sentences:
            previous = START
            for written, tag in sentence:
                word = narrow(written)
                number = self.tags.index(tag)
                follows[previous, number] += 1
                previous = number
                self.count_emission(word, number)
                if word_counts[word] == 1:
                    self.count_emission(kind_of(word), number)
        self.tag_counts = follows.sum(axis=0)
        self.transitions = np.log(follows / follows.sum(axis=1, keepdims=True))

    def count_emission(self, key, tag_number):
        if key not in self.emitted:
            self.emitted[key] = np.full(len(self.tags), EMISSION_SMOOTHING)
        self.emitted[key][tag_number] += 1

    def emissions(self, word):
        key = word if word in self.emitted else kind_of(word)
        return np.log(self.emitted.get(key, self.tag_counts) / self.tag_counts)

    def tag_sents(self, sentences):
        scores = np.array([self.emissions(narrow(word)) for words in sentences for word in words])
        lengths = [len(words) for words in sentences]
        first_words = np.cumsum(lengths) - lengths
        scores[first_words] += self.transitions[START]
        tags = (self.tags[number] for number in viterbi(scores, self.transitions[:START], lengths))
        return [list(zip(words, tags, strict=False)) for words in sentences]


def kind_of(word):
    return type_set(word), word.istitle()


class PlainCRF:
    """CRFsuite over each word's form, shape and affixes, and its neighbours' forms and shapes."""

    def __init__(self, sentences):
        trainer = pycrfsuite.Trainer(params={"c2": 0.1, "max_iterations": 60}, verbose=False)
        for sentence in sentences:
            words, tags = zip(*sentence, strict=True)
            trainer.append(sentence_features(words), tags)
        with TemporaryDirectory() as folder:
            trainer.train(f"{folder}/crf")
            self.model = Path(folder, "crf").read_bytes()

    def tag_sents(self, sentences):
        tagger = pycrfsuite.Tagger()
        with tagger.open_inmemory(self.model):
            found = [tagger.tag(sentence_features(words)) for words in sentences]
        return [list(zip(*both, strict=True)) for both in zip(sentences, found, strict=True)]


@cache
def word_features(word):
    """The form and the shape come first."""
    word_forms = forms(narrow(word), Spelling.TYPEWRITER)
    features = [f"w={word_forms.lower}", f"shape={word_forms.shape}"]
    for length in 1, 2, 3:
        features += [f"p={word_forms.lower[:length]}", f"s={word_forms.lower[-length:]}"]
    return features


def sentence_features(words):
    edge = ["edge", "edge"]
    padded = [edge, *map(word_features, words), edge]
    return [
        ["bias", *own, *(f"-1:{one}" for one in before[:2]), *(f"1:{one}" for one in after[:2])]
        for before, own, after in zip(padded, padded[1:], padded[2:], strict=False)
    ]
