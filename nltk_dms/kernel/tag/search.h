/* The beam search from left to right: the twin of lattice.search and reference.Scorer.search.

       step(t)  = FINE (score(t) - top) - trunc(log(sum over u of exp(score(u) - top)) / unit)
       score(n) = max over the edges (p, t) into n of score(p) + step(t)

   A function that returns bool returns false if memory ran out. */

#ifndef NLTK_DMS_SEARCH_H
#define NLTK_DMS_SEARCH_H

#include "doubts.h"
#include "lattice.h"
#include "window.h"

/* The history that each word of the window is likely to have, and for the open words its rows. */
typedef struct {
    uint64_t histories[WINDOW];
    const Weight *const *rows[WINDOW];
    uint64_t next_history; /* That of the word after the window. */
} Guesses;

/* What a search in either order works with. */
typedef struct {
    const Scorer *scorer;
    const Sentence *sentence;
    const Token *stretch_end; /* The sentences up to here have the same model. */
    Window *window;
    Guesses *guesses;
    Lattice *lattice;
    Doubts *doubts;
    size_t width;
    int64_t margin;
    bool is_wide; /* Whether it scores every word, and keeps the edges. */
    bool notes_leads;
} Search;

INLINE uint64_t history_after(const Scorer *scorer, uint64_t history, int tag) {
    return (history << TAG_BITS | (uint64_t)(tag + 1)) & scorer->history_mask;
}

/* Complete the tagged templates' keys with a history, and prefetch their buckets. */
INLINE void history_keys(const Scorer *scorer, const uint64_t *partial_keys, uint64_t history,
                         uint64_t *keys) {
    const Templates tagged = scorer->features.tagged;
    const KeyTable index = scorer->weights.index;
    uint64_t latest_first[HISTORY];
    for (int back = 0; back < HISTORY; back++) {
        latest_first[back] = scorer->tag_values[(uint16_t)(history >> TAG_BITS * back)];
    }
    for (int t = 0; t < tagged.count; t++) {
        const Template *template = &tagged.items[t];
        uint64_t key = partial_keys[t];
        for (int i = 0; i < template->tag_count; i++) {
            key += latest_first[-1 - template->tags[i].offset] * template->tags[i].multiplier;
        }
        keys[t] = key * (partial_keys[t] != ABSENT);
        table_prefetch(&index, keys[t]);
    }
}

/* The first tag with the top score. */
INLINE int best_tag(const Score *scores, int top) {
    int block = 0;
    uint64_t bits = vectors.above(scores, (Score)(top - 1));
    while (bits == 0) {
        block += BLOCK;
        bits = vectors.above(scores + block, (Score)(top - 1));
    }
    return block + lowest_bit(bits);
}

/* Guess each word's history from the scores so far, and fetch its tagged rows ahead of the search,
   which would otherwise wait for memory twice at every open word. A wrong guess costs only time.
   Each open word keeps its guessed tag until the best path is known. */
static void guess_histories(Guesses *guesses, Window *window) {
    const Scorer *scorer = window->scorer;
    const size_t tagged_count = (size_t)scorer->features.tagged.count;
    Token *tokens = window->tokens;
    for (size_t i = 0; i < window->open_count; i++) {
        size_t place = window->open[i];
        tokens[place].tag = best_tag(window_scores(window, place), window->tops[place]);
    }
    uint64_t history = guesses->next_history;
    for (size_t place = 0; place < window->count; place++) {
        history *= !tokens[place].starts_sentence;
        guesses->histories[place] = history;
        history = history_after(scorer, history, tokens[place].tag);
    }
    guesses->next_history = history;
    for (size_t i = 0; i < window->open_count; i++) {
        size_t place = window->open[i];
        uint64_t *keys = window->keys.items + i * tagged_count;
        history_keys(scorer, window_partial_keys(window, place), guesses->histories[place], keys);
        guesses->rows[place] = window->rows.items + i * tagged_count;
    }
    size_t key_count = window->open_count * tagged_count;
    vectors.find_rows(&scorer->weights, window->keys.items, key_count, window->rows.items);
}

/* An open word's full scores after one history. Returns the highest. */
INLINE int score_history(const Window *window, const Guesses *guesses, size_t place,
                         uint64_t history, Score *scores) {
    const Scorer *scorer = window->scorer;
    const Score *so_far = window_scores(window, place);
    Terms terms = {&so_far, guesses->rows[place], 1, scorer->features.tagged.count};
    uint64_t keys[MOST_TEMPLATES];
    const Weight *rows[MOST_TEMPLATES];
    if (history != guesses->histories[place]) {
        history_keys(scorer, window_partial_keys(window, place), history, keys);
        vectors.find_rows(&scorer->weights, keys, (size_t)terms.row_count, rows);
        terms.rows = rows;
    }
    return vectors.add_up(&terms, scorer->weights.stride, scores);
}

INLINE int64_t normaliser(const Scorer *scorer, const Score *scores, int top) {
    uint64_t sum = 0;
    for (int tag = 0; tag < scorer->weights.tag_count; tag++) {
        sum += exponential(scorer, top - scores[tag]);
    }
    return log_in_steps(scorer, sum);
}

/* Add a candidate for each allowed tag that would score at least `least` after the node at `place`.
   A tag with the score `top` would score `base`. There must be room for every tag. */
INLINE void add_candidates(const Search *search, const Token *token, size_t place,
                           const Score *scores, int top, int64_t base, int64_t least) {
    if (base < least) {
        return;
    }
    Score floor = floor_at(top - 1 - (base - least) / FINE);
    for (int block = 0; block < search->scorer->weights.tag_count; block += BLOCK) {
        for (uint64_t bits = vectors.above(scores + block, floor); bits != 0; bits &= bits - 1) {
            int tag = block + lowest_bit(bits);
            if (allows(token, tag)) {
                Candidate candidate = {base + FINE * (scores[tag] - top), (uint32_t)place, tag};
                PUSH(search->lattice->candidates, candidate);
            }
        }
    }
}

/* By how much the best of the token's tags leads the next, or NO_RIVAL. */
static uint16_t lead_of(const Scorer *scorer, const Token *token, const Score *scores) {
    int best = NO_SCORE;
    int second = NO_SCORE;
    for (int tag = 0; tag < scorer->weights.tag_count; tag++) {
        if (allows(token, tag)) {
            second = GREATER(second, LESSER(best, scores[tag]));
            best = GREATER(best, scores[tag]);
        }
    }
    return second == NO_SCORE ? NO_RIVAL : (uint16_t)(best - second);
}

INLINE bool is_doubtful(const Scorer *scorer, const Token *token, const Score *scores, int top) {
    const Network *network = scorer->network;
    return network != NULL &&
           leading_tag(scorer, token, scores, top, network->doubt_lead) == NO_TAG;
}

/* List the ways on from the last column through the window's open word, less those outside the
   margin of the best so far. */
static bool find_candidates(const Search *search, size_t window_place) {
    const Scorer *scorer = search->scorer;
    Token *token = &search->window->tokens[window_place];
    Lattice *lattice = search->lattice;
    const Node *nodes = lattice->nodes.items + lattice->last_column;
    const size_t count = lattice->nodes.size - lattice->last_column;
    Score scores[MOST_TAGS];
    int64_t best = LOWEST_SCORE;
    lattice->candidates.size = 0;
    /* No step is positive, so a node outside the margin has no candidate inside it. */
    for (size_t place = 0; place < count && nodes[place].score >= best - search->margin; place++) {
        if (!RESERVE(lattice->candidates, (size_t)scorer->weights.tag_count)) {
            return false;
        }
        int top = score_history(search->window, search->guesses, window_place, nodes[place].history,
                                scores);
        if (search->notes_leads && place == 0) {
            token->lead = lead_of(scorer, token, scores);
        }
        if (place == 0 && is_doubtful(scorer, token, scores, top) &&
            !note_doubt(search->doubts, scorer, search->sentence, token, scores)) {
            return false;
        }
        /* After a lone node every path gets the same normaliser, so it can be left out. */
        int64_t base = nodes[place].score - (count > 1 ? normaliser(scorer, scores, top) : 0);
        int64_t own_best = base + FINE * (top_allowed(scorer, token, scores, top) - top);
        best = own_best > best ? own_best : best;
        add_candidates(search, token, place, scores, top, base, best - search->margin);
    }
    return true;
}

/* The node from `start` on that has this history, or else the number that a new one would get. */
INLINE size_t node_with_history(const Lattice *lattice, size_t start, uint64_t history) {
    size_t node = start;
    while (node < lattice->nodes.size && lattice->nodes.items[node].history != history) {
        node++;
    }
    return node;
}

/* Turn the candidates into the next column. */
static bool add_open_column(const Search *search, size_t word) {
    Lattice *lattice = search->lattice;
    const size_t count = lattice->candidates.size;
    const size_t start = lattice->nodes.size;
    if (!RESERVE(lattice->nodes, count) || (search->is_wide && !RESERVE(lattice->edges, count))) {
        return false;
    }
    sort_candidates(lattice);
    const Candidate *candidates = lattice->candidates.items;
    const int64_t least = candidates[0].score - search->margin;
    for (size_t i = 0; i < count && candidates[i].score >= least; i++) {
        size_t from = lattice->last_column + candidates[i].place;
        const Node *earlier = &lattice->nodes.items[from];
        uint64_t history = history_after(search->scorer, earlier->history, candidates[i].tag);
        size_t to = node_with_history(lattice, start, history);
        if (to == start + search->width) {
            continue;
        }
        if (to == lattice->nodes.size) {
            PUSH(lattice->nodes, ((Node){candidates[i].score, history, from, word}));
        }
        if (search->is_wide) {
            PUSH(lattice->edges, ((Edge){candidates[i].score - earlier->score, from, to}));
        }
    }
    lattice->last_column = start;
    return true;
}

/* Add one column for a run of decided words, which ends before `word`. Their steps are 0, so the
   nodes keep their order, and only merge. Its tags are the latest in the `guessed` history. */
INLINE bool add_decided_column(const Search *search, size_t word, size_t run, uint64_t guessed) {
    Lattice *lattice = search->lattice;
    const size_t start = lattice->nodes.size;
    if (!RESERVE(lattice->nodes, start - lattice->last_column)) {
        return false;
    }
    /* The bits of a history that are older than the run. */
    const int shift = run < HISTORY ? TAG_BITS * (int)run : 0;
    const uint64_t older = run < HISTORY ? search->scorer->history_mask >> shift << shift : 0;
    for (size_t from = lattice->last_column; from < start; from++) {
        const Node *earlier = &lattice->nodes.items[from];
        uint64_t history = (earlier->history << shift & older) | (guessed & ~older);
        if (node_with_history(lattice, start, history) == lattice->nodes.size) {
            PUSH(lattice->nodes, ((Node){earlier->score, history, from, word - 1}));
        }
    }
    lattice->last_column = start;
    return true;
}

/* The next open word before `end`, for which the window moves on as far as it must; or NULL. */
INLINE const Token *next_open_word(const Search *search, const Token *end) {
    Window *window = search->window;
    while (window->searched_count == window->open_count) {
        Token *next = window->tokens + window->count;
        if (next >= end) {
            return NULL;
        }
        window_fill(window, next, (size_t)(search->stretch_end - next), search->is_wide);
        guess_histories(search->guesses, window);
    }
    const Token *token = &window->tokens[window->open[window->searched_count]];
    if (token >= end) {
        return NULL;
    }
    window->searched_count++;
    return token;
}

/* Build the sentence's lattice, which has only its start so far. The window has come as far as this
   sentence. The decided words after the last open one need no column: they change no order. */
static bool search_left_to_right(const Search *search) {
    const Token *tokens = search->sentence->tokens;
    const Token *end = tokens + search->sentence->length;
    size_t covered = 0; /* How many words the lattice has come past. */
    for (const Token *token; (token = next_open_word(search, end)) != NULL;) {
        size_t word = (size_t)(token - tokens);
        size_t place = (size_t)(token - search->window->tokens);
        uint64_t guessed = search->guesses->histories[place];
        if (word > covered && !add_decided_column(search, word, word - covered, guessed)) {
            return false;
        }
        if (!find_candidates(search, place) || !add_open_column(search, word)) {
            return false;
        }
        covered = word + 1;
    }
    return true;
}

/* Give the tokens the tags of the best path. The decided ones have theirs already. */
static void follow_best_path(const Lattice *lattice, Token *tokens) {
    const Node *nodes = lattice->nodes.items;
    for (size_t node = lattice->last_column; node != 0; node = nodes[node].previous) {
        tokens[nodes[node].word].tag = node_tag(&nodes[node]);
    }
}

#endif
