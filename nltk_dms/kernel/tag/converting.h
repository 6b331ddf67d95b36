/* From a batch's Penn tags to UPOS: the twin of `UposDecoder.converted` in decoding/upos.py.

   The converter is a model like the others, which sees each word together with its tag. Its entry
   for the two hangs from the word, so a token finds it by its tag's number. */

#ifndef NLTK_DMS_CONVERTING_H
#define NLTK_DMS_CONVERTING_H

#include "tagging.h"

/* Begin the converter's entry for a token's word and tag. False on failure. */
static bool begin_converter_entry(Workspace *workspace, const Token *token, TaggedWord *tagged) {
    Bytes *joined = &workspace->tagged_word;
    Text prefix = word_at(words_of(&workspace->tagger->prefixes), tagged->tag);
    joined->size = 0;
    if (!append_text(joined, prefix) || !append_text(joined, token_text(workspace, token))) {
        return false;
    }
    Forms forms;
    if (!find_forms(workspace, CONVERTER, whole_text(joined), &forms)) {
        return false;
    }
    tagged->word_case = (uint8_t)forms.word_case;
    tagged->entry = begin_entry(workspace, CONVERTER, &forms);
    return tagged->entry != NULL;
}

/* Hand a tagged sentence over to the converter. False on failure. */
static bool line_up_converter_entries(Workspace *workspace, Sentence *sentence) {
    const Mask *masks = workspace->tagger->upos_masks.by_class;
    sentence->model = CONVERTER;
    const Entry **entries = place_entries(workspace, sentence);
    if (entries == NULL) {
        return false;
    }
    size_t cases[CASES] = {0};
    for (size_t i = 0; i < sentence->length; i++) {
        Token *token = &sentence->tokens[i];
        TaggedWord *tagged = cache_tagged(&workspace->cache, token->word, token->tag);
        if (tagged == NULL) {
            return false;
        }
        if (tagged->entry == NULL && !begin_converter_entry(workspace, token, tagged)) {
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
    prefetch_tagged_words(workspace);
    bool ok = clear_entries(workspace);
    for (size_t i = 0; ok && i < workspace->sentences.size; i++) {
        ok = line_up_converter_entries(workspace, &workspace->sentences.items[i]);
    }
    return ok && search_sentences(workspace, NULL, false);
}

#endif
