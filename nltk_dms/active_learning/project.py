"""One folder of annotation: the answers, and the labels and the model that follow from them."""

import os
from collections.abc import Sequence
from pathlib import Path

from corpora_readers.writing import write_corpus
from nltk_dms.active_learning.answers import Answers, Token
from nltk_dms.active_learning.batch import read_batch, write_batch
from nltk_dms.active_learning.choosing import choose_tokens
from nltk_dms.documents.corpus import Sentence
from nltk_dms.taggers.dms import DMSTagger

ANSWERS, LABELS, MODEL = "answers.jsonl", "labels.conllu", "model.dms"
Text = Sequence[tuple[str, ...]]


class Project:
    """Each round adapts `base` to all answers, so the model depends on those alone."""

    def __init__(self, answers: Answers, base: DMSTagger) -> None:
        self.answers, self.tagger, self._base = answers, base, base
        self.folder = answers.path.parent
        self._learned: list[Sentence] | None = None
        base._left_to_right("adapt")  # Say so before anyone has labelled a word.
        known = {None, *base.tags}
        for answer in answers.current().values():
            if answer.tag not in known:
                raise ValueError(
                    f"{answers.path}:{answer.line}: the label is outside the tagger's tag set; "
                    "give the model and the tag set that the answers were made for"
                )

    def labels(self) -> dict[Token, str]:
        return {token: a.tag for token, a in self.answers.current().items() if a.tag is not None}

    def learn(self) -> None:
        """Adapt the tagger to the answers so far, and save it with the labels."""
        labels = self.labels()
        sentences = [
            [(word, labels.get(Token(words, i))) for i, word in enumerate(words)]
            for words in dict.fromkeys(token.words for token in labels)
        ]
        if sentences == self._learned:
            return
        if sentences:
            write_corpus(sentences, self.folder / LABELS)
            self.tagger = self._base.adapt(sentences)
            self.tagger.save(self.folder / MODEL)
        else:  # Every label was taken back.
            self.tagger = self._base
            for name in LABELS, MODEL:
                Path(self.folder, name).unlink(missing_ok=True)
        self._learned = sentences

    def choose(self, text: Text, n: int) -> list[tuple[Token, dict[str, float]]]:
        """The next tokens to ask, with their likely tags. None is out in a batch."""
        numbers = {words: number for number, words in enumerate(text)}
        asked = [*self.answers.current(), *self.answers.sent]
        done = [(numbers[words], place) for words, place in asked if words in numbers]
        questions = choose_tokens(self.tagger, text, n, done=done, seed=len(done))
        return [(Token(text[q.sentence], q.token), q.tags) for q in questions]

    def export(self, path: str, text: Text, n: int) -> int:
        """Write a batch of questions that are in no earlier one, and return how many."""
        questions = self.choose(text, n)
        write_batch(path, questions)
        try:
            self.answers.send(token for token, _ in questions)
        except BaseException:
            os.remove(path)  # Its answers could not come back.
            raise
        return len(questions)

    def take_back(self, path: str, encoding: str | None, overwrite: bool) -> int:
        """Add all of a batch's labels or, on any error, none. Return how many were new."""
        old = {token: answer for token, answer in self.answers.current().items() if answer.tag}
        new: dict[Token, tuple[str, int]] = {}
        for line, token, tag in read_batch(path, self.answers.sent, self._base.tags, encoding):
            first, first_line = new.setdefault(token, (tag, line))
            if first != tag:
                raise ValueError(
                    f"{path}:{line}: contradictory labels: line {first_line} gives this token "
                    "another; correct or remove one of them"
                )
            if token in old and old[token].tag != tag and not overwrite:
                raise ValueError(
                    f"{path}:{line}: contradictory labels: {self.answers.path}:{old[token].line} "
                    "gives this token another; correct the row, or replace that with --overwrite"
                )
        changed = [(t, tag) for t, (tag, _) in new.items() if t not in old or old[t].tag != tag]
        self.answers.add(changed)
        return len(changed)
