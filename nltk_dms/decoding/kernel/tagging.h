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
} Options;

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

/* Step 3: tell a sentence's tokens its style, and where it starts. */
static void mark_tokens(Sentence *sentence) {
    size_t cases[CASES] = {0};
    for (size_t i = 0; i < sentence->length; i++) {
        cases[sentence->tokens[i].word->word_case]++;
    }
    Style style = style_of(cases);
    for (size_t i = 0; i < sentence->length; i++) {
        sentence->tokens[i].style = (uint8_t)style;
        sentence->tokens[i].starts_sentence = i == 0;
    }
}

/* Step 4: choose a sentence's model. */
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

/* Step 5: line up a sentence's entries, and begin those that its model still lacks. */
static bool line_up_entries(const Decoder *decoder, Workspace *workspace, Sentence *sentence) {
    const int model = sentence->model;
    const Scorer *scorer = decoder->scorers[model];
    Cache *cache = &workspace->cache;
    if (cache->boundaries[model] == NULL) {
        cache->boundaries[model] = drafts_add(&workspace->drafts, &cache->entries, scorer, NULL);
        if (cache->boundaries[model] == NULL) {
            return false;
        }
    }
    const Entry **entries = workspace->entries.items + workspace->entries.size + REACH;
    workspace->entries.size += REACH + sentence->length + REACH;
    for (int i = 0; i < REACH; i++) {
        entries[-1 - i] = cache->boundaries[model];
        entries[sentence->length + (size_t)i] = cache->boundaries[model];
    }
    for (size_t i = 0; i < sentence->length; i++) {
        Token *token = &sentence->tokens[i];
        Word *word = token->word;
        if (word->entries[model] == NULL) {
            Forms forms;
            token_forms(&forms, token, model);
            word->entries[model] = drafts_add(&workspace->drafts, &cache->entries, scorer, &forms);
            if (word->entries[model] == NULL) {
                return false;
            }
        }
        entries[i] = word->entries[model];
        token->around = &entries[i];
    }
    return true;
}

static bool prepare_sentences(const Decoder *decoder, Workspace *workspace, int model) {
    size_t entry_count = workspace->tokens.size + 2 * REACH * workspace->sentences.size;
    bool ok = RESERVE(workspace->entries, entry_count);
    for (size_t i = 0; ok && i < workspace->sentences.size; i++) {
        Sentence *sentence = &workspace->sentences.items[i];
        mark_tokens(sentence);
        ok = choose_model(decoder, workspace, sentence, model) &&
             line_up_entries(decoder, workspace, sentence);
    }
    ok &= drafts_finish(&workspace->drafts, &workspace->cache.entries);
    workspace->cache.is_spoiled = !ok;
    return ok;
}

/* Step 6: build a sentence's lattice, and give its tokens the tags of the best path. */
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
static bool search_stretch(const Decoder *decoder, Workspace *workspace, const Options *options,
                           const Sentence *first, const Sentence *last) {
    const Scorer *scorer = decoder->scorers[first->model];
    const Beam beam = options->is_wide ? options->beam : scorer->beam;
    Guesses guesses;
    guesses.next_history = 0;
    Search search = {
        .scorer = scorer,
        .stretch_end = last->tokens + last->length,
        .window = &workspace->window,
        .guesses = &guesses,
        .lattice = &workspace->lattice,
        .width = (size_t)beam.width,
        .margin = margin_in_steps(scorer, beam),
        .is_wide = options->is_wide,
    };
    bool ok = window_open(search.window, scorer, first->tokens);
    for (search.sentence = first; ok && search.sentence <= last; search.sentence++) {
        ok = search_sentence(&search);
    }
    return ok;
}

/* Tag the batch. The workspace keeps the lattice of its last sentence. */
static bool tag_batch(const Decoder *decoder, Workspace *workspace, const Options *options) {
    describe_newcomers(&decoder->selector, workspace);
    bool ok = find_sentences(workspace, options->cuts_passages) &&
              prepare_sentences(decoder, workspace, options->model);
    const Sentence *sentences = workspace->sentences.items;
    const size_t count = workspace->sentences.size;
    size_t first = 0;
    for (size_t i = 0; ok && i < count; i++) {
        if (i + 1 == count || sentences[i + 1].model != sentences[first].model) {
            ok = search_stretch(decoder, workspace, options, &sentences[first], &sentences[i]);
            first = i + 1;
        }
    }
    return ok;
}

#endif
