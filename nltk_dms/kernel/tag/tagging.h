/* From a batch of words to their tags. A function that returns bool returns false on failure. */

#ifndef NLTK_DMS_TAGGING_H
#define NLTK_DMS_TAGGING_H

#include "bidirectional_search.h"
#include "reading.h"

/* Some whole passages of a request. */
typedef struct {
    const Request *request;
    size_t first; /* Of the request's words. */
    size_t count;
    const size_t *passage_ends;
    size_t passage_count;
} Batch;

/* Step 1: give each token its word's mask, unless its position is fixed. */
static void restrict_tokens(Workspace *workspace, const Batch *batch) {
    const Mask *masks = workspace->tagger->masks.by_class;
    Token *tokens = workspace->tokens.items;
    for (size_t i = 0; i < batch->count; i++) {
        tokens[i].allowed = masks[tokens[i].word->lexicon_class];
        tokens[i].lead = NO_RIVAL;
    }
    for (size_t i = 0; i < batch->request->fixed_count; i++) {
        const Fixed *fixed = &batch->request->fixed[i];
        if (fixed->position >= batch->first && fixed->position - batch->first < batch->count) {
            tokens[fixed->position - batch->first].allowed = fixed->allowed;
        }
    }
}

/* Add a passage as one sentence or, if it is to be cut, as several. */
static bool add_passage(Workspace *workspace, Token *tokens, size_t count, bool is_cut) {
    bool is_quoted = false;
    do {
        size_t length = is_cut ? sentence_length(tokens, count, &is_quoted) : count;
        if (!RESERVE(workspace->sentences, 1)) {
            return false;
        }
        PUSH(workspace->sentences, ((Sentence){.tokens = tokens, .length = length}));
        tokens += length;
        count -= length;
    } while (count > 0);
    return true;
}

/* Step 2: make a sentence of each passage, or several. */
static bool find_sentences(Workspace *workspace, const Batch *batch) {
    size_t start = 0;
    for (size_t i = 0; i < batch->passage_count; i++) {
        size_t end = batch->passage_ends[i] - batch->first;
        Token *tokens = workspace->tokens.items + start;
        if (!add_passage(workspace, tokens, end - start, batch->request->cuts_passages)) {
            return false;
        }
        start = end;
    }
    return true;
}

/* Step 3: choose a sentence's model. */
static bool choose_model(Workspace *workspace, Sentence *sentence, int model) {
    const Selector *selector = &workspace->tagger->selector;
    sentence->model = model;
    if (model == SELECT) {
        double similarity;
        if (!similarity_of(selector, sentence, &workspace->keys, &similarity)) {
            return false;
        }
        sentence->model = selector_choose(selector, similarity);
    }
    return true;
}

/* Make room for the entries of all the sentences, in place of any that were there. */
static bool clear_entries(Workspace *workspace) {
    size_t count = workspace->tokens.size + 2 * REACH * workspace->sentences.size;
    workspace->entries.size = 0;
    return RESERVE(workspace->entries, count);
}

/* Begin a model's entry for a word with these forms, or without forms for the boundary. */
static const Entry *begin_entry(Workspace *workspace, int model, int arrival, const Forms *forms) {
    const Scorer *scorer = workspace->tagger->scorers[model];
    Arena *arena = &workspace->cache.stores[arrival].entries;
    return drafts_add(&workspace->drafts, arena, scorer, forms);
}

/* Where a sentence's entries go, with the boundary's on either side; NULL on failure. */
static const Entry **place_entries(Workspace *workspace, const Sentence *sentence) {
    const Entry **boundary = &workspace->cache.boundaries[sentence->model];
    if (*boundary == NULL) {
        *boundary = begin_entry(workspace, sentence->model, EARLY, NULL);
        if (*boundary == NULL) {
            return NULL;
        }
    }
    const Entry **entries = workspace->entries.items + workspace->entries.size + REACH;
    workspace->entries.size += REACH + sentence->length + REACH;
    for (int i = 0; i < REACH; i++) {
        entries[-1 - i] = *boundary;
        entries[sentence->length + (size_t)i] = *boundary;
    }
    return entries;
}

/* Tell a sentence's tokens where they stand, and its style, from how many have each case. */
static void place_tokens(Sentence *sentence, const Entry **entries, const size_t cases[CASES]) {
    const Style style = style_of(cases);
    for (size_t i = 0; i < sentence->length; i++) {
        sentence->tokens[i].around = &entries[i];
        sentence->tokens[i].style = (uint8_t)style;
        sentence->tokens[i].starts_sentence = i == 0;
    }
}

INLINE Text token_text(const Workspace *workspace, const Token *token) {
    return word_at(workspace->words, (size_t)(token - workspace->tokens.items));
}

/* Step 4: line up a sentence's entries, and begin those that its model still lacks. */
static bool line_up_entries(Workspace *workspace, Sentence *sentence) {
    const int model = sentence->model;
    const Entry **entries = place_entries(workspace, sentence);
    if (entries == NULL) {
        return false;
    }
    size_t cases[CASES] = {0};
    for (size_t i = 0; i < sentence->length; i++) {
        Word *word = sentence->tokens[i].word;
        if (word->entries[model] == NULL) {
            Forms forms;
            if (!find_forms(workspace, model, token_text(workspace, &sentence->tokens[i]),
                            &forms)) {
                return false;
            }
            word->entries[model] = begin_entry(workspace, model, word->arrival, &forms);
            if (word->entries[model] == NULL) {
                return false;
            }
        }
        entries[i] = word->entries[model];
        PREFETCH(entries[i]);
        cases[word->word_case]++;
    }
    place_tokens(sentence, entries, cases);
    return true;
}

/* Build a sentence's lattice, and give its tokens the tags of the best path. */
static bool search_sentence(const Search *search) {
    if (!lattice_start(search->lattice)) {
        return false;
    }
    bool is_bidirectional = search->scorer->is_bidirectional;
    bool ok = is_bidirectional ? search_easiest_first(search) : search_left_to_right(search);
    if (ok) {
        follow_best_path(search->lattice, search->sentence->tokens);
    }
    return ok;
}

/* Search a stretch: the sentences from `first` to `last`, which have the same model. */
static bool search_stretch(Workspace *workspace, const Sentence *first, const Sentence *last,
                           const Beam *wide, bool notes_leads) {
    const Scorer *scorer = workspace->tagger->scorers[first->model];
    const Beam beam = wide != NULL ? *wide : scorer->beam;
    Guesses guesses;
    guesses.next_history = 0;
    Search search = {
        .scorer = scorer,
        .stretch_end = last->tokens + last->length,
        .window = &workspace->window,
        .guesses = &guesses,
        .lattice = &workspace->lattice,
        .doubts = &workspace->doubts,
        .width = (size_t)beam.width,
        .margin = margin_in_steps(scorer, beam),
        .is_wide = wide != NULL,
        .notes_leads = notes_leads,
    };
    bool ok = window_open(search.window, scorer, first->tokens);
    for (search.sentence = first; ok && search.sentence <= last; search.sentence++) {
        ok = search_sentence(&search);
    }
    return ok;
}

/* Step 5: finish the new entries, search all the sentences, and settle what was doubtful. */
static bool search_sentences(Workspace *workspace, const Beam *wide, bool notes_leads) {
    const Sentence *sentences = workspace->sentences.items;
    const size_t count = workspace->sentences.size;
    bool ok = drafts_finish(&workspace->drafts);
    doubts_empty(&workspace->doubts);
    size_t first = 0;
    for (size_t i = 0; ok && i < count; i++) {
        if (i + 1 == count || sentences[i + 1].model != sentences[first].model) {
            ok = search_stretch(workspace, &sentences[first], &sentences[i], wide, notes_leads);
            first = i + 1;
        }
    }
    return ok && settle_doubts(&workspace->doubts);
}

/* Find each token's word with its tag. Fetches run so far ahead that they seldom have to wait. */
static bool find_tagged_words(Workspace *workspace) {
    enum { AHEAD = 16 };
    const Token *tokens = workspace->tokens.items;
    const size_t count = workspace->tokens.size;
    if (!RESERVE(workspace->tagged_words, count + 1)) {
        return false;
    }
    TaggedWord **tagged_words = workspace->tagged_words.items;
    for (size_t i = 0; i < count; i++) {
        PREFETCH(tokens[LESSER(i + 2 * AHEAD, count - 1)].word);
        PREFETCH(tokens[LESSER(i + AHEAD, count - 1)].word->tagged);
        tagged_words[i] = cache_tagged(&workspace->cache, tokens[i].word, tokens[i].tag);
        if (tagged_words[i] == NULL) {
            return false;
        }
    }
    return true;
}

/* Tag a batch. The workspace keeps its tokens, and the lattice of its last sentence. */
static bool tag_batch(Workspace *workspace, const Batch *batch, bool notes_leads) {
    const Request *request = batch->request;
    Words words = {request->words.bytes, NULL, batch->count};
    if (batch->count > 0) {
        words.spans = request->words.spans + batch->first;
    }
    if (!read_tokens(workspace, words)) {
        return false;
    }
    restrict_tokens(workspace, batch);
    bool ok = find_sentences(workspace, batch) && clear_entries(workspace);
    for (size_t i = 0; ok && i < workspace->sentences.size; i++) {
        Sentence *sentence = &workspace->sentences.items[i];
        ok = choose_model(workspace, sentence, request->model) &&
             line_up_entries(workspace, sentence);
    }
    return ok && search_sentences(workspace, request->wide, notes_leads);
}

#endif
