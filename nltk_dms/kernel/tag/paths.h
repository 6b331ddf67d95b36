/* The best paths through a lattice, one after another: the twin of lattice.best_paths.

   A node's paths, best first, are a merge of those of the nodes before it, each made one step
   longer. They are worked out only when they are asked for, so the next path of a sentence costs at
   most one new path for each word, however wide the lattice is. */

#ifndef NLTK_DMS_PATHS_H
#define NLTK_DMS_PATHS_H

#include "lattice.h"

/* In place of the number of a path or an edge. */
#define NOTHING UINT32_MAX
#define NOT_YET_KNOWN (UINT32_MAX - 1)

typedef struct {
    int64_t score;
    uint32_t edge;     /* Its last. */
    uint32_t previous; /* The path before that edge. */
    uint32_t next;     /* The next best path to the same node. */
} Path;

/* How far an edge has come in the merge. */
typedef struct {
    uint32_t path;    /* The best path to its first node that it has not yet made longer. */
    uint32_t sibling; /* The next edge into the same node. */
} Cursor;

/* Path n is the best path to node n. */
typedef struct {
    const Lattice *lattice;
    VECTOR(Path) paths;
    VECTOR(uint32_t) waiting; /* Paths whose next depends on that of the one after them here. */
    Cursor *cursors;          /* For each edge. */
    uint32_t *first_edges;    /* Into each node. */
} Paths;

/* Append the best path to a node that its cursors offer. The first edge wins a tie. There must be
   room. Returns the path's number, or NOTHING. */
static uint32_t take_best_path(Paths *paths, size_t node) {
    Path best = {LOWEST_SCORE, NOTHING, NOTHING, NOT_YET_KNOWN};
    uint32_t edge = paths->first_edges[node];
    while (edge != NOTHING) {
        Cursor cursor = paths->cursors[edge];
        if (cursor.path != NOTHING) {
            int64_t step = paths->lattice->edges.items[edge].step;
            int64_t score = paths->paths.items[cursor.path].score + step;
            if (score > best.score) {
                best = (Path){score, edge, cursor.path, NOT_YET_KNOWN};
            }
        }
        edge = cursor.sibling;
    }
    if (best.edge == NOTHING) {
        return NOTHING;
    }
    PUSH(paths->paths, best);
    return (uint32_t)(paths->paths.size - 1);
}

/* Add a node at which every path ends. False if memory ran out. */
static bool add_end(Lattice *lattice) {
    size_t end = lattice->nodes.size;
    if (!RESERVE(lattice->nodes, 1) || !RESERVE(lattice->edges, end - lattice->last_column)) {
        return false;
    }
    for (size_t node = lattice->last_column; node < end; node++) {
        PUSH(lattice->edges, ((Edge){0, node, end}));
    }
    PUSH(lattice->nodes, (Node){0});
    lattice->last_column = end;
    return true;
}

/* Give the lattice an end, and find each node's best path. The best whole path is then the one
   numbered `lattice->last_column`. False if memory ran out. The caller frees the paths, which start
   zeroed, in any case. */
static bool paths_start(Paths *paths, Lattice *lattice) {
    if (!add_end(lattice) || lattice->edges.size >= NOT_YET_KNOWN) {
        return false;
    }
    size_t node_count = lattice->nodes.size;
    paths->lattice = lattice;
    paths->cursors = calloc(lattice->edges.size, sizeof *paths->cursors);
    paths->first_edges = calloc(node_count, sizeof *paths->first_edges);
    if (paths->cursors == NULL || paths->first_edges == NULL ||
        !RESERVE(paths->paths, node_count)) {
        return false;
    }
    for (size_t node = 0; node < node_count; node++) {
        paths->first_edges[node] = NOTHING;
    }
    for (size_t i = lattice->edges.size; i > 0; i--) {
        const Edge *edge = &lattice->edges.items[i - 1];
        paths->cursors[i - 1] = (Cursor){(uint32_t)edge->from, paths->first_edges[edge->to]};
        paths->first_edges[edge->to] = (uint32_t)(i - 1);
    }
    PUSH(paths->paths, ((Path){0, NOTHING, NOTHING, NOTHING}));
    for (size_t node = 1; node < node_count; node++) {
        take_best_path(paths, node);
    }
    return true;
}

/* Work out a path's `next`. False if memory ran out. */
static bool find_next_path(Paths *paths, uint32_t number) {
    /* Its edge must move on to the next path before it, which may not be known either. */
    paths->waiting.size = 0;
    while (paths->paths.items[number].next == NOT_YET_KNOWN) {
        if (!RESERVE(paths->waiting, 1)) {
            return false;
        }
        PUSH(paths->waiting, number);
        number = paths->paths.items[number].previous;
    }
    size_t count = paths->waiting.size;
    if (paths->paths.size + count >= NOT_YET_KNOWN || !RESERVE(paths->paths, count)) {
        return false;
    }
    for (size_t i = count; i > 0; i--) {
        Path *path = &paths->paths.items[paths->waiting.items[i - 1]];
        paths->cursors[path->edge].path = paths->paths.items[path->previous].next;
        path->next = take_best_path(paths, paths->lattice->edges.items[path->edge].to);
    }
    return true;
}

/* The node at which a path other than the start ends. */
INLINE const Node *path_node(const Paths *paths, uint32_t number) {
    const Edge *edge = &paths->lattice->edges.items[paths->paths.items[number].edge];
    return &paths->lattice->nodes.items[edge->to];
}

static void paths_free(Paths *paths) {
    free(paths->paths.items);
    free(paths->waiting.items);
    free(paths->cursors);
    free(paths->first_edges);
}

/* The log of the summed probability of all the paths. False if memory ran out. */
static bool find_total(const Lattice *lattice, double unit, double *total) {
    double *sums = calloc(lattice->nodes.size, sizeof *sums);
    if (sums == NULL) {
        return false;
    }
    *total = forward(lattice, unit, sums);
    free(sums);
    return true;
}

/* Append a whole path. False if memory ran out. */
static bool add_sequence(const Paths *paths, uint32_t whole, size_t length, double probability,
                         Sequences *sequences) {
    if (!RESERVE(sequences->tags, length + 1) || !RESERVE(sequences->probabilities, 1)) {
        return false;
    }
    const Path *all = paths->paths.items;
    uint16_t *tags = sequences->tags.items + sequences->tags.size;
    for (uint32_t path = all[whole].previous; path != 0; path = all[path].previous) {
        const Node *node = path_node(paths, path);
        tags[node->word] = (uint16_t)node_tag(node);
    }
    sequences->tags.size += length;
    PUSH(sequences->probabilities, fmin(1, probability));
    return true;
}

/* List the best paths through the lattice of a sentence of this length. False if memory ran out. */
static bool list_sequences(Lattice *lattice, double unit, size_t length, size_t most,
                           Sequences *sequences) {
    Paths paths = {0};
    double total = 0;
    bool ok = find_total(lattice, unit, &total) && paths_start(&paths, lattice);
    uint32_t whole = (uint32_t)lattice->last_column;
    for (size_t rank = 0; ok && rank < most && whole != NOTHING; rank++) {
        double probability = exp(unit * (double)paths.paths.items[whole].score - total);
        ok = add_sequence(&paths, whole, length, probability, sequences) &&
             find_next_path(&paths, whole);
        whole = paths.paths.items[whole].next;
    }
    paths_free(&paths);
    return ok;
}

#endif
