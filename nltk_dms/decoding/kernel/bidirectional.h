/* The sixteen classifiers of decoding/bidirectional.py, applied to one sentence. */

enum { NEAR = 2, OPEN = 0xFFFF }; /* Tags count from 1 here; 0 is beyond the sentence. */
enum { REMEMBERED_WORDS = 128, WAYS = 16 };

/* A word's scores in one context. Hypotheses mostly ask for the same few, so they are kept. */
typedef struct {
    uint64_t context, spread; /* A spread of 0 marks an unused verdict. */
    size_t word;
    int top;
} Verdict;

typedef struct {
    const Scorer *scorer;
    const Token *tokens;
    uint16_t *given;  /* The tags known from the start, from NEAR words before the sentence on. */
    int16_t *fixed;   /* For each word, the scores that need no tags, */
    uint64_t *keys;   /* and the partial keys of the templates that do. */
    Verdict *verdicts;
    int16_t *scores;  /* For each verdict. */
} Classifiers;

static void classifiers_free(Classifiers *c) {
    free(c->given), free(c->fixed), free(c->keys), free(c->verdicts), free(c->scores);
}

/* The tag of a word that may have only one, or OPEN. */
INLINE uint16_t only_tag(const Scorer *s, const Token *token) {
    int count = s->weights.tag_count, allowed = 0, last = 0;
    for (int t = 0; (token->restricted || count == 1) && t < count; t++)
        if (allows(token, (size_t)t)) allowed++, last = t;
    return allowed == 1 ? (uint16_t)(last + 1) : OPEN;
}

/* Do all the scoring that needs no tags. `given` gets `padding` zeros after the sentence. */
INLINE bool classifiers_prepare(Classifiers *c, const Scorer *s, Workspace *w,
                                const Sentence *sentence, bool wide, size_t padding) {
    const Features *f = &s->features;
    const size_t length = sentence->length, stride = (size_t)s->weights.stride;
    const size_t tagged = (size_t)(f->tagged_end - f->joint_end);
    const size_t verdicts = WAYS * (length < REMEMBERED_WORDS ? length + 1 : REMEMBERED_WORDS);
    *c = (Classifiers){.scorer = s, .tokens = w->tokens.items + sentence->start};
    Window window;
    const uint64_t **at = window_open(&window, s, w, sentence);
    if (!at || !(c->given = calloc(NEAR + length + padding, sizeof *c->given)) ||
        !(c->fixed = calloc(length + 1, stride * sizeof *c->fixed)) ||
        !(c->keys = calloc(length + 1, (tagged + 1) * sizeof *c->keys)) ||
        !(c->verdicts = calloc(verdicts, sizeof *c->verdicts)) ||
        !(c->scores = malloc(verdicts * stride * sizeof *c->scores)))
        return false;

    for (size_t i = 0; i < length; i++) {
        size_t place = i % WINDOW;
        if (!place)
            window_fill(&window, s, at + i, c->tokens + i, length - i, f->styles[sentence->style], wide);
        int sure = window.tags[place];
        c->given[NEAR + i] = sure >= 0 ? (uint16_t)(sure + 1) : only_tag(s, &c->tokens[i]);
        if (c->given[NEAR + i] != OPEN) continue;
        memcpy(c->fixed + i * stride, window.scores + place * stride, stride * sizeof *c->fixed);
        memcpy(c->keys + i * tagged, window.keys + place * tagged, tagged * sizeof *c->keys);
    }
    return true;
}

INLINE int16_t *verdict_scores(const Classifiers *c, const Verdict *v) {
    return c->scores + (v - c->verdicts) * c->scorer->weights.stride;
}

/* The rows of the tagged templates that fire, and their number. `tags` points at the word's own. */
INLINE int tagged_rows(const Classifiers *c, size_t word, const uint16_t *tags, uint32_t *rows) {
    const Scorer *s = c->scorer;
    const Template *templates = s->features.templates + s->features.joint_end;
    const int tagged = s->features.tagged_end - s->features.joint_end;
    const int pattern = (tags[-2] != OPEN) | (tags[-1] != OPEN) << 1 | (tags[1] != OPEN) << 2 |
                        (tags[2] != OPEN) << 3;
    uint64_t keys[MOST_TEMPLATES];
    int count = 0;
    for (int t = 0; t < tagged; t++) {
        uint64_t key = c->keys[word * (size_t)tagged + (size_t)t];
        bool fires = key != ABSENT;
        for (const Atom *a = templates[t].tags; fires && a < templates[t].tags + templates[t].tag_count; a++) {
            if (!a->offset) key += s->pattern_keys[pattern];
            else if ((fires = tags[a->offset] != OPEN)) key += s->tag_values[tags[a->offset]] * a->multiplier;
        }
        if (fires) PREFETCH(table_bucket(&s->weights.places, keys[count++] = key));
    }
    for (int i = 0; i < count; i++) {
        rows[i] = table_find(&s->weights.places, keys[i]);
        PREFETCH(weights_row(&s->weights, rows[i]));
    }
    return count;
}

/* The verdict on an open word, good until the next call. `tags` points at the word's own. */
INLINE const Verdict *classify(Classifiers *c, size_t word, const uint16_t *tags) {
    const Scorer *s = c->scorer;
    const Token *token = &c->tokens[word];
    uint64_t context = tags[-2] | (uint64_t)tags[-1] << 16 | (uint64_t)tags[1] << 32 | (uint64_t)tags[2] << 48;
    Verdict *v = &c->verdicts[word % REMEMBERED_WORDS * WAYS + mix(context) % WAYS];
    if (v->spread && v->word == word && v->context == context) return v;

    uint32_t rows[MOST_TEMPLATES];
    int16_t *scores = verdict_scores(c, v);
    int count = tagged_rows(c, word, tags, rows);
    int top = add_rows(&s->weights, rows, count, c->fixed + word * (size_t)s->weights.stride, scores);
    if (token->restricted) {
        top = INT16_MIN;
        for (int t = 0; t < s->weights.tag_count; t++)
            if (allows(token, (size_t)t) && scores[t] > top) top = scores[t];
    }
    uint64_t spread = 0;
    size_t last = s->exponential_count - 1;
    for (int t = 0; t < s->weights.tag_count; t++) {
        size_t distance = (size_t)(top - scores[t]);
        if (allows(token, (size_t)t)) spread += s->exponentials[distance < last ? distance : last];
    }
    *v = (Verdict){context, spread, word, top};
    return v;
}
