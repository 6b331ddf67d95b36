"""The reference decoder: the specification, which the kernel matches tag for tag.

A tag's score is the sum of the weights of the features that fire. Its step in the search is its
log probability, in 256ths of a weight's unit:

    step(t) = 256 (score(t) - top) - trunc(256 log(sum_u exp(scale (score(u) - top))) / scale)

With its own narrow beam, a model *decides* two kinds of word, whose one tag has a step of 0: a sure
word, and a word whose best tag by the single-word templates alone leads by the early margin.

If the model has a network, that then settles the *doubtful* words: those whose best tag hardly led
when the search came to them.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nltk_dms.decoding import lattice
from nltk_dms.decoding.lattice import History, Lattice, Step
from nltk_dms.decoding.network import network_scores
from nltk_dms.decoding.passages import sentence_spans
from nltk_dms.decoding.tagsets import Fixed, Names, TagNames
from nltk_dms.documents.protocols import Tagged
from nltk_dms.documents.tokens import check_tokens
from nltk_dms.features.templates import Context, Template
from nltk_dms.model.dynamic import SELECT, Selector
from nltk_dms.model.linear import FINE, Beam, LinearModel
from nltk_dms.tokenize import Token, scan_and_tag
from nltk_dms.tokenize.backend import Tokenizer

Scores = NDArray[np.int64]  # One for each tag.

_LEAST_LOG_ODDS = -14  # The network gives no probability to a tag so far below its best.


def named_tags(names: Names) -> list[int]:
    """The numbers of the tags that have a name."""
    return [tag for tag, name in enumerate(names) if name is not None]


class Scorer:
    """A model, ready to score and to search from left to right."""

    def __init__(self, model: LinearModel) -> None:
        self.model = model
        self.unit = model.weights.scale / FINE  # The log probability of one unit of a step.
        templates = model.features.parsed
        self.single_templates = [template for template in templates if template.is_single_word]
        self.tagless_templates = [template for template in templates if not template.tag_offsets]
        self.tagged_templates = [template for template in templates if template.tag_offsets]
        self._exponentials = np.asarray(model.weights.exponentials)
        self._rows = model.weights.dense()
        self._places = {key: place for place, key in enumerate(model.weights.keys.tolist())}

    def rows_of(self, keys: Iterable[int]) -> NDArray[np.int8]:
        """The weights of the feature with each key; zeros for one that the model lacks."""
        return self._rows[[self._places.get(key, -1) for key in keys]]

    def rows(
        self, templates: Iterable[Template], context: Context, i: int, tags: Mapping[int, str]
    ) -> NDArray[np.int8]:
        """The weights of each template's feature at word `i`; zeros where none fires."""
        return self.rows_of(context.key(template, i, tags) for template in templates)

    def first_scores(self, context: Context, i: int) -> Scores:
        """Word `i`'s scores from the single-word templates alone."""
        return summed(self.rows(self.single_templates, context, i, {}))

    def tagless_scores(self, context: Context, i: int) -> Scores:
        """Word `i`'s scores from all the templates that need no tags."""
        return summed(self.rows(self.tagless_templates, context, i, {}))

    def history_scores(self, context: Context, i: int, history: History) -> Scores:
        """Word `i`'s scores from the templates that need the tags before it."""
        tags = {-1 - back: self.model.tags[tag] for back, tag in enumerate(history)}
        return summed(self.rows(self.tagged_templates, context, i, tags))

    def sure_tag(self, context: Context, i: int, names: Names) -> int | None:
        """The tag of word `i`, if the word is sure and may have that tag."""
        tag = self.model.sure.number(context.forms[i][0]) - 1
        return tag if tag >= 0 and names[tag] is not None else None

    def early_tag(self, context: Context, i: int, names: Names) -> int | None:
        """The tag that the first stage gives word `i`, if one leads by the model's margin."""
        lead = self.model.early_lead
        if not lead:
            return None
        scores = self.first_scores(context, i).tolist()
        allowed = named_tags(names)
        top = max(scores[tag] for tag in allowed)
        close = [tag for tag in allowed if scores[tag] > top - lead]
        return close[0] if len(close) == 1 else None

    def decided_tag(self, context: Context, i: int, names: Names) -> int | None:
        """The tag that word `i` gets without being scored in full, if any."""
        tag = self.sure_tag(context, i, names)
        return self.early_tag(context, i, names) if tag is None else tag

    def spread(self, scores: Scores) -> int:
        """The sum of exp(scale (score - top)), in units of 2**-30."""
        distances = scores.max() - scores
        return int(self._exponentials.take(distances, mode="clip").sum(dtype=np.int64))

    def steps(self, scores: Scores) -> list[int]:
        """The step of each score."""
        normaliser = int(math.log(self.spread(scores) / 2**30) / self.unit)
        steps: list[int] = (FINE * (scores - scores.max()) - normaliser).tolist()
        return steps

    def search(self, tokens: list[str], names: list[Names], beam: Beam | None) -> Lattice:
        """A sentence's lattice. With a `beam` the search is wide: it decides no word."""
        context = Context(self.model.features, tokens)
        is_wide = beam is not None

        # Each hypothesis asks about the same word in turn.
        @lru_cache(maxsize=1)
        def decided_tag(i: int) -> int | None:
            return None if is_wide else self.decided_tag(context, i, names[i])

        @lru_cache(maxsize=1)
        def tagless_scores(i: int) -> Scores:
            return self.tagless_scores(context, i)

        def steps_after(i: int, history: History) -> list[Step]:
            decided = decided_tag(i)
            if decided is not None:
                return [(decided, 0)]
            steps = self.steps(tagless_scores(i) + self.history_scores(context, i, history))
            return [(tag, steps[tag]) for tag in named_tags(names[i])]

        width, margin = beam or self.model.beam
        return lattice.search(
            len(tokens),
            steps_after,
            history_length=self.model.features.history,
            width=width,
            margin=int(margin / self.unit),
        )

    def margins(self, tokens: list[str], names: list[Names]) -> list[float]:
        """By how much each word's best tag leads the next, after the best hypothesis before it."""
        context = Context(self.model.features, tokens)
        columns = self.search(tokens, names, None)
        margins = [math.inf] * len(tokens)
        for i, own_names in enumerate(names):
            allowed = named_tags(own_names)
            if len(allowed) > 1 and self.decided_tag(context, i, own_names) is None:
                history = columns[i][0].history
                scores = self.tagless_scores(context, i) + self.history_scores(context, i, history)
                second, best = np.sort(scores[allowed])[-2:].tolist()
                margins[i] = (best - second) * self.model.weights.scale
        return margins

    def second_opinions(
        self, tokens: list[str], names: list[Names], columns: Lattice, is_wide: bool
    ) -> dict[int, dict[int, int]]:
        """For each doubtful word of a searched sentence, the final score of each allowed tag."""
        network = self.model.network
        if network is None:
            return {}
        context = Context(self.model.features, tokens)
        [best] = lattice.best_paths(columns, 1)
        opinions = {}
        for i, own_names in enumerate(names):
            allowed = named_tags(own_names)
            is_decided = not is_wide and self.decided_tag(context, i, own_names) is not None
            if is_decided or len(allowed) == 1:
                continue
            history = columns[i][0].history
            linear = self.tagless_scores(context, i) + self.history_scores(context, i, history)
            second, first = np.sort(linear[allowed])[-2:]
            if first - second < self.model.doubt_lead:
                own = network_scores(network, context, best.tags, i)
                scores = own + network.linear_weight * linear
                opinions[i] = {tag: int(scores[tag]) for tag in allowed}
        return opinions

    def best_tags(self, columns: Lattice, opinions: Mapping[int, Mapping[int, int]]) -> list[int]:
        """The tags of the best path, but the network's for the doubtful words."""
        [best] = lattice.best_paths(columns, 1)
        tags = list(best.tags)
        for i, scores in opinions.items():
            tags[i] = max(scores, key=scores.__getitem__)
        return tags

    def shares(self, scores: Mapping[int, int]) -> dict[int, float]:
        """The probabilities that a second opinion stands for."""
        assert self.model.network is not None
        top = max(scores.values())
        logs = {tag: self.model.network.scale * (score - top) for tag, score in scores.items()}
        odds = {tag: math.exp(log) for tag, log in logs.items() if log > _LEAST_LOG_ODDS}
        total = sum(odds.values())
        return {tag: own / total for tag, own in odds.items()}


def summed(rows: NDArray[np.int8]) -> Scores:
    """The scores that some rows of weights add up to."""
    scores: Scores = rows.sum(axis=0, dtype=np.int64)
    return scores


class _Searched(NamedTuple):
    """A sentence with its lattice."""

    words: list[str]
    names: list[Names]
    lattice: Lattice
    scorer: Scorer
    opinions: dict[int, dict[int, int]]

    def name(self, i: int, tag: int) -> str:
        name = self.names[i][tag]
        assert name is not None  # The search offers only the tags that have one.
        return name

    def tagged(self, tags: Sequence[int]) -> Tagged:
        return [(word, self.name(i, tags[i])) for i, word in enumerate(self.words)]


class Decoder:
    """Tags with one of its scorers: the one numbered `model`, or with SELECT the selector's choice.

    `fixed` overrides `tag_names` at some positions. A `beam` makes the search wide.
    """

    def __init__(
        self,
        scorers: Sequence[Scorer],
        selector: Selector | None,
        tag_names: TagNames,
        *,
        cuts_passages: bool = False,
    ) -> None:
        self._scorers = scorers
        self._selector = selector
        self._tag_names = tag_names
        self._cuts_passages = cuts_passages

    def similarity(self, tokens: Iterable[str]) -> float:
        """How much one sentence resembles the domain; 0 without a selector."""
        words = check_tokens(tokens)
        if self._selector is None:
            return 0.0
        return self._selector.similarity(words, self._scorers[0].model.features.spelling)

    def tag(
        self,
        tokens: Iterable[str],
        model: int,
        fixed: Fixed | None = None,
        beam: Beam | None = None,
    ) -> Tagged:
        """Each token with its best tag.

        A decoder that cuts passages tags each sentence among the tokens apart, with a model of its
        own. With `fixed`, even if it is empty, the tokens are one sentence: the caller has cut.
        """
        words = check_tokens(tokens)
        cuts = self._cuts_passages and fixed is None
        tagged = []
        for span in sentence_spans(words) if cuts else [slice(None)]:
            searched = self._search(words[span], model, fixed, beam)
            tags = searched.scorer.best_tags(searched.lattice, searched.opinions)
            tagged += searched.tagged(tags)
        return tagged

    def tag_sents(self, sentences: Iterable[Iterable[str]], model: int) -> list[Tagged]:
        """`tag` for each list of tokens."""
        return [
            self.tag(check_tokens(tokens, number), model) for number, tokens in enumerate(sentences)
        ]

    def bare_tags(self, sentences: Iterable[Iterable[str]], model: int) -> list[list[str]]:
        """The tags of `tag_sents`, without the words."""
        return [[tag for _, tag in tagged] for tagged in self.tag_sents(sentences, model)]

    def tag_text(self, tokenizer: Tokenizer, text: str, model: int) -> list[list[Token]]:
        """The sentences that a tokeniser cuts from a text, with their tags."""
        return scan_and_tag(tokenizer, text, partial(self.bare_tags, model=model))

    def margins(self, tokens: Iterable[str], model: int) -> list[float]:
        """How sure a left-to-right model is of each word of one sentence, in log probability.

        The margin is infinite for a word that is decided, or that may have only one tag.
        """
        words = check_tokens(tokens)
        names = [self._tag_names.of(word) for word in words]
        return self._scorer_for(words, model).margins(words, names)

    def nbest(
        self, tokens: Iterable[str], model: int, fixed: Fixed | None, beam: Beam, n: int
    ) -> list[tuple[Tagged, float]]:
        """One sentence's best sequences by the linear model alone. Two may show the same names."""
        searched = self._search(check_tokens(tokens), model, fixed, beam)
        total = lattice.log_sum(lattice.forward(searched.lattice, searched.scorer.unit)[-1])
        return [
            (
                searched.tagged(path.tags),
                min(1.0, math.exp(searched.scorer.unit * path.score - total)),
            )
            for path in lattice.best_paths(searched.lattice, n)
        ]

    def probabilities(
        self, tokens: Iterable[str], model: int, fixed: Fixed | None, beam: Beam, theta: float
    ) -> list[tuple[str, dict[str, float]]]:
        """For each word of one sentence, its tags that are at least `theta` times the likeliest."""
        searched = self._search(check_tokens(tokens), model, fixed, beam)
        posteriors = lattice.posteriors(searched.lattice, searched.scorer.unit)
        by_word: list[dict[str, float]] = [{} for _ in searched.words]
        for column, shares in zip(searched.lattice[1:], posteriors[1:], strict=True):
            for node, share in zip(column, shares, strict=True):
                sums = by_word[node.word]
                name = searched.name(node.word, node.tag)
                sums[name] = sums.get(name, 0.0) + share
        for i, scores in searched.opinions.items():
            sums = by_word[i] = {}
            for tag, share in searched.scorer.shares(scores).items():
                name = searched.name(i, tag)
                sums[name] = sums.get(name, 0.0) + share
        likeliest = [_likeliest(sums, theta) for sums in by_word]
        return list(zip(searched.words, likeliest, strict=True))

    def _scorer_for(self, words: list[str], model: int) -> Scorer:
        if model == SELECT:
            model = 0 if self._selector is None else self._selector.choose(self.similarity(words))
        return self._scorers[model]

    def _search(
        self, words: list[str], model: int, fixed: Fixed | None, beam: Beam | None
    ) -> _Searched:
        scorer = self._scorer_for(words, model)
        names = [self._tag_names.of(word) for word in words]
        for i, own_names in (fixed or {}).items():
            names[i] = own_names
        columns = scorer.search(words, names, beam)
        opinions = scorer.second_opinions(words, names, columns, is_wide=beam is not None)
        return _Searched(words, names, columns, scorer, opinions)


def _likeliest(probabilities: Mapping[str, float], theta: float) -> dict[str, float]:
    """The tags that are at least `theta` times the likeliest, in falling order."""
    ranked = sorted(probabilities.items(), key=lambda item: -item[1])
    least = theta * max(probabilities.values())
    return {tag: min(1.0, probability) for tag, probability in ranked if probability >= least}
