"""Why a sentence got its tags, as data that prints well in a terminal and in Jupyter.

`explain` tags the sentence again with the reference decoder, and notes what decided each tag.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from nltk_dms.decoding import lattice
from nltk_dms.decoding.engine import Engine
from nltk_dms.decoding.reference import Scorer
from nltk_dms.display import Table, as_html, paragraph
from nltk_dms.documents.tokens import check_tokens
from nltk_dms.features.forms import forms
from nltk_dms.features.tables import find, word_keys
from nltk_dms.features.templates import TAG, Atom, Context, Template
from nltk_dms.model.dynamic import DynamicModel, Selection
from nltk_dms.training.word_tables import CLASSES, class_attribute

FEATURES_SHOWN = 5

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
    "network": (
        "These scores left a doubt, so the network weighed them with the words and tags around. "
        "It gives this tag a probability of {probability:.2f}."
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

_TELLING_WORDS = 3  # So many words are named on each side.


class Contribution(NamedTuple):
    """A feature, its weight for the tag and its weight for the runner-up."""

    feature: str
    tag: float
    runner_up: float


@dataclass(frozen=True, repr=False)
class TokenExplanation:
    """Why one word got its tag.

    Attributes
    ----------
    word, tag : str
        As `tag` gives them.
    model_tag, runner_up : str
        The two tags that are compared, as the model names them. A tag set may show them otherwise.
        A model with nothing else to offer has None for `runner_up`.
    score, runner_up_score : float
        Given the tags before this word. Their difference is the log of the odds.
    contributions : tuple of Contribution
        Every feature with a weight for either tag, the most decisive first. They sum to the scores.
    decided_by : str
        "scores", "tie", "later words", "sure word", "first stage", "network", "lexicon" or
        "tag set".
    vocabulary : {"known", "hidden", "new"}
        A hidden word was in too few training documents; a new one was in none.
    note : str
        What the scores alone do not tell.
    """

    word: str
    tag: str
    model_tag: str
    runner_up: str | None
    score: float
    runner_up_score: float
    contributions: tuple[Contribution, ...]
    decided_by: str
    vocabulary: str
    note: str

    @property
    def margin(self) -> float:
        """How far the tag's score is over the runner-up's."""
        return self.score - self.runner_up_score

    def text(self, features: int = FEATURES_SHOWN) -> str:
        """The comparison, with this many features listed and the rest summed."""
        parts = [paragraph(self._heading()), paragraph(self.note), self._table(features).text()]
        return "\n".join(filter(None, parts))

    __repr__ = text

    def _repr_html_(self, opened: bool = True) -> str:
        note = self.note and f"<p>{as_html(self.note)}</p>"
        return (
            f"<details{' open' * opened}><summary>{as_html(self._heading())}</summary>"
            f"{note}{self._table(2 * FEATURES_SHOWN).html()}</details>"
        )

    def _heading(self) -> str:
        against = f": {self.model_tag} against {self.runner_up}" if self.runner_up else ""
        return f"{self.word}/{self.tag}{against}"

    def _table(self, features: int) -> Table:
        rows = list(self.contributions[:features])
        rest = self.contributions[features:]
        if rest:
            for_tag = sum(contribution.tag for contribution in rest)
            for_runner_up = sum(contribution.runner_up for contribution in rest)
            rows.append(Contribution(f"{len(rest)} more", for_tag, for_runner_up))
        rows.append(Contribution("Score", self.score, self.runner_up_score))
        cells = []
        for row in rows:
            figures = [row.tag, row.runner_up, row.tag - row.runner_up]
            cells.append([row.feature, *(f"{figure:+z.2f}" for figure in figures)])
        return Table("", ["Feature", self.model_tag, self.runner_up or "-", "Margin"], cells)


@dataclass(frozen=True, repr=False)
class Explanation:
    """Why a sentence got its tags. Index it, or iterate over it, for each `TokenExplanation`.

    Attributes
    ----------
    selection : Selection
        The `model` that tagged, the sentence's `similarity` and the `threshold`.
    reason : str
        Why that model.
    """

    selection: Selection
    reason: str
    tokens: tuple[TokenExplanation, ...]

    def __getitem__(self, position: int) -> TokenExplanation:
        return self.tokens[position]

    def __iter__(self) -> Iterator[TokenExplanation]:
        return iter(self.tokens)

    def __len__(self) -> int:
        return len(self.tokens)

    @property
    def hidden(self) -> list[str]:
        """The words that the frequency filter hid from the model that tagged."""
        return self._words("hidden")

    @property
    def new(self) -> list[str]:
        """The words that were not in that model's training text at all."""
        return self._words("new")

    def to_dict(self) -> dict[str, Any]:
        """All of it as JSON data."""
        tokens = [
            vars(token) | {"contributions": [c._asdict() for c in token.contributions]}
            for token in self
        ]
        return {"selection": self.selection._asdict(), "reason": self.reason, "tokens": tokens}

    def summary(self) -> str:
        """The selection, and a line for each word."""
        return "\n".join([*map(paragraph, self._preface()), "", self._table().text()])

    def text(self, features: int = FEATURES_SHOWN) -> str:
        """The summary, then each word with this many features listed and the rest summed."""
        return "\n\n".join([self.summary(), *(token.text(features) for token in self)])

    __repr__ = text

    def _repr_html_(self) -> str:
        preface = "".join(f"<p>{as_html(line)}</p>" for line in self._preface())
        details = "".join(token._repr_html_(opened=False) for token in self)
        return f"<div>{preface}{self._table().html()}{details}</div>"

    def _words(self, vocabulary: str) -> list[str]:
        return list(dict.fromkeys(t.word for t in self if t.vocabulary == vocabulary))

    def _preface(self) -> list[str]:
        return [
            self.reason,
            f"Hidden by the frequency filter: {' '.join(self.hidden) or '(none)'}",
            f"Not in its training text: {' '.join(self.new) or '(none)'}",
        ]

    def _table(self) -> Table:
        rows = [
            [str(i), t.word, t.tag, t.runner_up or "-", f"{t.margin:z.2f}", t.decided_by]
            for i, t in enumerate(self)
        ]
        header = ["", "Word", "Tag", "Runner-up", "Margin", "Decided by"]
        return Table("", header, rows, words=(1, 2, 3, 5))


def explain(engine: Engine, tokens: Iterable[str]) -> Explanation:
    """Why these tokens get their tags. For a passage, the selection is its first sentence's."""
    words = check_tokens(tokens)
    if engine.converts:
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
        if engine.tag_names.of(word) is engine.tag_names.usual:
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
        self.names = [engine.tag_names.of(word) for word in words]
        columns = self.scorer.search(words, self.names, None)
        [best] = lattice.best_paths(columns, 1)
        self.searched: list[int] = best[0]
        self.opinions = self.scorer.second_opinions(words, self.names, columns, is_wide=False)
        self.path = self.scorer.best_tags(columns, self.opinions)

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
        return {offset: self.model.tags[self.searched[i + offset]] for offset in range(-reach, 0)}

    def _is_sure(self, i: int) -> bool:
        return self.model.sure.number(self.context.forms[i][0]) - 1 == self.path[i]

    def _was_decided_early(self, i: int) -> bool:
        if self._is_sure(i):
            return False
        return self.scorer.early_tag(self.context, i, self.names[i]) is not None

    def _contest(self, i: int, scores: list[int]) -> _Contest:
        chosen = self.path[i]
        shown = self.engine.tagset_names.usual
        # A tag that the tag set shows like the chosen one is no alternative to it.
        others = [tag for tag, name in enumerate(shown) if name != shown[chosen]]
        rival = max(others, key=scores.__getitem__, default=chosen)
        return _Contest(chosen, rival, lead=scores[chosen] - scores[rival])

    def _lexicon_entry(self, i: int) -> list[str]:
        """The tags that the user's lexicon allows word `i`; none if it does not list the word."""
        if self.names[i] is self.engine.tagset_names.of(self.words[i]):
            return []
        return sorted({name for name in self.names[i] if name})

    def _decided_by(self, i: int, contest: _Contest) -> str:
        entry = self._lexicon_entry(i)
        is_rival_barred = self.names[i][contest.rival] is None and contest.lead <= 0
        if len(entry) == 1 or (is_rival_barred and not self._is_sure(i)):
            return "lexicon"
        if not entry and self.names[i] is not self.engine.tagset_names.usual:
            return "tag set"
        if self._is_sure(i):
            return "sure word"
        if self._was_decided_early(i):
            return "first stage"
        if i in self.opinions:
            return "network"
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
            shares = self.scorer.shares(self.opinions[i]) if i in self.opinions else {}
            facts = {"chosen": chosen, "shown": shown, "rival": rival}
            parts.append(_NOTES[decided_by].format(probability=shares.get(contest.chosen), **facts))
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


def selection_reason(engine: Engine, selection: Selection, words: list[str]) -> str:
    """The verdict, and how the sentence's similarity came about."""
    if callable(engine.choice):
        return f"The {selection.model} model tagged this sentence, because your selector chose it."
    comparison = "over" if selection.model == "domain" else "not over"
    verdict = (
        f"The {selection.model} model tagged this sentence: its similarity to the domain, "
        f"{selection.similarity:.4f}, is {comparison} the threshold, {selection.threshold:.4f}."
    )
    return f"{verdict} {_measure(engine.model, words)}"


def _measure(model: DynamicModel, words: list[str]) -> str:
    selector = model.selector
    weights = {word: selector.similarity([word], model.spelling) for word in words}
    if selector.measure == "cosine":
        is_shared = {forms(word, model.spelling).simple: weights[word] > 0 for word in words}
        return (
            f"The similarity is a cosine: {sum(is_shared.values())} of the sentence's "
            f"{len(is_shared)} distinct forms are among the domain model's "
            f"{len(selector.words.entries):,}."
        )
    if not model.vocabulary.domain.any():
        return "The similarity is the share of its words that the domain model knows."
    ranked = sorted(weights, key=weights.__getitem__)
    typical = [word for word in reversed(ranked) if weights[word] > 0]
    untypical = [word for word in ranked if weights[word] < 0]
    return (
        "The similarity is the mean of its words' weights. "
        f"Most typical of the domain: {_listed(typical, weights)}. "
        f"Least: {_listed(untypical, weights)}."
    )


def _listed(words: list[str], weights: dict[str, float]) -> str:
    entries = [f"{word} {weights[word]:+.1f}" for word in words[:_TELLING_WORDS]]
    return "; ".join(entries) or "(none)"
