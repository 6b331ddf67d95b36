/* From words to a batch of tokens, each with its word type in the cache.
   A function that returns bool returns false on failure. */

#ifndef NLTK_DMS_READING_H
#define NLTK_DMS_READING_H

#include "passages.h"
#include "workspace.h"

enum { LOOKED_UP_TOGETHER = 64 };

/* Give some tokens their words. The first two loops fetch the slots, and then the words. */
static bool find_some_words(Workspace *workspace, size_t first, size_t count) {
    Cache *cache = &workspace->cache;
    Token *tokens = workspace->tokens.items + first;
    Identity identities[LOOKED_UP_TOGETHER];
    size_t homes[LOOKED_UP_TOGETHER];
    if (!cache_reserve(cache, count) || !RESERVE(workspace->newcomers, count)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        identities[i] = identity_of(word_at(workspace->words, first + i));
        homes[i] = cache_home(cache, identities[i]);
        PREFETCH(&cache->slots[homes[i]]);
    }
    for (size_t i = 0; i < count; i++) {
        PREFETCH(cache->slots[homes[i]]);
    }
    for (size_t i = 0; i < count; i++) {
        Word **slot = cache_slot(cache, identities[i], homes[i]);
        if (*slot == NULL) {
            if (!cache_insert(cache, slot, identities[i])) {
                return false;
            }
            PUSH(workspace->newcomers, first + i);
        }
        tokens[i].word = *slot;
    }
    return true;
}

/* A word that the lexicon lacks has the class of its normalised spelling. */
static uint32_t lexicon_class(const Tagger *tagger, Text word, Text normalised) {
    int32_t found = map_get(&tagger->classes, hash_bytes(word));
    if (found == 0 && normalised.bytes != word.bytes) {
        found = map_get(&tagger->classes, hash_bytes(normalised));
    }
    return (uint32_t)found;
}

INLINE bool has_stand_in(const Tagger *tagger, const Forms *forms) {
    return tagger->stand_ins.spans.size > 0 &&
           map_get(&tagger->converter_words, form_value(forms, FORM_LOWER, 0)) == 0;
}

/* Fill in the new words, all but their entries. */
static bool describe_newcomers(Workspace *workspace) {
    const Selector *selector = &workspace->tagger->selector;
    const Token *tokens = workspace->tokens.items;
    const size_t *newcomers = workspace->newcomers.items;
    for (size_t i = 0; i < workspace->newcomers.size; i++) {
        Word *word = tokens[newcomers[i]].word;
        Text text = word_at(workspace->words, newcomers[i]);
        Forms forms;
        if (!find_forms(workspace, 0, text, &forms)) {
            return false;
        }
        word->lexicon_class = lexicon_class(workspace->tagger, text, forms.normalised);
        word->word_case = (uint8_t)forms.word_case;
        word->mark = (uint8_t)mark_of(text);
        word->has_stand_in = has_stand_in(workspace->tagger, &forms);
        if (selector->is_present) {
            word->selection = selector_key(selector, &forms);
            table_prefetch(&selector->words, word->selection);
        }
    }
    for (size_t i = 0; selector->is_present && i < workspace->newcomers.size; i++) {
        Word *word = tokens[newcomers[i]].word;
        word->selection |= table_number(&selector->words, word->selection);
    }
    return true;
}

/* Drop the last batch, and some words too if the cache is full. Then make a token of each word. */
static bool read_tokens(Workspace *workspace, Words words) {
    cache_make_room(&workspace->cache);
    workspace->words = words;
    workspace->has_lattice = false;
    workspace->tokens.size = 0;
    workspace->sentences.size = 0;
    workspace->newcomers.size = 0;
    if (!RESERVE(workspace->tokens, words.count + 1)) {
        return false;
    }
    workspace->tokens.size = words.count;
    for (size_t first = 0; first < words.count; first += LOOKED_UP_TOGETHER) {
        if (!find_some_words(workspace, first, LESSER(words.count - first, LOOKED_UP_TOGETHER))) {
            return false;
        }
    }
    return describe_newcomers(workspace);
}

#endif
