/* A decoder, and the workspaces in which its calls run.

   A decoder does not change once it is built, except for its list of idle workspaces. A running
   call has a workspace to itself, so threads share nothing that changes, with or without a GIL. */

#ifndef NLTK_DMS_WORKSPACE_H
#define NLTK_DMS_WORKSPACE_H

#include "lattice.h"
#include "pairs.h"
#include "selector.h"
#include "window.h"

enum {
    MOST_IDLE = 8,          /* Workspaces that are kept between calls, */
    LARGEST_KEPT = 1 << 16, /* unless a huge sentence has left room for so many tokens or nodes. */
};

/* In place of a model's number: let the selector choose. */
enum { SELECT = -1 };

typedef struct Workspace {
    struct Workspace *next_idle;
    Cache cache;

    /* The batch: the tokens that are read, searched and answered together. */
    VECTOR(Token) tokens;
    VECTOR(size_t) passage_ends; /* A passage is one of the caller's lists of tokens. */
    VECTOR(Sentence) sentences;
    VECTOR(size_t) newcomers; /* The tokens whose words were not yet described when they came. */

    /* Each sentence's entries, with REACH of the boundary's on either side. */
    VECTOR(const Entry *) entries;

    Keys keys;
    Window window;
    Lattice lattice;
    Drafts drafts;
    Pairs pairs;
} Workspace;

typedef struct {
    PyObject_HEAD
    Scorer *scorers[MOST_MODELS];
    int model_count;
    Selector selector;
    bool cuts_passages;
    bool has_hooks; /* If so, no word's forms can be worked out here. */

    /* The fields of a CallbacksSpec; then the naming's `of`, and its fields. */
    PyObject *check_tokens;
    PyObject *forms_of;
    PyObject *mark_of;
    PyObject *names_of;
    PyObject *usual_names;
    PyObject *special_names; /* A private copy of the dict. */

    Workspace *idle;
    int idle_count;
} Decoder;

/* Drop the batch, and the cache too if it has reached its bound or is spoiled. */
static void workspace_reset(Workspace *workspace) {
    for (size_t i = 0; i < workspace->tokens.size; i++) {
        Py_DECREF(workspace->tokens.items[i].text);
    }
    workspace->tokens.size = 0;
    workspace->passage_ends.size = 0;
    workspace->sentences.size = 0;
    workspace->newcomers.size = 0;
    workspace->entries.size = 0;
    if (cache_is_full(&workspace->cache) || workspace->cache.is_spoiled) {
        cache_empty(&workspace->cache);
    }
}

/* Free a workspace that holds no batch. */
static void workspace_free(Workspace *workspace) {
    cache_free(&workspace->cache);
    free(workspace->tokens.items);
    free(workspace->passage_ends.items);
    free(workspace->sentences.items);
    free(workspace->newcomers.items);
    free(workspace->entries.items);
    free(workspace->keys.items);
    window_free(&workspace->window);
    lattice_free(&workspace->lattice);
    pairs_free(&workspace->pairs);
    free(workspace);
}

/* A workspace for one call, which `release_workspace` takes back; or NULL. */
static Workspace *acquire_workspace(Decoder *decoder) {
    if (decoder->check_tokens == NULL) {
        PyErr_SetString(PyExc_RuntimeError, "the garbage collector has cleared this decoder");
        return NULL;
    }
    Workspace *workspace;
    Py_BEGIN_CRITICAL_SECTION(decoder);
    workspace = decoder->idle;
    if (workspace != NULL) {
        decoder->idle = workspace->next_idle;
        decoder->idle_count--;
    }
    Py_END_CRITICAL_SECTION();
    if (workspace == NULL) {
        workspace = calloc(1, sizeof *workspace);
    }
    if (workspace == NULL) {
        PyErr_NoMemory();
    }
    return workspace;
}

static void release_workspace(Decoder *decoder, Workspace *workspace) {
    workspace_reset(workspace);
    bool is_kept = workspace->tokens.capacity < LARGEST_KEPT &&
                   workspace->lattice.nodes.capacity < LARGEST_KEPT;
    Py_BEGIN_CRITICAL_SECTION(decoder);
    is_kept = is_kept && decoder->idle_count < MOST_IDLE;
    if (is_kept) {
        workspace->next_idle = decoder->idle;
        decoder->idle = workspace;
        decoder->idle_count++;
    }
    Py_END_CRITICAL_SECTION();
    if (!is_kept) {
        workspace_free(workspace);
    }
}

#endif
