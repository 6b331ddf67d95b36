"""Why a sentence got its tags, as data that prints well in a terminal and in Jupyter."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from nltk_dms.display import Table, as_html, paragraph
from nltk_dms.model.selector import Selection

FEATURES_SHOWN = 5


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
        "scores", "tie", "later words", "sure word", "first stage", "lexicon" or "tag set".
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
