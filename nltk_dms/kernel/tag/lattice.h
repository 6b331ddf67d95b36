/* The lattice that a search builds, and the probabilities that are read off it: the twin of
   decoding/lattice.py. It sees scores, never words.

   The nodes of all the columns stand in one array, each column's best first. Node 0 is the start.
   Only a wide search keeps the edges. */

#ifndef NLTK_DMS_LATTICE_H
#define NLTK_DMS_LATTICE_H

#include "scorer.h"

typedef struct {
    int64_t score;
    uint64_t history; /* Its own tag, counted from 1, is in the lowest TAG_BITS. */
    size_t previous;  /* The node before it on its best path. */
    size_t word;      /* The position that it tags. */
} Node;

typedef struct {
    int64_t step;
    size_t from;
    size_t to;
} Edge;

/* A way on from the last column: the node at `place` in it, and a tag. */
typedef struct {
    int64_t score;
    uint32_t place;
    int32_t tag;
} Candidate;

typedef struct {
    VECTOR(Node) nodes;
    VECTOR(Edge) edges; /* Column by column. Nodes are made in the order of their first edges. */
    VECTOR(Candidate) candidates;
    size_t last_column; /* Where it starts among the nodes. */
} Lattice;

#define LOWEST_SCORE (INT64_MIN / 2) /* Below every path's, with room to subtract a margin. */

INLINE int node_tag(const Node *node) {
    return (int)(node->history & ((1 << TAG_BITS) - 1)) - 1;
}

/* Empty the lattice but for its start. False if memory ran out. */
static bool lattice_start(Lattice *lattice) {
    lattice->nodes.size = 0;
    lattice->edges.size = 0;
    lattice->last_column = 0;
    if (!RESERVE(lattice->nodes, 1)) {
        return false;
    }
    PUSH(lattice->nodes, (Node){0});
    return true;
}

static void lattice_free(Lattice *lattice) {
    free(lattice->nodes.items);
    free(lattice->edges.items);
    free(lattice->candidates.items);
}

/* The higher score first, then the better-placed node, then the tag that the model lists first. */
static int compare_candidates(const void *left, const void *right) {
    const Candidate *a = left;
    const Candidate *b = right;
    if (a->score != b->score) {
        return a->score > b->score ? -1 : 1;
    }
    if (a->place != b->place) {
        return a->place < b->place ? -1 : 1;
    }
    return (a->tag > b->tag) - (a->tag < b->tag);
}

/* Candidates arrive in order of place and tag, so a stable sort by score breaks ties rightly. */
INLINE void sort_candidates(Lattice *lattice) {
    enum { MOST_FOR_INSERTION = 64 };
    Candidate *candidates = lattice->candidates.items;
    size_t count = lattice->candidates.size;
    if (count > MOST_FOR_INSERTION) {
        qsort(candidates, count, sizeof *candidates, compare_candidates);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        Candidate moved = candidates[i];
        size_t j = i;
        while (j > 0 && candidates[j - 1].score < moved.score) {
            candidates[j] = candidates[j - 1];
            j--;
        }
        candidates[j] = moved;
    }
}

static double log_add(double a, double b) {
    return a > b ? a + log1p(exp(b - a)) : b + log1p(exp(a - b));
}

/* sums[n] = log sum over the edges into n of exp(sums[from] + unit * step). Returns the total. */
static double forward(const Lattice *lattice, double unit, double *sums) {
    size_t reached = 0;
    sums[0] = 0;
    for (size_t i = 0; i < lattice->edges.size; i++) {
        const Edge *edge = &lattice->edges.items[i];
        double sum = sums[edge->from] + unit * (double)edge->step;
        if (edge->to > reached) {
            sums[edge->to] = sum;
            reached = edge->to;
        } else {
            sums[edge->to] = log_add(sums[edge->to], sum);
        }
    }
    double total = sums[lattice->last_column];
    for (size_t node = lattice->last_column + 1; node < lattice->nodes.size; node++) {
        total = log_add(total, sums[node]);
    }
    return total;
}

/* For each node, the probability that the path runs through it; NULL if memory ran out.

       shares[from] = sum over the edges from it of shares[to] * exp(sums[from] + step - sums[to])

   The caller frees the result. */
static double *posteriors(const Lattice *lattice, double unit) {
    size_t count = lattice->nodes.size;
    double *shares = calloc(count, 2 * sizeof *shares);
    if (shares == NULL) {
        return NULL;
    }
    double *sums = shares + count;
    double total = forward(lattice, unit, sums);
    for (size_t node = lattice->last_column; node < count; node++) {
        shares[node] = exp(sums[node] - total);
    }
    for (size_t i = lattice->edges.size; i > 0; i--) {
        const Edge *edge = &lattice->edges.items[i - 1];
        double through_edge = sums[edge->from] + unit * (double)edge->step;
        shares[edge->from] += shares[edge->to] * exp(through_edge - sums[edge->to]);
    }
    return shares;
}

/* List each node's tag and probability, word after word and in the nodes' order. False if memory
   ran out. */
static bool list_shares(const Lattice *lattice, double unit, size_t length, Probabilities *listed) {
    const size_t count = lattice->nodes.size - 1; /* The start tags no word. */
    if (!RESERVE(listed->shares, count + 1) || !RESERVE(listed->ends, length + 1)) {
        return false;
    }
    double *shares = posteriors(lattice, unit);
    if (shares == NULL) {
        return false;
    }
    /* A counting sort. Each word's end begins at its start, and moves on with each share. */
    const Node *nodes = lattice->nodes.items;
    size_t *ends = listed->ends.items;
    memset(ends, 0, (length + 1) * sizeof *ends);
    for (size_t node = 1; node <= count; node++) {
        ends[nodes[node].word + 1]++;
    }
    for (size_t word = 1; word < length; word++) {
        ends[word] += ends[word - 1];
    }
    for (size_t node = 1; node <= count; node++) {
        size_t *end = &ends[nodes[node].word];
        listed->shares.items[*end] = (Share){node_tag(&nodes[node]), shares[node]};
        *end += 1;
    }
    listed->shares.size = count;
    listed->ends.size = length;
    free(shares);
    return true;
}

#endif
