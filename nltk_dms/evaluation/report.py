"""What `evaluate` returns, and its three forms: text, JSON and HTML."""

import json
from dataclasses import asdict, dataclass
from typing import Any

from nltk_dms.evaluation.page import html_fragment, report_page
from nltk_dms.evaluation.results import Results
from nltk_dms.evaluation.tables import report_tables


@dataclass(frozen=True, repr=False)
class Report(Results):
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

    Examples
    --------
    >>> from nltk_dms import evaluate
    >>> report = evaluate([[("Go", "NN"), ("home", "NN")]], [[("Go", "VB"), ("home", "NN")]])
    >>> report.confusions
    [Confusion(gold='VB', found='NN', count=1, words=['Go'])]
    """

    @property
    def accuracy(self) -> float:
        """The evaluated tagger's accuracy on all tokens.

        Examples
        --------
        >>> from nltk_dms import evaluate
        >>> evaluate([[("Go", "NN"), ("home", "NN")]], [[("Go", "VB"), ("home", "NN")]]).accuracy
        0.5
        """
        return self.total.scores[self.name].accuracy

    def to_dict(self) -> dict[str, Any]:
        """Every figure, in dicts and lists. Shares run from 0 to 1.

        Examples
        --------
        >>> from nltk_dms import evaluate
        >>> evaluate([[("Go", "VB")]], [[("Go", "VB")]]).to_dict()["total"]["tokens"]
        1
        """
        return asdict(self)

    def to_json(self) -> str:
        """`to_dict`, as JSON.

        Examples
        --------
        >>> from nltk_dms import evaluate
        >>> json.loads(evaluate([[("Go", "VB")]], [[("Go", "VB")]]).to_json())["name"]
        'predictions'
        """
        return json.dumps(self.to_dict(), indent=2)

    def to_html(self, title: str = "Tagger evaluation") -> str:
        """One page that needs no other file. It has the plots if matplotlib is installed.

        Examples
        --------
        >>> from nltk_dms import evaluate
        >>> "<h1>Notes</h1>" in evaluate([[("Go", "VB")]], [[("Go", "VB")]]).to_html("Notes")
        True
        """
        return report_page(self, title)

    def __repr__(self) -> str:
        return "\n\n".join(table.text() for table in report_tables(self))

    def _repr_html_(self) -> str:
        return html_fragment(report_tables(self), self.warnings)
