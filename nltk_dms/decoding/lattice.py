"""Beam search, and what is read off its lattice. It sees scores, never words.

A node stands for all tag sequences so far that end in the same `history`. With step(p, t) the
log probability of tag t after node p, a node's score is that of the best of them:

    score(n) = max over the edges (p, t) into n of score(p) + step(p, t)

Scores are integers, so the kernel breaks ties alike: the better-placed earlier node wins, then
the tag that the model lists first.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

History = tuple[int, ...]  # Tags, the latest first.
Steps = Callable[[int, History], Iterable[tuple[int, int]]]  # The allowed tags, with their steps.


@dataclass
class Node:
    history: History
    score: int
    edges: list[tuple[int, int]]  # The earlier node's place and the step, the best edge first.
    word: int = -1  # The position that it tags.


Lattice = list[list[Node]]  # A column for the start and one for each word, the best node first.


def search(length: int, steps: Steps, memory: int, width: int, margin: int) -> Lattice:
    lattice = [[Node((), 0, [])]]
    for i in range(length):
        candidates = sorted(
            (-(node.score + step), place, tag, step)
            for place, node in enumerate(lattice[-1])
            for tag, step in steps(i, node.history)
        )
        column: dict[History, Node] = {}
        for cost, place, tag, step in candidates:
            if cost > candidates[0][0] + margin:
                break
            history = (tag, *lattice[-1][place].history)[:memory]
            if history in column:
                column[history].edges.append((place, step))
            elif len(column) < width:
                column[history] = Node(history, -cost, [(place, step)], i)
        lattice.append(list(column.values()))
    return lattice


def best_paths(lattice: Lattice, n: int) -> list[tuple[list[int], int]]:
    """The `n` best tag sequences with their scores."""
    # For each node, its best paths: the score, the earlier node, and the rank of the path there.
    paths = [[[(0, 0, 0)]]]

    def merged(edges: Iterable[tuple[int, int]]) -> list[tuple[int, int, int]]:
        longer = [
            (path[0] + step, place, rank)
            for place, step in edges
            for rank, path in enumerate(paths[-1][place])
        ]
        return sorted(longer, key=lambda path: -path[0])[:n]

    for column in lattice[1:]:
        paths.append([merged(node.edges) for node in column])
    result = []
    for score, place, rank in merged((place, 0) for place in range(len(lattice[-1]))):
        tags = [0] * (len(lattice) - 1)
        for i in range(len(lattice) - 1, 0, -1):
            tags[lattice[i][place].word] = lattice[i][place].history[0]
            _, place, rank = paths[i][place][rank]
        result.append((tags, score))
    return result


def forward(lattice: Lattice, unit: float) -> list[list[float]]:
    """For each node, the log of the summed probability of the paths to it."""
    sums = [[0.0]]
    for column in lattice[1:]:
        sums.append([log_sum([sums[-1][p] + unit * s for p, s in node.edges]) for node in column])
    return sums


def posteriors(lattice: Lattice, unit: float) -> list[list[float]]:
    """For each node, the probability that the path runs through it."""
    sums = forward(lattice, unit)
    total = log_sum(sums[-1])
    shares = [[0.0] * len(column) for column in lattice]
    shares[-1] = [math.exp(value - total) for value in sums[-1]]
    for i in range(len(lattice) - 1, 0, -1):
        for node, share, value in zip(lattice[i], shares[i], sums[i], strict=True):
            for place, step in node.edges:
                shares[i - 1][place] += share * math.exp(sums[i - 1][place] + unit * step - value)
    return shares


def log_sum(values: list[float]) -> float:
    top = max(values)
    return top + math.log(sum(math.exp(value - top) for value in values))
