"""Beam search, and what is read off its lattice. It sees scores, never words.

A node stands for all tag sequences so far that end in the same `history`. With step(p, t) the
log probability of tag t after node p, a node's score is that of the best of them:

    score(n) = max over the edges (p, t) into n of score(p) + step(p, t)

Scores are integers, so the kernel breaks ties alike: the better-placed earlier node wins, then
the tag that the model lists first.
"""

import heapq
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

History = tuple[int, ...]  # Tags, the latest first.
Step = tuple[int, int]  # A tag that a word may have, and its log probability.


class Edge(NamedTuple):
    """A step into a node, from the node at `place` in the column before."""

    place: int
    step: int


class Candidate(NamedTuple):
    """A way on from the last column. Candidates sort from best to worst."""

    cost: int  # Minus its score.
    place: int
    tag: int
    step: int

    @property
    def edge(self) -> Edge:
        return Edge(self.place, self.step)


@dataclass
class Node:
    """The tag sequences so far that end alike."""

    history: History
    score: int
    edges: list[Edge]  # The best first.
    word: int = -1  # The position that it tags; the start tags none.

    @property
    def tag(self) -> int:
        return self.history[0]


class Path(NamedTuple):
    """A tag for each word, and the sum of their steps."""

    tags: list[int]
    score: int


Column = list[Node]  # The best first.
Lattice = list[Column]  # A column for the start, and one for each word.


def start_column() -> Column:
    return [Node(history=(), score=0, edges=[])]


def candidates(column: Column, steps: Sequence[Iterable[Step]], margin: int) -> list[Candidate]:
    """The ways on that are within the margin of the best, given each node's steps."""
    # Plain tuples, since most of them are dropped.
    found = [
        (-(node.score + step), place, tag, step)
        for place, node in enumerate(column)
        for tag, step in steps[place]
    ]
    dearest = min(cost for cost, _, _, _ in found) + margin
    return [Candidate(*fields) for fields in sorted(found) if fields[0] <= dearest]


def search(
    length: int,
    steps_after: Callable[[int, History], Iterable[Step]],
    *,
    history_length: int,
    width: int,
    margin: int,
) -> Lattice:
    """Tag from left to right. `steps_after` gives a word's steps after a history."""
    lattice = [start_column()]
    for i in range(length):
        last = lattice[-1]
        steps = [steps_after(i, node.history) for node in last]
        column: dict[History, Node] = {}
        for candidate in candidates(last, steps, margin):
            history = (candidate.tag, *last[candidate.place].history)[:history_length]
            if history in column:
                column[history].edges.append(candidate.edge)
            elif len(column) < width:
                column[history] = Node(history, -candidate.cost, [candidate.edge], word=i)
        lattice.append(list(column.values()))
    return lattice


class _Link(NamedTuple):
    """A path to some node, as its last edge and the path before that."""

    score: int
    place: int  # Of the node before, in its column,
    rank: int  # and of the path there, among that node's.


class _Ranking:
    """One node's paths, best first, as far as they have been asked for.

    They are a merge of the paths to the nodes before it. `offers` is a heap with each edge's best
    path that is not yet taken: its cost, the edge's number, which breaks ties, and its rank.
    """

    def __init__(self, edges: Sequence[Edge], before: Sequence["_Ranking"]) -> None:
        self.edges = edges
        self.before = before
        self.links: list[_Link] = []
        self.offers: list[tuple[int, int, int]] = []
        self.last_edge = 0  # The number of the edge whose offer was taken last.
        self.is_exhausted = False
        for number in range(len(edges)):
            self.offer(number, rank=0)
        self.take_best()

    def offer(self, number: int, rank: int) -> None:
        place, step = self.edges[number]
        links = self.before[place].links
        if rank < len(links):
            heapq.heappush(self.offers, (-(links[rank].score + step), number, rank))

    def take_best(self) -> None:
        if not self.offers:
            self.is_exhausted = True
            return
        cost, self.last_edge, rank = heapq.heappop(self.offers)
        self.links.append(_Link(-cost, self.edges[self.last_edge].place, rank))

    def extend(self) -> None:
        """Find one more path. The nodes on the last one may first have to do the same."""
        waiting = []
        ranking = self
        while not ranking.is_exhausted:
            waiting.append(ranking)
            last = ranking.links[-1]
            ranking = ranking.before[last.place]
            if last.rank + 1 < len(ranking.links):
                break
        for ranking in reversed(waiting):
            ranking.offer(ranking.last_edge, ranking.links[-1].rank + 1)
            ranking.take_best()


def best_paths(lattice: Lattice, n: int) -> list[Path]:
    """The `n` best tag sequences. Each costs at most one step of a merge for each word."""
    start = _Ranking([], [])
    start.links.append(_Link(0, 0, 0))
    rankings = [[start]]
    for column in lattice[1:]:
        rankings.append([_Ranking(node.edges, rankings[-1]) for node in column])
    end = _Ranking([Edge(place, 0) for place in range(len(lattice[-1]))], rankings[-1])
    while len(end.links) < n and not end.is_exhausted:
        end.extend()

    def nodes_on(link: _Link) -> Iterator[Node]:
        for i in range(len(lattice) - 1, 0, -1):
            yield lattice[i][link.place]
            link = rankings[i][link.place].links[link.rank]

    paths = []
    for link in end.links[:n]:
        tags = [0] * (len(lattice) - 1)
        for node in nodes_on(link):
            tags[node.word] = node.tag
        paths.append(Path(tags, link.score))
    return paths


def forward(lattice: Lattice, unit: float) -> list[list[float]]:
    """For each node, the log of the summed probability of the paths to it."""
    sums = [[0.0]]
    for column in lattice[1:]:
        before = sums[-1]
        terms = [[before[place] + unit * step for place, step in node.edges] for node in column]
        sums.append([log_sum(own) for own in terms])
    return sums


def posteriors(lattice: Lattice, unit: float) -> list[list[float]]:
    """For each node, the probability that the path runs through it."""
    sums = forward(lattice, unit)
    total = log_sum(sums[-1])
    shares = [[0.0] * len(column) for column in lattice]
    shares[-1] = [math.exp(own_sum - total) for own_sum in sums[-1]]
    for i in range(len(lattice) - 1, 0, -1):
        for node, share, own_sum in zip(lattice[i], shares[i], sums[i], strict=True):
            for place, step in node.edges:
                through_edge = sums[i - 1][place] + unit * step
                shares[i - 1][place] += share * math.exp(through_edge - own_sum)
    return shares


def log_sum(values: list[float]) -> float:
    """log(sum(exp(value))), without overflow."""
    top = max(values)
    return top + math.log(sum(math.exp(value - top) for value in values))
