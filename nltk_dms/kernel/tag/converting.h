/* From a batch's Penn tags to UPOS: the twin of `UposDecoder.converted` in decoding/upos.py.

   The converter is a model like the others, which sees each word together with its tag. Its entry
   for the two hangs from the word, so a token finds it by its tag's number. Most words share
   the entries of a few stand-ins. */

#ifndef NLTK_DMS_CONVERTING_H
#define NLTK_DMS_CONVERTING_H

#include "tagging.h"

/* Begin the converter's entry for a word, or a stand-in, with its tag. False on failure. */
static bool begin_converter_entry(Workspace *workspace, Text word, int arrival,
                                  TaggedWord *tagged) {
    Bytes *joined = &workspace->joined;
    Text prefix = word_at(words_of(&workspace->tagger->prefixes), tagged->tag);
    joined->size = 0;
    if (!append_text(joined, prefix) || !append_text(joined, word)) {
        return false;
    }
    Forms forms;
    if (!find_forms(workspace, CONVERTER, whole_text(joined), &forms)) {
        return false;
    }
    tagged->word_case = (uint8_t)forms.word_case;
    tagged->entry = begin_entry(workspace, CONVERTER, arrival, &forms);
    return tagged->entry != NULL;
}

/* Give a token's word and tag an entry of their own, or their stand-in's. False on failure. */
static bool give_converter_entry(Workspace *workspace, const Token *token, TaggedWord *tagged) {
    if (!token->word->has_stand_in) {
        return begin_converter_entry(workspace, token_text(workspace, token), token->word->arrival,
                                     tagged);
    }
    Cache *cache = &workspace->cache;
    const uint8_t word_case = token->word->word_case;
    const Text stand_in = word_at(words_of(&workspace->tagger->stand_ins), word_case);
    TaggedWord *shared = cache_tagged(cache, &cache->stand_ins[word_case], token->tag);
    if (shared == NULL) {
        return false;
    }
    if (shared->entry == NULL && !begin_converter_entry(workspace, stand_in, EARLY, shared)) {
        return false;
    }
    tagged->word_case = shared->word_case;
    tagged->entry = shared->entry;
    return true;
}

/* Hand a tagged sentence over to the converter. False on failure. */
static bool line_up_converter_entries(Workspace *workspace, Sentence *sentence) {
    const Mask *masks = workspace->tagger->upos_masks.by_class;
    const ptrdiff_t first = sentence->tokens - workspace->tokens.items;
    TaggedWord *const *tagged_words = workspace->tagged_words.items + first;
    sentence->model = CONVERTER;
    const Entry **entries = place_entries(workspace, sentence);
    if (entries == NULL) {
        return false;
    }
    size_t cases[CASES] = {0};
    for (size_t i = 0; i < sentence->length; i++) {
        Token *token = &sentence->tokens[i];
        TaggedWord *tagged = tagged_words[i];
        if (tagged->entry == NULL && !give_converter_entry(workspace, token, tagged)) {
            return false;
        }
        token->allowed = masks[token->word->lexicon_class];
        entries[i] = tagged->entry;
        cases[tagged->word_case]++;
    }
    place_tokens(sentence, entries, cases);
    return true;
}

/* Give the tokens of a tagged batch their UPOS tags, in place of their own. False on failure. */
static bool convert_batch(Workspace *workspace) {
    bool ok = clear_entries(workspace);
    for (size_t i = 0; ok && i < workspace->sentences.size; i++) {
        ok = line_up_converter_entries(workspace, &workspace->sentences.items[i]);
    }
    return ok && search_sentences(workspace, NULL, false);
}

#endif
