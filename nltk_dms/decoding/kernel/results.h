/* The last phase of a call: from tags and lattices to Python's lists. It needs the GIL.
   Each function gives a new reference, or NULL once it has raised an error. */

#ifndef NLTK_DMS_RESULTS_H
#define NLTK_DMS_RESULTS_H

#include "paths.h"
#include "workspace.h"

INLINE PyObject *tag_name(const Token *token, int tag) {
    return PyTuple_GET_ITEM(token->names, tag);
}

/* [(word, tag), ...] */
static PyObject *tagged_list(Pairs *pairs, const Token *tokens, size_t length) {
    PyObject *list = PyList_New((Py_ssize_t)length);
    if (list == NULL) {
        return NULL;
    }
    for (size_t i = 0; i < length; i++) {
        PyObject *pair = tagged_pair(pairs, tokens[i].text, tag_name(&tokens[i], tokens[i].tag));
        if (pair == NULL) {
            Py_DECREF(list);
            return NULL;
        }
        PyList_SET_ITEM(list, i, pair);
    }
    return list;
}

/* [tag, ...] */
static PyObject *bare_list(Pairs *Py_UNUSED(pairs), const Token *tokens, size_t length) {
    PyObject *list = PyList_New((Py_ssize_t)length);
    if (list == NULL) {
        return NULL;
    }
    for (size_t i = 0; i < length; i++) {
        PyList_SET_ITEM(list, i, Py_NewRef(tag_name(&tokens[i], tokens[i].tag)));
    }
    return list;
}

/* A whole path as [(word, tag), ...]. Where it agrees with `best`, the list of the tokens' own
   tags, it shares that list's pairs: a thousand long paths then take a ninth of the memory. */
static PyObject *path_list(Workspace *workspace, const Paths *paths, uint32_t whole,
                           PyObject *best) {
    PyObject *list = PyList_GetSlice(best, 0, PyList_GET_SIZE(best));
    if (list == NULL) {
        return NULL;
    }
    const Path *all = paths->paths.items;
    for (uint32_t path = all[whole].previous; path != 0; path = all[path].previous) {
        const Node *node = path_node(paths, path);
        const Token *token = &workspace->tokens.items[node->word];
        if (node_tag(node) == token->tag) {
            continue;
        }
        PyObject *pair =
            tagged_pair(&workspace->pairs, token->text, tag_name(token, node_tag(node)));
        if (pair == NULL) {
            Py_DECREF(list);
            return NULL;
        }
        PyList_SetItem(list, (Py_ssize_t)node->word, pair);
    }
    return list;
}

/* The log of the summed probability of all the paths. */
static bool find_total(const Lattice *lattice, double unit, double *total) {
    double *sums = calloc(lattice->nodes.size, sizeof *sums);
    if (sums == NULL) {
        return no_memory();
    }
    *total = forward(lattice, unit, sums);
    free(sums);
    return true;
}

/* Append (tagged, probability) to `ranked` for each of the best `n` paths. */
static bool rank_paths(Workspace *workspace, Paths *paths, double unit, PyObject *best,
                       Py_ssize_t n, PyObject *ranked) {
    Lattice *lattice = &workspace->lattice;
    double total;
    if (!find_total(lattice, unit, &total)) {
        return false;
    }
    if (!paths_start(paths, lattice)) {
        return no_memory();
    }
    uint32_t whole = (uint32_t)lattice->last_column;
    for (Py_ssize_t rank = 0; rank < n && whole != NOTHING; rank++) {
        double probability = fmin(1, exp(unit * (double)paths->paths.items[whole].score - total));
        PyObject *item = Py_BuildValue("Nd", path_list(workspace, paths, whole, best), probability);
        if (item == NULL) {
            return false;
        }
        int status = PyList_Append(ranked, item);
        Py_DECREF(item);
        if (status < 0) {
            return false;
        }
        if (!find_next_path(paths, whole)) {
            return no_memory();
        }
        whole = paths->paths.items[whole].next;
    }
    return true;
}

/* [([(word, tag), ...], probability), ...] for the best `n` paths of the one sentence. */
static PyObject *nbest_list(Workspace *workspace, double unit, Py_ssize_t n) {
    PyObject *best =
        tagged_list(&workspace->pairs, workspace->tokens.items, workspace->tokens.size);
    if (best == NULL) {
        return NULL;
    }
    Paths paths = {0};
    PyObject *ranked = PyList_New(0);
    if (ranked != NULL) {
        if (!rank_paths(workspace, &paths, unit, best, n, ranked)) {
            Py_CLEAR(ranked);
        }
    }
    paths_free(&paths);
    Py_DECREF(best);
    return ranked;
}

typedef struct {
    PyObject *name;
    double probability;
} Share;

/* One word's shares, in falling order. Equal names are one object, and have one share. */
typedef struct {
    Share *items;
    size_t count;
} Shares;

static void add_share(Shares *shares, PyObject *name, double probability) {
    size_t i = 0;
    while (i < shares->count && shares->items[i].name != name) {
        i++;
    }
    if (i == shares->count) {
        shares->count++;
    } else {
        probability += shares->items[i].probability;
    }
    while (i > 0 && shares->items[i - 1].probability < probability) {
        shares->items[i] = shares->items[i - 1];
        i--;
    }
    shares->items[i] = (Share){name, probability};
}

/* (word, {tag: probability}) with the shares of at least `theta` times the first. */
static PyObject *shares_pair(Pairs *pairs, const Token *token, const Shares *shares, double theta) {
    PyObject *dict = PyDict_New();
    if (dict == NULL) {
        return NULL;
    }
    const double least = theta * shares->items[0].probability;
    bool ok = true;
    for (size_t i = 0; ok && i < shares->count && shares->items[i].probability >= least; i++) {
        PyObject *probability = PyFloat_FromDouble(fmin(1, shares->items[i].probability));
        ok = probability != NULL && PyDict_SetItem(dict, shares->items[i].name, probability) == 0;
        Py_XDECREF(probability);
    }
    PyObject *pair = ok ? new_pair(pairs, token->text, dict) : NULL;
    Py_DECREF(dict);
    return pair;
}

/* Each word's nodes as a chain, which node 0 ends. */
typedef struct {
    size_t *first; /* For each word. */
    size_t *next;  /* For each node. */
} Chains;

static void chain_nodes(Chains chains, const Lattice *lattice) {
    for (size_t node = lattice->nodes.size - 1; node > 0; node--) {
        size_t word = lattice->nodes.items[node].word;
        chains.next[node] = chains.first[word];
        chains.first[word] = node;
    }
}

static PyObject *shares_list(Workspace *workspace, const double *node_shares, Chains chains,
                             Share *room, double theta) {
    const Sentence *sentence = &workspace->sentences.items[0];
    const Lattice *lattice = &workspace->lattice;
    PyObject *list = PyList_New((Py_ssize_t)sentence->length);
    if (list == NULL) {
        return NULL;
    }
    for (size_t word = 0; word < sentence->length; word++) {
        const Token *token = &sentence->tokens[word];
        Shares shares = {room, 0};
        for (size_t node = chains.first[word]; node != 0; node = chains.next[node]) {
            int tag = node_tag(&lattice->nodes.items[node]);
            add_share(&shares, tag_name(token, tag), node_shares[node]);
        }
        PyObject *pair = shares_pair(&workspace->pairs, token, &shares, theta);
        if (pair == NULL) {
            Py_DECREF(list);
            return NULL;
        }
        PyList_SET_ITEM(list, word, pair);
    }
    return list;
}

/* [(word, {tag: probability}), ...] for the one sentence. */
static PyObject *probabilities_list(Workspace *workspace, const Scorer *scorer, double theta) {
    const Sentence *sentence = &workspace->sentences.items[0];
    const Lattice *lattice = &workspace->lattice;
    double *node_shares = posteriors(lattice, scorer->unit);
    Share *room = calloc((size_t)scorer->weights.tag_count, sizeof *room);
    Chains chains = {
        .first = calloc(sentence->length + 1, sizeof(size_t)),
        .next = calloc(lattice->nodes.size, sizeof(size_t)),
    };
    PyObject *list = NULL;
    if (node_shares == NULL || room == NULL || chains.first == NULL || chains.next == NULL) {
        PyErr_NoMemory();
    } else {
        chain_nodes(chains, lattice);
        list = shares_list(workspace, node_shares, chains, room, theta);
    }
    free(node_shares);
    free(room);
    free(chains.first);
    free(chains.next);
    return list;
}

#endif
