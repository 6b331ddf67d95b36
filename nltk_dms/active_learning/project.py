"""One folder of annotation: the answers, and the labels and the model that follow from them."""

import os
from collections.abc import Sequence

from corpora_readers.writing import write_corpus
from nltk_dms.active_learning.answers import Answer, Answers, Token
from nltk_dms.active_learning.batch import read_batch, write_batch
from nltk_dms.active_learning.choosing import choose_tokens
from nltk_dms.adaptation.adapting import check_adaptable
from nltk_dms.documents.corpus import Sentence
from nltk_dms.taggers.dms import DMSTagger

ANSWERS = "answers.jsonl"
LABELS = "labels.conllu"
MODEL = "model.dms"

Text = Sequence[tuple[str, ...]]  # The sentences to ask about.


class Project:
    """The work in one folder. Each round adapts `base` to all answers, and to nothing else."""

    def __init__(self, answers: Answers, base: DMSTagger) -> None:
        check_adaptable(base.engine)  # Say so before anyone has labelled a word.
        _check_tags(answers, base.tags)
        self.answers = answers
        self.folder = answers.path.parent
        self.tagger = base
        self._base = base
        self._learned: list[Sentence] | None = None

    def labels(self) -> dict[Token, str]:
        """The tag of each token that was answered and not skipped."""
        current = self.answers.current()
        return {token: answer.tag for token, answer in current.items() if answer.tag is not None}

    def learn(self) -> None:
        """Adapt the tagger to the answers so far, and save it with the labels."""
        sentences = self._labelled_sentences()
        if sentences == self._learned:
            return
        if sentences:
            write_corpus(sentences, self.folder / LABELS)
            self.tagger = self._base.adapt(sentences)
            self.tagger.save(self.folder / MODEL)
        else:  # Every label was taken back.
            self.tagger = self._base
            (self.folder / LABELS).unlink(missing_ok=True)
            (self.folder / MODEL).unlink(missing_ok=True)
        self._learned = sentences

    def choose(self, text: Text, n: int) -> dict[Token, dict[str, float]]:
        """The next tokens to ask, with their likely tags. No token is answered or in a batch."""
        number_of = {words: number for number, words in enumerate(text)}
        asked = [*self.answers.current(), *self.answers.sent]
        done = [(number_of[words], place) for words, place in asked if words in number_of]
        return {
            Token(text[question.sentence], question.token): question.tags
            for question in choose_tokens(self.tagger, text, n, done=done, seed=len(done))
        }

    def export(self, path: str, text: Text, n: int) -> int:
        """Write a batch of questions that are in no earlier one, and return how many."""
        questions = self.choose(text, n)
        write_batch(path, questions)
        try:
            self.answers.send(questions)
        except BaseException:
            os.remove(path)  # Its answers could not come back.
            raise
        return len(questions)

    def take_back(
        self, path: str, encoding: str | None, quoting: str | None, overwrite: bool
    ) -> int:
        """Add all of a batch's labels or, on any error, none. Return how many were new."""
        earlier = self.answers.current()
        in_batch: dict[Token, Answer] = {}
        for answer in read_batch(path, self.answers.sent, self._base.tags, encoding, quoting):
            first = in_batch.setdefault(answer.token, answer)
            if first.tag != answer.tag:
                raise ValueError(
                    f"{path}:{answer.line}: contradictory labels: line {first.line} gives this "
                    "token another; correct or remove one of them"
                )
            old = earlier.get(answer.token)
            if old and old.tag not in (None, answer.tag) and not overwrite:
                raise ValueError(
                    f"{path}:{answer.line}: contradictory labels: {self.answers.path}:{old.line} "
                    "gives this token another; correct the row, or replace that with --overwrite"
                )
        labels = self.labels()
        new = [(token, tag) for token, tag, _ in in_batch.values() if labels.get(token) != tag]
        self.answers.add(new)
        return len(new)

    def _labelled_sentences(self) -> list[Sentence]:
        labels = self.labels()
        return [
            [(word, labels.get(Token(words, place))) for place, word in enumerate(words)]
            for words in dict.fromkeys(token.words for token in labels)
        ]


def _check_tags(answers: Answers, tags: Sequence[str]) -> None:
    for answer in answers.current().values():
        if answer.tag is not None and answer.tag not in tags:
            raise ValueError(
                f"{answers.path}:{answer.line}: the label is outside the tagger's tag set; "
                "give the model and the tag set that the answers were made for"
            )
