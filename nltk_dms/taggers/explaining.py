"""Retracing a tagging with the reference decoder, to say what decided each step."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

import numpy as np

from nltk_dms.decoding import lattice
from nltk_dms.decoding.engine import Engine
from nltk_dms.decoding.reference import Scorer
from nltk_dms.documents.tokens import check_tokens
from nltk_dms.features.featureset import Context
from nltk_dms.features.forms import forms
from nltk_dms.features.tables import find, word_keys
from nltk_dms.features.templates import TAG, Attribute, Template
from nltk_dms.model.linear import LinearModel
from nltk_dms.model.selector import Selection
from nltk_dms.taggers.explanation import Contribution, Explanation, TokenExplanation
from nltk_dms.training.linear import CLASSES, class_attribute

_TELLING_WORDS = 3
_scorer = lru_cache(maxsize=2)(Scorer)


def explain(engine: Engine, tokens: Iterable[str]) -> Explanation:
    words = check_tokens(tokens)
    selection = engine.select(words)
    trace = _Trace(engine, selection.model, words)
    explained = tuple(map(trace.token, range(len(words))))
    return Explanation(selection, _reason(engine, selection, words), explained)


def _reason(engine: Engine, selection: Selection, words: list[str]) -> str:
    role, similarity, threshold = selection
    if callable(engine.choice):
        return f"The {role} model tagged this sentence, because your selector chose it."
    verdict = (
        f"The {role} model tagged this sentence: its similarity to the domain, {similarity:.4f}, "
        f"is {'' if role == 'domain' else 'not '}over the threshold, {threshold:.4f}."
    )
    selector, spelling = engine.model.selector, engine.model.domain.features.spelling
    weights = {word: selector.similarity([word], spelling) for word in words}
    if selector.measure == "cosine":
        distinct = {forms(word, spelling).simple: weights[word] > 0 for word in words}
        return (
            f"{verdict} The similarity is a cosine: {sum(distinct.values())} of the sentence's "
            f"{len(distinct)} distinct forms are among the domain model's "
            f"{len(selector.words.entries):,}."
        )
    if not engine.model.vocabulary.domain.any():
        return f"{verdict} The similarity is the share of its words that the domain model knows."
    ranked = sorted(weights, key=weights.__getitem__)
    down = [f"{w} {weights[w]:+.1f}" for w in ranked[:_TELLING_WORDS] if weights[w] < 0]
    up = [f"{w} {weights[w]:+.1f}" for w in ranked[::-1][:_TELLING_WORDS] if weights[w] > 0]
    return (
        f"{verdict} The similarity is the mean of its words' weights. "
        f"Most typical of the domain: {'; '.join(up) or '(none)'}. "
        f"Least: {'; '.join(down) or '(none)'}."
    )


class _Trace:
    """One model's best path through a sentence."""

    def __init__(self, engine: Engine, role: str, words: list[str]) -> None:
        self.engine, self.role, self.words = engine, role, words
        self.model: LinearModel = getattr(engine.model, role)
        self.scorer, self.context = _scorer(self.model), Context(self.model.features, words)
        self.labels = [engine.naming.of(word) for word in words]
        self.path = lattice.best_paths(self.scorer.search(words, self.labels, None), 1)[0][0]

    def token(self, i: int) -> TokenExplanation:
        model, chosen, usual = self.model, self.path[i], self.engine.tagset_naming.usual
        templates, scale = model.features.parsed, model.weights.scale
        reach = range(1, 1 + min(i, model.features.history))
        before = {-back: model.tags[self.path[i - back]] for back in reach}
        rows = self.scorer.rows(templates, self.context, i, before).astype(np.int64)
        scores: list[int] = rows.sum(axis=0).tolist()
        # A tag that the tag set shows like the chosen one is no alternative to it.
        others = [tag for tag, label in enumerate(usual) if label != usual[chosen]]
        rival = max(others, key=scores.__getitem__, default=chosen)
        pairs = zip(templates, rows[:, [chosen, rival]].tolist(), strict=True)
        contributions = [
            Contribution(self._feature(template, i, before), own * scale, other * scale)
            for template, (own, other) in sorted(pairs, key=lambda p: -abs(p[1][0] - p[1][1]))
            if own or other
        ]
        decided_by, note = self._decision(i, scores, rival)
        tag = str(self.labels[i][chosen])
        if tag != model.tags[chosen] and decided_by != "tag set":
            note = f"{note} The model's {model.tags[chosen]} is {tag} in this tag set.".strip()
        return TokenExplanation(
            word=self.words[i],
            tag=tag,
            model_tag=model.tags[chosen],
            runner_up=model.tags[rival] if others else None,
            score=scores[chosen] * scale,
            runner_up_score=scores[rival] * scale,
            contributions=tuple(contributions),
            decided_by=decided_by,
            vocabulary=self._vocabulary(i),
            note=note,
        )

    def _decision(self, i: int, scores: list[int], rival: int) -> tuple[str, str]:
        """What settled a word's tag, and a note on it."""
        word, labels, chosen = self.words[i], self.labels[i], self.path[i]
        sure = self.model.sure.number(self.context.forms[i][0]) - 1
        lead, other = scores[chosen] - scores[rival], self.model.tags[rival]
        entry = self.engine.lexicon.get(word, ())
        limit = f"Your lexicon allows only {' or '.join(entry)} for this word. " if entry else ""
        barred = sure != chosen and labels[rival] is None and lead <= 0
        if len(entry) == 1 or barred:
            return "lexicon", limit.strip()
        if not entry and word in self.engine.tagset_naming.special:
            return "tag set", (
                f"The tag set gives this word the tag {labels[chosen]} whatever the scores are. "
                f"The model chose {self.model.tags[chosen]} for it."
            )
        if sure == chosen:
            return "sure word", (
                f"{limit}This word nearly always had this tag in training, so it gets it "
                "unscored. These are the scores it would have had."
            )
        if lead < 0:
            return "later words", (
                f"{limit}{other} scores higher here, but the search kept both open, "
                "and the words that follow fit this tag better."
            )
        if lead == 0 and rival != chosen:
            return "tie", (
                f"{limit}The two score alike here, so the words that follow decided, "
                "or else the order of the model's tags."
            )
        return "scores", limit.strip()

    def _feature(self, template: Template, i: int, before: Mapping[int, str]) -> str:
        """A template with its values filled in, such as ``tag[-1]=DT lower[0]=can``."""

        def value(attribute: Attribute, offset: int) -> str:
            if not 0 <= i + offset < len(self.words):
                return "<start>" if offset < 0 else "<end>"
            return before[offset] if attribute == TAG else self.context.texts[attribute][i + offset]

        atoms = zip(template.text.split(), template.atoms, strict=False)
        return " ".join(f"{name}={value(*atom)}" for name, atom in atoms) or template.text

    def _vocabulary(self, i: int) -> str:
        """A word that passed the frequency filter has an ambiguity class."""
        features, counted = self.model.features, self.engine.model.vocabulary
        own = forms(self.words[i], features.spelling)
        spellings = {own.lower}
        if class_attribute(features).form == "simple":  # The filter ignores case; these do not.
            spellings |= {own.simple, own.lower.capitalize(), own.lower.upper()}
        if any(map(features.tables[CLASSES].number, spellings)):
            return "known"
        place = find(counted.keys, word_keys([own.lower]))[0]
        return (
            "hidden" if place >= 0 and (self.role == "domain" or counted.general[place]) else "new"
        )
