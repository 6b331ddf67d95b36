"""The steps from the corpora to the shipped model. Each slow one keeps its result in a folder."""

import json
import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from corpora_readers.io.atomic import replacing
from nltk_dms.decoding.engine import Engine
from nltk_dms.model import file
from nltk_dms.recipe import sampling, sources, wordnet
from nltk_dms.recipe.conventions import Documents
from nltk_dms.recipe.labelling import (
    BIOMEDICAL_CONVENTIONS,
    GENERAL_CONVENTIONS,
    Shares,
    labelled_sentence,
    likely_tags,
    reconcile_masc,
)
from nltk_dms.recipe.sources import Kind, Source, Text
from nltk_dms.recipe.teacher_data import Treebank, teacher_examples
from nltk_dms.recipe.training_data import Knowledge, Material
from nltk_dms.training.task import tag_list

if TYPE_CHECKING:
    from nltk_dms.recipe.teacher import Teacher

_Labelled = tuple[list[str], list[Shares]]  # The words of a sentence, and their likely tags.


@dataclass
class Steps:
    """The recipe's steps. Each runs when its result is first needed, unless `work` has it.

    Only the steps that run a network import torch, so finished work can be read without it.
    """

    corpora: sources.Corpora
    wordnet: Path
    work: Path

    def material(self) -> Material:
        """All that the two models learn from, and are tuned on."""
        labelled: dict[Kind, Documents] = {kind: [] for kind in Kind}
        for source in sources.SOURCES:
            labelled[source.kind] += self.labelled(source)
        general_dev = {
            "EWT": self.corpora.development(sources.EWT_DEV),
            "GUM": self.corpora.development(sources.GUM_DEV),
            "GUM's other genres": self.corpora.unfamiliar(),
            "MASC": self._reconciled_masc(
                "masc-dev", partial(self.corpora.development, sources.MASC_DEV)
            ),
        }
        return Material(
            general=self.general,
            universal=self.corpora.training(*sources.GENERAL, tagset="upos"),
            masc=self.masc,
            biomedical=self.biomedical,
            labelled=labelled,
            knowledge=self.knowledge([*self.general, *self.masc, *labelled[Kind.GENERAL]]),
            general_dev=general_dev,
            universal_dev={
                "EWT": self.corpora.development(sources.EWT_DEV, tagset="upos"),
                "GUM": self.corpora.development(sources.GUM_DEV, tagset="upos"),
            },
            biomedical_dev=self.corpora.development(sources.BIOMEDICAL_DEV),
        )

    @cached_property
    def general(self) -> Documents:
        """EWT and GUM, whose conventions the model follows."""
        return self.corpora.training(*sources.GENERAL)

    @cached_property
    def biomedical(self) -> Documents:
        """CRAFT."""
        return self.corpora.training(sources.BIOMEDICAL)

    @cached_property
    def masc(self) -> Documents:
        """MASC in those conventions."""
        return self._reconciled_masc("masc", self._masc_as_tagged)

    @cached_property
    def baseline(self) -> Engine:
        """A quick tagger of EWT and GUM."""
        path = self.work / "baseline.dms"
        if not path.exists():
            sampling.train_baseline(self.general).save(path)
        return Engine.open(file.read(path), tagset=None)

    @cached_property
    def teacher(self) -> "Teacher":
        """The fine-tuned transformer."""
        from nltk_dms.recipe.teacher import Teacher, fine_tune

        folder = self.work / "teacher"
        if not folder.exists():
            unfinished = self.work / "teacher-unfinished"
            ewt, gum = map(self.corpora.training, sources.GENERAL)
            treebanks = {
                Treebank.EWT: ewt,
                Treebank.GUM: gum,
                Treebank.MASC: self._masc_as_tagged(),
                Treebank.CRAFT: self.biomedical,
            }
            checkpoint = self.work / "teacher-checkpoint.pt"
            fine_tune(teacher_examples(treebanks), unfinished, checkpoint)
            unfinished.rename(folder)
            checkpoint.unlink(missing_ok=True)
        return Teacher(folder)

    def chosen(self, source: Source) -> list[Text]:
        """The sentences of a source that the teacher is to label."""

        def choose() -> list[Text]:
            rng = random.Random(0)
            documents = self._paragraphs(source)
            rng.shuffle(documents)
            tokens = 1000 * source.thousands
            tokenised = (sources.tokenised(paragraphs, rng) for paragraphs in documents)
            candidates = sampling.candidates(tokenised, tokens, self.corpora.is_held_out)
            return sampling.most_doubtful(self.baseline, candidates, tokens)

        chosen: list[Text] = self._kept(f"chosen/{source.name}", choose)
        return chosen

    def labelled(self, source: Source) -> Documents:
        """Those sentences with the teacher's tags."""

        def label() -> list[list[_Labelled]]:
            is_medical = source.kind is Kind.MEDICAL
            conventions = BIOMEDICAL_CONVENTIONS if is_medical else GENERAL_CONVENTIONS
            chosen = self.chosen(source)
            found = iter(self.teacher.probabilities([words for text in chosen for words in text]))
            tags = self.teacher.tags
            return [
                [(words, likely_tags(words, next(found), conventions, tags)) for words in text]
                for text in chosen
            ]

        return _as_documents(self._kept(f"labelled/{source.name}", label))

    def knowledge(self, documents: Documents) -> Knowledge:
        """Each word's guessed share of each tag, and its cluster."""
        tags = tag_list(self.general)

        def learn() -> dict[str, object]:
            from nltk_dms.recipe.knowledge import learn_words

            _, guesses, clusters = learn_words(documents, tags, self.wordnet)
            percentages = np.rint(100 * np.array(list(guesses.values()))).astype(int)
            return {"words": list(guesses), "guesses": percentages.tolist(), "clusters": clusters}

        kept = self._kept("knowledge", learn)
        shares = np.array(kept["guesses"], np.float32) / 100
        return Knowledge(tags, dict(zip(kept["words"], shares, strict=True)), kept["clusters"])

    def _masc_as_tagged(self) -> Documents:
        """MASC, less the sentences that a dev or test set has too."""
        documents = [
            [s for s in document if not self.corpora.is_held_out([word for word, _ in s])]
            for document in self.corpora.training(sources.MASC)
        ]
        return list(filter(None, documents))

    def _reconciled_masc(self, name: str, read: Callable[[], Documents]) -> Documents:
        def reconcile() -> list[list[_Labelled]]:
            documents = read()
            texts = [[[word for word, _ in s] for s in document] for document in documents]
            found = iter(self.teacher.probabilities([words for text in texts for words in text]))
            tags = self.teacher.tags
            return [
                [
                    (words, reconcile_masc(s, next(found), tags))
                    for words, s in zip(*both, strict=True)
                ]
                for both in zip(texts, documents, strict=True)
            ]

        return _as_documents(self._kept(name, reconcile))

    def _paragraphs(self, source: Source) -> list[list[str]]:
        if source == sources.WORDNET_EXAMPLES:
            return wordnet.examples(self.wordnet)
        if source == sources.WORDNET_DEFINITIONS:
            return wordnet.definitions(self.wordnet)
        return sources.read_documents(self.corpora.folder / "text" / f"{source.name}.txt.gz")

    def _kept(self, name: str, make: Callable[[], object]) -> Any:
        """A step's result as JSON data, from the work folder if it is there."""
        path = self.work / f"{name}.json"
        if not path.exists():
            content = json.dumps(make()).encode()
            path.parent.mkdir(parents=True, exist_ok=True)
            with replacing(path) as stream:
                stream.write(content)
        return json.loads(path.read_bytes())


def _as_documents(data: list[list[_Labelled]]) -> Documents:
    return [[labelled_sentence(*sentence) for sentence in document] for document in data]
