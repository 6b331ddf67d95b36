"""The steps from the corpora to the shipped model. Each slow one keeps its result in a folder."""

import json
import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np

from corpora_readers.atomic import replacing
from nltk_dms.recipe import knowledge, sources, teacher, wordnet
from nltk_dms.recipe.assembly import Documents, Material
from nltk_dms.recipe.conventions import Sentence, join_hyphens, respell_quotes
from nltk_dms.training.task import tag_list


@dataclass
class Steps:
    corpora: Path
    wordnet: Path
    work: Path

    def material(self) -> Material:
        labelled = [
            *self.labelled("masc", lambda: list(sources.masc(self.corpora))),
            *self.labelled("wordnet", partial(wordnet.examples, self.wordnet)),
            *self.labelled("definitions", partial(wordnet.definitions, self.wordnet)),
        ]
        biomedical = sources.treebank(self.corpora / "craft/train")
        return Material(self.general, biomedical, labelled, *self.knowledge(labelled))

    @cached_property
    def general(self) -> Documents:
        names = ("ewt/train.conllu", "gum/train")
        return [d for name in names for d in sources.treebank(self.corpora / name)]

    @cached_property
    def teacher(self) -> teacher.Teacher:
        """Fine-tuned on both tokenisations, and on some text in lower case."""
        folder, rng = self.work / "teacher", random.Random(0)

        def varied(sentence: Sentence) -> Sentence:
            if rng.random() < 0.6:
                sentence = respell_quotes(join_hyphens(sentence), rng)
            return [(w.lower(), t) for w, t in sentence] if rng.random() < 0.05 else sentence

        if not (folder / "model.safetensors").exists():
            distinct = dict.fromkeys(tuple(s) for document in self.general for s in document)
            fitting = [list(s) for s in distinct if len(s) <= sources.LONGEST_SENTENCE]
            teacher.fine_tune(list(map(varied, fitting)), folder)
        return teacher.Teacher(folder)

    def labelled(self, name: str, texts: Callable[[], list[sources.Text]]) -> Documents:
        def label() -> Documents:
            usable = sources.usable(texts(), self.corpora)
            tagged = iter(self.teacher.tag_sents([s for text in usable for s in text]))
            return [[next(tagged) for _ in text] for text in usable]

        return [[list(map(tuple, s)) for s in document] for document in self._kept(name, label)]

    def knowledge(self, labelled: Documents) -> tuple[dict[str, Any], dict[str, str]]:
        """Each word's guessed share of each tag, and its cluster."""

        def learn() -> Any:
            sentences = [s for document in [*self.general, *labelled] for s in document]
            guesses, clusters = knowledge.learn(sentences, tag_list(self.general), self.wordnet)
            percent = np.rint(np.array(list(guesses.values())) * 100).astype(int)
            return list(guesses), percent.tolist(), clusters

        words, percent, clusters = self._kept("knowledge", learn)
        return dict(zip(words, np.array(percent, np.float32) / 100, strict=True)), clusters

    def _kept(self, name: str, make: Callable[[], Any]) -> Any:
        path = self.work / f"{name}.json"
        if not path.exists():
            data = json.dumps(make()).encode()
            with replacing(path) as stream:
                stream.write(data)
        return json.loads(path.read_bytes())
