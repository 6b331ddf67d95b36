"""The figures of an evaluation, as plain data. A share runs from 0 to 1; None is "undefined"."""

from dataclasses import dataclass, field

Interval = tuple[float, float]
Curves = dict[str, list[tuple[int, float]]]  # By tagger, pairs of training tokens and accuracy.


@dataclass(frozen=True)
class Score:
    """One tagger's figures. `interval` is the 95% interval of its accuracy."""

    accuracy: float
    interval: Interval | None
    unknown_accuracy: float | None
    word_accuracy: float | None
    tokens_per_second: float | None
    lemma_accuracy: float | None = None


@dataclass(frozen=True)
class Comparison:
    """The evaluated tagger against another, on "all" tokens, the "unknown" ones or "words".

    `difference` is its accuracy less the other's, with a paired 95% `interval`. `p` is
    McNemar's, from the tokens that only it got right (`wins`) and that only the other did.
    """

    other: str
    on: str
    difference: float
    interval: Interval | None
    wins: int
    losses: int
    p: float


@dataclass(frozen=True)
class Part:
    """One genre, or all of them.

    `general_share` is the share of sentences that went to the general model. `ceiling` is the
    accuracy of a selector that always picks the better model for the sentence.
    """

    documents: int
    sentences: int
    tokens: int
    unknown_tokens: int | None
    scores: dict[str, Score]
    comparisons: list[Comparison]
    general_share: float | None
    ceiling: float | None


@dataclass(frozen=True)
class TagScore:
    """One tag's figures. `count` is how often the tag stands in the gold corpus."""

    count: int
    precision: float
    recall: float
    f_measure: float


@dataclass(frozen=True)
class Confusion:
    """How often one tag was given for another, and the words on which that was commonest."""

    gold: str
    found: str
    count: int
    words: list[str]


@dataclass(frozen=True)
class Similarities:
    """The paper's Figure 1: the held-out training sentences that the domain model tagged better."""

    measure: str
    threshold: float
    counts: list[int]
    edges: list[float]


@dataclass(frozen=True, repr=False)
class Results:
    """All the figures of an evaluation. `Report`, which shows them, describes each field."""

    name: str
    total: Part
    genres: dict[str, Part]
    tags: dict[str, TagScore]
    confusions: list[Confusion]
    similarities: Similarities | None
    warnings: list[str]
    curves: Curves = field(default_factory=dict)
