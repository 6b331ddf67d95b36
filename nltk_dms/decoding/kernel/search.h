/* The beam search of decoding/lattice.py and reference.py. It runs without the GIL. */

enum { WINDOW = 32 }; /* Words whose rows are fetched from memory together, ahead of their use. */

INLINE bool allows(const Token *token, size_t tag) {
    return !token->restricted || PyTuple_GET_ITEM(token->labels, tag) != Py_None;
}

INLINE int node_tag(const Node *node) { return (int)(node->history & 0xFFFF) - 1; }

/* The tag that a word gets unscored, or -1. */
INLINE int sure_tag(const Scorer *s, const uint64_t *entry, const Token *token, bool wide) {
    int tag = (int)entry_numbers(s, entry)[0] - 1;
    return !wide && tag >= 0 && allows(token, (size_t)tag) ? tag : -1;
}

/* For `count` words, the rows that need no tags, and the tagged templates' partial keys.
   A template's row or key for word i stands at i * tagged_end + its number. */
INLINE void gather(const Scorer *s, const uint64_t *const *at, const Token *tokens, size_t count,
                   uint64_t style, bool wide, uint64_t *keys, uint32_t *rows) {
    const Features *f = &s->features;
    const Weights *weights = &s->weights;
    const Template *templates = f->templates;
    const int constant = f->constant_end, single = f->single_end, joint = f->joint_end;
    const size_t all = (size_t)f->tagged_end;
    uint64_t scored = 0;
    for (size_t i = 0; i < count; i++)
        scored |= (uint64_t)(sure_tag(s, at[i], &tokens[i], wide) < 0) << i;
    for (uint64_t left = scored; left; left &= left - 1) {
        size_t i = (size_t)lowest_bit(left);
        for (size_t t = (size_t)single; t < all; t++) {
            uint64_t key = templates[t].styled && !style ? 0 : partial_key(&templates[t], at + i, style);
            keys[i * all + t] = key;
            if (t < (size_t)joint) PREFETCH(table_bucket(&weights->places, key));
        }
        for (int t = constant; t < single; t++) {
            uint32_t row = entry_numbers(s, (at + i)[templates[t].words[0].offset])[1 + t - constant];
            rows[i * all + (size_t)t] = row;
            PREFETCH(weights_row(weights, row));
        }
    }
    for (uint64_t left = scored; left; left &= left - 1) {
        size_t start = (size_t)lowest_bit(left) * all;
        for (size_t t = start + (size_t)single; t < start + (size_t)joint; t++) {
            rows[t] = table_find(&weights->places, keys[t]);
            PREFETCH(weights_row(weights, rows[t]));
        }
    }
}

/* Add the tagged templates' rows, for one history, to a word's other scores. */
INLINE int score_history(const Scorer *s, const uint64_t *keys, uint64_t history,
                         const int16_t *fixed, int16_t *scores) {
    const Features *f = &s->features;
    uint32_t rows[MOST_TEMPLATES];
    int count = 0;
    for (int t = f->joint_end; t < f->tagged_end; t++) {
        const Template *template = &f->templates[t];
        uint64_t key = keys[t];
        if (key == ABSENT) continue;
        for (int a = 0; a < template->tag_count; a++) {
            size_t tag = history >> 16 * (-1 - template->tags[a].offset) & 0xFFFF;
            key += s->tag_values[tag] * template->tags[a].multiplier;
        }
        rows[count++] = table_find(&s->weights.places, key);
    }
    return add_rows(&s->weights, rows, count, fixed, scores);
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
                            const uint64_t *keys, const uint32_t *rows, int64_t margin) {
    const Features *f = &s->features;
    int16_t fixed[MOST_TAGS], scores[MOST_TAGS];
    size_t count = w->nodes.size - first;
    int64_t best = INT64_MIN / 2;
    add_rows(&s->weights, rows + f->constant_end, f->joint_end - f->constant_end, s->start, fixed);
    for (size_t place = 0; place < count; place++) {
        const Node *node = &w->nodes.items[first + place];
        if (node->score < best - margin) break; /* No step is positive. */
        if (!RESERVE(w->candidates, (size_t)s->weights.tag_count)) return false;
        int top = score_history(s, keys, node->history, fixed, scores), top_allowed = top;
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
        uint64_t history = (nodes[from].history << 16 | (c->tag + 1)) & s->history_mask;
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
    const size_t length = sentence->length, all = (size_t)s->features.tagged_end;
    const uint64_t style = s->features.styles[sentence->style];
    Token *tokens = w->tokens.items + sentence->start;
    w->entries.size = w->keys.size = w->rows.size = 0;
    w->nodes.size = w->edges.size = w->columns.size = 0;
    if (!RESERVE(w->entries, length + 2 * REACH) || !RESERVE(w->columns, length + 1) ||
        !RESERVE(w->keys, WINDOW * all + 1) || !RESERVE(w->rows, WINDOW * all + 1) ||
        !RESERVE(w->nodes, 1))
        return false;

    const uint64_t **at = w->entries.items + REACH, *arena = w->arenas[sentence->model].items;
    for (size_t i = 0; i < REACH; i++) w->entries.items[i] = at[length + i] = arena;
    for (size_t i = 0; i < length; i++) at[i] = arena + tokens[i].entry * s->entry_size;

    w->nodes.items[w->nodes.size++] = (Node){0, 0, 0};
    w->columns.items[w->columns.size++] = (Column){1, 0};
    size_t first = 0;
    for (size_t i = 0; i < length; i++) {
        if (i % WINDOW == 0)
            gather(s, at + i, tokens + i, length - i < WINDOW ? length - i : WINDOW, style, wide,
                   w->keys.items, w->rows.items);
        size_t end = w->nodes.size, offset = i % WINDOW * all;
        int sure = sure_tag(s, at[i], &tokens[i], wide);
        w->candidates.size = 0;
        if (sure >= 0) {
            if (!RESERVE(w->candidates, end - first)) return false;
            for (size_t n = first; n < end; n++)
                w->candidates.items[w->candidates.size++] =
                    (Candidate){w->nodes.items[n].score, (uint32_t)(n - first), (uint32_t)sure};
        } else if (!find_candidates(s, w, first, &tokens[i], w->keys.items + offset,
                                    w->rows.items + offset, margin)) {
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
