/* The easiest-first search of decoding/bidirectional_search.py. It runs without the GIL.
   A node's history holds the word that it tags, above 16 bits for the tag. */

enum { HORIZON = 64, SPAN = HORIZON + 2 * NEAR, PENDING = OPEN - 1 };

typedef struct {
    size_t start, word;        /* The first open word, and the easiest. */
    uint16_t tags[SPAN];       /* From NEAR words before `start` on. */
    uint64_t spreads[HORIZON]; /* Of word i at i % HORIZON; 0 if it must be found anew. */
    /* Places in a column, to find the node that a candidate merges into. Those from 1 are 0 for none. */
    size_t twin;               /* The first state with the same future, whatever tag `word` gets. */
    size_t child, sibling;     /* From 1: its latest child, and its parent's child before it. */
} State;

typedef VECTOR(State) States;

INLINE void advance(State *state, const uint16_t *given) {
    while (state->tags[NEAR] != OPEN && state->tags[NEAR]) {
        memmove(state->tags, state->tags + 1, (SPAN - 1) * sizeof *state->tags);
        state->tags[SPAN - 1] = given[state->start++ + SPAN];
    }
}

/* Choose the easiest word of the leftmost part, and move on with its tag pending. */
INLINE const Verdict *take_easiest(Classifiers *c, State *state) {
    uint16_t *tags = state->tags + NEAR;
    uint64_t least = UINT64_MAX;
    size_t easiest = 0;
    for (size_t i = 0, last = 0; i < HORIZON && i <= last + NEAR; i++) {
        if (tags[i] != OPEN) continue;
        uint64_t *spread = &state->spreads[(state->start + i) % HORIZON];
        if (!*spread) *spread = classify(c, state->start + i, tags + i)->spread;
        if (*spread < least) least = *spread, easiest = i;
        last = i;
    }
    state->word = state->start + easiest;
    const Verdict *verdict = classify(c, state->word, tags + easiest);
    for (size_t i = 0; i <= 2 * NEAR; i++) state->spreads[(state->word + i - NEAR) % HORIZON] = 0;
    tags[easiest] = PENDING;
    advance(state, c->given);
    return verdict;
}

INLINE bool same_future(const State *a, const State *b) {
    return a->word == b->word && a->start == b->start && !memcmp(a->tags, b->tags, sizeof a->tags);
}

/* List the ways on from the last column, less those clearly outside the margin. */
INLINE bool branch(Classifiers *c, Workspace *w, States *states, int64_t margin) {
    const Scorer *s = c->scorer;
    const Node *nodes = w->nodes.items + w->nodes.size - states->size;
    int64_t best = INT64_MIN / 2;
    w->candidates.size = 0;
    for (size_t place = 0; place < states->size && nodes[place].score >= best - margin; place++) {
        if (!RESERVE(w->candidates, (size_t)s->weights.tag_count)) return false;
        State *state = &states->items[place];
        const Verdict *v = take_easiest(c, state);
        for (state->twin = 0; !same_future(state, &states->items[state->twin]);) state->twin++;
        state->child = 0;
        const int16_t *scores = verdict_scores(c, v);
        int64_t base = nodes[place].score - (int64_t)(log((double)v->spread / (1 << 30)) / s->unit);
        if (base > best) best = base;
        for (int tag = 0; tag < s->weights.tag_count; tag++) {
            int64_t score = base + FINE * (scores[tag] - v->top);
            if (score >= best - margin && allows(&c->tokens[state->word], (size_t)tag))
                w->candidates.items[w->candidates.size++] = (Candidate){score, (uint32_t)place, (uint32_t)tag};
        }
    }
    return true;
}

/* Turn the candidates into the next column, and its states into `next`. */
INLINE bool grow_column(Workspace *w, States *states, States *next, size_t width, int64_t margin) {
    Candidate *candidates = w->candidates.items;
    size_t count = w->candidates.size, start = w->nodes.size;
    next->size = 0;
    if (!RESERVE(w->nodes, count) || !RESERVE(w->edges, count) ||
        !RESERVE(*next, count < width ? count : width))
        return false;
    sort_candidates(candidates, count);
    Node *nodes = w->nodes.items;
    for (Candidate *c = candidates; c < candidates + count && c->score >= candidates->score - margin; c++) {
        State *parent = &states->items[states->items[c->place].twin];
        size_t from = start - states->size + c->place, child = parent->child;
        while (child && node_tag(&nodes[start + child - 1]) != (int)c->tag) child = next->items[child - 1].sibling;
        if (!child) {
            if (next->size == width) continue;
            State *state = &next->items[next->size++];
            *state = *parent;
            state->sibling = parent->child;
            child = parent->child = next->size;
            if (state->word + NEAR >= state->start)
                state->tags[state->word + NEAR - state->start] = (uint16_t)(c->tag + 1);
            nodes[w->nodes.size++] = (Node){c->score, (uint64_t)state->word << 16 | (c->tag + 1), from};
        }
        w->edges.items[w->edges.size++] = (Edge){c->score - nodes[from].score, from, start + child - 1};
    }
    w->columns.items[w->columns.size++] = (Column){w->nodes.size, w->edges.size};
    return true;
}

/* The start, and a column for each tag that is given. */
INLINE bool start_lattice(Workspace *w, const uint16_t *given, size_t length) {
    w->nodes.size = w->edges.size = w->columns.size = 0;
    if (!RESERVE(w->nodes, length + 1) || !RESERVE(w->edges, length) || !RESERVE(w->columns, length + 1))
        return false;
    w->nodes.items[w->nodes.size++] = (Node){0, 0, 0};
    w->columns.items[w->columns.size++] = (Column){1, 0};
    for (size_t i = 0; i < length; i++) {
        if (given[NEAR + i] == OPEN) continue;
        size_t from = w->nodes.size - 1;
        w->nodes.items[w->nodes.size++] = (Node){0, (uint64_t)i << 16 | given[NEAR + i], from};
        w->edges.items[w->edges.size++] = (Edge){0, from, from + 1};
        w->columns.items[w->columns.size++] = (Column){w->nodes.size, w->edges.size};
    }
    return true;
}

/* As `search`, but easiest first. */
INLINE bool search_easiest(const Scorer *s, Workspace *w, const Sentence *sentence, const Beam *given) {
    const Beam beam = given ? *given : s->beam;
    const int64_t margin = (int64_t)(beam.margin / s->unit);
    Classifiers c;
    States states = {0}, next = {0};
    bool ok = classifiers_prepare(&c, s, w, sentence, given != NULL, SPAN) &&
              start_lattice(w, c.given, sentence->length) && RESERVE(states, 1);
    if (ok) {
        states.items[states.size++] = (State){0};
        memcpy(states.items->tags, c.given, sizeof states.items->tags);
        advance(states.items, c.given);
    }
    while (ok && w->columns.size <= sentence->length) {
        ok = branch(&c, w, &states, margin) && grow_column(w, &states, &next, (size_t)beam.width, margin);
        States spent = states;
        states = next, next = spent;
    }
    for (size_t n = ok ? w->nodes.size - states.size : 0; n; n = w->nodes.items[n].previous) {
        const Node *node = &w->nodes.items[n];
        w->tokens.items[sentence->start + (node->history >> 16)].tag = (uint16_t)node_tag(node);
    }
    classifiers_free(&c), free(states.items), free(next.items);
    return ok;
}

#define SEARCH_EASIEST(name, attributes)                                                    \
    attributes static bool name(const Scorer *s, Workspace *w, const Sentence *sentence,    \
                                const Beam *given) {                                        \
        return search_easiest(s, w, sentence, given);                                       \
    }
SEARCH_EASIEST(easiest_portable, )
#ifdef X86_DISPATCH
SEARCH_EASIEST(easiest_avx2, __attribute__((target("avx2,bmi,bmi2"))))
#endif

/* Search in the order that the model was trained for. */
INLINE bool search_sentence(const Scorer *s, Workspace *w, const Sentence *sentence, const Beam *given) {
    if (!(w->easiest_first = s->bidirectional)) return chosen_search(s, w, sentence, given);
#ifdef X86_DISPATCH
    if (chosen_search != search_portable) return easiest_avx2(s, w, sentence, given);
#endif
    return easiest_portable(s, w, sentence, given);
}
