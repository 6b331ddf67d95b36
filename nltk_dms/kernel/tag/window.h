/* The scoring that needs no tags, for up to WINDOW words at once. Each step prefetches, for all of
   them, what the next will read, so that their waits for memory overlap.
   A window may span several sentences of one model, since one sentence has too few waits.

   A word is *decided* if it is sure or the first stage settles it, and otherwise *open*. */

#ifndef NLTK_DMS_WINDOW_H
#define NLTK_DMS_WINDOW_H

#include "tokens.h"

enum { WINDOW = 128 };

/* The words' arrays are indexed by a word's place in the window, and filled for the open words. */
typedef struct {
    const Scorer *scorer;
    Token *tokens; /* A decided one gets its tag, and an open one NO_TAG. */
    size_t count;
    uint8_t open[WINDOW];  /* The places of the open words. */
    uint8_t ranks[WINDOW]; /* Where each stands among them. */
    size_t open_count;
    size_t searched_count; /* Of the open words. */
    int tops[WINDOW];      /* The highest of each word's scores. */

    VECTOR(Score) scores;          /* From all but the tagged templates. */
    VECTOR(uint64_t) partial_keys; /* Of the tagged templates, less their tags. */
    VECTOR(uint64_t) keys;         /* On their way from one step to the next, */
    VECTOR(const Weight *) rows;   /* as are these. */
} Window;

INLINE Score *window_scores(const Window *window, size_t place) {
    return window->scores.items + place * window->scorer->weights.stride;
}

INLINE uint64_t *window_partial_keys(const Window *window, size_t place) {
    return window->partial_keys.items +
           window->ranks[place] * (size_t)window->scorer->features.tagged.count;
}

/* How many sums and rows the single templates come to for a word. */
INLINE int single_sum_count(const EntryLayout *layout) {
    return layout->summed_count + 1;
}

INLINE int single_row_count(const EntryLayout *layout) {
    return layout->summed_count + layout->loose_count;
}

/* Make an empty window for a model, before these tokens. False if memory ran out. */
static bool window_open(Window *window, const Scorer *scorer, Token *tokens) {
    const Features *features = &scorer->features;
    int template_count =
        single_row_count(&scorer->layout) + features->joint.count + features->tagged.count;
    size_t key_count = WINDOW * (size_t)template_count + 1;
    window->scorer = scorer;
    window->tokens = tokens;
    window->count = 0;
    window->open_count = 0;
    window->searched_count = 0;
    return RESERVE(window->scores, WINDOW * scorer->weights.stride) &&
           RESERVE(window->partial_keys, key_count) && RESERVE(window->keys, key_count) &&
           RESERVE(window->rows, key_count);
}

static void window_free(Window *window) {
    free(window->scores.items);
    free(window->partial_keys.items);
    free(window->keys.items);
    free(window->rows.items);
}

/* Step 1: decide the sure words, unless the search is wide. */
static void decide_sure_words(Window *window, bool is_wide) {
    size_t open_count = 0;
    for (size_t place = 0; place < window->count; place++) {
        Token *token = &window->tokens[place];
        int tag = is_wide ? NO_TAG : (int)token->around[0]->sure_tag;
        if (token->allowed != NULL && tag != NO_TAG && !allows(token, tag)) {
            tag = NO_TAG;
        }
        token->tag = tag;
        window->open[open_count] = (uint8_t)place;
        open_count += tag == NO_TAG;
    }
    window->open_count = open_count;
}

/* Note a word's single sums and rows, from the entries around it, and start to fetch them. */
INLINE void find_single_terms(const Scorer *scorer, const Entry *const *around, const Score **sums,
                              const Weight **rows) {
    const EntryLayout *layout = &scorer->layout;
    const size_t stride = scorer->weights.stride;
    const int summed_count = layout->summed_count;
    for (int i = 0; i < summed_count; i++) {
        const Entry *entry = around[layout->summed[i].offset];
        sums[i] = entry->excess + (size_t)i * stride;
        rows[i] = entry_summed_rows(scorer, entry) + (size_t)i * stride;
        PREFETCH(rows[i]);
    }
    const Score *own_sum = entry_own_sum(scorer, around[0]);
    sums[summed_count] = own_sum;
    PREFETCH(own_sum);
    PREFETCH(own_sum + CACHE_LINE / sizeof(Score));
    for (int i = 0; i < layout->loose_count; i++) {
        rows[summed_count + i] = entry_loose_rows(scorer, around[layout->loose[i].offset])[i];
        PREFETCH(rows[summed_count + i]);
    }
}

/* Step 2: score the open words by the single templates. */
static void add_single_templates(Window *window) {
    const Scorer *scorer = window->scorer;
    const int sum_count = single_sum_count(&scorer->layout);
    const int row_count = single_row_count(&scorer->layout);
    const Score *sums[WINDOW * (MOST_SUMS + 1)];
    const Weight **rows = window->rows.items;
    for (int i = 0; i < (int)window->open_count; i++) {
        const Entry *const *around = window->tokens[window->open[i]].around;
        find_single_terms(scorer, around, sums + i * sum_count, rows + i * row_count);
    }
    for (int i = 0; i < (int)window->open_count; i++) {
        size_t place = window->open[i];
        Terms terms = {sums + i * sum_count, rows + i * row_count, sum_count, row_count};
        Score *scores = window_scores(window, place);
        window->tops[place] = vectors.add_up(&terms, scorer->weights.stride, scores);
    }
}

/* The bound for `vectors.above`, which lets every real score pass if it is too low to hold. */
INLINE Score floor_at(int64_t score) {
    return (Score)(score < NO_SCORE ? NO_SCORE : score);
}

/* The one allowed tag that leads all the others by so much, or NO_TAG. */
static int leading_allowed_tag(const Scorer *scorer, const Token *token, const Score *scores,
                               int top, int lead) {
    int floor = top_allowed(scorer, token, scores, top) - lead;
    int leader = NO_TAG;
    for (int tag = 0; tag < scorer->weights.tag_count; tag++) {
        if (scores[tag] > floor && allows(token, tag)) {
            if (leader != NO_TAG) {
                return NO_TAG;
            }
            leader = tag;
        }
    }
    return leader;
}

/* The same, and faster for the usual word: one that may have any of at most 64 tags. */
INLINE int leading_tag(const Scorer *scorer, const Token *token, const Score *scores, int top,
                       int lead) {
    if (token->allowed != NULL || scorer->weights.stride > BLOCK) {
        return leading_allowed_tag(scorer, token, scores, top, lead);
    }
    uint64_t close = vectors.above(scores, floor_at(top - lead));
    bool has_rivals = (close & (close - 1)) != 0;
    return lowest_bit(close) | -(int)has_rivals; /* NO_TAG has every bit set. */
}

/* Step 3, the first stage: decide the words whose best tag so far leads by the margin. */
static void decide_early(Window *window) {
    size_t open_count = 0;
    for (size_t i = 0; i < window->open_count; i++) {
        size_t place = window->open[i];
        const Score *scores = window_scores(window, place);
        int tag = leading_tag(window->scorer, &window->tokens[place], scores, window->tops[place],
                              window->scorer->early_lead);
        window->tokens[place].tag = tag;
        window->open[open_count] = (uint8_t)place;
        open_count += tag == NO_TAG;
    }
    window->open_count = open_count;
}

/* What the keys need of an open word. */
typedef struct {
    const Entry *const *around;
    uint64_t style; /* The value of its sentence's. */
} OpenWord;

/* Where one template's keys go: that of open word `i` at `first[i * step]`. */
typedef struct {
    uint64_t *first;
    size_t step;
} KeyColumn;

/* A template's key less its tags, or ABSENT, for each of some words. `word_count` is the
   template's: a constant there unrolls the inner loop. */
INLINE void fill_column(const Template *template, int word_count, bool is_styled,
                        const OpenWord *words, size_t count, KeyColumn column) {
    Atom atoms[MOST_ATOMS]; /* Writing the keys cannot change a copy. */
    memcpy(atoms, template->words, (size_t)word_count * sizeof *atoms);
    const uint64_t seed = template->seed;
    const uint64_t style_multiplier = template->style_multiplier;
    for (size_t i = 0; i < count; i++) {
        uint64_t key = is_styled ? seed + style_multiplier * words[i].style : seed;
        bool fires = !is_styled || words[i].style != ABSENT;
        for (int a = 0; a < word_count; a++) {
            uint64_t value = words[i].around[atoms[a].offset]->values[atoms[a].slot];
            key += value * atoms[a].multiplier;
            fires &= value != ABSENT;
        }
        column.first[i * column.step] = fires ? key : ABSENT;
    }
}

static void make_column(const Template *template, const OpenWord *words, size_t count,
                        KeyColumn column) {
    switch (template->is_styled ? -1 : template->word_count) {
    case 0:
        fill_column(template, 0, false, words, count, column);
        break;
    case 1:
        fill_column(template, 1, false, words, count, column);
        break;
    case 2:
        fill_column(template, 2, false, words, count, column);
        break;
    case 3:
        fill_column(template, 3, false, words, count, column);
        break;
    default:
        fill_column(template, template->word_count, template->is_styled, words, count, column);
    }
}

/* The joint templates that can fire for some open word. */
INLINE Templates joint_templates(const Window *window) {
    const Features *features = &window->scorer->features;
    bool has_style = false;
    for (size_t i = 0; i < window->open_count; i++) {
        has_style |= window->tokens[window->open[i]].style != ORDINARY_STYLE;
    }
    int count = has_style ? features->joint.count : features->unstyled_count;
    return (Templates){features->joint.items, count};
}

/* Step 4: make the open words' keys for the joint templates, and partly for the tagged ones. */
static void make_keys(Window *window, Templates joint) {
    const Features *features = &window->scorer->features;
    const size_t count = window->open_count;
    OpenWord words[WINDOW];
    for (size_t i = 0; i < count; i++) {
        const Token *token = &window->tokens[window->open[i]];
        window->ranks[window->open[i]] = (uint8_t)i;
        words[i] = (OpenWord){token->around, features->style_values[token->style]};
    }
    const KeyTable index = window->scorer->weights.index;
    for (int t = 0; t < joint.count; t++) {
        const KeyColumn column = {window->keys.items + t, (size_t)joint.count};
        make_column(&joint.items[t], words, count, column);
        for (size_t i = 0; i < count; i++) {
            table_prefetch(&index, column.first[i * column.step]);
        }
    }
    for (int t = 0; t < features->tagged.count; t++) {
        const KeyColumn column = {window->partial_keys.items + t, (size_t)features->tagged.count};
        make_column(&features->tagged.items[t], words, count, column);
    }
}

/* Step 5: find the joint templates' rows, and add them to the open words' scores. */
static void add_joint_templates(Window *window, int count) {
    const Weights *weights = &window->scorer->weights;
    vectors.find_rows(weights, window->keys.items, window->open_count * (size_t)count,
                      window->rows.items);
    for (size_t i = 0; i < window->open_count; i++) {
        size_t place = window->open[i];
        Score *scores = window_scores(window, place);
        const Score *so_far = scores;
        Terms terms = {&so_far, window->rows.items + i * (size_t)count, 1, count};
        window->tops[place] = vectors.add_up(&terms, weights->stride, scores);
    }
}

/* Move the window to the first of these tokens, and as many more as it holds. A wide search decides
   none of them. */
static void window_fill(Window *window, Token *tokens, size_t count, bool is_wide) {
    window->tokens = tokens;
    window->count = count < WINDOW ? count : WINDOW;
    window->searched_count = 0;
    decide_sure_words(window, is_wide);
    add_single_templates(window);
    if (!is_wide && window->scorer->early_lead > 0) {
        decide_early(window);
    }
    if (window->open_count == 0) {
        return;
    }
    Templates joint = joint_templates(window);
    make_keys(window, joint);
    add_joint_templates(window, joint.count);
}

#endif
