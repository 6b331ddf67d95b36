/* The second phase of a call: from a batch of tokens to their tags. It runs without the GIL.
   A function that returns bool returns false if memory ran out. */

#ifndef NLTK_DMS_TAGGING_H
#define NLTK_DMS_TAGGING_H

#include "bidirectional_search.h"
#include "workspace.h"

/* What the caller asks of a batch. */
typedef struct {
    int model; /* Or SELECT. */
    bool cuts_passages;
    bool is_wide; /* Whether `beam` holds, in place of the model's own. */
    Beam beam;
} Request;

/* Step 1: give the new words their case, and their number in the selector's table. */
static void describe_newcomers(const Selector *selector, Workspace *workspace) {
    const Token *tokens = workspace->tokens.items;
    for (size_t i = 0; i < workspace->newcomers.size; i++) {
        const Token *token = &tokens[workspace->newcomers.items[i]];
        Word *word = token->word;
        if (word->is_described) {
            continue;
        }
        Forms forms;
        token_forms(&forms, token, 0);
        word->is_described = true;
        word->word_case = (uint8_t)forms.word_case;
        if (selector->is_present) {
            word->selection = selector_key(selector, &forms);
            table_prefetch(&selector->words, word->selection);
        }
    }
    for (size_t i = 0; selector->is_present && i < workspace->newcomers.size; i++) {
        Word *word = tokens[workspace->newcomers.items[i]].word;
        word->selection |= table_find(&selector->words, word->selection);
    }
}

static bool add_sentence(Workspace *workspace, size_t start, size_t end) {
    if (!RESERVE(workspace->sentences, 1)) {
        return false;
    }
    Sentence sentence = {.tokens = workspace->tokens.items + start, .length = end - start};
    PUSH(workspace->sentences, sentence);
    return true;
}

/* Add a passage's sentences: the twin of passages.sentence_spans. */
static bool cut_passage(Workspace *workspace, size_t start, size_t end) {
    bool has_ended = false;
    bool is_quoted = false;
    for (size_t i = start; i < end; i++) {
        Mark mark = (Mark)workspace->tokens.items[i].word->mark;
        bool closes = (mark == CLOSER) | ((mark == STRAIGHT_QUOTE) & is_quoted);
        bool begins_sentence = has_ended & !closes & (mark != FINAL_MARK);
        is_quoted ^= mark == STRAIGHT_QUOTE;
        has_ended = (mark == FINAL_MARK) | (has_ended & closes);
        if (begins_sentence) {
            if (!add_sentence(workspace, start, i)) {
                return false;
            }
            start = i;
        }
    }
    return add_sentence(workspace, start, end);
}

/* Step 2: make a sentence of each passage, or several. */
static bool find_sentences(Workspace *workspace, bool cuts_passages) {
    size_t start = 0;
    for (size_t i = 0; i < workspace->passage_ends.size; i++) {
        size_t end = workspace->passage_ends.items[i];
        bool ok = cuts_passages ? cut_passage(workspace, start, end)
                                : add_sentence(workspace, start, end);
        if (!ok) {
            return false;
        }
        start = end;
    }
    return true;
}

/* Step 3: choose a sentence's model. */
static bool choose_model(const Decoder *decoder, Workspace *workspace, Sentence *sentence,
                         int model) {
    sentence->model = model;
    if (model == SELECT) {
        double similarity;
        if (!measure_similarity(&decoder->selector, sentence, &workspace->keys, &similarity)) {
            return false;
        }
        sentence->model = selector_choose(&decoder->selector, similarity);
    }
    return true;
}

/* Step 4: find a sentence's style, and begin the entries that its model still lacks. */
static bool draft_entries(const Decoder *decoder, Workspace *workspace, Sentence *sentence) {
    const int model = sentence->model;
    const Scorer *scorer = decoder->scorers[model];
    Cache *cache = &workspace->cache;
    size_t cases[CASES] = {0};
    for (size_t i = 0; i < sentence->length; i++) {
        Word *word = sentence->tokens[i].word;
        cases[word->word_case]++;
        if (word->entries[model] == NULL) {
            Forms forms;
            token_forms(&forms, &sentence->tokens[i], model);
            word->entries[model] = drafts_add(&workspace->drafts, &cache->entries, scorer, &forms);
            if (word->entries[model] == NULL) {
                return false;
            }
        }
        sentence->tokens[i].entry = word->entries[model];
    }
    sentence->style = style_of(cases);
    if (cache->boundaries[model] == NULL) {
        cache->boundaries[model] = drafts_add(&workspace->drafts, &cache->entries, scorer, NULL);
    }
    return cache->boundaries[model] != NULL;
}

static bool prepare_sentences(const Decoder *decoder, Workspace *workspace, int model) {
    bool ok = true;
    for (size_t i = 0; ok && i < workspace->sentences.size; i++) {
        Sentence *sentence = &workspace->sentences.items[i];
        ok = choose_model(decoder, workspace, sentence, model) &&
             draft_entries(decoder, workspace, sentence);
    }
    drafts_finish(&workspace->drafts); /* Also after a failure: words already point to them. */
    return ok;
}

/* Step 5: build a sentence's lattice, and give its tokens the tags of the best path. */
static bool search_sentence(const Decoder *decoder, Workspace *workspace, const Sentence *sentence,
                            const Request *request) {
    const Scorer *scorer = decoder->scorers[sentence->model];
    const Beam beam = request->is_wide ? request->beam : scorer->beam;
    const Search search = {
        .scorer = scorer,
        .sentence = sentence,
        .boundary = workspace->cache.boundaries[sentence->model],
        .window = &workspace->window,
        .lattice = &workspace->lattice,
        .width = (size_t)beam.width,
        .margin = margin_in_steps(scorer, beam),
        .is_wide = request->is_wide,
    };
    if (!window_open(search.window, scorer, sentence->style) || !lattice_start(search.lattice)) {
        return false;
    }
    bool ok =
        scorer->is_bidirectional ? search_easiest_first(&search) : search_left_to_right(&search);
    if (ok) {
        follow_best_path(search.lattice, sentence->tokens);
    }
    return ok;
}

/* Tag the batch. The workspace keeps the lattice of its last sentence. */
static bool tag_batch(const Decoder *decoder, Workspace *workspace, const Request *request) {
    describe_newcomers(&decoder->selector, workspace);
    bool ok = find_sentences(workspace, request->cuts_passages) &&
              prepare_sentences(decoder, workspace, request->model);
    for (size_t i = 0; ok && i < workspace->sentences.size; i++) {
        ok = search_sentence(decoder, workspace, &workspace->sentences.items[i], request);
    }
    return ok;
}

#endif
