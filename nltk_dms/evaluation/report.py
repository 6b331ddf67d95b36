"""What `evaluate` returns, and its three forms: text, JSON and HTML."""

import json
from dataclasses import asdict, dataclass, field
from typing import Any

from nltk_dms.evaluation import page, tables
from nltk_dms.evaluation.curve import Curves
from nltk_dms.evaluation.results import Confusion, Part, Similarities, TagScore


@dataclass(frozen=True, repr=False)
class Report:
    """The figures of an evaluation. It prints as tables, in a terminal and in Jupyter.

    Attributes
    ----------
    name : str
        The evaluated tagger's key in each part's `scores`: "selected" for a `DMSTagger`.
    total : Part
    genres : dict of Part
    tags : dict of TagScore
    confusions : list of Confusion
        All of them, the commonest first.
    similarities : Similarities or None
    warnings : list of str
    curves : dict
        The learning curves that ``nltk-dms evaluate --learning-curve`` adds.
    """

    name: str
    total: Part
    genres: dict[str, Part]
    tags: dict[str, TagScore]
    confusions: list[Confusion]
    similarities: Similarities | None
    warnings: list[str]
    curves: Curves = field(default_factory=dict)

    @property
    def accuracy(self) -> float:
        """The evaluated tagger's accuracy on all tokens."""
        return self.total.scores[self.name].accuracy

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=2)

    def to_html(self, title: str = "Tagger evaluation") -> str:
        """One page that needs no other file. It has the plots if matplotlib is installed."""
        return page.of_report(self, title)

    def __repr__(self) -> str:
        return "\n\n".join(table.text() for table in tables.of_report(self))

    def _repr_html_(self) -> str:
        return page.fragment(tables.of_report(self), self.warnings)
