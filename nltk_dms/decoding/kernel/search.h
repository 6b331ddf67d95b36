/* The beam search of decoding/lattice.py and reference.py. It runs without the GIL. */

INLINE int node_tag(const Node *node) { return (int)(node->history & 0xFFFF) - 1; }

INLINE uint64_t history_after(const Scorer *s, uint64_t history, uint32_t tag) {
    return (history << 16 | (tag + 1)) & s->history_mask;
}

/* The keys of the tagged templates, for one history. */
INLINE void history_keys(const Scorer *s, const uint64_t *partial, uint64_t history, uint64_t *keys) {
    const Template *templates = s->features.templates + s->features.joint_end;
    for (int t = 0, count = s->features.tagged_end - s->features.joint_end; t < count; t++) {
        uint64_t key = partial[t];
        for (int a = 0; a < templates[t].tag_count; a++) {
            size_t tag = history >> 16 * (-1 - templates[t].tags[a].offset) & 0xFFFF;
            key += s->tag_values[tag] * templates[t].tags[a].multiplier;
        }
        PREFETCH(table_bucket(&s->weights.places, keys[t] = partial[t] == ABSENT ? ABSENT : key));
    }
}

INLINE void find_rows(const Weights *weights, const uint64_t *keys, size_t count, uint32_t *rows) {
    for (size_t t = 0; t < count; t++)
        PREFETCH(weights_row(weights, rows[t] = table_find(&weights->places, keys[t])));
}

/* Guess each word's history from the scores so far, and fetch its tagged rows ahead of the search,
   which would otherwise wait for memory twice at every word. A wrong guess costs only time. */
INLINE void guess_histories(const Scorer *s, Window *window, uint64_t history, uint64_t *guesses) {
    const size_t tagged = (size_t)(s->features.tagged_end - s->features.joint_end);
    uint64_t *keys = window->keys + WINDOW * tagged;
    int tags[WINDOW];
    memcpy(tags, window->tags, sizeof tags);
    for (size_t j = 0; j < window->scored_count; j++) {
        size_t i = window->scored[j];
        const int16_t *scores = window->scores + i * (size_t)s->weights.stride;
        uint64_t bits;
        for (tags[i] = 0; !(bits = scores_above(scores + tags[i], (int16_t)(window->tops[i] - 1)));)
            tags[i] += BLOCK;
        tags[i] += lowest_bit(bits);
    }
    for (size_t i = 0; i < window->count; i++)
        history = history_after(s, guesses[i] = history, (uint32_t)tags[i]);
    for (size_t j = 0; j < window->scored_count; j++) {
        size_t i = window->scored[j];
        history_keys(s, window->keys + i * tagged, guesses[i], keys + j * tagged);
    }
    for (size_t j = 0; j < window->scored_count; j++)
        find_rows(&s->weights, keys + j * tagged, tagged, window->rows + window->scored[j] * tagged);
}

/* Word i's scores after one history. Returns the highest. */
INLINE int score_history(const Scorer *s, const Window *window, size_t i, uint64_t history,
                         bool guessed, int16_t *scores) {
    const size_t tagged = (size_t)(s->features.tagged_end - s->features.joint_end);
    uint64_t keys[MOST_TEMPLATES];
    uint32_t rows[MOST_TEMPLATES];
    if (!guessed) {
        history_keys(s, window->keys + i * tagged, history, keys);
        find_rows(&s->weights, keys, tagged, rows);
    }
    return add_rows(&s->weights, guessed ? window->rows + i * tagged : rows, (int)tagged,
                    window->scores + i * (size_t)s->weights.stride, scores);
}

INLINE int64_t normaliser(const Scorer *s, const int16_t *scores, int top) {
    uint64_t total = 0;
    size_t last = s->exponential_count - 1;
    for (int t = 0; t < s->weights.tag_count; t++) {
        size_t distance = (size_t)(top - scores[t]);
        total += s->exponentials[distance < last ? distance : last];
    }
    return (int64_t)(log((double)total / (1 << 30)) / s->unit);
}

static int compare_candidates(const void *left, const void *right) {
    const Candidate *a = left, *b = right;
    if (a->score != b->score) return a->score > b->score ? -1 : 1;
    return a->place != b->place ? (a->place < b->place ? -1 : 1) : a->tag < b->tag ? -1 : 1;
}

/* Candidates arrive in order of place and tag, so a stable sort by score breaks ties rightly. */
INLINE void sort_candidates(Candidate *all, size_t count) {
    if (count > 64) qsort(all, count, sizeof *all, compare_candidates);
    for (size_t i = 1; i < count; i++) {
        Candidate moved = all[i];
        size_t j = i;
        for (; j && all[j - 1].score < moved.score; j--) all[j] = all[j - 1];
        all[j] = moved;
    }
}

/* List the ways on from the nodes at `first` and after, less those clearly outside the margin. */
INLINE bool find_candidates(const Scorer *s, Workspace *w, size_t first, const Token *token,
                            const Window *window, size_t i, uint64_t guess, int64_t margin) {
    int16_t scores[MOST_TAGS];
    size_t count = w->nodes.size - first;
    int64_t best = INT64_MIN / 2;
    for (size_t place = 0; place < count; place++) {
        const Node *node = &w->nodes.items[first + place];
        if (node->score < best - margin) break; /* No step is positive. */
        if (!RESERVE(w->candidates, (size_t)s->weights.tag_count)) return false;
        int top = score_history(s, window, i, node->history, node->history == guess, scores);
        int top_allowed = top;
        if (token->restricted) {
            top_allowed = INT16_MIN;
            for (int t = 0; t < s->weights.tag_count; t++)
                if (allows(token, (size_t)t) && scores[t] > top_allowed) top_allowed = scores[t];
        }
        /* After a lone node every path gets the same normaliser, so it can be left out. */
        int64_t base = node->score - (count > 1 ? normaliser(s, scores, top) : 0);
        if (base + FINE * (top_allowed - top) > best) best = base + FINE * (top_allowed - top);
        int64_t floor = top - 1 - (base - best + margin) / FINE;
        floor = floor < INT16_MIN ? INT16_MIN : floor > top ? top : floor;
        for (int block = 0; block < s->weights.stride; block += BLOCK) {
            for (uint64_t bits = scores_above(scores + block, (int16_t)floor); bits; bits &= bits - 1) {
                uint32_t tag = (uint32_t)(block + lowest_bit(bits));
                if (!allows(token, tag)) continue;
                w->candidates.items[w->candidates.size++] =
                    (Candidate){base + FINE * (scores[tag] - top), (uint32_t)place, tag};
            }
        }
    }
    return true;
}

/* Turn the candidates into the next column. Only a wide search keeps its edges. */
INLINE bool extend(const Scorer *s, Workspace *w, size_t first, size_t width, int64_t margin,
                   bool wide) {
    Candidate *candidates = w->candidates.items;
    size_t count = w->candidates.size, start = w->nodes.size;
    if (!RESERVE(w->nodes, count) || (wide && !RESERVE(w->edges, count))) return false;
    sort_candidates(candidates, count);
    Node *nodes = w->nodes.items;
    for (Candidate *c = candidates; c < candidates + count; c++) {
        if (c->score < candidates->score - margin) break;
        size_t from = first + c->place, to = start;
        uint64_t history = history_after(s, nodes[from].history, c->tag);
        while (to < w->nodes.size && nodes[to].history != history) to++;
        if (to == start + width) continue;
        if (to == w->nodes.size) nodes[w->nodes.size++] = (Node){c->score, history, from};
        if (wide) w->edges.items[w->edges.size++] = (Edge){c->score - nodes[from].score, from, to};
    }
    w->columns.items[w->columns.size++] = (Column){w->nodes.size, w->edges.size};
    return true;
}

/* Build the sentence's lattice, and give its tokens the tags of the best path.
   With a `given` beam the search is wide: it scores sure words too. False if memory ran out. */
INLINE bool search(const Scorer *s, Workspace *w, const Sentence *sentence, const Beam *given) {
    const bool wide = given != NULL;
    const Beam beam = wide ? *given : s->beam;
    const int64_t margin = (int64_t)(beam.margin / s->unit);
    const size_t length = sentence->length;
    const uint64_t style = s->features.styles[sentence->style];
    Token *tokens = w->tokens.items + sentence->start;
    Window window;
    uint64_t guesses[WINDOW];
    const uint64_t **at = window_open(&window, s, w, sentence);
    w->nodes.size = w->edges.size = w->columns.size = 0;
    if (!at || !RESERVE(w->columns, length + 1) || !RESERVE(w->nodes, 1)) return false;

    w->nodes.items[w->nodes.size++] = (Node){0, 0, 0};
    w->columns.items[w->columns.size++] = (Column){1, 0};
    size_t first = 0;
    for (size_t i = 0; i < length; i++) {
        const size_t end = w->nodes.size, place = i % WINDOW;
        if (!place) {
            window_fill(&window, s, at + i, tokens + i, length - i, style, wide);
            guess_histories(s, &window, w->nodes.items[first].history, guesses);
        }
        const int sure = window.tags[place];
        w->candidates.size = 0;
        if (sure >= 0) {
            if (!RESERVE(w->candidates, end - first)) return false;
            for (size_t n = first; n < end; n++)
                w->candidates.items[w->candidates.size++] =
                    (Candidate){w->nodes.items[n].score, (uint32_t)(n - first), (uint32_t)sure};
        } else if (!find_candidates(s, w, first, &tokens[i], &window, place, guesses[place], margin)) {
            return false;
        }
        if (!extend(s, w, first, (size_t)beam.width, margin, wide)) return false;
        first = end;
    }
    for (size_t i = length; i--; first = w->nodes.items[first].previous)
        tokens[i].tag = (uint16_t)node_tag(&w->nodes.items[first]);
    return true;
}

/* The same search, compiled for each set of vector instructions and chosen at run time. */
typedef bool Search(const Scorer *, Workspace *, const Sentence *, const Beam *);
#define SEARCH(name, attributes)                                                            \
    attributes static bool name(const Scorer *s, Workspace *w, const Sentence *sentence,    \
                                const Beam *given) {                                        \
        return search(s, w, sentence, given);                                               \
    }
SEARCH(search_portable, )
#ifdef X86_DISPATCH
SEARCH(search_avx2, __attribute__((target("avx2,bmi,bmi2"))))
SEARCH(search_avx512, __attribute__((target("avx512f,avx512bw,avx512vl,bmi,bmi2"))))
#endif
static Search *chosen_search = search_portable;
