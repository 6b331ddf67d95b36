/* Probabilities and best paths, read off a wide search's lattice as in decoding/lattice.py. */

static double log_add(double a, double b) {
    return a > b ? a + log1p(exp(b - a)) : b + log1p(exp(a - b));
}

static size_t column_start(const Workspace *w, size_t column) {
    return column ? w->columns.items[column - 1].nodes : 0;
}

/* The word that a node of this column tags. */
static size_t node_word(const Workspace *w, size_t node, size_t column) {
    return w->easiest_first ? (size_t)(w->nodes.items[node].history >> 16) : column - 1;
}

/* Each word's nodes as a chain: word i's first is at nodes.size + i, the one after n at n, and 0
   ends it. The caller frees the result. */
static size_t *chain_nodes(const Workspace *w) {
    size_t *chains = calloc(w->nodes.size + w->columns.size, sizeof *chains);
    for (size_t column = w->columns.size; chains && --column;) {
        for (size_t n = column_start(w, column + 1); n-- > column_start(w, column);) {
            size_t *first = &chains[w->nodes.size + node_word(w, n, column)];
            chains[n] = *first, *first = n;
        }
    }
    return chains;
}

/* sums[n] = log sum over the edges into n of exp(sums[from] + unit * step). Returns the total. */
static double forward(const Workspace *w, double unit, double *sums) {
    size_t reached = 0, last = column_start(w, w->columns.size - 1);
    sums[0] = 0;
    for (size_t i = 0; i < w->edges.size; i++) {
        const Edge *e = &w->edges.items[i];
        double sum = sums[e->from] + unit * (double)e->step;
        sums[e->to] = e->to > reached ? sum : log_add(sums[e->to], sum);
        if (e->to > reached) reached = e->to; /* Nodes are made in the order of their first edges. */
    }
    double total = sums[last];
    for (size_t n = last + 1; n < w->nodes.size; n++) total = log_add(total, sums[n]);
    return total;
}

/* For each node, the probability that the path runs through it. The caller frees the result. */
static double *posteriors(const Workspace *w, double unit) {
    double *shares = calloc(w->nodes.size, 2 * sizeof(double));
    if (!shares) return NULL;
    double *sums = shares + w->nodes.size, total = forward(w, unit, sums);
    for (size_t n = column_start(w, w->columns.size - 1); n < w->nodes.size; n++)
        shares[n] = exp(sums[n] - total);
    for (size_t i = w->edges.size; i--;) {
        const Edge *e = &w->edges.items[i];
        shares[e->from] += shares[e->to] * exp(sums[e->from] + unit * (double)e->step - sums[e->to]);
    }
    return shares;
}

typedef struct { int64_t score; size_t node, previous; } Path; /* `previous` is another path. */
typedef struct { size_t next, end; int64_t step; } Run;        /* One edge's unused paths. */
typedef VECTOR(Path) Paths;

/* Append the best `n` of the runs' paths, each made one step longer, to end at `node`. */
static bool merge_runs(Paths *paths, Run *runs, size_t count, size_t node, size_t n) {
    if (!RESERVE(*paths, n)) return false;
    for (Path *all = paths->items; n; n--) {
        Run *best = NULL;
        for (Run *r = runs; r < runs + count; r++)
            if (r->next < r->end &&
                (!best || all[r->next].score + r->step > all[best->next].score + best->step))
                best = r;
        if (!best) break;
        all[paths->size++] = (Path){all[best->next].score + best->step, node, best->next};
        best->next++;
    }
    return true;
}

/* Each node's best `n` paths and then, from `*whole` on, the sentence's. */
static bool best_paths(const Workspace *w, size_t n, Paths *paths, size_t *whole) {
    size_t *starts = malloc((w->nodes.size + 1) * sizeof *starts), count;
    Run *runs = malloc(w->nodes.size * sizeof *runs);
    bool ok = starts && runs && RESERVE(*paths, 1);
    if (ok) {
        paths->items[paths->size++] = (Path){0, 0, 0};
        starts[0] = 0, starts[1] = 1;
    }
    for (size_t c = 1; ok && c < w->columns.size; c++) {
        const Column *column = &w->columns.items[c];
        for (size_t node = column[-1].nodes; ok && node < column->nodes; node++) {
            count = 0;
            for (const Edge *e = w->edges.items + column[-1].edges; e < w->edges.items + column->edges; e++)
                if (e->to == node) runs[count++] = (Run){starts[e->from], starts[e->from + 1], e->step};
            ok = merge_runs(paths, runs, count, node, n);
            starts[node + 1] = paths->size;
        }
    }
    *whole = paths->size, count = 0;
    for (size_t node = column_start(w, w->columns.size - 1); ok && node < w->nodes.size; node++)
        runs[count++] = (Run){starts[node], starts[node + 1], 0};
    ok = ok && merge_runs(paths, runs, count, 0, n);
    free(starts), free(runs);
    return ok;
}
