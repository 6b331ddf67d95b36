"""Retracing a tagging with the reference decoder, to say what decided each step."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nltk_dms.decoding import lattice
from nltk_dms.decoding.engine import Engine
from nltk_dms.decoding.reference import Scorer
from nltk_dms.documents.tokens import check_tokens
from nltk_dms.features.featureset import Context
from nltk_dms.features.forms import forms
from nltk_dms.features.tables import find, word_keys
from nltk_dms.features.templates import TAG, Atom, Template
from nltk_dms.taggers.explanation import Contribution, Explanation, TokenExplanation
from nltk_dms.taggers.selection_reason import selection_reason
from nltk_dms.training.ambiguity import CLASSES, class_attribute

_scorer = lru_cache(maxsize=2)(Scorer)  # Building one takes a second; a tagger has two models.

_NOTES = {
    "sure word": (
        "This word nearly always had this tag in training, so it gets it unscored. "
        "These are the scores it would have had."
    ),
    "first stage": (
        "The features of single words gave this tag such a lead that the others were not consulted."
    ),
    "later words": (
        "{rival} scores higher here, but the search kept both open, "
        "and the words that follow fit this tag better."
    ),
    "tie": (
        "The two score alike here, so the words that follow decided, "
        "or else the order of the model's tags."
    ),
    "tag set": (
        "The tag set gives this word the tag {shown} whatever the scores are. "
        "The model chose {chosen} for it."
    ),
}


def explain(engine: Engine, tokens: Iterable[str]) -> Explanation:
    """Why these tokens get their tags. For a passage, the selection is its first sentence's."""
    words = check_tokens(tokens)
    if engine.tagset == "upos":
        return _explain_upos(engine, words)
    sentences = [request.words for request in engine.requests(words)]
    selections = [engine.select(sentence) for sentence in sentences]
    explained: list[TokenExplanation] = []
    for sentence, selection in zip(sentences, selections, strict=True):
        trace = _Trace(engine, selection.model, sentence)
        explained += [trace.token(i) for i in range(len(sentence))]
    reason = selection_reason(engine, selections[0], sentences[0])
    if len(sentences) > 1:
        roles = ", ".join(selection.model for selection in selections)
        reason = f"The tokens hold {len(sentences)} sentences, tagged by: {roles}. First: {reason}"
    return Explanation(selections[0], reason, tuple(explained))


def _explain_upos(engine: Engine, words: list[str]) -> Explanation:
    """The Penn tags explained, each with a note on what it becomes."""
    own_tags = "ontonotes" if engine.model.ontonotes else None
    penn = explain(replace(engine, tagset=own_tags, lexicon={}), words)
    tokens = []
    for token, (word, tag) in zip(penn, engine.tag(words), strict=True):
        if engine.naming.of(word) is engine.naming.usual:
            note = f"{token.note} In this context, {token.model_tag} is {tag} in UPOS."
            tokens.append(replace(token, tag=tag, note=note.strip()))
        else:
            note = "Your lexicon restricts this word. These scores are without it."
            tokens.append(replace(token, tag=tag, note=note, decided_by="lexicon"))
    return replace(penn, tokens=tuple(tokens))


class _Contest(NamedTuple):
    """One word's tag against its strongest rival, both as the model's numbers."""

    chosen: int
    rival: int  # The chosen tag again, if the tag set shows no other.
    lead: int  # In units of a weight.


class _Trace:
    """One model's best path through a sentence."""

    def __init__(self, engine: Engine, role: str, words: list[str]) -> None:
        self.engine = engine
        self.role = role
        self.words = words
        self.model = engine.model.domain if role == "domain" else engine.model.general
        self.scorer = _scorer(self.model)
        self.context = Context(self.model.features, words)
        self.names = [engine.naming.of(word) for word in words]
        [best] = lattice.best_paths(self.scorer.search(words, self.names, None), 1)
        self.path: list[int] = best[0]

    def token(self, i: int) -> TokenExplanation:
        """The features behind the tag of word `i`, and what settled it."""
        tags = self.model.tags
        scale = self.model.weights.scale
        templates = self.model.features.parsed
        if self._was_decided_early(i):
            templates = tuple(template for template in templates if template.is_single_word)
        tags_before = self._tags_before(i)
        rows = self.scorer.rows(templates, self.context, i, tags_before).astype(np.int64)
        scores: list[int] = rows.sum(axis=0).tolist()
        contest = self._contest(i, scores)

        contributions = []
        differences = np.abs(rows[:, contest.chosen] - rows[:, contest.rival])
        for place in np.argsort(-differences, kind="stable"):
            own, other = rows[place, [contest.chosen, contest.rival]].tolist()
            if own or other:
                feature = self._feature(templates[place], i, tags_before)
                contributions.append(Contribution(feature, own * scale, other * scale))

        decided_by = self._decided_by(i, contest)
        return TokenExplanation(
            word=self.words[i],
            tag=str(self.names[i][contest.chosen]),
            model_tag=tags[contest.chosen],
            runner_up=None if contest.rival == contest.chosen else tags[contest.rival],
            score=scores[contest.chosen] * scale,
            runner_up_score=scores[contest.rival] * scale,
            contributions=tuple(contributions),
            decided_by=decided_by,
            vocabulary=self._vocabulary(i),
            note=self._note(i, contest, decided_by),
        )

    def _tags_before(self, i: int) -> dict[int, str]:
        """The tags that the templates can see from word `i`, by their offsets."""
        reach = min(i, self.model.features.history)
        return {offset: self.model.tags[self.path[i + offset]] for offset in range(-reach, 0)}

    def _is_sure(self, i: int) -> bool:
        return self.model.sure.number(self.context.forms[i][0]) - 1 == self.path[i]

    def _was_decided_early(self, i: int) -> bool:
        if self._is_sure(i):
            return False
        return self.scorer.early_tag(self.context, i, self.names[i]) is not None

    def _contest(self, i: int, scores: list[int]) -> _Contest:
        chosen = self.path[i]
        shown = self.engine.tagset_naming.usual
        # A tag that the tag set shows like the chosen one is no alternative to it.
        others = [tag for tag, name in enumerate(shown) if name != shown[chosen]]
        rival = max(others, key=scores.__getitem__, default=chosen)
        return _Contest(chosen, rival, lead=scores[chosen] - scores[rival])

    def _lexicon_entry(self, i: int) -> list[str]:
        """The tags that the user's lexicon allows word `i`; none if it does not list the word."""
        if self.names[i] is self.engine.tagset_naming.of(self.words[i]):
            return []
        return sorted({name for name in self.names[i] if name})

    def _decided_by(self, i: int, contest: _Contest) -> str:
        entry = self._lexicon_entry(i)
        is_rival_barred = self.names[i][contest.rival] is None and contest.lead <= 0
        if len(entry) == 1 or (is_rival_barred and not self._is_sure(i)):
            return "lexicon"
        if not entry and self.names[i] is not self.engine.tagset_naming.usual:
            return "tag set"
        if self._is_sure(i):
            return "sure word"
        if self._was_decided_early(i):
            return "first stage"
        if contest.lead < 0:
            return "later words"
        if contest.lead == 0 and contest.rival != contest.chosen:
            return "tie"
        return "scores"

    def _note(self, i: int, contest: _Contest, decided_by: str) -> str:
        """What the scores alone do not tell."""
        chosen = self.model.tags[contest.chosen]
        shown = self.names[i][contest.chosen]
        entry = self._lexicon_entry(i)
        parts = []
        if entry:
            parts.append(f"Your lexicon allows only {' or '.join(entry)} for this word.")
        if decided_by in _NOTES:
            rival = self.model.tags[contest.rival]
            parts.append(_NOTES[decided_by].format(chosen=chosen, shown=shown, rival=rival))
        if shown != chosen and decided_by != "tag set":
            parts.append(f"The model's {chosen} is {shown} in this tag set.")
        return " ".join(parts)

    def _feature(self, template: Template, i: int, tags_before: Mapping[int, str]) -> str:
        """A template with its values filled in, such as ``tag[-1]=DT lower[0]=can``."""
        if not template.atoms:
            return template.text
        named_atoms = zip(template.text.split(), template.atoms, strict=True)
        return " ".join(f"{name}={self._value(atom, i, tags_before)}" for name, atom in named_atoms)

    def _value(self, atom: Atom, i: int, tags_before: Mapping[int, str]) -> str:
        if not 0 <= i + atom.offset < len(self.words):
            return "<start>" if atom.offset < 0 else "<end>"
        if atom.attribute == TAG:
            return tags_before[atom.offset]
        return self.context.texts[atom.attribute][i + atom.offset]

    def _vocabulary(self, i: int) -> str:
        """Whether word `i` is known, hidden or new. One that passed the filter has a class."""
        features = self.model.features
        own = forms(self.words[i], features.spelling)
        spellings = {own.lower}
        if class_attribute(features).form == "simple":  # The filter ignores case; these do not.
            spellings |= {own.simple, own.lower.capitalize(), own.lower.upper()}
        if any(map(features.tables[CLASSES].number, spellings)):
            return "known"
        counted = self.engine.model.vocabulary
        [place] = find(counted.keys, word_keys([own.lower]))
        was_in_training = place >= 0 and (self.role == "domain" or counted.general[place] > 0)
        return "hidden" if was_in_training else "new"
