/* The scoring that needs no tags, for several words at once. Each step prefetches for all of them
   what the next will read, so that their waits for memory overlap. It runs without the GIL. */

enum { WINDOW = 32 };

/* Arrays have an item for each word, and only those of the scored words are filled. */
typedef struct {
    size_t count, scored_count;
    uint8_t scored[WINDOW];
    int tags[WINDOW];   /* For every word: its sure tag, or -1. */
    int tops[WINDOW];   /* The highest of */
    int16_t *scores;    /* the scores from all but the tagged templates. */
    uint64_t *keys;     /* The tagged templates' keys, less their tags. */
    uint32_t *rows;     /* Scratch space, for as many rows as there are templates. */
} Window;

INLINE bool allows(const Token *token, size_t tag) {
    return !token->restricted || PyTuple_GET_ITEM(token->labels, tag) != Py_None;
}

/* Give a window its memory. Returns the sentence's entries, with the boundary's on both sides. */
INLINE const uint64_t **window_open(Window *window, const Scorer *s, Workspace *w,
                                    const Sentence *sentence) {
    const size_t length = sentence->length, most = WINDOW * (size_t)s->features.tagged_end + 1;
    w->entries.size = w->keys.size = w->rows.size = 0;
    if (!RESERVE(w->entries, length + 2 * REACH) || !RESERVE(w->keys, 2 * most) ||
        !RESERVE(w->rows, most) || !RESERVE(w->scores, WINDOW * (size_t)s->weights.stride))
        return NULL;
    window->scores = w->scores.items, window->keys = w->keys.items, window->rows = w->rows.items;
    const uint64_t **at = w->entries.items + REACH, *arena = w->arenas[sentence->model].items;
    for (size_t i = 0; i < REACH; i++) w->entries.items[i] = at[length + i] = arena;
    for (size_t i = 0; i < length; i++) {
        at[i] = arena + w->tokens.items[sentence->start + i].entry * s->entry_size;
        PREFETCH(at[i]), PREFETCH(at[i] + 8), PREFETCH(at[i] + 16);
    }
    return at;
}

/* A joint or tagged template's key at each scored word, less its tags; ABSENT if it does not fire.
   Word i's goes to keys[i * step]. `atoms` is the template's word count, known when inlined. */
INLINE void partial_keys(const Window *window, const Template *t, int atoms,
                         const uint64_t *const *at, uint64_t style, uint64_t *keys, size_t step) {
    const uint64_t start = t->seed + t->style * style;
    const uint64_t fires = t->styled && style == ABSENT ? 0 : UINT64_MAX;
    Atom words[MOST_ATOMS]; /* A copy, which writing the keys cannot change. */
    for (int a = 0; a < atoms; a++) words[a] = t->words[a];
    for (size_t j = 0, count = window->scored_count; j < count; j++) {
        size_t i = window->scored[j];
        uint64_t key = start, mask = fires;
        for (int a = 0; a < atoms; a++) {
            uint64_t value = (at + i)[words[a].offset][words[a].slot];
            key += value * words[a].multiplier;
            mask = value == ABSENT ? 0 : mask;
        }
        keys[i * step] = key & mask;
    }
}

INLINE void template_keys(const Window *window, const Template *t, const uint64_t *const *at,
                          uint64_t style, uint64_t *keys, size_t step) {
    if (t->word_count == 1) partial_keys(window, t, 1, at, style, keys, step);
    else if (t->word_count == 2) partial_keys(window, t, 2, at, style, keys, step);
    else partial_keys(window, t, t->word_count, at, style, keys, step);
}

/* The tag that the single-word templates decide on, or -1. */
INLINE int early_tag(const Scorer *s, const uint64_t *const *at, const Token *token) {
    int16_t scores[MOST_TAGS];
    uint32_t rows[MOST_TEMPLATES];
    for (int t = 0; t < s->loose_count; t++) rows[t] = entry_rows(s, at[s->loose_offsets[t]])[t];
    add_rows(&s->weights, rows, s->loose_count, s->start, scores);
    int best = -1, top = INT32_MIN / 2, second = INT32_MIN / 2;
    for (int t = 0; t < s->weights.tag_count; t++) {
        if (!allows(token, (size_t)t)) continue;
        int score = scores[t];
        for (int o = 0; o < s->offset_count; o++) score += entry_sums(s, at[s->offsets[o]], o)[t];
        if (score > top) {
            second = top;
            top = score;
            best = t;
        } else if (score > second) {
            second = score;
        }
    }
    return top - second >= s->early_lead ? best : -1;
}

/* Score the next words, of `left` in the sentence. A wide search scores sure words too. */
INLINE void window_fill(Window *window, const Scorer *s, const uint64_t *const *at,
                        const Token *tokens, size_t left, uint64_t style, bool wide) {
    const Features *f = &s->features;
    const Weights *weights = &s->weights;
    const size_t stride = (size_t)weights->stride, tagged = (size_t)(f->tagged_end - f->joint_end);
    size_t count = 0, joint = 0;
    window->count = left < WINDOW ? left : WINDOW;
    for (size_t i = 0; i < window->count; i++) {
        int tag = (int)at[i][SURE] - 1;
        if (wide || (tokens[i].restricted && tag >= 0 && !allows(&tokens[i], (size_t)tag))) tag = -1;
        if (!wide && tag < 0 && s->early_lead) tag = early_tag(s, at + i, &tokens[i]);
        window->tags[i] = tag, window->scored[count] = (uint8_t)i;
        count += tag < 0;
    }
    window->scored_count = count;

    uint64_t *keys = window->keys + WINDOW * tagged;
    for (const Template *t = f->templates + f->single_end; t < f->templates + f->joint_end; t++) {
        if (t->styled && style == ABSENT) continue;
        uint64_t *own = keys + WINDOW * joint++;
        template_keys(window, t, at, style, own, 1);
        for (size_t j = 0; j < count; j++) PREFETCH(table_bucket(&weights->places, own[window->scored[j]]));
    }
    for (size_t t = 0; t < tagged; t++)
        template_keys(window, f->templates + f->joint_end + t, at, style, window->keys + t, tagged);
    const size_t loose = (size_t)s->loose_count, each = joint + loose;
    for (size_t j = 0; j < count; j++) {
        size_t i = window->scored[j];
        uint32_t *rows = window->rows + i * each;
        for (size_t t = 0; t < loose; t++)
            PREFETCH(weights_row(weights, rows[t] = entry_rows(s, (at + i)[s->loose_offsets[t]])[t]));
        for (int o = 0; o < s->offset_count; o++) {
            const int16_t *sums = entry_sums(s, (at + i)[s->offsets[o]], o);
            PREFETCH(sums), PREFETCH(sums + BLOCK / 2), PREFETCH(sums + BLOCK - 1);
        }
        for (size_t t = 0; t < joint; t++) {
            uint32_t row = table_find(&weights->places, keys[WINDOW * t + i]);
            PREFETCH(weights_row(weights, rows[loose + t] = row));
        }
    }
    for (size_t j = 0; j < count; j++) {
        size_t i = window->scored[j];
        int16_t *scores = window->scores + i * stride;
        for (size_t block = 0; block < stride; block += BLOCK) {
            int16_t total[BLOCK];
            memcpy(total, s->start + block, sizeof total);
            for (int o = 0; o < s->offset_count; o++) {
                const int16_t *sums = entry_sums(s, (at + i)[s->offsets[o]], o) + block;
                KEEP_APART(sums);
                for (size_t t = 0; t < BLOCK; t++) total[t] = (int16_t)(total[t] + sums[t]);
            }
            memcpy(scores + block, total, sizeof total);
        }
        window->tops[i] = add_rows(weights, window->rows + i * each, (int)each, scores, scores);
    }
}
