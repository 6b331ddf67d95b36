/* The memory in which one thread runs a tagger. Threads share nothing that changes. */

#ifndef NLTK_DMS_WORKSPACE_H
#define NLTK_DMS_WORKSPACE_H

#include "doubts.h"
#include "lattice.h"
#include "tagger.h"
#include "window.h"

enum { LARGEST_KEPT = 1 << 16 }; /* With room for so many tokens or nodes, it is oversized. */

struct Workspace {
    const Tagger *tagger;
    Host *host;
    Cache cache;

    /* The batch: the tokens that go through each step together. */
    Words words;
    VECTOR(Token) tokens;
    VECTOR(Sentence) sentences;
    Sizes newcomers;                   /* The tokens that brought a word to the cache. */
    VECTOR(TaggedWord *) tagged_words; /* For each token, if lemmas or UPOS are wanted. */

    /* Each sentence's entries, with REACH of the boundary's on either side. */
    VECTOR(const Entry *) entries;

    Keys keys;
    FormBuffers form_buffers;
    Bytes joined; /* A word with its tag, as the converter sees it. */
    Lemma lemma;
    Window window;
    Lattice lattice;
    bool has_lattice; /* Whether that is of a wide search of the whole batch. */
    Doubts doubts;
    Drafts drafts;
};

Workspace *workspace_new(const Tagger *tagger, Host *host) {
    Workspace *workspace = calloc(1, sizeof *workspace);
    if (workspace != NULL) {
        workspace->tagger = tagger;
        workspace->host = host;
    }
    return workspace;
}

void workspace_free(Workspace *workspace) {
    if (workspace == NULL) {
        return;
    }
    cache_free(&workspace->cache);
    free(workspace->tokens.items);
    free(workspace->sentences.items);
    free(workspace->newcomers.items);
    free(workspace->tagged_words.items);
    free(workspace->entries.items);
    free(workspace->keys.items);
    form_buffers_free(&workspace->form_buffers);
    free(workspace->joined.items);
    lemma_free(&workspace->lemma);
    window_free(&workspace->window);
    lattice_free(&workspace->lattice);
    doubts_free(&workspace->doubts);
    free(workspace);
}

bool workspace_is_oversized(const Workspace *workspace) {
    return workspace->tokens.capacity >= LARGEST_KEPT ||
           workspace->lattice.nodes.capacity >= LARGEST_KEPT;
}

/* The status of a call. One that failed may have left words half made, so all are forgotten. */
static Status end_call(Workspace *workspace, bool ok) {
    if (!ok) {
        cache_empty(&workspace->cache);
        workspace->drafts.count = 0;
    }
    return host_status(workspace->host, ok);
}

/* A word's forms for the model with this number. False on failure. */
INLINE bool find_forms(Workspace *workspace, int model, Text word, Forms *forms) {
    const int count = workspace->tagger->scorers[model]->features.form_count;
    if (count == BUILT_IN_FORMS && is_ordinary(word)) {
        ordinary_forms(forms, word);
        return true;
    }
    Asker asker = {workspace->host, model, count, &workspace->form_buffers};
    return other_forms(forms, word, &asker);
}

#endif
