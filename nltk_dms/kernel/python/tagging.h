/* From Python's lists of words to a batch, and through the core to its columns. */

#ifndef NLTK_DMS_PYTHON_TAGGING_H
#define NLTK_DMS_PYTHON_TAGGING_H

#include "decoder.h"

enum { NO_NUMBER = -1 }; /* For a passage that is not one of several. */

typedef enum { TAKEN, NOT_STRINGS, NO_ROOM } Taking;

/* Append each item of a list or tuple, if all are strings. The batch holds references of its own,
   since Python code may change the list later. */
static Taking take_items(Batch *batch, PyObject *sequence) {
    size_t count = (size_t)PySequence_Fast_GET_SIZE(sequence);
    PyObject **items = PySequence_Fast_ITEMS(sequence);
    for (size_t i = 0; i < count; i++) {
        if (!is_string(items[i])) {
            return NOT_STRINGS;
        }
    }
    if (!RESERVE(batch->strings, count + 1)) {
        return NO_ROOM;
    }
    PyObject **strings = batch->strings.items + batch->strings.size;
    for (size_t i = 0; i < count; i++) {
        strings[i] = Py_NewRef(items[i]);
    }
    batch->strings.size += count;
    return TAKEN;
}

static Taking take_strings(Batch *batch, PyObject *passage) {
    if (!PyList_CheckExact(passage) && !PyTuple_CheckExact(passage)) {
        return NOT_STRINGS;
    }
    Taking taking;
    Py_BEGIN_CRITICAL_SECTION(passage);
    taking = take_items(batch, passage);
    Py_END_CRITICAL_SECTION();
    return taking;
}

/* All but a list or tuple of strings goes through check_tokens, which converts it or explains. */
static bool take_tokens(const Decoder *self, Batch *batch, PyObject *passage, Py_ssize_t number) {
    Taking taking = take_strings(batch, passage);
    if (taking == NOT_STRINGS) {
        PyObject *checked = number == NO_NUMBER
                                ? PyObject_CallOneArg(self->check_tokens, passage)
                                : PyObject_CallFunction(self->check_tokens, "On", passage, number);
        if (checked == NULL) {
            return false;
        }
        taking = take_strings(batch, checked);
        Py_DECREF(checked);
    }
    if (taking == NOT_STRINGS) {
        return malformed("tokens");
    }
    return taking == TAKEN ? true : no_memory();
}

/* Append a passage to the batch. `number` is its place among the caller's, for errors. */
static bool read_passage(const Decoder *self, Batch *batch, PyObject *passage, Py_ssize_t number) {
    const size_t start = batch->strings.size;
    if (!take_tokens(self, batch, passage, number) ||
        !add_strings(&batch->words, batch->strings.items + start, batch->strings.size - start)) {
        return false;
    }
    if (!RESERVE(batch->passage_ends, 1)) {
        return no_memory();
    }
    PUSH(batch->passage_ends, batch->strings.size);
    return true;
}

/* Start a request from a model's number. The core checks that there is such a model. */
static bool read_request(Request *request, const Decoder *self, PyObject *model) {
    long number = PyLong_AsLong(model);
    if (number == -1 && PyErr_Occurred()) {
        return false;
    }
    *request = (Request){.model = (int)number, .cuts_passages = self->cuts_passages};
    return number == request->model ? true : malformed("model number");
}

static void ask_for_passages(Request *request, Words words, const Sizes *ends) {
    request->words = words;
    request->passage_ends = ends->items;
    request->passage_count = ends->size;
}

/* Fill the batch's tags and names: with a converter, those of UPOS. It needs no GIL, since it only
   borrows from tuples. */
static Status fill_columns(const Decoder *self, Call *call, const Request *request) {
    Batch *batch = &call->batch;
    const size_t count = request->words.count;
    if (!RESERVE(batch->tags, count + 1) || !RESERVE(batch->classes, count + 1) ||
        !RESERVE(batch->names, count + 1)) {
        return NO_MEMORY;
    }
    Columns columns = {.tags = batch->tags.items, .classes = batch->classes.items};
    if (self->upos_names != NULL) {
        columns = (Columns){.upos = batch->tags.items};
    }
    Status status = tag_words(call->workspace, request, columns);
    for (size_t i = 0; status == OK && i < count; i++) {
        batch->names.items[i] = self->upos_names != NULL
                                    ? self->upos_names
                                    : PyTuple_GET_ITEM(self->names, columns.classes[i]);
    }
    return status;
}

/* Tag the batch's passages, and let other threads run meanwhile. */
static bool tag_passages(const Decoder *self, Call *call, Request *request) {
    ask_for_passages(request, words_of(&call->batch.words), &call->batch.passage_ends);
    release_gil_if(call, request->words.count >= TOKENS_WORTH_A_THREAD);
    Status status = fill_columns(self, call, request);
    take_gil(call);
    return is_ok(status, "arguments or forms");
}

/* The positions that a caller has given other names. It starts zeroed. */
typedef struct {
    PyObject *items; /* A private list of (position, names), from which the batch borrows. */
    VECTOR(Fixed) fixed;
    Bytes masks;
} FixedNames;

static bool read_fixed(const Decoder *self, FixedNames *given, PyObject *dict, Request *request) {
    given->items = PyDict_Items(dict);
    if (given->items == NULL) {
        return false;
    }
    const size_t count = (size_t)PyList_GET_SIZE(given->items);
    const size_t mask_size = (size_t)self->tag_count;
    /* With all the room made first, the masks do not move. */
    if (!RESERVE(given->fixed, count) || !RESERVE(given->masks, count * mask_size)) {
        return no_memory();
    }
    for (size_t i = 0; i < count; i++) {
        Py_ssize_t position;
        PyObject *names;
        if (!PyArg_ParseTuple(PyList_GET_ITEM(given->items, i), "nO", &position, &names) ||
            !add_mask(&given->masks, names, self->tag_count)) {
            return false;
        }
        PUSH(given->fixed, ((Fixed){(size_t)position, (Mask)given->masks.items + i * mask_size}));
    }
    request->fixed = given->fixed.items;
    request->fixed_count = count;
    return true;
}

/* Give a tagged batch's fixed positions their names. The core has checked the positions. */
static void use_fixed_names(const FixedNames *given, Batch *batch) {
    for (size_t i = 0; i < given->fixed.size; i++) {
        PyObject *names = PyTuple_GET_ITEM(PyList_GET_ITEM(given->items, i), 1);
        batch->names.items[given->fixed.items[i].position] = names;
    }
}

static void fixed_names_free(FixedNames *given) {
    Py_XDECREF(given->items);
    free(given->fixed.items);
    free(given->masks.items);
}

#endif
