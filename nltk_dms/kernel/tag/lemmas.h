/* The lemmas of a tagged batch. Each is worked out once for a word and its tag, and hangs from the
   word. A function that returns bool returns false on failure. */

#ifndef NLTK_DMS_LEMMAS_H
#define NLTK_DMS_LEMMAS_H

#include "tagging.h"

/* A token's lemma, which is good until the next. */
INLINE bool find_token_lemma(Workspace *workspace, size_t token, Text *lemma) {
    TaggedWord *tagged = workspace->tagged_words.items[token];
    if (tagged->has_lemma) {
        *lemma = (Text){tagged->lemma, tagged->lemma_size};
        return true;
    }
    Status status = lemmatize(workspace->tagger->lemmatizer, workspace->host,
                              word_at(workspace->words, token), tagged->tag, &workspace->lemma);
    if (status != OK) {
        return host_fail(workspace->host, status);
    }
    *lemma = whole_text(&workspace->lemma.text);
    if (lemma->size <= sizeof tagged->lemma) {
        memcpy(tagged->lemma, lemma->bytes, lemma->size);
        tagged->lemma_size = (uint8_t)lemma->size;
        tagged->has_lemma = true;
    }
    return true;
}

static bool add_lemmas(Workspace *workspace, WordList *lemmas) {
    bool ok = RESERVE(lemmas->spans, workspace->tokens.size);
    for (size_t i = 0; ok && i < workspace->tokens.size; i++) {
        Text lemma;
        ok = find_token_lemma(workspace, i, &lemma) && append_padded_text(&lemmas->bytes, lemma);
        if (ok) {
            PUSH(lemmas->spans, last_span(&lemmas->bytes, lemma.size));
        }
    }
    return ok;
}

#endif
