/* From a tagged batch to Python's lists. */

#ifndef NLTK_DMS_RESULTS_H
#define NLTK_DMS_RESULTS_H

#include "calls.h"

/* The name of one of a word's tags; borrowed. */
INLINE PyObject *tag_name(const Batch *batch, size_t word, int tag) {
    return PyTuple_GET_ITEM(batch->names.items[word], tag);
}

/* [(word, tag), ...] for the words from `start` up to `end`. */
static PyObject *tagged_list(Call *call, size_t start, size_t end) {
    const Batch *batch = &call->batch;
    PyObject *list = PyList_New((Py_ssize_t)(end - start));
    for (size_t i = start; list != NULL && i < end; i++) {
        PyObject *tag = tag_name(batch, i, batch->tags.items[i]);
        PyObject *pair = tagged_pair(&call->tuples, batch->strings.items[i], tag);
        PyList_SET_ITEM(list, i - start, pair);
        list = result_if(pair != NULL, list);
    }
    return list;
}

/* [tag, ...] */
static PyObject *bare_list(Call *call, size_t start, size_t end) {
    const Batch *batch = &call->batch;
    PyObject *list = PyList_New((Py_ssize_t)(end - start));
    for (size_t i = start; list != NULL && i < end; i++) {
        PyList_SET_ITEM(list, i - start, Py_NewRef(tag_name(batch, i, batch->tags.items[i])));
    }
    return list;
}

/* [Token(word, tag, start, end), ...] */
static PyObject *token_list(Call *call, PyTypeObject *type, size_t start, size_t end) {
    const Batch *batch = &call->batch;
    const Words words = words_in(&batch->tokens);
    PyObject *list = PyList_New((Py_ssize_t)(end - start));
    for (size_t i = start; list != NULL && i < end; i++) {
        PyObject *word = word_string(call->recent, word_at(words, i));
        PyObject *tag = tag_name(batch, i, batch->tags.items[i]);
        PyObject *token = new_token(&call->tuples, type, word, tag, batch->tokens.offsets.items[i]);
        PyList_SET_ITEM(list, i - start, token);
        list = result_if(token != NULL, list);
    }
    return list;
}

/* Such a list for each sentence of the batch's text. */
static PyObject *token_lists(Call *call, PyTypeObject *type) {
    const Sizes *ends = &call->batch.tokens.sentence_ends;
    use_token_type(&call->tuples, type);
    PyObject *lists = hidden_list();
    bool ok = lists != NULL;
    size_t start = 0;
    for (size_t i = 0; ok && i < ends->size; i++) {
        ok = append_hidden(lists, token_list(call, type, start, ends->items[i]));
        start = ends->items[i];
    }
    return revealed_if(ok, lists);
}

/* A sequence of tags as [(word, tag), ...]. Where it agrees with `best`, the list of the batch's
   own tags, it shares that list's pairs: a thousand long ones then take a ninth of the memory. */
static PyObject *sequence_list(Call *call, const uint16_t *tags, PyObject *best) {
    const Batch *batch = &call->batch;
    PyObject *list = PyList_GetSlice(best, 0, PyList_GET_SIZE(best));
    for (size_t i = 0; list != NULL && i < batch->strings.size; i++) {
        if (tags[i] != batch->tags.items[i]) {
            PyObject *tag = tag_name(batch, i, tags[i]);
            PyObject *pair = tagged_pair(&call->tuples, batch->strings.items[i], tag);
            list = result_if(pair != NULL && PyList_SetItem(list, (Py_ssize_t)i, pair) == 0, list);
        }
    }
    return list;
}

/* [([(word, tag), ...], probability), ...] */
static PyObject *nbest_list(Call *call, const Sequences *sequences) {
    const size_t length = call->batch.strings.size;
    PyObject *best = tagged_list(call, 0, length);
    PyObject *ranked = best == NULL ? NULL : PyList_New((Py_ssize_t)sequences->probabilities.size);
    for (size_t rank = 0; ranked != NULL && rank < sequences->probabilities.size; rank++) {
        PyObject *tagged = sequence_list(call, sequences->tags.items + rank * length, best);
        PyObject *item = Py_BuildValue("Nd", tagged, sequences->probabilities.items[rank]);
        PyList_SET_ITEM(ranked, rank, item);
        ranked = result_if(item != NULL, ranked);
    }
    Py_XDECREF(best);
    return ranked;
}

typedef struct {
    PyObject *name;
    double probability;
} NamedShare;

/* One word's shares, in falling order. Equal names are one object, and have one share. */
typedef VECTOR(NamedShare) NamedShares;

/* There must be room. */
static void add_share(NamedShares *shares, PyObject *name, double probability) {
    size_t i = 0;
    while (i < shares->size && shares->items[i].name != name) {
        i++;
    }
    if (i == shares->size) {
        shares->size++;
    } else {
        probability += shares->items[i].probability;
    }
    while (i > 0 && shares->items[i - 1].probability < probability) {
        shares->items[i] = shares->items[i - 1];
        i--;
    }
    shares->items[i] = (NamedShare){name, probability};
}

/* {tag: probability} with the shares of at least `theta` times the first. */
static PyObject *shares_dict(const NamedShares *shares, double theta) {
    PyObject *dict = PyDict_New();
    const double least = theta * shares->items[0].probability;
    bool ok = dict != NULL;
    for (size_t i = 0; ok && i < shares->size && shares->items[i].probability >= least; i++) {
        PyObject *probability = PyFloat_FromDouble(fmin(1, shares->items[i].probability));
        ok = probability != NULL && PyDict_SetItem(dict, shares->items[i].name, probability) == 0;
        Py_XDECREF(probability);
    }
    return result_if(ok, dict);
}

/* [(word, {tag: probability}), ...] */
static PyObject *probabilities_list(Call *call, const Probabilities *found, double theta) {
    const Batch *batch = &call->batch;
    NamedShares shares = {0};
    if (!RESERVE(shares, found->shares.size + 1)) {
        return PyErr_NoMemory();
    }
    PyObject *list = PyList_New((Py_ssize_t)batch->strings.size);
    const Share *share = found->shares.items;
    for (size_t word = 0; list != NULL && word < batch->strings.size; word++) {
        shares.size = 0;
        for (; share < found->shares.items + found->ends.items[word]; share++) {
            add_share(&shares, tag_name(batch, word, share->tag), share->probability);
        }
        PyObject *dict = shares_dict(&shares, theta);
        PyObject *pair = NULL;
        if (dict != NULL) {
            pair = new_pair(&call->tuples, batch->strings.items[word], dict);
            Py_DECREF(dict);
        }
        PyList_SET_ITEM(list, word, pair);
        list = result_if(pair != NULL, list);
    }
    free(shares.items);
    return list;
}

static PyObject *float_list(const float *numbers, size_t count) {
    PyObject *list = PyList_New((Py_ssize_t)count);
    for (size_t i = 0; list != NULL && i < count; i++) {
        PyObject *number = PyFloat_FromDouble(numbers[i]);
        PyList_SET_ITEM(list, i, number);
        list = result_if(number != NULL, list);
    }
    return list;
}

#endif
